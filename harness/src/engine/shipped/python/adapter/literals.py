"""Reads expectations as literals, and compares them with values as data."""

from __future__ import annotations

import ast
import builtins
import re

from . import TYPE_CHECKING
from .syntax import UNREADABLE

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

# Equal to no literal.
OPAQUE = object()
ELIDED_ENTRIES = re.compile(r"(?<=[{,])(\s*\.\.\.)(?=\s*(?:\}|,\s*['\"]))")
SETS = {"set": set, "frozenset": frozenset}


class Literal:
    """A literal as it is spelled. Its syntax tree is never evaluated, only its constants."""

    def __init__(self, text: str, at_prompt: bool = False) -> None:
        """Raise one of UNREADABLE if the text is no literal.

        A prompt shows exactly the built-in types that a literal spells, and elides nothing.
        """
        self.at_prompt = at_prompt
        text = text.strip()
        try:
            self.tree = ast.parse(text, mode="eval").body
        except SyntaxError:
            self.tree = ast.parse(ELIDED_ENTRIES.sub(r"\1: ...", text), mode="eval").body
        if is_ellipsis(self.tree) or isinstance(self.tree, ast.Name):
            raise ValueError(text)
        check(self.tree)

    def equals(self, value: object) -> bool:
        try:
            return self.same(self.tree, value)
        except Exception:
            # The methods of a subclass are the example's code, which may raise anything.
            return False

    def same(self, node: ast.expr, value: Any) -> bool:
        """Whether a value is equal and alike in type throughout, so that 1 is not 1.0 or True."""
        if self.elides(node):
            return True
        if isinstance(node, (ast.List, ast.Tuple)):
            kind = list if isinstance(node, ast.List) else tuple
            return self.is_a(value, kind) and self.same_sequence(node.elts, value)
        if isinstance(node, ast.Dict):
            return self.is_a(value, dict) and self.same_entries(node.keys, node.values, value)
        if members := set_members(node):
            return self.is_a(value, members[0]) and self.same_entries(members[1], None, value)
        if kind_named := named_type(node):
            return value is kind_named and not self.at_prompt
        constant = ast.literal_eval(node)
        if not self.is_a(value, type(constant)) or isinstance(value, bool) != isinstance(
            constant, bool
        ):
            return False
        if isinstance(constant, float):
            return constant.hex() == float.hex(value)
        return bool(constant == value)

    def is_a(self, value: object, kind: type) -> bool:
        return type(value) is kind if self.at_prompt else isinstance(value, kind)

    def elides(self, node: ast.expr | None) -> bool:
        return not self.at_prompt and is_ellipsis(node)

    def same_sequence(self, nodes: list[ast.expr], values: Sequence[object]) -> bool:
        """Match in order, with `...` for any run of elements."""
        at, index, retry = 0, 0, None
        while index < len(values):
            if at < len(nodes) and self.elides(nodes[at]):
                at += 1
                retry = (at, index + 1)
            elif at < len(nodes) and self.same(nodes[at], values[index]):
                at, index = at + 1, index + 1
            elif retry:
                at, index = retry
                retry = (at, index + 1)
            else:
                return False
        return all(map(self.elides, nodes[at:]))

    def same_entries(self, keys: Sequence[Any], values: list[ast.expr] | None, actual: Any) -> bool:
        """Match a set or a dict in any order. Each member is spelled once, or left to `...`."""
        unmatched = {key: key for key in actual}
        for index, node in enumerate(keys):
            if self.elides(node):
                continue
            key = unmatched.pop(hashable(node), OPAQUE)
            if not self.same(node, key) or (values and not self.same(values[index], actual[key])):
                return False
        return not unmatched or any(map(self.elides, keys))


def is_ellipsis(node: ast.expr | None) -> bool:
    return isinstance(node, ast.Constant) and node.value is ...


def named_type(node: ast.expr) -> type | None:
    """Return the built-in type that a name such as `int` stands for inside a literal."""
    value = vars(builtins).get(node.id) if isinstance(node, ast.Name) else None
    return value if isinstance(value, type) else None


def set_members(node: ast.expr) -> tuple[type, list[ast.expr]] | None:
    """Return the type and the members of `{1}`, `set()` or `frozenset({1})`."""
    if isinstance(node, ast.Set):
        return set, node.elts
    if isinstance(node, ast.Call) and not node.keywords:
        kind = SETS.get(getattr(node.func, "id", ""))
        if kind and not node.args:
            return kind, []
        if kind and len(node.args) == 1 and isinstance(node.args[0], (ast.Set, ast.List)):
            return kind, node.args[0].elts
    return None


def check(node: ast.expr | None) -> None:
    """Raise ValueError unless a tree is a literal."""
    parts: Sequence[ast.expr | None] = []
    if node is None:
        raise ValueError("unpacking")
    if isinstance(node, (ast.List, ast.Tuple)):
        parts = node.elts
    elif isinstance(node, ast.Dict):
        parts = [*node.keys, *node.values]
    elif members := set_members(node):
        parts = members[1]
    elif not named_type(node):
        ast.literal_eval(node)
    for part in parts:
        check(part)


def hashable(node: ast.expr) -> object:
    """Return the key that a literal spells."""
    if isinstance(node, ast.Tuple):
        return tuple(map(hashable, node.elts))
    members = set_members(node)
    return (
        frozenset(map(hashable, members[1]))
        if members
        else named_type(node) or ast.literal_eval(node)
    )


def read(text: str, at_prompt: bool = False) -> Literal | None:
    try:
        return Literal(text, at_prompt)
    except UNREADABLE:
        return None


def is_restyled(text: str, shown: str) -> bool:
    """Whether a text is a repr such as `Tag(names={'a', 'b'})` in another style.

    Quotes and the order of sets may differ, and the text may leave out all names of arguments.
    """

    def canonical(tree: ast.AST, keeps_names: bool) -> str:
        for node in reversed(list(ast.walk(tree))):
            if isinstance(node, ast.Set):
                node.elts.sort(key=ast.dump)
            elif isinstance(node, ast.Call) and not keeps_names:
                node.args += [keyword.value for keyword in node.keywords]
                node.keywords = []
        return ast.dump(tree)

    if not shown.endswith((")", "]", "}")):
        return False
    try:
        written, actual = (ast.parse(each.strip(), mode="eval") for each in (text, shown))
        has_names = any(isinstance(node, ast.keyword) for node in ast.walk(written))
        return canonical(written, has_names) == canonical(actual, has_names)
    except UNREADABLE:
        return False
