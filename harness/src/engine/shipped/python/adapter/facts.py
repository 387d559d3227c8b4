"""Says what the judge cannot know of a value: its text, and the literals that it equals."""

from __future__ import annotations

from . import TYPE_CHECKING
from .literals import read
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
    request: Message, value: object, text: str | None, printed: Printed | None
) -> list[list[str] | None]:
    """Return the reply's `equals`."""
    equals: list[list[str] | None] = []
    for spelled in texts(request):
        literal = read(spelled)
        several = read_several(spelled) if printed else []
        found = {
            "value": literal and literal.equals(value),
            "text": literal and text is not None and literal.equals(text),
            "printed": printed and several and printed.is_spelled(several),
        }
        equals.append([name for name in found if found[name]] if literal or several else None)
    return equals


def prompt_facts(request: Message, value: object, is_all_shown: bool) -> Message:
    """Return the facts about a transcript's value, which counts if only its echo was shown."""
    literals = [read(text, at_prompt=True) for text in texts(request)]
    equals = [
        literal and ["value"] * (is_all_shown and literal.equals(value)) for literal in literals
    ]
    facts: Message = {"equals": equals}
    if value is None:
        facts["result"] = "none"
    elif type(value) is str:
        facts["text"] = value
    return facts
