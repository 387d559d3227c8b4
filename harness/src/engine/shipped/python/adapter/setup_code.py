"""Runs the code with which a project sets up its examples for another tool."""

from __future__ import annotations

import ast
import os
import re

from . import ROOT, TYPE_CHECKING
from .errors import describe
from .session import POSTPONED_ANNOTATIONS
from .statements import Names

if TYPE_CHECKING:
    from typing import Any

    from . import Message


class UnsupportedError(Exception):
    """The set-up needs something that only its own tool has."""


class SetupCode:
    """The set-up in one file. A statement that raises costs only the names that it binds."""

    def __init__(self, path: str, text: str) -> None:
        self.path, self.text = os.path.relpath(path, ROOT), text
        # For each name that is missing, the reply that says why. `*` stands for any name.
        self.failures: dict[str, Message] = {}

    def parse(self, source: str) -> ast.Module:
        try:
            return ast.parse(source, self.path)
        except (SyntaxError, ValueError) as error:
            self.give_up(f"it does not parse: {error}")
            return ast.Module([], [])

    def give_up(self, reason: str) -> None:
        self.failures["*"] = self.reply(UnsupportedError(reason))

    def run(self, tree: ast.Module, names: dict[str, Any]) -> None:
        for statement in tree.body:
            module = ast.Module([statement], [])
            try:
                exec(compile(module, self.path, "exec", POSTPONED_ANNOTATIONS, True), names)
            except BaseException as error:
                bound = Names()
                bound.visit(statement)
                is_wildcard = isinstance(statement, ast.ImportFrom) and not bound.binds
                for name in ["*"] if is_wildcard else bound.binds:
                    self.failures[name] = self.reply(error)

    def failure(self, name: str) -> Message | None:
        return self.failures.get(name) or self.failures.get("*")

    def reply(self, error: BaseException) -> Message:
        """Return the reply for an error, or for the earlier one that has left a name unbound."""
        unknown = re.match(r"name '(\w+)'", str(error)) if isinstance(error, NameError) else None
        if unknown and (earlier := self.failure(unknown[1])):
            return earlier
        described = describe(error, infer=True)
        described.pop("shown", None)
        described["message"] = f"{self.path}: {described['message']}"
        if isinstance(error, UnsupportedError):
            described.update({"kind": "unsupported", "class": "unsupported"})
        elif described["class"] not in ("module", "file", "skipped"):
            described.update({"class": "raised", "name": self.path})
        return {"error": described}
