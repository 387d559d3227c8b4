"""Waits for output that a step's threads, tasks and child processes have yet to print."""

from __future__ import annotations

import os
import sys
import threading
from time import monotonic, sleep

from . import PACKAGE
from .capture import Capture

INTERVAL = 0.005
# The share of the time limit that may go on waiting.
SHARE = 0.8


def wait_for_lines(capture: Capture, count: int, started: float, timeout: float) -> None:
    """Wait until that many lines have come, nothing is left to print them, or time is short."""
    awaiting = sys.modules.get(f"{PACKAGE}.awaiting")
    while monotonic() < started + timeout * SHARE:
        is_pending = has_threads() or has_children()
        capture.size()
        if capture.data.count(b"\n") >= count:
            return
        if awaiting and awaiting.advance(INTERVAL):
            continue
        if not is_pending:
            return
        sleep(INTERVAL)


def has_threads() -> bool:
    """Whether there is a thread that the interpreter would wait for at its exit."""
    others = set(threading.enumerate()) - {threading.current_thread()}
    return any(not thread.daemon for thread in others)


def has_children() -> bool:
    """Whether a child process is running. None is reaped: its status is the example's."""
    try:
        return os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT) is None
    except (AttributeError, ChildProcessError):
        return False
