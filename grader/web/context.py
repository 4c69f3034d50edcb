"""What a view needs of the request it serves."""

from collections.abc import Callable
from datetime import datetime
from typing import Any, TypeVar

from flask import current_app, g, render_template, request
from flask.typing import ResponseReturnValue

from grader.errors import InvalidError
from grader.site import Site
from grader.store.tables import User, now

ViewT = TypeVar("ViewT", bound=Callable[..., Any])


def site() -> Site:
    found: Site = current_app.extensions["grader"]
    return found


def actor() -> User:
    """Who is asking. Only public views run without one."""
    user: User = g.actor
    return user


def note_receipt() -> None:
    g.received = now()


def received() -> datetime:
    """When this request arrived. It decides lateness, however long the rest takes."""
    time: datetime = g.received
    return time


def public(view: ViewT) -> ViewT:
    """Let a view run without sign-in; every other needs it."""
    view.is_public = True  # type: ignore[attr-defined]
    return view


def is_public() -> bool:
    """Unknown addresses count as public, so that they get their 404."""
    if request.endpoint in (None, "static"):
        return True
    return hasattr(current_app.view_functions[request.endpoint], "is_public")


def from_htmx() -> bool:
    return "HX-Request" in request.headers


def absolute(path: str) -> str:
    return (site().settings.url or request.url_root).rstrip("/") + path


def form_page(
    template: str, save: Callable[[], ResponseReturnValue], **context: Any
) -> ResponseReturnValue:
    """Show a form; on a post, save it, or show it again as typed with the cause."""
    if request.method != "POST":
        return render_template(template, **context)
    try:
        return save()
    except InvalidError as error:
        return render_template(template, error=str(error), **context), 422
