"""Describes an exception, and tells a mistake in an example from an intended error."""

from __future__ import annotations

import errno
import linecache
import re
import sys
import traceback

from . import TYPE_CHECKING
from .capture import OUTPUT_LIMIT, EmptyInput, OutputLimitExceeded
from .session import FILENAME

if TYPE_CHECKING:
    from types import FrameType

    from . import Message

UNKNOWN_NAME = re.compile(r"name '(\w+)' is not defined")
SUGGESTION = re.compile(r"\. Did you (?:mean|forget).*")
IPYTHON_LINE = re.compile(r"\s*(?:[\w, ]+=\s*)?(?:%%?[a-z]|!\s*[\w./])|\s*[\w.]+\?\??\s*$")
SKIP_CALL = re.compile(r"^(?!\s).*\bpytest\.(?:skip|importorskip)\(", re.MULTILINE)
COMMAND_NOT_FOUND = 127
# `except ImportError:`, and in the next few lines `name = None`.
STAND_IN = (
    r"except\b.*(?:Import|ModuleNotFound)Error.*\n(?: .*\n){{0,4}} .*\b{} = (?:\w+ = )*None\b"
)
# Python 2 had these, so they are no placeholders.
REMOVED_BUILTINS = {"basestring", "execfile", "raw_input", "unichr", "unicode", "xrange"}
NO_HOST = {errno.ENETUNREACH, errno.EHOSTUNREACH, errno.ECONNREFUSED, errno.EADDRNOTAVAIL}


def describe(error: BaseException, infer: bool, uncompiled: str | None = None) -> Message:
    """Return a reply's `error`. `uncompiled` is the example's code, if compiling it raised this."""
    if isinstance(error, OutputLimitExceeded):
        reason = f"exceeded the limit of {OUTPUT_LIMIT >> 20} MiB of printed output"
        return {"kind": "stopped", "message": reason, "class": "stopped"}
    described = format_error(error)
    if uncompiled is None:
        return {**described, **classify(error, described["message"], infer)}
    line = getattr(error, "lineno", None) or 1
    if infer and IPYTHON_LINE.match("".join(uncompiled.split("\n")[line - 1 : line])):
        reason = "it uses IPython's magics or shell escapes"
        return {"kind": described["kind"], "message": reason, "class": "unsupported", "line": line}
    return {**described, "class": "syntax", "line": line}


def format_error(error: BaseException) -> Message:
    """Return an error's kind and message, and the end of its traceback if that says more."""
    lines = traceback.format_exception_only(type(error), error)
    # The place of a syntax error comes first, indented.
    while len(lines) > 1 and lines[0].startswith(" "):
        del lines[0]
    kind, _, message = lines[0].removesuffix("\n").partition(": ")
    if isinstance(error, (AttributeError, ImportError, NameError)):
        message = SUGGESTION.sub("", message)
    formatted = {"kind": kind, "message": message}
    shown = "".join(lines).removesuffix("\n")
    if shown != (f"{kind}: {message}" if message else kind):
        formatted["shown"] = shown
    return formatted


def classify(error: BaseException, message: str, infer: bool) -> Message:
    """Return an error's class, and the name that it is about."""
    if infer and is_pytest_skip(error):
        return {"class": "skipped"}
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    if infer and (package := broken_package(error, frames)):
        return {"class": "load", "name": package}
    # An error in `__getattr__` is put down to the code that made the lookup.
    while frames and frames[-1].f_code.co_name in ("__getattr__", "__getattribute__"):
        frames.pop()
    in_example = bool(frames) and frames[-1].f_code.co_filename.startswith(FILENAME)
    if in_example and type(error) is NameError and (unknown := UNKNOWN_NAME.match(message)):
        is_removed = infer and unknown[1] in REMOVED_BUILTINS
        return {"class": "missing"} if is_removed else {"class": "unbound", "name": unknown[1]}
    if infer and frames and "'NoneType' object" in message and uses_stand_in(frames[-1]):
        return {"class": "module"}
    if in_example and isinstance(error, AttributeError) and "has no attribute" in message:
        return {"class": "missing"}
    if in_example and isinstance(error, ImportError) and message.startswith("cannot import name"):
        return {"class": "missing"}
    for cause in causes(error):
        if isinstance(cause, ModuleNotFoundError) and cause.name:
            parent = cause.name.rpartition(".")[0]
            # A namespace package has no file, and its parts are installed one by one.
            if cause is error and getattr(sys.modules.get(parent), "__file__", None):
                return {"class": "missing"}
            return {"class": "module", "name": cause.name}
        if infer and not in_example and asks_for_extra(cause):
            return {"class": "module"}
        if is_missing_input(cause):
            return {"class": "file"}
    return {"class": "file" if EmptyInput.was_read else "raised"}


