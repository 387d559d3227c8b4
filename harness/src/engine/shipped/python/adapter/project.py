"""Finds the project's own packages, and binds a name that one of them exports."""

from __future__ import annotations

import functools
import os
import re
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from . import TYPE_CHECKING, own_folders

if TYPE_CHECKING:
    from . import Message

SECTION = r".*\n(?:(?!\[).*\n)*?"
QUOTED_NAME = r"""name\s*=\s*["']([\w.-]+)"""
# Where each manifest names its project. Before 3.11 there is no TOML parser to ask.
NAMES = {
    "pyproject.toml": rf"^\[(?:project|tool\.poetry)\]{SECTION}\s*{QUOTED_NAME}",
    "setup.cfg": rf"^\[metadata\]{SECTION}name\s*[=:]\s*([\w.-]+)",
    "setup.py": rf"\b{QUOTED_NAME}",
}
NOT_SHIPPED = re.compile(r"[_.].*|tests?|testing|docs?|examples?|bench\w*|scripts|tools")


def project_name() -> str | None:
    for manifest, pattern in NAMES.items():
        try:
            path = os.path.join(own_folders[0], manifest)
            with open(path, encoding="utf-8-sig", errors="replace") as file:
                found = re.search(pattern, file.read(), re.MULTILINE)
        except OSError:
            continue
        if found:
            return found[1]
    return None


@functools.cache
def import_name() -> str:
    """Return the name of the project as an import would spell it, even if no module has it."""
    return re.sub(r"[-.]", "_", project_name() or "")


@functools.cache
def own_packages() -> list[str]:
    """Return the names under which the project is imported. Nothing is imported to find them."""
    if not any(os.path.exists(os.path.join(own_folders[0], manifest)) for manifest in NAMES):
        return []
    name = import_name()
    folders = [folder for folder in reversed(own_folders) if os.path.isdir(folder)]
    present = [
        entry
        for folder in folders
        for entry in sorted(os.listdir(folder))
        if os.path.exists(os.path.join(folder, entry, "__init__.py"))
        and not NOT_SHIPPED.fullmatch(entry)
    ]
    named = [each for each in (name, name.lower()) if each and can_import(each)]
    if named or present or not name:
        return named[:1] or present
    from .installed import top_level_names

    return top_level_names(name) or [name.lower()]


def can_import(name: str) -> bool:
    try:
        return find_spec(name) is not None
    except (ImportError, ValueError):
        return False


def bind(name: str, names: dict[str, object]) -> Message | None:
    """Bind a name to an export or a package of the project, and reply with the import."""
    for package in [*own_packages(), *([name] if name == import_name() else [])]:
        try:
            module = import_module(package)
        except BaseException as error:
            if name != package and not can_import(package):
                continue
            from .errors import format_error

            return {"error": {**format_error(error), "class": "load", "name": package}}
        if exports(module, name):
            names[name] = getattr(module, name)
            return {"value": f"from {package} import {name}"}
        if name == package:
            names[name] = module
            return {"value": f"import {package}"}
    return None


def exports(module: ModuleType, name: str) -> bool:
    """Whether a package offers a name, rather than having imported it for its own use."""
    try:
        value = getattr(module, name)
    except Exception:
        return False
    if isinstance(value, ModuleType) and name == module.__name__:
        return False
    if name in getattr(module, "__all__", ()):
        return True
    if name.startswith("_") or isinstance(value, ModuleType):
        return False
    home = getattr(value, "__module__", None)
    return not isinstance(home, str) or home.partition(".")[0].lstrip("_") == module.__name__
