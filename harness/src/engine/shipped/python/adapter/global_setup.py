"""Sphinx's `doctest_global_setup`. It is read from conf.py, which is never run."""

from __future__ import annotations

import ast
import functools
import os
import textwrap

from . import ROOT, TYPE_CHECKING, read_if_mentions
from .setup_code import SetupCode

if TYPE_CHECKING:
    from typing import Any

    from . import Message
    from .session import Session

KEY = "doctest_global_setup"
# Where a project keeps the pages that take in its docstrings and its README.
USUAL_FOLDERS = ("docs", "doc", "docs/source", "doc/source")


def bind(session: Session, name: str) -> Message | None:
    """Bind a name of the set-up, for a document that is not among the project's pages."""
    if session.global_setup:
        return session.global_setup.failure(name)
    for folder in USUAL_FOLDERS:
        conf = os.path.join(ROOT, folder, "conf.py")
        text = read_if_mentions(conf, KEY)
        if name in text.partition(KEY)[2]:
            code, names = run_apart(conf, text)
            if name not in names:
                return code.failures.get(name)
            session.names[name] = names[name]
            return {"value": f"{name}  # from {KEY} in {code.path}"}
    return None


@functools.cache
def run_apart(conf: str, text: str) -> tuple[SetupCode, dict[str, Any]]:
    names: dict[str, Any] = {"__name__": "__main__"}
    return run(conf, text, names), names


def run(conf: str, text: str, names: dict[str, Any]) -> SetupCode:
    """Run the set-up that the text of a conf.py holds."""
    code = SetupCode(conf, text)
    source: str | None = ""
    for statement in code.parse(text).body:
        if isinstance(statement, (ast.Assign, ast.AnnAssign)) and statement.value:
            targets = getattr(statement, "targets", None) or [vars(statement)["target"]]
            if any(getattr(target, "id", None) == KEY for target in targets):
                source = literal_text(statement.value)
    if source is None:
        code.give_up(f"{KEY} is not a literal, and this file is never run")
    code.run(code.parse(textwrap.dedent(source or "")), names)
    return code


def literal_text(value: ast.expr) -> str | None:
    """Return a string, which may be given to `dedent` or stripped, or be a joined list of lines."""
    if isinstance(value, ast.Call):
        function = ast.unparse(value.func).rpartition(".")[2]
        if function in ("dedent", "cleandoc") and value.args:
            return literal_text(value.args[0])
        if isinstance(value.func, ast.Attribute) and function.endswith("strip"):
            return literal_text(value.func.value)
        if function == "join" and value.args and isinstance(value.args[0], (ast.List, ast.Tuple)):
            lines = [literal_text(line) for line in value.args[0].elts]
            return None if None in lines else "\n".join(map(str, lines))
    is_text = isinstance(value, ast.Constant) and isinstance(value.value, str)
    return vars(value)["value"] if is_text else None
