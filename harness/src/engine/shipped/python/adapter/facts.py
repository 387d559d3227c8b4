"""Says what the judge cannot know of a value: its text, and the literals that it equals."""

from __future__ import annotations

from . import TYPE_CHECKING
from .literals import is_restyled, read
from .prints import Printed, read_several

if TYPE_CHECKING:
    from . import Message


def text_of(value: object, infer: bool) -> str | None:
    """Return a string's content or, under inference, what a class's own __str__ gives."""
    if isinstance(value, str):
        return str.__str__(value)
    kind = type(value)
    if not infer or kind.__module__ == "builtins" or kind.__str__ is object.__str__:
        return None
    try:
        return str(value)
    except Exception:
        return None


def texts(request: Message) -> list[str]:
    return request.get("literals") or [request["expected"]]


def compare(
    request: Message,
    values: list[object],
    text: str | None,
    shown: str | None,
    printed: Printed | None,
) -> list[list[str] | None]:
    """Return the reply's `equals`, given the values that a literal may be about.

    `shown` is the value's repr, if an expectation may spell that in another style.
    """
    equals: list[list[str] | None] = []
    for spelled in texts(request):
        literal = read(spelled)
        several = read_several(spelled) if printed else []
        found = {
            "value": any(map(literal.equals, values))
            if literal
            else shown and is_restyled(spelled, shown),
            "text": literal and text is not None and literal.equals(text),
            "printed": printed and several and printed.is_spelled(several),
        }
        names = [name for name in found if found[name]]
        equals.append(names if names or literal or several else None)
    return equals


def prompt_facts(request: Message, value: object, shown: str, is_informal: bool) -> Message:
    """Return the facts about a transcript's value. `shown` is its echo, if that was all to see."""
    equals: list[list[str] | None] = []
    for text in texts(request):
        if literal := read(text, at_prompt=True):
            equals.append(["value"] if shown and literal.equals(value) else [])
        else:
            equals.append(["value"] if is_informal and is_restyled(text, shown) else None)
    facts: Message = {"equals": equals}
    if value is None:
        facts["result"] = "none"
    elif type(value) is str:
        facts["text"] = value
    return facts
