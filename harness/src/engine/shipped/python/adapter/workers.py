"""Gives each document a forked worker, so that not even a module's state crosses documents."""

from __future__ import annotations

import gc
import os
from os import _exit, write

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


def run_in_workers(work: Callable[[], bool]) -> NoReturn:
    """Call `work` in one new process after another, for as long as it returns true.

    Each ends abruptly, so that threads and exit handlers that examples left do not hold it up.
    """
    if not CAN_FORK:
        work()
        _exit(0)
    # A worker asks for a successor by naming the adapter's modules that it needed. They are then
    # loaded here, once for all later documents.
    needs, needed = os.pipe()
    os.set_blocking(needs, False)
    worker = 0

    def watch(*_: object) -> None:
        if worker and os.fstat(1).st_size > 8 * OUTPUT_LIMIT:
            write(2, b"a child process exceeded the limit of printed output\n")
            os.kill(worker, signal.SIGKILL)

    signal.signal(signal.SIGALRM, watch)
    signal.setitimer(signal.ITIMER_REAL, WATCH_INTERVAL, WATCH_INTERVAL)
    while True:
        loaded.clear()
        # A collection in the worker would otherwise copy every page that it shares.
        gc.freeze()
        worker = os.fork()
        if not worker:
            if work():
                write(needed, " ".join([*loaded, "\n"]).encode())
            _exit(0)
        status = os.waitpid(worker, 0)[1]
        try:
            modules = os.read(needs, 4096).decode().split()
        except BlockingIOError:
            end_as(os.waitstatus_to_exitcode(status))
        for module in modules:
            __import__(module)


def end_as(status: int) -> NoReturn:
    """End as a worker did. A negative status is that of a signal."""
    if status < 0:
        names = [name for name, number in vars(signal).items() if number == -status]
        names = [name for name in names if name.startswith("SIG") and "_" not in name]
        write(2, f"python was killed by {min(names, default=-status)}\n".encode())
    _exit(status if status >= 0 else 128 - status)
