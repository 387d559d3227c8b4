"""Runs the cell of a notebook as Jupyter's kernel would, without IPython."""

from __future__ import annotations

import ast
import re
from importlib import import_module

from . import TYPE_CHECKING
from .session import filename_for

if TYPE_CHECKING:
    from types import CodeType

# The magics that only set up the kernel, and so have nothing to do here.
SETTING = re.compile(r"^%(?:matplotlib|(?:re)?load_ext|autoreload|config)\b.*", re.MULTILINE)


def without_settings(source: str) -> str:
    return SETTING.sub("", source)


def compile_last_shown(source: str, flags: int) -> list[CodeType]:
    """Compile a cell. It shows only a last statement that is an expression with no `;` after it."""
    filename = filename_for(source)
    body = ast.parse(source, filename).body
    is_shown = body and isinstance(body[-1], ast.Expr) and not ends_in_semicolon(source, body[-1])
    last = [body.pop()] if is_shown else []
    codes = [compile(ast.Module(body, []), filename, "exec", flags, True)]
    return codes + [compile(ast.Interactive([it]), filename, "single", flags, True) for it in last]


def ends_in_semicolon(source: str, statement: ast.stmt) -> bool:
    line = source.split("\n")[(statement.end_lineno or 1) - 1].encode()
    return line[statement.end_col_offset :].lstrip().startswith(b";")


def as_saved(value: object, shown: str, expected: str) -> str:
    """Return a value as IPython shows it, if the notebook has that and not its `repr`."""
    return shown if expected.endswith(shown) else prettified(value, shown)


def display(*values: object, **options: object) -> None:
    """Stand in for the function that IPython adds to the built-in ones."""
    for value in values:
        print(prettified(value, repr(value)))


def prettified(value: object, shown: str) -> str:
    try:
        pretty: str = import_module("IPython.lib.pretty").pretty(value)
    except Exception:
        pretty = shown.replace(" object at 0x", " at 0x")
        if isinstance(value, type):
            pretty = f"{value.__module__}.{value.__qualname__}".removeprefix("builtins.")
    return pretty
