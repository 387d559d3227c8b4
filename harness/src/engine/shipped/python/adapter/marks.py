"""The conditions of other tools' skip marks. Each function is true if the code must not run."""

from __future__ import annotations

import operator
import os
import re
import sys
from fnmatch import fnmatch
from importlib.util import find_spec

from . import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

REQUIREMENT = re.compile(r"([\w.-]+)(?:\[.*\])?(.*)")
CLAUSE = re.compile(r"(~=|==|!=|<=|>=|<|>)(\d[\w.]*?)(\.\*)?")
COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}
PLATFORMS = ("win32", "linux", "darwin", "cygwin", "aix", "freebsd")
IMPLEMENTATIONS = ("cpython", "ironpython", "jython", "pypy")


def lacks(*requirements: str) -> bool:
    """Whether one of some modules, or of distributions such as `numpy>=2`, is not installed."""
    return not all(has_module(name) or has_distribution(name) for name in requirements)


def is_skipped(item: str, names: dict[str, Any]) -> bool:
    """Whether a module's `__doctest_skip__` lists an item. The module itself is the item `.`."""
    return any(matches(item, pattern) for pattern in names.get("__doctest_skip__", ()))


def lacks_listed(item: str, names: dict[str, Any]) -> bool:
    """Whether something is absent that a module's `__doctest_requires__` lists for an item."""
    for key, requirements in names.get("__doctest_requires__", {}).items():
        patterns = key if isinstance(key, tuple) else (key,)
        if any(matches(item, pattern) for pattern in patterns) and lacks(*requirements):
            return True
    return False


def is_unmet(need: str) -> bool:
    """Whether an argument of xdoctest's `REQUIRES` does not hold."""
    kind, _, name = need.partition(":")
    tag = need.lower()
    if need.startswith("-"):
        return True
    if kind == "module":
        return not has_module(name)
    if kind == "env":
        variable, *test = re.split("(==|!=)", name, maxsplit=1)
        value = os.environ.get(variable)
        return (value == test[1]) != (test[0] == "==") if test else not value
    if tag in (*PLATFORMS, "posix", "nt", "java", *IMPLEMENTATIONS, "py2", "py3"):
        names = (os.name, sys.implementation.name, "py3")
        return not (sys.platform.startswith(tag) or tag in names)
    raise ValueError(f"`{need}` is no module, variable, platform or flag")


def matches(item: str, pattern: str) -> bool:
    return pattern in ("*", ".") if item == "." else fnmatch(item, pattern)


def has_module(name: str) -> bool:
    try:
        return name in sys.modules or find_spec(name) is not None
    except (ImportError, ValueError):
        return False


def has_distribution(requirement: str) -> bool:
    # This module is slow to import, and most marks name a module that is there.
    from importlib import metadata

    found = REQUIREMENT.fullmatch(requirement.replace(" ", ""))
    if not found:
        return False
    try:
        version = metadata.version(found[1])
    except metadata.PackageNotFoundError:
        return False
    return all(meets(numbers(version), clause) for clause in found[2].split(",") if clause)


def meets(version: list[int], clause: str) -> bool:
    found = CLAUSE.fullmatch(clause)
    if not found:
        raise ValueError(f"`{clause}` is not a range of versions")
    sign, wanted = found[1], numbers(found[2])
    width = len(wanted) if found[3] else max(len(version), len(wanted))
    have, need = ((each + [0] * width)[:width] for each in (version, wanted))
    if sign == "~=":
        return have >= need and have[: len(wanted) - 1] == wanted[:-1]
    return bool(COMPARISONS[sign](have, need))


def numbers(version: str) -> list[int]:
    """Return the release of a version: `[2, 1]` for `2.1rc1`."""
    release = re.match(r"\d+(?:\.\d+)*", version)
    return [int(number) for number in release[0].split(".")] if release else []
