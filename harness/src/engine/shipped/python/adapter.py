"""semeq's engine for Python: runs examples, and replies with one JSON object a line."""

from __future__ import annotations

import ast
import builtins
import io
import json
import os
import re
import select
import signal
import sys
import types
from collections.abc import Iterator
from typing import Any, BinaryIO

Message = dict[str, Any]

OUTPUT_LIMIT = 8 << 20
FILENAME = "<example>"
RESULT = "__semeq_result__"
# The exit status with which a worker asks for a successor.
RETIRED = 75
# How often to look for a request before sleeping: waking up takes longer than most examples run.
SPINS = 100
TRACEBACK = re.compile(
    r"Traceback \((?:most recent call|innermost) last\):\s*$.*?^(\w.*)", re.MULTILINE | re.DOTALL
)
DIRECTIVE = re.compile(r"#\s*doctest:([^\n'\"]*)$", re.MULTILINE)
# Bound now, because an example may patch the json module.
decode = json.JSONDecoder().decode
encode = json.JSONEncoder().encode


class Flood(BaseException):
    """Too much was printed. It is no Exception, so that examples do not catch it."""


class Capture(io.BytesIO):
    """What lies behind sys.stdout while examples run."""

    def write(self, data: Any) -> int:
        if self.tell() > OUTPUT_LIMIT:
            raise Flood
        return super().write(data)

    def close(self) -> None:
        """Stay open for later examples."""

    def take(self) -> str:
        """Return what was printed, and forget it."""
        text = self.getvalue().decode(errors="replace")
        self.seek(0)
        self.truncate()
        return text


class Example:
    """One request to run code."""

    def __init__(self, request: Message) -> None:
        self.code: str = request["code"]
        self.expected: str | None = request.get("expected")
        self.output_is_expected = "expected_output" in request
        self.transcript: bool = request.get("transcript", False)

    def evaluate(self, names: dict[str, Any], capture: Capture) -> Message:
        """Run the code, and compare what came of it with what is expected."""
        try:
            program = self.compiled()
        except (SyntaxError, ValueError) as error:
            return self.raised(error, "syntax", "")
        try:
            value = None
            for part in program:
                value = eval(part, names)
            shown = "" if self.transcript and value is None else repr(value)
        except Flood:
            capture.take()
            reason = f"passed the limit of {OUTPUT_LIMIT >> 20} MiB of printed output"
            return {"error": {"kind": "stopped", "message": reason}}
        except BaseException as error:
            unbound = isinstance(error, (NameError, ImportError))
            return self.raised(error, "unbound" if unbound else None, capture.take())
        # A prompt keeps the last value in `_`, and so does set-up.
        if value is not None and (self.transcript or self.expected is None):
            vars(builtins)["_"] = value
        return self.gave(value, shown, capture.take())

    def compiled(self) -> list[types.CodeType]:
        """Compile the code into parts, the last of which gives its value."""

        def part(source: Any, mode: str) -> types.CodeType:
            code: types.CodeType = compile(source, FILENAME, mode, dont_inherit=True)
            return code

        try:
            return [part(self.code, "eval")]
        except SyntaxError:
            body = ast.parse(self.code, FILENAME).body
        if self.transcript:
            return [part(ast.Interactive(body), "single")]
        result = keep_result(body)
        program = [part(ast.fix_missing_locations(ast.Module(body, [])), "exec")]
        return [*program, part(result, "eval")] if result else program

    def gave(self, value: object, shown: str, output: str) -> Message:
        """Reply for code that ran to its end."""
        expected, matches = self.expected, None
        if expected is None:
            pass
        elif self.transcript:
            echoed = bool(shown) and not output
            matches = self.shows(expected, output + shown) or (
                echoed and bool(equals_literal(expected, value))
            )
        elif value is None and output and self.is_about_output():
            shown, output = output.removesuffix("\n"), ""
            matches = equals_printed(expected, shown)
        else:
            is_bare_string = isinstance(value, str) and value == expected
            matches = equals_literal(expected, value)
            if matches is None and is_bare_string:
                matches = True
        return {"value": shown, "output": output, "matches": matches}

    def raised(self, error: BaseException, kind: str | None, output: str) -> Message:
        """Reply for code that raised. A traceback or `# => Error: text` may expect that."""
        name, message = describe(error)
        line = f"{name}: {message}" if message else name
        reply: Message = {
            "error": {"kind": kind or name, "message": line if kind else message},
            "output": output,
        }
        if self.expected is not None and self.transcript:
            traceback = TRACEBACK.match(self.expected)
            reply["matches"] = bool(traceback and self.shows_error(traceback[1], name, line))
        elif self.expected is not None:
            reply["matches"] = re.sub(r"^raises? ", "", self.expected) in (name, line)
        return reply

    def is_about_output(self) -> bool:
        """Whether the expectation is about what was printed: after print(x), it is about x."""
        last = ast.unparse(ast.parse(self.code).body[-1])
        return not self.output_is_expected and (
            self.expected != "None" or last.startswith("print(")
        )

    def shows_error(self, wanted: str, name: str, line: str) -> bool:
        """Whether doctest would accept this end of a traceback."""
        if self.shows(wanted, line):
            return True
        wanted_name = wanted.partition(":")[0].strip().rpartition(".")[2]
        return (
            "IGNORE_EXCEPTION_DETAIL" in self.options() and wanted_name == name.rpartition(".")[2]
        )

    def shows(self, wanted: str, got: str) -> bool:
        """Whether doctest would accept this output."""
        wanted, got = as_lines(wanted), as_lines(got)
        if wanted == got:
            return True
        # Importing doctest takes longer than running a thousand examples.
        import doctest

        flags = sum(doctest.OPTIONFLAGS_BY_NAME.get(option, 0) for option in self.options())
        return doctest.OutputChecker().check_output(wanted, got, flags)

    def options(self) -> set[str]:
        """Return the options that `# doctest: +OPTION` comments turn on."""
        return set(re.findall(r"\+(\w+)", " ".join(DIRECTIVE.findall(self.code))))