def uses_stand_in(frame: FrameType) -> bool:
    """Whether a frame's line calls or looks into a name that a failed import has left as None."""
    code = frame.f_code
    line = linecache.getline(code.co_filename, frame.f_lineno)
    names = [name for name in code.co_names if frame.f_globals.get(name, True) is None]
    for name in [name for name in names if not line or re.search(rf"\b{name}[.(]", line)]:
        fallback = re.compile(STAND_IN.format(name))
        for module in list(sys.modules.values()):
            own = vars(module) if type(module) is type(sys) else {}
            if own.get(name, True) is None and fallback.search(source_of(own)):
                return True
    return False


def source_of(module_names: Message) -> str:
    return "".join(linecache.getlines(module_names.get("__file__") or ""))


def asks_for_extra(error: BaseException) -> bool:
    """Whether a library has raised an ImportError of its own that says what to install."""
    return isinstance(error, ImportError) and not error.name and "install" in str(error).lower()


def describe_import(error: BaseException, module: str) -> Message:
    """Describe why a module of the project does not import.

    If its package does, and it lacks another project's module, it is an optional part.
    """
    package = module.partition(".")[0]
    for cause in causes(error) if package != module and package in sys.modules else ():
        if isinstance(cause, ImportError) and (cause.name or package).partition(".")[0] != package:
            return {**format_error(error), "class": "module", "name": cause.name}
    return {**format_error(error), "class": "load", "name": module}


def is_pytest_skip(error: BaseException) -> bool:
    """Whether an error is pytest's `Skipped`, which no `except Exception` catches."""
    return type(error).__name__ == "Skipped" and not isinstance(error, Exception)


def asks_to_skip(request: Message, error: Message) -> bool:
    """Whether a step's error is a skip. It is one also if only pytest itself is absent."""
    if error.get("class") == "skipped":
        return "Skipped" not in (request.get("expected") or "")
    return error.get("name") == "pytest" and bool(SKIP_CALL.search(request["code"]))


def broken_package(error: BaseException, frames: list[FrameType]) -> str | None:
    """Return the project's own package, if the error is that it does not import."""
    importing = [
        frame.f_globals.get("__name__") for frame in frames if frame.f_code.co_name == "<module>"
    ]
    if isinstance(error, ModuleNotFoundError):
        importing.append(error.name)
    failed = [name for name in importing if isinstance(name, str) and name not in sys.modules]
    if not failed:
        return None
    from .project import import_name, own_packages

    return next((name for name in failed if name in [*own_packages(), import_name()]), None)


def causes(error: BaseException) -> list[BaseException]:
    """Return an error and those that it was raised from, since libraries wrap what they catch."""
    chain: list[BaseException] = []
    cause: BaseException | None = error
    while cause is not None and not any(cause is seen for seen in chain):
        chain.append(cause)
        is_wrapper = (
            isinstance(cause, (ImportError, OSError))
            or type(cause).__module__ != "builtins"
            or (cause.__suppress_context__ and isinstance(cause.__context__, ImportError))
        )
        cause = cause.__cause__ or (cause.__context__ if is_wrapper else None)
    return chain


def is_missing_input(error: BaseException) -> bool:
    """Whether an error is about a file, a host or standard input that is not there."""
    if isinstance(error, OSError):
        is_lookup = type(error).__name__ == "gaierror"
        return isinstance(error, FileNotFoundError) or error.errno in NO_HOST or is_lookup
    if type(error).__name__ == "CalledProcessError":
        return getattr(error, "returncode", None) == COMMAND_NOT_FOUND
    return type(error) is EOFError and error.args == ("EOF when reading a line",)
