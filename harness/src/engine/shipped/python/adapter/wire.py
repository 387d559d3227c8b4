"""Reads requests and writes replies, as lines of JSON."""

from __future__ import annotations

# Importing json, and with it re, would take as long as starting the interpreter.
from _json import encode_basestring as quote
from _json import make_scanner
from os import read, write

from . import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from . import Message


class Decoder:
    """The settings of a JSONDecoder, which is what a scanner is made from."""

    strict = True
    object_hook = object_pairs_hook = None
    parse_int, parse_float, parse_constant = int, float, float


settings: Any = Decoder
scan = make_scanner(settings)


def receive(descriptor: int) -> Iterator[Message]:
    """Yield each request. They are decoded a few dozen at a time, which is fastest."""
    pending = bytearray()
    while chunk := read(descriptor, 4096):
        pending += chunk
        if b"\n" in chunk:
            lines, _, pending = pending.rpartition(b"\n")
            listed = lines.replace(b"\n", b",").decode()
            yield from scan(f"[{listed}]", 0)[0]


def send(descriptor: int, number: int, reply: Message) -> None:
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
    while (written := write(descriptor, data)) < len(data):
        data = data[written:]


def encode(value: object) -> str:
    """Return the JSON of what a reply may hold, which has no floats."""
    if isinstance(value, str):
        return quote(value)
    if isinstance(value, dict):
        return f"{{{','.join([f'{quote(key)}:{encode(value[key])}' for key in value])}}}"
    if isinstance(value, (list, tuple)):
        return f"[{','.join(map(encode, value))}]"
    return "null" if value is None else str(value).lower()
