"""Runs a step that is no transcript, as python3 runs a part of a script."""

from __future__ import annotations

import ast
from time import monotonic

from . import TYPE_CHECKING
from .prints import PrintRecorder
from .session import POSTPONED_ANNOTATIONS, Session, filename_for
from .syntax import (
    HIDDEN,
    RESULT,
    TAKEN,
    changed_variable,
    first_line,
    holds_print,
    keep_result,
    parse,
    parse_around_errors,
    watch_last_branch,
)
from .tree import Tree, text_of

if TYPE_CHECKING:
    from types import CodeType

    from . import Message

# The value of a statement that has none.
ABSENT = object()


class Program:
    """One step, run a statement at a time so that errors and output can be put down to each."""

    def __init__(self, session: Session, request: Message) -> None:
        self.session = session
        self.request = request
        self.source: str = request["code"]
        self.passed_over: list[Message] = []
        # These are about the statement that is running.
        self.line = 1
        self.is_early = False
        self.output_start = 0
        self.prints = False
        self.is_expression = False
        # Whether its last line is in a branch that has not run.
        self.is_untaken = False

    def run(self) -> Message:
        """Run the step, and return its reply but for `output` and `error_output`."""
        capture = self.session.capture
        capture.watch_descriptor()
        started = monotonic()
        parts = None
        try:
            parts = self.compile()
            with PrintRecorder(self.session, self.request) as recorder:
                value = self.execute(parts)
                self.wait(started)
            reply = self.describe_value(value, recorder)
        except BaseException as error:
            reply = {"error": self.describe_error(error, is_compiled=parts is not None)}
        capture.size()
        if self.output_start:
            reply["last_output"] = capture.text(self.output_start)
        if self.prints:
            reply["prints"] = True
        if self.passed_over:
            reply["passed_over"] = self.passed_over
        return reply

    def compile(self) -> list[tuple[int, CodeType]]:
        """Return each statement's line and code. As in a script, none runs unless all compile."""
        source, flags = self.source, self.session.flags
        filename = filename_for(source)
        if "\n" not in source:
            try:
                code = compile(source, filename, "eval", flags, True)
            except SyntaxError:
                pass
            else:
                may_print = any(word in source for word in ("print", "pp(", "echo", "write"))
                self.prints = may_print and holds_print(ast.parse(source.lstrip()))
                self.is_expression = True
                return [(1, code)]
        parts = []
        body = self.parse(filename)
        opener = body[0] if body and "block" in self.request else None
        for statement in body:
            line, block = first_line(statement), [statement]
            if statement is body[-1]:
                self.prints = holds_print(statement)
                self.is_untaken = watch_last_branch(statement)
                keep_result(block)
                for each in block:
                    ast.fix_missing_locations(each)
            elif isinstance(statement, ast.Expr) and statement is not opener:
                # On its own, a string would be taken for the module's docstring.
                block.insert(0, ast.copy_location(ast.Pass(), statement))
            code = compile(ast.Module(block, []), filename, "exec", flags, True)
            flags |= code.co_flags & POSTPONED_ANNOTATIONS
            parts.append((line, code))
        return parts

    def parse(self, filename: str) -> list[ast.stmt]:
        """Return the statements, without those above the last that may be passed over."""
        try:
            return parse(self.source, filename)
        except SyntaxError:
            if "syntax" not in self.request.get("tolerate", ()):
                raise
        body, errors = parse_around_errors(self.source)
        if errors and (not body or (errors[-1].lineno or 0) >= body[-1].lineno):
            raise errors[-1]
        for error in errors:
            self.passed_over.append(
                {**self.describe_error(error, is_compiled=False), "early": True}
            )
        return body

    def execute(self, parts: list[tuple[int, CodeType]]) -> object:
        """Run the statements, and return the value of the last."""
        session = self.session
        if not parts:
            return ABSENT
        if len(parts) > 1:
            self.is_early = True
            for self.line, code in parts[:-1]:
                try:
                    session.execute(code)
                except Exception as error:
                    described = self.describe_error(error, is_compiled=True)
                    if not self.tolerates(described):
                        raise
                    self.passed_over.append(described)
            self.is_early = False
            self.output_start = session.capture.size()
            session.errors.data.clear()
        self.line, code = parts[-1]
        if self.is_expression:
            return session.execute(code)
        try:
            session.execute(code)
            self.is_untaken &= TAKEN not in session.names
            return session.names.get(RESULT, ABSENT)
        finally:
            for name in HIDDEN:
                session.names.pop(name, None)

    def wait(self, started: float) -> None:
        """Wait for output that is expected and has not come."""
        request, capture = self.request, self.session.capture
        if "wait_lines" in request and (self.prints or "expected_output" in request):
            capture.size()
            if capture.data.count(b"\n") < request["wait_lines"]:
                from .waiting import wait_for_lines

                wait_for_lines(capture, request["wait_lines"], started, request.get("timeout") or 0)

    def describe_value(self, value: object, recorder: PrintRecorder) -> Message:
        request = self.request
        reply: Message = {"value": ""}
        if value is ABSENT or value is None:
            reply["result"] = "none" if value is None else "absent"
        if self.is_untaken:
            reply["untaken"] = True
        if request.get("discard"):
            return reply
        reply["value"] = shown = "" if value is ABSENT else repr(value)
        text = text_of(value, self.session.infer)
        if text is not None:
            reply["text"] = text
        if "expected" in request and (shown != request["expected"] or self.prints):
            reply.update(recorder.facts(self.output_start))
            values = [] if value is ABSENT else [value]
            is_silent = self.session.capture.size() == self.output_start
            if self.session.infer and request["expected"].startswith(("[", "{")) and is_silent:
                name = changed_variable(self.source, value is None)
                values += [self.session.names[name]] if name in self.session.names else []
            trees = [Tree(request, False, self.session.infer).of(each) for each in values]
            reply["tree"] = {"or": trees}
        return reply

    def tolerates(self, error: Message) -> bool:
        """Whether the statements after one that raised are still run."""
        from .errors import asks_to_skip

        is_tolerated = error["class"] in self.request.get("tolerate", ())
        return is_tolerated and not asks_to_skip(self.request, error)

    def describe_error(self, error: BaseException, is_compiled: bool) -> Message:
        from .errors import describe

        described = describe(error, self.session.infer, None if is_compiled else self.source)
        described.setdefault("line", self.line)
        if self.is_early:
            described["early"] = True
        return described
