"""Helpers for views: the site, the user, the arrival time, forms and redirects."""

from collections.abc import Callable
from datetime import datetime
from typing import Any, TypeVar

from flask import current_app, flash, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.errors import InvalidError
from grader.site import Site
from grader.store.tables import User

Reply = ResponseReturnValue  # What a view returns.
ViewT = TypeVar("ViewT", bound=Callable[..., Any])

TICKET = "_user_id"  # The entry of the session that says who is signed in.


def site() -> Site:
    found: Site = current_app.extensions["grader"]
    return found


def actor() -> User:
    """The signed-in user. Only public views run without one."""
    user: User = g.actor
    return user


def received() -> datetime:
    """When this request arrived. It decides lateness, however long the rest takes."""
    time: datetime = g.received
    return time


def public(view: ViewT) -> ViewT:
    """Let a view run without sign-in; all other views need it."""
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


def go_to(endpoint: str, message: str | None = None, **values: Any) -> Reply:
    """Redirect after a post. The next page shows `message`."""
    if message:
        flash(message)
    return redirect(url_for(endpoint, **values), 303)


def form_page(template: str, save: Callable[[], Reply], **context: Any) -> Reply:
    """Show a form, or save a posted one. If it is invalid, show it as typed, with the error."""
    if request.method != "POST":
        return render_template(template, **context)
    try:
        return save()
    except InvalidError as error:
        return render_template(template, error=str(error), **context), 422
