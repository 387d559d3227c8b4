"""Gives each document a forked worker, so that not even a module's state crosses documents."""

from __future__ import annotations

import os
from os import _exit, read, write

from . import TYPE_CHECKING, loaded
from .capture import OUTPUT_LIMIT

if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
    from typing import NoReturn
else:
    # The same without its enums, which are slow to import.
    import _signal as signal

CAN_FORK = hasattr(os, "fork")
# How often the size of what child processes have printed is looked at, in seconds.
WATCH_INTERVAL = 0.1


class Workers:
    """Forks one process after another."""

    def __init__(self) -> None:
        self.reports, self.reporting = os.pipe()
        os.set_blocking(self.reports, False)
        self.current = 0
        signal.signal(signal.SIGALRM, self.watch)
        signal.setitimer(signal.ITIMER_REAL, WATCH_INTERVAL, WATCH_INTERVAL)

    def watch(self, *_: object) -> None:
        if self.current and os.fstat(1).st_size > 8 * OUTPUT_LIMIT:
            write(2, b"a child process exceeded the limit of printed output\n")
            os.kill(self.current, signal.SIGKILL)

    def run(self, work: Callable[[], str | None]) -> str:
        """Return what `work` returns in a new process. If that is None, exit as that process did.

        The worker calls _exit, so that examples' threads and exit handlers do not hold it up.
        The adapter's modules that it needed are then loaded here, once for all later workers.
        """
        known = len(loaded)
        self.current = os.fork()
        if not self.current:
            if (result := work()) is not None:
                write(self.reporting, "\0".join([*loaded[known:], result + "\n"]).encode())
            _exit(0)
        status = os.waitpid(self.current, 0)[1]
        self.current = 0
        try:
            *modules, result = read(self.reports, 1 << 14)[:-1].decode().split("\0")
        except BlockingIOError:
            end_as(os.waitstatus_to_exitcode(status))
        for module in modules:
            __import__(module)
        return result


def end_as(status: int) -> NoReturn:
    """End as a worker did. A negative status is that of a signal."""
    if status < 0:
        names = [name for name, number in vars(signal).items() if number == -status]
        names = [name for name in names if name.startswith("SIG") and "_" not in name]
        write(2, f"python was killed by {min(names, default=-status)}\n".encode())
    _exit(status if status >= 0 else 128 - status)
