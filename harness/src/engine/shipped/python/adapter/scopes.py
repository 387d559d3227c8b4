"""Gives a docstring's examples what doctest gives them: a fresh copy of their module's names."""

from __future__ import annotations
import __future__

import os
import sys
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType

from . import ROOT, TYPE_CHECKING, add_to_path
from .session import ALLOW_AWAIT, BUILTINS, POSTPONED_ANNOTATIONS, Session

if TYPE_CHECKING:
    from . import Message

# Each module that was asked for by its path, or the reply that says why it does not import.
loaded: dict[str, tuple[ModuleType | Message, object]] = {}


def enter(session: Session, request: Message) -> Message | None:
    """Start the scope that a request names, and return the reply if its examples cannot run."""
    path = request["path"]
    if path not in loaded:
        # Importing may install gettext's `_`, which a docstring's echoes then overwrite.
        loaded[path] = load(os.path.normpath(os.path.join(ROOT, path))), BUILTINS.get("_")
    module, underscore = loaded[path]
    session.restore_streams()
    session.forget_output()
    if isinstance(module, dict):
        return module
    session.names = dict(vars(module))
    postpones = session.names.get("annotations") is __future__.annotations
    session.flags = ALLOW_AWAIT | (POSTPONED_ANNOTATIONS if postpones else 0)
    BUILTINS["_"] = underscore
    if not is_documented(module, request["scope"], request["block"]):
        reason = "doctest would not run it: the imported module does not have this docstring"
        return {"error": {"kind": "unsupported", "message": reason, "class": "unsupported"}}
    return None


def load(path: str) -> ModuleType | Message:
    """Import a file under its full name, from the folder above its outermost package."""
    folder, name = os.path.split(os.path.splitext(path)[0])
    parts = [] if name == "__init__" else [name]
    while os.path.exists(os.path.join(folder, "__init__.py")) and os.path.basename(folder):
        folder, package = os.path.split(folder)
        parts.insert(0, package)
    name = ".".join(parts)
    try:
        add_to_path(folder)
        return import_file(name, path, is_in_package=len(parts) > 1)
    except BaseException as error:
        from .errors import spell

        return {"error": {**spell(error), "class": "load", "name": name}}


def import_file(name: str, path: str, is_in_package: bool) -> ModuleType:
    """Import that very file, even if its name is also that of another module."""
    module = import_module(name) if is_in_package else sys.modules.get(name)
    file = getattr(module, "__file__", None)
    if module and file and os.path.realpath(file) == os.path.realpath(path):
        return module
    # Under its own name, a __main__.py would run as a program.
    spec = spec_from_file_location("_main_" if name == "__main__" else name, path)
    if not spec or not spec.loader:
        raise ImportError(f"{path} is not a module")
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def is_documented(module: ModuleType, item: str, code: str) -> bool:
    """Whether the module, as it is imported here, has a docstring with this code.

    It has none for a definition in a branch that was not taken, or one that a later one replaced.
    """
    owner: object = module
    for name in item.split("."):
        owner = getattr(owner, "__dict__", {}).get(name)
    owner = owner.__func__ if isinstance(owner, (staticmethod, classmethod)) else owner
    usual = [owner.__doc__ if owner is not None else None, module.__doc__]
    if any(isinstance(docstring, str) and holds(docstring, code) for docstring in usual):
        return True
    from .finder import docstrings_of

    return any(holds(docstring, code) for docstring in docstrings_of(module))


def holds(docstring: str, code: str) -> bool:
    """Whether the words of some code stand in a docstring, in order."""
    at = 0
    for word in code.split():
        at = docstring.find(word, at)
        if at < 0:
            return False
        at += len(word)
    return True
