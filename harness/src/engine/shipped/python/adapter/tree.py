"""Turns a value into the tree that semeq matches an expectation against. See docs/protocol.md."""

from __future__ import annotations

from . import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

    from . import Message

# The most items in a tree, beside those that the expectation spells.
MAX_ITEMS = 1_000_000
SCALARS: tuple[type, ...] = (bool, int, float, complex, str, bytes, type(None))
# Each type of collection, with its kind and its class.
COLLECTIONS: dict[type, tuple[str, str]] = {
    list: ("sequence", ""),
    tuple: ("sequence", "tuple"),
    dict: ("map", ""),
    set: ("set", ""),
    frozenset: ("set", "frozenset"),
}


def text_of(value: object, infer: bool) -> str | None:
    """Return a string's content or, under inference, what a class's own __str__ gives."""
    if isinstance(value, str):
        return str.__str__(value)
    kind = type(value)
    if not infer or kind.__module__ == "builtins" or kind.__str__ is object.__str__:
        return None
    try:
        return str(value)
    except Exception:
        return None


def is_numpy_data(value: object) -> bool:
    """Whether a value is one of NumPy's arrays or scalars, which have a built-in equivalent."""
    return type(value).__module__ == "numpy" and hasattr(value, "tolist")


class Tree:
    """Makes the tree of one value, as far as a request needs it."""

    def __init__(self, request: Message, is_exact: bool, infer: bool = False) -> None:
        """With `is_exact`, only a value of a built-in type or of NumPy's can match."""
        self.request, self.is_exact, self.infer = request, is_exact, infer
        self.length = len(request["expected"])
        self.items_left = MAX_ITEMS + 2 * self.length

    def of(self, value: Any, level: int = 0) -> object:
        kind = type(value)
        try:
            if kind in SCALARS or kind in COLLECTIONS:
                return self.built_in(value, kind, level)
            if self.infer and is_numpy_data(value) and value.size <= self.items_left:
                data = self.of(value.tolist(), level)
                return {"or": [data], "shown": [repr(value)], "text": str(value)}
            if self.is_exact:
                return {}
            bases = [base for base in (*SCALARS, *COLLECTIONS) if issubclass(kind, base)]
            # A built-in type may be written by its name, as in `{str: int}`.
            names = [value.__name__] if kind is type and value.__module__ == "builtins" else []
            return {
                "or": [self.built_in(value, base, level) for base in bases],
                "shown": [repr(value), *names],
                "text": text_of(value, self.infer),
            }
        except Exception:
            # The methods of a class are the example's code, which may raise anything.
            return {}

    def built_in(self, value: Any, base: Any, level: int) -> object:
        if base in SCALARS:
            is_too_long = base in (str, bytes) and len(value) > self.length
            return {} if is_too_long else base.__repr__(value)
        members = list(value.items() if base is dict else value)
        width = self.items_left if self.request.get("whole") else self.length
        width = 0 if level > self.request.get("depth", 1) else min(width, self.items_left // 2)
        omitted = max(len(members) - 2 * width, 0)
        del members[width : width + omitted]
        self.items_left -= len(members)
        items: list[object] = [
            [self.of(member[0], level + 1), self.of(member[1], level + 1)]
            if base is dict
            else self.of(member, level + 1)
            for member in members
        ]
        if omitted:
            items.insert(width, omitted)
        kind, name = COLLECTIONS[base]
        return items if base is list else {kind: items, "class": [name]}
