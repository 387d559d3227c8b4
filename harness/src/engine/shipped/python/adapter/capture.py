"""Collects what examples and their child processes print."""

from __future__ import annotations

import io
import os
import sys
from os import SEEK_END, SEEK_SET, ftruncate, lseek, read, write

from . import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

OUTPUT_LIMIT = 8 << 20


class OutputLimitExceeded(BaseException):
    """Too much was printed. It is no Exception, so that examples do not catch it."""


def redirect_descriptors() -> tuple[int, int]:
    """Move the protocol out of the examples' reach, and return its two descriptors.

    Standard input becomes empty. Standard output becomes a file, which unlike a pipe needs no
    reader while an example waits for a child process.
    """
    requests, replies = os.dup(0), os.dup(1)
    if sys.platform == "win32":
        import msvcrt

        msvcrt.setmode(replies, os.O_BINARY)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    try:
        spool = os.memfd_create("stdout")
    except (AttributeError, OSError):
        import tempfile

        with tempfile.TemporaryFile() as file:
            spool = os.dup(file.fileno())
    os.dup2(spool, 1)
    os.close(spool)
    return requests, replies


class EmptyInput(io.RawIOBase):
    """Standard input. A step that raises after reading it has lacked what a user would type."""

    name = "<stdin>"
    was_read = False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        EmptyInput.was_read = True
        return 0

    def fileno(self) -> int:
        return 0


class Sink(io.BufferedIOBase):
    """The buffer of a standard stream. It ignores close(), so that later examples can print."""

    def __init__(self, descriptor: int, name: str) -> None:
        self.descriptor = descriptor
        self.name = name
        self.data = bytearray()

    def stream(self) -> io.TextIOWrapper:
        buffer: Any = self
        return io.TextIOWrapper(buffer, "utf-8", "backslashreplace", "\n", write_through=True)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self.descriptor

    def close(self) -> None:
        """Do nothing."""


class ErrorCapture(Sink):
    """Standard error. It is passed on as well, since it may explain a crash."""

    def __init__(self) -> None:
        super().__init__(2, "<stderr>")

    def write(self, data: Any) -> int:
        if len(self.data) < OUTPUT_LIMIT:
            self.data += data
        return write(2, data)


class Capture(Sink):
    """Standard output, in the order in which it was written."""

    def __init__(self) -> None:
        super().__init__(1, "<stdout>")
        # Whether what goes straight to the descriptor counts. doctest does not see it.
        self.sees_descriptor = False
        # The repr that the prompt echoed. It is kept out of `data` until more is printed.
        self.echo = ""
        # Whether this process is a copy that an example has forked.
        self.is_forked = False

    def write(self, data: Any) -> int:
        if self.is_forked:
            return write(1, data)
        if self.echo:
            self.data += self.echo.encode(errors="backslashreplace") + b"\n"
            self.echo = ""
        if self.size() > OUTPUT_LIMIT:
            self.data.clear()
            raise OutputLimitExceeded
        self.data += data
        return len(data)

    def size(self) -> int:
        """Return how many bytes have been printed."""
        if self.sees_descriptor and (length := lseek(1, 0, SEEK_END)):
            lseek(1, 0, SEEK_SET)
            self.data += read(1, min(length, OUTPUT_LIMIT + 1))
            empty_descriptor()
        return len(self.data)

    def watch_descriptor(self) -> None:
        """Count what goes straight to the descriptor from now on."""
        if not self.sees_descriptor:
            empty_descriptor()
            self.sees_descriptor = True

    def text(self, start: int = 0) -> str:
        """Return what was printed from a byte on."""
        return self.data[start:].decode(errors="replace")


def empty_descriptor() -> None:
    ftruncate(1, 0)
    lseek(1, 0, SEEK_SET)
