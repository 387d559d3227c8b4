"""Tells whether doctest would find a docstring, where its item's name does not settle that."""

from __future__ import annotations

import ast
import contextlib
import doctest
import functools
import inspect
from collections.abc import Iterator
from types import FunctionType, ModuleType
from typing import NamedTuple

from .scopes import docstring_of, holds, look_up

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


class Written(NamedTuple):
    """A docstring in the source."""

    item: str
    # Indentation is left out, since Python 3.13 removes it.
    words: list[str]
    # From the first decorator of its definition to its own end.
    lines: range


class Collector(doctest.DocTestParser):
    """Keeps each docstring unparsed, so that a malformed one does not hide the others."""

    def __init__(self) -> None:
        self.docstrings: list[tuple[str, str]] = []

    def get_examples(self, string: str, name: str = "<string>") -> list[doctest.Example]:
        self.docstrings.append((name, string))
        return []


def is_found(module: ModuleType, source: str, item: str, code: str, line: int | None) -> bool:
    """Whether a live docstring holds the code, and is not that of another definition."""
    written = written_in(source)
    own = [each for each in written if (line in each.lines if line else each.item == item)]
    for name, docstring in [(item, docstring_of(look_up(module, item))), *found_in(module)]:
        if holds(docstring, code):
            origins = origins_of(docstring, name, look_up(module, name), written)
            # A docstring with no origin was assigned or changed at run time, and may be this one.
            if not own or not origins or any(origin in own for origin in origins):
                return True
    return False


def origins_of(docstring: str, name: str, owner: object, written: list[Written]) -> list[Written]:
    """Return the places in the source that a live docstring most likely comes from."""
    words = docstring.split()
    equal = [each for each in written if each.words == words]
    function = owner.fget if isinstance(owner, property) else owner
    if isinstance(function, FunctionType):
        function = inspect.unwrap(function)
    line = function.__code__.co_firstlineno if isinstance(function, FunctionType) else None
    return (
        [each for each in equal if each.lines.start == line]
        or [each for each in equal if each.item == name]
        or equal
    )


@functools.cache
def written_in(source: str) -> list[Written]:
    try:
        return list(written_below(ast.parse(source), ""))
    except (SyntaxError, ValueError, RecursionError):
        return []


def written_below(node: ast.AST, item: str) -> Iterator[Written]:
    if isinstance(node, DEFINITIONS):
        item = f"{item}.{node.name}".lstrip(".")
    if isinstance(node, (ast.Module, *DEFINITIONS)) and (text := ast.get_docstring(node, False)):
        start = 1 if isinstance(node, ast.Module) else [*node.decorator_list, node][0].lineno
        yield Written(item, text.split(), range(start, (node.body[0].end_lineno or start) + 1))
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield from written_below(child, item)


@functools.cache
def found_in(module: ModuleType) -> list[tuple[str, str]]:
    """Return each docstring that doctest would run, after its item's name within the module."""
    collector = Collector()
    # It trips over some proxies and `__test__` values. What it found by then stands.
    with contextlib.suppress(Exception):
        doctest.DocTestFinder(parser=collector).find(module, "module")
    return [(name.partition(".")[2], docstring) for name, docstring in collector.docstrings]
