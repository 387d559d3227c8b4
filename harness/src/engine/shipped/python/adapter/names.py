"""Binds a name that an example uses without saying where it comes from."""

from __future__ import annotations

from . import TYPE_CHECKING, fixtures, global_setup, implied, project

if TYPE_CHECKING:
    from collections.abc import Callable

    from . import Message
    from .session import Session


def bind(session: Session, request: Message) -> Message | None:
    """Reply with the statement that was assumed, or else with the first error on the way."""
    name, path = request["name"], request.get("path", "")
    if f"name '{name}' is not defined" in request.get("expected", ""):
        return None
    use = implied.Use(name, request.get("code", ""))
    # A docstring is about the package of its module.
    module = request.get("module") or session.names.get("__package__")
    failure = None
    sources: tuple[Callable[[], Message | None], ...] = (
        lambda: fixtures.bind(session, name, path),
        lambda: global_setup.bind(session, name),
        lambda: implied.from_documented(use, module, session.names),
        lambda: project.bind(name, session.names),
        lambda: implied.from_submodule(use, session.names),
    )
    for source in sources:
        reply = source()
        if reply and "error" not in reply:
            use.import_submodules(session.names[name])
            return reply
        failure = failure or reply
    return implied.from_usual_modules(use, session.names) or failure
