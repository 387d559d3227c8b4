"""Keeps the source of examples where inspect and tracebacks look for it."""

from __future__ import annotations

import itertools
import linecache

from .session import FILENAME

numbers = itertools.count(1)


def register(source: str) -> str:
    """Return a new file name that stands for this source."""
    name = f"{FILENAME} {next(numbers)}>"
    lines = [f"{line}\n" for line in source.split("\n")]
    linecache.cache[name] = (len(source), None, lines, name)
    return name
