"""Speaks the protocol."""

from __future__ import annotations

import os
import sys

from . import ROOT, TYPE_CHECKING, add_to_path
from .capture import redirect_descriptors
from .session import Session
from .wire import receive, send
from .workers import CAN_FORK, run_in_workers

if TYPE_CHECKING:
    from collections.abc import Iterable

    from . import Message


def serve() -> None:
    """Answer requests until there are no more."""
    incoming, replies = redirect_descriptors()
    # Nothing follows `hello` or `reset` before it is answered, so no worker inherits a request.
    requests = receive(incoming)
    hello = next(requests, None)
    if not hello:
        return
    features = ["facts", "pipeline", "statements", *([] if CAN_FORK else ["restart"])]
    greeting = {"name": "python", "version": sys.version.split()[0], "languages": ["python"]}
    send(replies, hello["id"], {**greeting, "features": features})

    infer = hello.get("infer", False)
    add_to_path(ROOT)
    if infer and os.path.isdir(source := os.path.join(ROOT, "src")):
        add_to_path(source)
    # All that workers share is made before they are forked: each page that one touches is copied.
    session = Session(infer)
    session.begin()
    run_in_workers(lambda: work(session, requests, replies))


def work(session: Session, requests: Iterable[Message], replies: int) -> bool:
    """Serve one document, and return whether another follows."""
    capture, is_used = session.capture, False
    for request in requests:
        operation = request["op"]
        if operation == "reset":
            send(replies, request["id"], {})
            if is_used:
                return True
            continue
        is_used = True
        reply = session.evaluate(request) if operation == "eval" else session.answer(request)
        if capture.forks > 1:
            break
        send(replies, request["id"], reply)
    return False
