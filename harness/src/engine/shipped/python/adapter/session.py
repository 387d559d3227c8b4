"""One document's state, and how a step runs in it."""

from __future__ import annotations
import __future__

import builtins
import io
import os
import sys
from types import ModuleType

from . import TYPE_CHECKING, folders_above, read_if_mentions
from .capture import Capture, EmptyInput, ErrorCapture

if TYPE_CHECKING:
    from collections.abc import Callable
    from types import CodeType
    from typing import Any

    from . import Message
    from .fixtures import Scope
    from .setup_code import SetupCode

# What starts the file name of all code that is an example's own.
FILENAME = "<example"
# The values of ast.PyCF_ALLOW_TOP_LEVEL_AWAIT and inspect.CO_COROUTINE, which are slow to import.
ALLOW_AWAIT, COROUTINE = 0x2000, 0x80
POSTPONED_ANNOTATIONS = __future__.annotations.compiler_flag
STATEMENT_STARTS = {"import", "from", "def", "class", "for", "with", "if", "del"}
# The dialect of a notebook's cell.
CELL = "jupyter"
BUILTINS = vars(builtins)
UNNEEDED = {"value": "", "unneeded": True}


class Session:
    """The names, streams and compiler flags that a document's examples share."""

    def __init__(self, infer: bool) -> None:
        self.infer = infer
        self.main = ModuleType("__main__")
        self.names = vars(self.main)
        self.flags = ALLOW_AWAIT
        self.capture, self.errors = Capture(), ErrorCapture()
        self.stdout, self.stderr = self.capture.stream(), self.errors.stream()
        # The answer to the examples of a scope that cannot be run.
        self.refusal: Message | None = None
        # The answer to all that follows `pytest.skip` in its scope.
        self.skipped: Message | None = None
        self.echoed: object = None
        # What the last prompts printed, if their transcript shows nothing for them.
        self.unshown = ""
        self.global_setup: SetupCode | None = None
        # The fixtures of the current scope, once a name has needed them, and what undoes them.
        self.fixtures: Scope | None = None
        self.finalizers: list[Callable[[], object]] = []

    def begin(self) -> None:
        """Take over the interpreter."""
        # A __main__ of their own lets pickle and typing find what examples define.
        sys.modules["__main__"] = self.main
        vars(sys).update(__stdout__=self.stdout, __stderr__=self.stderr)
        if self.infer:
            sys.stdin = io.TextIOWrapper(io.BufferedReader(EmptyInput()), "utf-8")
        self.restore_streams()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=lambda: setattr(self.capture, "is_forked", True))

    def begin_page(self, path: str) -> None:
        """Run `doctest_global_setup`, if the document is a page of a Sphinx project."""
        for folder in [] if path.endswith(".py") else folders_above(path):
            conf = os.path.join(folder, "conf.py")
            if text := read_if_mentions(conf, "doctest_global_setup"):
                from .global_setup import run

                self.global_setup = run(conf, text, self.names)
                self.forget_output()
                break

    def end_scope(self) -> None:
        self.fixtures = None
        while self.finalizers:
            try:
                self.finalizers.pop()()
            except Exception:
                # No example is left that this could be put down to.
                continue

    def restore_streams(self) -> None:
        sys.stdout, sys.stderr, sys.displayhook = self.stdout, self.stderr, self.display

    def answer(self, request: Message) -> Message:
        """Answer a request that runs no example."""
        if request["op"] == "statements":
            from .statements import describe_all

            return {"statements": [describe_all(code) for code in request["codes"]]}
        if request["op"] == "bind" and not self.is_bound(request["name"]):
            from .names import bind

            reply = bind(self, request)
            self.forget_output()
            return reply or UNNEEDED
        return UNNEEDED

    def is_bound(self, name: str) -> bool:
        return name in self.names or name in BUILTINS

    def forget_output(self) -> None:
        self.capture.size()
        self.capture.data.clear()
        self.errors.data.clear()

    def evaluate(self, request: Message) -> Message:
        """Run a step, and report what came of it."""
        if "scope" in request:
            from .scopes import enter

            self.skipped = None
            self.refusal = enter(self, request)
        if "block" in request:
            self.unshown = ""
        if self.skipped:
            return self.skipped
        if self.refusal and (
            "expected" in request or self.refusal["error"]["class"] != "unsupported"
        ):
            return self.refusal
        if not request["code"]:
            return {"value": ""}
        if "unless_bound" in request and self.is_bound(request["unless_bound"]):
            return UNNEEDED
        if request.get("dialect") == CELL:
            from .cells import display, without_settings

            BUILTINS.setdefault("display", display)
            request["code"] = without_settings(request["code"])
        EmptyInput.was_read = False
        if not request.get("transcript"):
            from .program import Program

            reply = Program(self, request).run()
        elif self.infer and "Warning" in request.get("expected", ""):
            from .warned import as_shown

            with as_shown(request["expected"]):
                reply = self.prompt(request)
        else:
            reply = self.prompt(request)
        if self.unshown and request.get("expected"):
            reply["earlier_output"], self.unshown = self.unshown, ""
        if self.capture.data:
            reply["output"] = self.capture.text()
            self.capture.data.clear()
            if self.infer and request.get("expected") == "":
                self.unshown += reply["output"]
        if self.errors.data:
            reply["error_output"] = self.errors.data.decode(errors="replace")
            self.errors.data.clear()
        if self.infer and "error" in reply:
            self.notice_skip(request, reply["error"])
        return reply

    def notice_skip(self, request: Message, error: Message) -> None:
        """After a skip, refuse the rest of the scope, whose steps may have been sent already."""
        from .errors import asks_to_skip

        if asks_to_skip(request, error):
            error["class"] = "skipped"
            self.skipped = {"error": error}
        elif error.get("class") == "skipped":
            error["class"] = "raised"

    def prompt(self, request: Message) -> Message:
        """Run code as doctest does."""
        source, capture = request["code"], self.capture
        capture.sees_descriptor = False
        code, is_cell = None, request.get("dialect") == CELL
        try:
            if is_cell:
                from .cells import compile_last_shown

                for code in compile_last_shown(source, self.flags):
                    self.execute(code)
            elif (value := self.execute(code := compile_input(source, self.flags))) is not None:
                sys.displayhook(value)
        except BaseException as error:
            from .errors import describe

            self.echoed = None
            capture.data += f"{capture.echo}\n".encode(errors="replace") if capture.echo else b""
            capture.echo = ""
            return {"error": describe(error, self.infer, None if code else source)}
        value, shown = self.echoed, capture.echo
        self.echoed, capture.echo = None, ""
        expected = request.get("expected")
        if is_cell and shown and expected:
            from .cells import as_saved

            shown = as_saved(value, shown, expected)
        if shown == expected or not expected:
            return {"value": shown}
        from .tree import Tree

        reply: Message = {"value": shown}
        if self.infer and value is None and "=" in source and not capture.data:
            from .syntax import assigned_value

            if assigned := assigned_value(source, self.names):
                value, reply["value"], reply["assigned"] = *assigned, True
        if value is None and "assigned" not in reply:
            reply["result"] = "none"
        else:
            reply["tree"] = Tree(request, True, self.infer).of(value)
        if type(value) is str:
            reply["text"] = value
        return reply

    def display(self, value: object) -> None:
        """Do what sys.displayhook does, but keep the echo apart from printed text."""
        if value is None:
            return
        BUILTINS["_"] = None
        shown = repr(value)
        if (
            shown
            and sys.stdout is self.stdout
            and not self.capture.echo
            and not self.capture.sees_descriptor
        ):
            self.capture.echo, self.echoed = shown, value
        else:
            sys.stdout.write(shown + "\n")
        BUILTINS["_"] = value

    def execute(self, code: CodeType) -> Any:
        """Run compiled code, and return its value."""
        flags = code.co_flags
        self.flags |= flags & POSTPONED_ANNOTATIONS
        if flags & COROUTINE:
            from .awaiting import complete

            return complete(eval(code, self.names))
        return eval(code, self.names)


def compile_input(source: str, flags: int) -> Any:
    """Compile what stands at a prompt, to code that echoes its value or else returns it."""
    filename = filename_for(source)
    # An expression compiles faster as such, but a wrong guess costs twice the time.
    if "=" not in source and source.partition(" ")[0] not in STATEMENT_STARTS:
        try:
            return compile(source, filename, "eval", flags, True)
        except SyntaxError:
            pass
    try:
        return compile(source + "\n", filename, "single", flags, True)
    except SyntaxError:
        from .syntax import compile_cell

        return compile_cell(source, filename, flags)


def filename_for(source: str) -> str:
    """Return a file name for code, under which inspect finds the source of what it defines."""
    if "def " in source or "lambda" in source:
        from .sources import register

        return register(source)
    return "<example>"
