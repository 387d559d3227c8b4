"""Makes a prompt give the warning that its transcript shows."""

from __future__ import annotations

import builtins
import contextlib
import warnings
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from . import warning_filters


@contextlib.contextmanager
def as_shown(expected: str) -> Iterator[None]:
    """A traceback needs pytest's `filterwarnings`, and any other warning must not be held back."""
    with warnings.catch_warnings():
        # The document may have made errors of warnings itself.
        if all(each[0] != "error" for each in warnings.filters):
            if "Traceback" in expected:
                for each in warning_filters:
                    add_filter(each)
            elif "Warning: " in expected:
                warnings.simplefilter("always")
        yield


def add_filter(text: str) -> None:
    """Apply a filter such as `error:too old:DeprecationWarning`, unless it is not valid here."""
    parts: list[Any] = [part.strip() for part in text.split(":")] + [""] * 3
    action, message, category, module = parts[:4]
    home, _, name = (category or "Warning").rpartition(".")
    with contextlib.suppress(Exception):
        kind = getattr(import_module(home) if home else builtins, name)
        warnings.filterwarnings(action or "default", message, kind, module)
