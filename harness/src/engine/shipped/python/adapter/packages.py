"""Imports a package once for all of its modules, if a fork is equivalent to a new import."""

from __future__ import annotations

import os
import signal
import sys
from importlib import import_module

from .scopes import ImportLocation, loaded


class Package:
    """The outermost package of a module, which importing that module imports first."""

    def __init__(self, path: str) -> None:
        self.path, self.place = path, ImportLocation(path)
        self.random_state: object = None

    def holds(self, path: str) -> bool:
        if not path:
            return False
        own, other = self.place, ImportLocation(path)
        return (own.folder, own.packages[:1]) == (other.folder, other.packages[:1])

    def preload(self) -> bool:
        """Import the package, and return whether workers can be forked from this process."""
        name = "".join(self.place.packages[:1])
        if not name.isidentifier() or not (before := unforkable_state()):
            return False
        package = self.place.load(lambda: import_module(name))
        if isinstance(package, dict):
            loaded[self.path] = package, {}, None
            return False
        self.random_state = getattr(sys.modules.get("random"), "getstate", lambda: None)()
        # A pool of threads, such as NumPy's, may stop by itself at a fork, so try one.
        if unforkable_state()[1:] == before[1:]:
            os.waitpid(os.fork() or os._exit(0), 0)
        return unforkable_state() == before

    def restore_random_state(self) -> None:
        """Undo the new seed that a fork brings, since the package may have set one."""
        if self.random_state:
            sys.modules["random"].setstate(self.random_state)


def unforkable_state() -> list[object]:
    """Return what a fork would lose, share or disturb, or nothing if the system does not tell."""
    try:
        threads, files = os.listdir("/proc/self/task"), os.listdir("/proc/self/fd")
        with open("/proc/self/maps", "rb") as maps:
            shared_memory = maps.read().count(b" rw-s ")
    except OSError:
        return []
    handler, timer = signal.getsignal(signal.SIGCHLD), signal.getitimer(signal.ITIMER_REAL)
    return [threads, files, shared_memory, has_children(), handler, timer, os.fork]


def has_children() -> bool:
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True
