"""Speaks the protocol, with a forked worker for each document."""

from __future__ import annotations

import gc
import json
import os
import signal
import sys
from json.encoder import encode_basestring as quote
from os import write

from . import ROOT, TYPE_CHECKING, add_to_path
from .capture import OUTPUT_LIMIT, redirect_descriptors
from .session import Session

if TYPE_CHECKING:
    from . import Message

# The exit status with which a worker asks for a successor.
RETIRED = 75
# How often the size of what child processes have printed is looked at, in seconds.
WATCH_INTERVAL = 0.1
CAN_FORK = hasattr(os, "fork")
# Bound now, because an example may patch the json module.
decode = json.JSONDecoder().raw_decode
encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def serve() -> int:
    """Answer requests until there are no more, and return the exit status."""
    requests, replies = redirect_descriptors()
    # Read without a buffer, which every worker would inherit.
    with open(requests, "rb", buffering=0, closefd=False) as unbuffered:
        line = unbuffered.readline()
    if not line:
        return 0
    hello = decode(line.decode())[0]
    features = ["facts", "pipeline", "statements", *([] if CAN_FORK else ["restart"])]
    greeting = {"name": "python", "version": sys.version.split()[0], "languages": ["python"]}
    send(replies, hello["id"], {**greeting, "features": features})

    infer = hello.get("infer", False)
    add_to_path(ROOT)
    if infer and os.path.isdir(source := os.path.join(ROOT, "src")):
        add_to_path(source)
    session = Session(infer)
    if CAN_FORK and (status := supervise()) is not None:
        return status
    return work(session, requests, replies)


def supervise() -> int | None:
    """Fork workers, so that no state crosses documents. Return None in each, and last a status."""
    while True:
        # A collection in the worker would otherwise copy every page that it shares.
        gc.freeze()
        worker = os.fork()
        if not worker:
            return None
        status = wait_for(worker)
        if status < 0:
            write(2, f"python was killed by {signal.Signals(-status).name}\n".encode())
            return 128 - status
        if status != RETIRED:
            return status
        # There are several documents, so what most need is loaded once for them all.
        from . import errors, program, sources  # noqa: F401


def wait_for(worker: int) -> int:
    """Wait for a worker's exit status, and end it if its child processes print without end."""

    def watch(*_: object) -> None:
        if os.fstat(1).st_size > 8 * OUTPUT_LIMIT:
            write(2, b"a child process exceeded the limit of printed output\n")
            os.kill(worker, signal.SIGKILL)

    signal.signal(signal.SIGALRM, watch)
    signal.setitimer(signal.ITIMER_REAL, WATCH_INTERVAL, WATCH_INTERVAL)
    status = os.waitpid(worker, 0)[1]
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    return os.waitstatus_to_exitcode(status)


def work(session: Session, requests: int, replies: int) -> int:
    """Serve one document, and return the exit status."""
    session.begin()
    capture, is_used = session.capture, False
    with open(requests, encoding="utf-8", newline="\n", closefd=False) as lines:
        for line in lines:
            request = decode(line)[0]
            operation = request["op"]
            if operation == "reset":
                send(replies, request["id"], {})
                if is_used:
                    return RETIRED
                continue
            is_used = True
            reply = session.evaluate(request) if operation == "eval" else session.answer(request)
            if capture.is_forked:
                break
            send(replies, request["id"], reply)
    return 0


def send(replies: int, number: int, reply: Message) -> None:
    """Write one reply at once, since the next example may never end."""
    if len(reply) == 1 and "value" in reply:
        text = f'{{"id":{number},"value":{quote(reply["value"])}}}\n'
    else:
        text = encode({"id": number, **reply}) + "\n"
    try:
        data = text.encode()
    except UnicodeEncodeError:
        # A lone surrogate is sent as the text of its escape.
        escapes = {point: f"\\\\u{point:x}" for point in range(0xD800, 0xE000)}
        data = text.translate(escapes).encode()
    while (written := write(replies, data)) < len(data):
        data = data[written:]
