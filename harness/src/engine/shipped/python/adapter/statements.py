"""Says what each top-level statement binds and uses, without running it."""

from __future__ import annotations

import ast

from . import TYPE_CHECKING
from .syntax import first_line, is_names, parse_around_errors

if TYPE_CHECKING:
    from . import Message

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def describe_all(source: str) -> list[Message]:
    """Describe the statements of a piece of code, leaving out what does not parse."""
    lines = source.encode().split(b"\n")
    try:
        return [describe(statement, lines) for statement in parse_around_errors(source)[0]]
    except RecursionError:
        return []


def describe(statement: ast.stmt, lines: list[bytes]) -> Message:
    line = first_line(statement)
    own = lines[line - 1 : statement.end_lineno] or [b""]
    own[-1] = own[-1][: statement.end_col_offset]
    own[0] = own[0][statement.col_offset :]
    names = Names()
    names.visit(statement)
    return {
        "code": b"\n".join(own).decode(errors="replace"),
        "line": line,
        "binds": list(names.binds),
        "uses": [name for name in names.uses if name != getattr(statement, "name", None)],
        "kind": kind_of(statement),
    }


def kind_of(statement: ast.stmt) -> str:
    if isinstance(statement, (ast.Import, ast.ImportFrom)):
        return "wildcard" if statement.names[0].name == "*" else "import"
    if isinstance(statement, ast.Assign):
        is_declaration = all(map(is_names, statement.targets))
    elif isinstance(statement, ast.AnnAssign):
        is_declaration = statement.value is not None and is_names(statement.target)
    else:
        is_declaration = isinstance(statement, DEFINITIONS)
    return "declaration" if is_declaration else "other"


class Names:
    """The names that code binds and reads in one scope, in order. The dicts stand for sets."""

    def __init__(self) -> None:
        self.binds: dict[str, None] = {}
        self.uses: dict[str, None] = {}

    def visit(self, node: ast.AST) -> None:
        if isinstance(node, ast.Name):
            (self.binds if isinstance(node.ctx, ast.Store) else self.uses)[node.id] = None
        elif isinstance(node, ast.alias):
            if node.name != "*":
                self.binds[node.asname or node.name.partition(".")[0]] = None
        elif isinstance(node, (*DEFINITIONS, ast.Lambda, *COMPREHENSIONS)):
            self.visit_scope(node)
        else:
            if isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Name):
                self.uses[node.target.id] = None
            # `except … as name`, and the captures of a pattern.
            if isinstance(name := getattr(node, "name", None), str):
                self.binds[name] = None
            for child in ast.iter_child_nodes(node):
                self.visit(child)

    def visit_scope(self, node: ast.AST) -> None:
        """Take in a node that has a scope of its own."""
        inner = Names()
        if isinstance(node, COMPREHENSIONS):
            self.visit(node.generators[0].iter)
            inside = list(ast.iter_child_nodes(node))
        else:
            body = vars(node)["body"]
            inside = [
                *getattr(node, "type_params", []),
                *(body if isinstance(body, list) else [body]),
            ]
            parts = set(inside)
            # Decorators, bases, defaults and annotations are evaluated outside it.
            for child in ast.iter_child_nodes(node):
                if child not in parts:
                    self.visit(child)
                if isinstance(child, ast.arguments):
                    parameters = ast.iter_child_nodes(child)
                    inner.binds.update(
                        {each.arg: None for each in parameters if isinstance(each, ast.arg)}
                    )
        for child in inside:
            inner.visit(child)
            for name in child.names if isinstance(child, ast.Global) else []:
                self.uses[name] = None
        self.uses.update({name: None for name in inner.uses if name not in inner.binds})
        if isinstance(node, DEFINITIONS):
            self.binds[node.name] = None
