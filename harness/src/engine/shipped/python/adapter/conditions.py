"""For a rerun: shifts the clock, and notes which steps read it or draw random numbers."""

from __future__ import annotations

import datetime
import gc
import os
import random
import sys
import time

from . import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from . import Message
    from .session import Session

# The functions of `time` that take the present by default, and the position of that argument.
DEFAULT_TO_NOW = {"localtime": 0, "gmtime": 0, "ctime": 0, "asctime": 0, "strftime": 1}


class Function:
    """A function that, like a built-in one, does not become a method if a class holds it."""

    def __init__(self, call: Callable[..., object]) -> None:
        self.call = call

    def __call__(self, *arguments: object) -> object:
        return self.call(*arguments)


class Conditions:
    """The shifted clock, and how often it or the system's random bytes have been read."""

    def __init__(self, shift: int) -> None:
        self.readings = 0
        real, real_ns = time.time, time.time_ns
        time.time = self.noted(lambda: real() + shift)
        time.time_ns = self.noted(lambda: real_ns() + shift * 10**9)
        for name, position in DEFAULT_TO_NOW.items():
            takes_seconds = name not in ("asctime", "strftime")
            setattr(time, name, with_default(getattr(time, name), position, takes_seconds))
        os.urandom = vars(random)["_urandom"] = self.noted(os.urandom)
        utc = datetime.timezone.utc
        add_methods(datetime.date, today=lambda cls: cls.fromtimestamp(time.time()))
        add_methods(
            datetime.datetime,
            now=lambda cls, tz=None: from_timestamp(cls, tz),
            utcnow=lambda cls: from_timestamp(cls, utc).replace(tzinfo=None),
        )

    def noted(self, read: Callable[..., Any]) -> Any:
        """Count the calls of a function."""

        def call(*arguments: object) -> object:
            self.readings += 1
            return read(*arguments)

        return Function(call)

    def state(self) -> object:
        """Return something that changes whenever the clock is read or a random number is drawn."""
        numpy = getattr(sys.modules.get("numpy.random"), "get_state", None)
        return self.readings, random.getstate(), numpy and numpy()[2]

    def watch(self, session: Session) -> None:
        """Have each reply say whether its step has changed that state."""
        evaluate = session.evaluate

        def watched(request: Message) -> Message:
            before = self.state()
            reply = evaluate(request)
            return reply if self.state() == before else {**reply, "random": True}

        vars(session)["evaluate"] = watched


def with_default(convert: Callable[..., Any], position: int, takes_seconds: bool) -> Any:
    def call(*arguments: object) -> object:
        if arguments[position:] not in ((), (None,)):
            return convert(*arguments)
        return convert(*arguments[:position], time.time() if takes_seconds else time.localtime())

    return Function(call)


def from_timestamp(cls: type, zone: datetime.tzinfo | None) -> Any:
    """Return the present as an instance of a subclass, which may override `fromtimestamp`."""
    return vars(datetime.datetime)["fromtimestamp"].__get__(None, cls)(time.time(), zone)


def add_methods(owner: type, **methods: Callable[..., Any]) -> None:
    """Replace class methods of a built-in type. A subclass would show itself in results."""
    names: Any = next(iter(gc.get_referents(vars(owner))), None)
    if isinstance(names, dict):
        names.update({name: classmethod(method) for name, method in methods.items()})
        getattr(sys, "_clear_internal_caches", getattr(sys, "_clear_type_cache", tuple))()
