"""Runs top-level `await` on one event loop, so that tasks outlive the step that made them."""

from __future__ import annotations

import asyncio
import functools
from collections.abc import Coroutine
from typing import Any

# Made on first use, since this module may be loaded before workers are forked.
loop = functools.cache(asyncio.new_event_loop)


def complete(coroutine: Coroutine[Any, Any, Any]) -> Any:
    """Run a coroutine to its end, and return its value."""
    return loop().run_until_complete(coroutine)


def advance(seconds: float) -> bool:
    """Let unfinished tasks run for a while, and return whether there were any."""
    if not asyncio.all_tasks(loop()):
        return False
    complete(asyncio.sleep(seconds))
    return True
