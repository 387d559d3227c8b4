"""Asks doctest for a module's docstrings, where an item's name does not lead to its own."""

from __future__ import annotations

import doctest
import functools
from types import ModuleType


class Collector(doctest.DocTestParser):
    """Keeps each docstring unparsed, so that a malformed one does not hide the others."""

    def __init__(self) -> None:
        self.docstrings: list[str] = []

    def get_examples(self, string: str, name: str = "<string>") -> list[doctest.Example]:
        self.docstrings.append(string)
        return []


@functools.cache
def docstrings_of(module: ModuleType) -> list[str]:
    """Return the docstrings that doctest would run."""
    collector = Collector()
    try:
        doctest.DocTestFinder(parser=collector).find(module)
    except Exception:
        # It trips over some proxies and `__test__` values. What it found by then stands.
        return collector.docstrings
    return collector.docstrings