def keep_result(body: list[ast.stmt]) -> str | None:
    """Have the last statement keep its value, and return the code that then gives it."""
    last = body[-1] if body else None
    if isinstance(last, ast.With):
        return keep_result(last.body)
    if isinstance(last, ast.Expr):
        body[-1] = ast.Assign([ast.Name(RESULT, ast.Store())], last.value)
        # A context manager may swallow an error, and so leave no value.
        return f"globals().pop({RESULT!r}, None)"
    if isinstance(last, ast.Assign):
        return ast.unparse(last.targets[0])
    return ast.unparse(last.target) if isinstance(last, (ast.AugAssign, ast.AnnAssign)) else None


def describe(error: BaseException) -> tuple[str, str]:
    """Return an error's name and message as the end of a traceback has them."""
    kind = type(error)
    module = "" if kind.__module__ in ("builtins", "__main__") else f"{kind.__module__}."
    message = str(error.msg if isinstance(error, SyntaxError) else error)
    return module + kind.__qualname__, "\n".join([message, *getattr(error, "__notes__", [])])


def as_lines(text: str) -> str:
    return text + "\n" if text and not text.endswith("\n") else text


def equals_literal(expected: str, value: object) -> bool | None:
    """Compare as data, or leave it to semeq (None) if the expectation is no literal."""
    try:
        return same(ast.literal_eval(expected), value)
    except (SyntaxError, ValueError, TypeError, RecursionError):
        return None


def equals_printed(expected: str, printed: str) -> bool | None:
    """Compare with printed text, which may stand for itself or for the literal that it spells."""
    if expected == printed or equals_literal(expected, printed):
        return True
    try:
        return equals_literal(expected, ast.literal_eval(printed))
    except (SyntaxError, ValueError, TypeError, RecursionError):
        return None


def same(literal: Any, value: Any) -> bool:
    """Whether two values are equal and alike in type throughout, so that 1 is not 1.0 or True."""
    if not isinstance(value, type(literal)) or isinstance(value, bool) != isinstance(literal, bool):
        return False
    if isinstance(literal, (list, tuple)):
        return len(literal) == len(value) and all(map(same, literal, value))
    if isinstance(literal, (dict, set)):
        keys = {key: key for key in value}
        return len(literal) == len(keys) and all(
            key in keys
            and same(key, keys[key])
            and (isinstance(literal, set) or same(literal[key], value[key]))
            for key in literal
        )
    return bool(literal == value)


def lines_of(requests: BinaryIO) -> Iterator[bytes]:
    """Yield each request, staying awake for a moment in case the next comes soon."""
    if not hasattr(os, "sched_yield"):
        yield from requests
        return
    poller, give_way = select.poll(), os.sched_yield
    poller.register(requests, select.POLLIN)
    for line in requests:
        yield line
        for _ in range(SPINS):
            if poller.poll(0):
                break
            give_way()


def work(requests: BinaryIO, replies: BinaryIO) -> int:
    """Serve one document, and return the exit status."""
    # A __main__ of their own lets pickle and typing find what examples define.
    module = sys.modules["__main__"] = types.ModuleType("__main__")
    capture = Capture()
    stdout = io.TextIOWrapper(capture, "utf-8", "backslashreplace", "\n", write_through=True)
    sys.stdout = stdout
    for line in lines_of(requests):
        request = decode(line.decode())
        reply: Message = {}
        if request["op"] == "eval":
            reply = Example(request).evaluate(vars(module), capture)
        elif request["op"] == "hello":
            reply = {
                "name": "python",
                "version": sys.version.split()[0],
                "languages": ["python"],
                "features": [] if hasattr(os, "fork") else ["restart"],
            }
        replies.write(encode({"id": request["id"], **reply}).encode() + b"\n")
        replies.flush()
        if request["op"] == "reset":
            return RETIRED
    return 0


def main() -> int:
    """Give each document a forked worker, so that not even a module's state crosses documents."""
    sys.path[0] = ""
    # The protocol moves to private descriptors, out of reach of examples and their subprocesses.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    while hasattr(os, "fork") and os.fork():
        status = os.waitstatus_to_exitcode(os.wait()[1])
        if status < 0:
            sys.stderr.write(f"python was killed by {signal.Signals(-status).name}\n")
            return 128 - status
        if status != RETIRED:
            return status
    # Threads and exit handlers that examples left behind must not hold up the next document.
    os._exit(work(requests, replies))


sys.exit(main())
