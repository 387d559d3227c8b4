"""Speaks the protocol."""

from __future__ import annotations

import gc
import os
import sys
from itertools import chain

from . import ROOT, TYPE_CHECKING, add_to_path, enter_package
from .capture import redirect_descriptors
from .session import Session
from .wire import receive, send
from .workers import CAN_FORK, Workers

if TYPE_CHECKING:
    from collections.abc import Iterator

    from . import Message


def serve() -> None:
    """Answer requests until there are no more."""
    incoming, replies = redirect_descriptors()
    # Nothing follows `hello` or `reset` before it is answered, so no worker inherits a request.
    requests = receive(incoming)
    hello = next(requests, None)
    if not hello:
        return
    features = ["facts", "trees", "pipeline", "statements", *([] if CAN_FORK else ["restart"])]
    greeting = {"name": "python", "version": sys.version.split()[0], "languages": ["python"]}
    send(replies, hello["id"], {**greeting, "features": features})

    infer = hello.get("infer", False)
    add_to_path(ROOT)
    if infer and os.path.isdir(source := os.path.join(ROOT, "src")):
        add_to_path(source)
    # All that workers share is made before they are forked: each page that one touches is copied.
    session = Session(infer)
    session.begin()
    if shift := os.environ.pop("SEMEQ_CLOCK_SHIFT", None):
        from .conditions import Conditions

        Conditions(int(shift)).watch(session)
    server = Server(session, incoming, replies)
    if not CAN_FORK:
        server.work(requests)
        os._exit(0)
    workers = Workers()
    while True:
        # A collection in the worker would otherwise copy every page that it shares.
        gc.freeze()
        workers.run(lambda: server.work(requests, workers))


class Server:
    """Answers the requests of documents."""

    def __init__(self, session: Session, incoming: int, replies: int) -> None:
        self.session, self.incoming, self.replies = session, incoming, replies
        # Whether this process has been told which package its document is in.
        self.has_package = False
        # Whether it has yet to look for the set-up of a Sphinx project.
        self.is_new = session.infer

    def work(self, requests: Iterator[Message], workers: Workers | None = None) -> str | None:
        """Serve one document. If another follows, return its module's path, which may be empty.

        With `workers`, a module is served together with the others of its package that follow it.
        """
        session, capture, replies = self.session, self.session.capture, self.replies
        capture.is_forked = False
        for request in requests:
            operation = request["op"]
            if operation == "reset":
                send(replies, request["id"], {})
                return str(request.get("module", ""))
            if "package" in request and not self.has_package:
                self.has_package = True
                enter_package(request["package"], request.get("members", []))
            if self.is_new and "path" in request:
                self.is_new = False
                session.begin_page(request["path"])
            if workers and operation != "statements":
                if "scope" in request:
                    return self.work_in_package(request, requests, workers)
                workers = None
            reply = session.evaluate(request) if operation == "eval" else session.answer(request)
            if capture.is_forked:
                break
            send(replies, request["id"], reply)
        return None

    def work_in_package(
        self, first: Message, rest: Iterator[Message], workers: Workers
    ) -> str | None:
        """Import a package once, and fork a worker from here for each of its modules."""
        from .packages import Package

        package = Package(first["path"])
        requests: Iterator[Message] = chain([first], rest)
        if not package.preload():
            return self.work(requests)

        def work() -> str | None:
            package.restore_random_state()
            return self.work(requests)

        while package.holds(module := workers.run(work)):
            requests = receive(self.incoming)
        return module
