"""Keeps the values that a step gives to print, so that they can be compared as data."""

from __future__ import annotations

import builtins
import sys

from . import TYPE_CHECKING
from .session import BUILTINS, Session
from .tree import COLLECTIONS, Tree

if TYPE_CHECKING:
    from typing import Any

    from . import Message

PRINT = builtins.print


class PrintRecorder:
    """Stands in for print while a step runs, to keep its arguments as they were."""

    def __init__(self, session: Session, request: Message) -> None:
        self.session, self.request = session, request
        self.is_active = "expected" in request and BUILTINS["print"] is PRINT
        # For each call, where its output starts and ends, and the trees of its arguments.
        self.calls: list[tuple[int, int, list[object]]] = []

    def __enter__(self) -> PrintRecorder:
        if self.is_active:
            BUILTINS["print"] = self
        return self

    def __exit__(self, *_: object) -> None:
        self.is_active = False
        if BUILTINS["print"] is self:
            BUILTINS["print"] = PRINT

    def __repr__(self) -> str:
        return repr(PRINT)

    def __getattr__(self, name: str) -> object:
        return getattr(PRINT, name)

    def __call__(self, /, *values: object, **options: Any) -> None:
        capture = self.session.capture
        start = capture.size()
        PRINT(*values, **options)
        is_plain = options.get("sep") in (None, " ") and options.get("end") in (None, "\n", " ")
        if self.is_active and is_plain and values and len(capture.data) > start:
            self.calls.append((start, len(capture.data), [self.tree(value) for value in values]))

    def tree(self, value: object) -> object:
        """An instance of a collection's subclass counts as the literal that it is printed as."""
        if type(value) not in COLLECTIONS and issubclass(type(value), tuple(COLLECTIONS)):
            return str(value)
        return Tree(self.request, True, self.session.infer).of(value)

    def facts(self, start: int) -> Message:
        """Return what was printed, where the last statement's output starts at a byte."""
        capture = self.session.capture
        end = capture.size()
        if end == start:
            return {}
        earlier: list[object] = []
        own: list[object] = []
        # Only an unbroken run of prints up to the end accounts for the output.
        for call_start, call_end, trees in reversed(self.calls):
            # The expectation has no more literals than characters.
            if call_end != end or len(earlier) + len(own) > len(self.request["expected"]):
                break
            (own if call_start >= start else earlier).extend(reversed(trees))
            end = call_start
        if end <= start:
            return {"printed_trees": own[::-1], "earlier_trees": earlier[::-1]}
        # pprint lays a collection out without calling print.
        text = capture.text(start)
        is_pretty = "pprint" in sys.modules and text.startswith(("[", "{", "("))
        return {"printed_trees": [text]} if is_pretty else {}
