"""What an open page asks by itself: who is signed in, and when a sitting ends."""

from flask import Blueprint, get_template_attribute
from flask_wtf.csrf import generate_csrf

from grader.assignments import sittings
from grader.web.context import Reply, actor, site

pages = Blueprint("outbox", __name__)


@pages.get("/session")
def session() -> Reply:
    """A page that was opened before this sign-in needs a new token to send its answers."""
    return {"user": actor().id, "csrf_token": generate_csrf()}


@pages.get("/assignments/<id:assignment_id>/clock")
def clock(assignment_id: int) -> Reply:
    update = get_template_attribute("parts/clock.html", "update")
    return str(update(*sittings.own(site(), actor(), assignment_id)))
