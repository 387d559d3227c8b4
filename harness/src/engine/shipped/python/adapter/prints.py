"""Keeps the values that a step gives to print, so that they can be compared as data."""

from __future__ import annotations

import ast
import builtins
import re
import sys

from . import TYPE_CHECKING
from .literals import OPAQUE, Literal, read
from .session import BUILTINS, Session
from .syntax import UNREADABLE

if TYPE_CHECKING:
    from typing import Any

PRINT = builtins.print
CONTAINERS = (dict, list, tuple, set)
TOKEN = re.compile(
    r"""  '(?:\\.|[^'\\])*' | "(?:\\.|[^"\\])*" | [\s,]+ | . """, re.VERBOSE | re.DOTALL
)


def read_several(text: str) -> list[Literal]:
    """Return the literals that stand apart by commas or white space, if that is all of a text."""
    pieces, depth = [""], 0
    for token in TOKEN.findall(text.strip()):
        depth += (token in "([{") - (token in ")]}")
        if token == "#" and not depth:
            return []
        if depth or token.strip(", \t\n"):
            pieces[-1] += token
        else:
            pieces.append("")
    literals = [literal for piece in pieces if (literal := read(piece))]
    return literals if len(literals) == len(pieces) else []


class Printed:
    """What a step printed, as data."""

    def __init__(self, values: list[object], least: int, text: str) -> None:
        # The values given to print, of which the last statement gave the last `least`.
        self.values, self.least = values, least
        self.text = text

    def is_spelled(self, literals: list[Literal]) -> bool:
        if len(literals) == 1 and literals[0].equals(self.text.removesuffix("\n")):
            return True
        values = self.values[-len(literals) :]
        is_enough = self.least <= len(literals) == len(values)
        return is_enough and all(map(Literal.equals, literals, values))


class PrintRecorder:
    """Stands in for print while a step runs, to keep its arguments as they were."""

    def __init__(self, session: Session, is_wanted: bool) -> None:
        self.session = session
        self.is_active = is_wanted and BUILTINS["print"] is PRINT
        # For each call, where its output starts and ends, and its arguments.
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
            self.calls.append((start, len(capture.data), [snapshot(value) for value in values]))

    def since(self, start: int) -> Printed | None:
        """Return what was printed, where the last statement's output starts at a byte."""
        capture = self.session.capture
        end = capture.size()
        if end == start:
            return None
        text = capture.text(start)
        groups, least = [], 0
        # Only an unbroken run of prints up to the end accounts for the output.
        for call_start, call_end, values in reversed(self.calls):
            if call_end != end:
                break
            groups.append(values)
            least += len(values) if call_start >= start else 0
            end = call_start
        if end > start:
            return Printed(pretty_printed(text), 1, text)
        return Printed([value for group in reversed(groups) for value in group], least, text)


def pretty_printed(text: str) -> list[object]:
    """Return the container that pprint, which does not call print, has laid out as a text."""
    if "pprint" not in sys.modules or not text.startswith(("[", "{", "(")):
        return []
    try:
        return [ast.literal_eval(text)]
    except (*UNREADABLE, TypeError):
        return []


def snapshot(value: object) -> object:
    """Copy the built-in containers of a value, so that later changes do not reach it.

    An instance of a subclass counts as the literal that it is printed as, if it is.
    """

    def copied(part: Any) -> object:
        kind = type(part)
        if kind is dict:
            return {key: copied(each) for key, each in part.items()}
        if kind in (list, tuple, set):
            return kind(map(copied, part))
        return OPAQUE if isinstance(part, CONTAINERS) else part

    try:
        if type(value) not in CONTAINERS and isinstance(value, CONTAINERS):
            return ast.literal_eval(str(value))
        return copied(value)
    except Exception:
        return OPAQUE
