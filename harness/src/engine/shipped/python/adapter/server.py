"""Speaks the protocol."""

from __future__ import annotations

import json
import os
import sys
from json.encoder import encode_basestring as quote
from os import write

from . import ROOT, TYPE_CHECKING, add_to_path
from .capture import redirect_descriptors
from .session import Session
from .workers import CAN_FORK, run_in_workers

if TYPE_CHECKING:
    from collections.abc import Iterable

    from . import Message

# Bound now, because an example may patch the json module.
decode = json.JSONDecoder().raw_decode
encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def serve() -> None:
    """Answer requests until there are no more."""
    requests, replies = redirect_descriptors()
    # Read without a buffer, which every worker would inherit.
    with open(requests, "rb", buffering=0, closefd=False) as unbuffered:
        line = unbuffered.readline()
    if not line:
        return
    hello = decode(line.decode())[0]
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
    with open(requests, encoding="utf-8", newline="\n") as lines:
        run_in_workers(lambda: work(session, lines, replies))


def work(session: Session, lines: Iterable[str], replies: int) -> bool:
    """Serve one document, and return whether another follows."""
    capture, is_used = session.capture, False
    for line in lines:
        request = decode(line)[0]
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


def send(replies: int, number: int, reply: Message) -> None:
    """Write one reply at once, since the next example may never end."""
    if not reply:
        text = f'{{"id":{number}}}\n'
    elif len(reply) == 1 and "value" in reply:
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
