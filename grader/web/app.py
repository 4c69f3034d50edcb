"""The application: its parts, and what holds for every request."""

import logging

from flask import Flask, Response, request
from flask_wtf import CSRFProtect
from sqlalchemy import select
from werkzeug.routing import IntegerConverter, Map

from grader.course import roster
from grader.course.site import Site
from grader.store.tables import MAX_ID
from grader.web import context, errors, filters
from grader.web.api import routes
from grader.web.pages import assignments, builder, courses, gallery, people, problem, sign_in

# A class list, and the form around it.
MAX_REQUEST_BYTES = roster.MAX_BYTES + 2**20

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
        "form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


class _Id(IntegerConverter):
    """A number that a row's id could be."""

    regex = r"[0-9]{1,10}"

    def __init__(self, map: Map) -> None:
        super().__init__(map, min=1, max=MAX_ID)


@context.public
def _healthz() -> dict[str, str]:
    with context.site().db.read() as session:
        session.execute(select(1))
    return {"status": "ok"}


def _protect(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"
    return response


def create_app(site: Site) -> Flask:
    """The application for a site whose database has been migrated."""
    app = Flask(__name__)
    app.extensions["grader"] = site
    app.config.update(
        SECRET_KEY=site.settings.secret(),
        SESSION_COOKIE_NAME="grader",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=(site.settings.url or "").startswith("https:"),
        MAX_CONTENT_LENGTH=MAX_REQUEST_BYTES,
        MAX_FORM_MEMORY_SIZE=MAX_REQUEST_BYTES,
        WTF_CSRF_TIME_LIMIT=None,  # A problem may lie open all evening.
    )
    app.url_map.converters["id"] = _Id
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)

    sign_in.install(app)
    # The API takes bearer tokens only, which no other site can make a browser send.
    CSRFProtect(app).exempt(routes.api)
    for module in (sign_in, courses, people, assignments, builder, gallery, problem):
        app.register_blueprint(module.pages)
    app.register_blueprint(routes.api)
    app.add_url_rule("/healthz", "healthz", _healthz)
    app.after_request(_protect)
    errors.install(app)
    filters.install(app)
    return app
