"""Parses code into statements, and has the last one keep its value."""

from __future__ import annotations

import ast
import contextlib
import copy
import re
from types import CodeType

from .session import ALLOW_AWAIT

# The names under which rewritten code keeps a value, the parts of a target, and that a branch ran.
HIDDEN = ("__semeq_result__", "__semeq_owner__", "__semeq_index__", "__semeq_taken__")
RESULT, OWNER, INDEX, TAKEN = HIDDEN
# A line that may start a top-level statement.
START = re.compile(r"(?!(?:else|elif|except|finally)\b)[^\s#)\]}]")
PRINTERS = re.compile(r"\w*print\w*|pp|echo")
# What compile raises for code that it cannot read. A null byte is a ValueError before 3.12.
UNREADABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


def parse(source: str, filename: str = "<example>") -> list[ast.stmt]:
    """Return the top-level statements of code."""
    return ast.parse(source, filename).body


def compile_cell(source: str, filename: str, flags: int) -> CodeType:
    """Compile what stands at one prompt, although it is several statements."""
    code: CodeType = compile(
        ast.Interactive(parse(source + "\n", filename)),
        filename,
        "single",
        flags | ALLOW_AWAIT,
        True,
    )
    return code


def parse_around_errors(source: str) -> tuple[list[ast.stmt], list[SyntaxError]]:
    """Return the statements that parse, and an error for each stretch of lines that does not."""
    lines = source.split("\n")
    starts = [0, *(n for n, line in enumerate(lines) if n and START.match(line)), len(lines)]
    body: list[ast.stmt] = []
    errors: list[SyntaxError] = []
    first, last = 0, len(starts) - 1
    while first < len(starts) - 1:
        top = starts[first]
        try:
            tree = ast.parse("\n".join(lines[top : starts[last]]), "<example>")
        except UNREADABLE as cause:
            error = cause if isinstance(cause, SyntaxError) else SyntaxError(str(cause))
            error.lineno = top + (error.lineno or 1)
            if last > first + 1:
                # Try what stands above the error, and at the least one statement.
                last -= 1
                while last > first + 1 and starts[last] >= error.lineno:
                    last -= 1
                continue
            errors.append(error)
        else:
            body += ast.increment_lineno(tree, top).body
        first, last = last, len(starts) - 1
    return body, errors


def first_line(statement: ast.stmt) -> int:
    """Return the line on which a statement starts, which may be that of a decorator."""
    return min(node.lineno for node in [statement, *getattr(statement, "decorator_list", [])])


def holds_print(statement: ast.AST) -> bool:
    """Whether a statement holds a call that prints."""
    for node in ast.walk(statement):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
            if PRINTERS.fullmatch(name) or (name == "write" and "stdout" in ast.dump(node.func)):
                return True
    return False


def changed_variable(source: str, gave_none: bool) -> str | None:
    """Return the variable that the last statement changes in place, as `bag.append(1)` does."""
    body = parse_around_errors(source)[0]
    last = body[-1] if body else None
    if isinstance(last, ast.Expr) and isinstance(last.value, ast.Call) and gave_none:
        part = last.value.func
    elif isinstance(last, (ast.Assign, ast.Delete)):
        part = last.targets[0]
    else:
        return None
    while isinstance(part, (ast.Attribute, ast.Subscript)):
        part = part.value
        if isinstance(part, ast.Name):
            return part.id
    return None


def assigned_value(source: str, names: dict[str, object]) -> tuple[object, str] | None:
    """Return what the names hold that the last statement has assigned to, and its repr."""
    body = parse_around_errors(source)[0]
    last = body[-1] if body else None
    if isinstance(last, (ast.Assign, ast.AugAssign, ast.AnnAssign)):
        target = last.targets[0] if isinstance(last, ast.Assign) else last.target
        with contextlib.suppress(Exception):
            if is_names(target):
                value = eval(ast.unparse(target), names)
                return value, repr(value)
    return None


def keep_result(body: list[ast.stmt]) -> None:
    """Rewrite statements so that the last one that runs leaves its value, if any, in RESULT."""
    last = body[-1]
    if isinstance(last, ast.Expr):
        body[-1] = ast.copy_location(ast.Assign([store(RESULT)], last.value), last)
    elif isinstance(last, ast.Assign) and not is_names(last.targets[0]):
        last.targets.insert(0, store(RESULT))
    elif isinstance(last, ast.Assign):
        body.append(read_back(last.targets[0]))
    elif isinstance(last, (ast.AugAssign, ast.AnnAssign)) and last.value:
        # A slice that has been assigned to may cover other elements than were assigned.
        if not isinstance(getattr(last.target, "slice", None), ast.Slice):
            body.append(read_back(last.target))
    else:
        for branch in last_branches(last):
            keep_result(branch)


def last_branches(statement: ast.stmt) -> list[list[ast.stmt]]:
    """Return the bodies with which a statement may end. A loop or a definition has none."""
    if isinstance(statement, (ast.With, ast.AsyncWith)):
        return [statement.body]
    if isinstance(statement, ast.If):
        return [body for body in (statement.body, statement.orelse) if body]
    if isinstance(statement, ast.Try):
        return [statement.orelse or statement.body, *(each.body for each in statement.handlers)]
    return [case.body for case in getattr(statement, "cases", [])]


def watch_last_branch(statement: ast.stmt) -> bool:
    """Have the branch with a statement's last line set TAKEN, and return whether there is one."""
    end = statement.end_lineno
    holders = [body for body in last_branches(statement) if body[-1].end_lineno == end]
    if holders and not watch_last_branch(holders[-1][-1]):
        holders[-1].insert(0, ast.Assign([store(TAKEN)], ast.Constant(True)))
    return bool(holders)


def is_names(target: ast.expr) -> bool:
    """Whether a target is only plain names."""
    if isinstance(target, (ast.Tuple, ast.List)):
        return all(map(is_names, target.elts))
    return (
        is_names(target.value) if isinstance(target, ast.Starred) else isinstance(target, ast.Name)
    )


def read_back(target: ast.expr) -> ast.stmt:
    """Return a statement that keeps what a target holds, without evaluating its parts again."""
    reader = copy.deepcopy(target)
    for field, name in ("value", OWNER), ("slice", INDEX):
        if isinstance(target, (ast.Attribute, ast.Subscript)) and hasattr(target, field):
            setattr(target, field, ast.NamedExpr(store(name), getattr(target, field)))
            setattr(reader, field, ast.Name(name, ast.Load()))
    for node in ast.walk(reader):
        if hasattr(node, "ctx"):
            node.ctx = ast.Load()
    return ast.copy_location(ast.Assign([store(RESULT)], reader), target)


def store(name: str) -> ast.Name:
    return ast.Name(name, ast.Store())
