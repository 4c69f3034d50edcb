"""Refusals and faults as a page, a line for a script, or an RFC 9457 problem document."""

import json
from http import HTTPStatus

from flask import Flask, Response, current_app, g, render_template, request
from flask_wtf.csrf import CSRFError
from sqlalchemy import exc
from werkzeug.exceptions import HTTPException, InternalServerError, RequestEntityTooLarge

from grader.errors import ConflictError, ForbiddenError, NotFoundError, RefusedError
from grader.store.database import is_outage
from grader.web import unsent_answers
from grader.web.context import from_htmx, site

_RETRY_SECONDS = 5
_STATUS = {NotFoundError: 404, ForbiddenError: 403, ConflictError: 409}


def status_of(error: RefusedError) -> int:
    return _STATUS.get(type(error), 422)


def is_api() -> bool:
    return request.path.startswith("/api/")


def reply(status: int, detail: str) -> Response:
    title = HTTPStatus(status).phrase
    if is_api():
        problem = {"type": "about:blank", "title": title, "status": status, "detail": detail}
        return Response(json.dumps(problem), status, mimetype="application/problem+json")
    if from_htmx():
        return Response(detail, status, mimetype="text/plain")
    if (status in (401, 429) or status >= 500) and (kept := unsent_answers.page(status, detail)):
        return kept
    undone = status in (409, 422)
    title = "That cannot be done" if undone else title
    page = render_template("error.html", title=title, detail=detail, undone=undone)
    return Response(page, status)


def _refused(error: RefusedError) -> Response:
    return reply(status_of(error), str(error))


def _fault(cause: str) -> str:
    if request.method in ("GET", "HEAD"):
        return f"{cause.capitalize()}. Try again in a moment."
    return f"Not saved: {cause}. Try again in a moment."


def _unverified(error: CSRFError) -> str:
    """Why a form was not believed. Where the service is wrongly reached, no reload would help."""
    url = site().settings.url or ""
    if url.startswith("https:") and (request.origin or "").startswith("http:"):
        return f"Nothing was saved: this service works only over HTTPS. Open it at {url}"
    if "referrer does not match" in (error.description or ""):
        return (
            "Nothing was saved: the form came from another address than the one that reached the "
            "server. Whoever runs it should check that its proxy passes on the Host header."
        )
    return "This page is out of date, and nothing was saved. Reload it and try again."


def _http(error: HTTPException) -> Response:
    detail = error.description or ""
    if isinstance(error, CSRFError):
        if kept := unsent_answers.page(400, "The page was older than your sign-in. Try again now."):
            return kept
        detail = _unverified(error)
    elif isinstance(error, InternalServerError):
        detail = _fault("the server failed")
    elif isinstance(error, RequestEntityTooLarge):
        detail = f"This request may be at most {(request.max_content_length or 0) // 2**20} MB."
    response = reply(error.code or 500, detail)
    response.headers.extend((k, v) for k, v in error.get_headers() if k != "Content-Type")
    return response


def _database(error: exc.SQLAlchemyError) -> Response:
    # In an outage every request fails, and a traceback for each would say nothing more.
    current_app.logger.error("The database failed: %s", error, exc_info=not is_outage(error))
    response = reply(503, _fault("the database is not answering"))
    response.headers["Retry-After"] = str(_RETRY_SECONDS)
    return response


def _keep_answers(response: Response) -> Response:
    """Sending someone who is signed out to sign in would drop what they had posted."""
    if response.status_code in (302, 303) and "actor" not in g:
        return unsent_answers.page(401, "You are signed out.") or response
    return response


def install(app: Flask) -> None:
    app.register_error_handler(RefusedError, _refused)
    app.register_error_handler(HTTPException, _http)
    for fault in (exc.OperationalError, exc.InternalError, exc.TimeoutError):
        app.register_error_handler(fault, _database)
    app.after_request(_keep_answers)
