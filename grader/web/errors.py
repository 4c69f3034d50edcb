"""Showing an error as a page, a line of text for a script, or an RFC 9457 problem document."""

import json
from http import HTTPStatus

from flask import Flask, Response, current_app, g, render_template, request
from flask_wtf.csrf import CSRFError
from sqlalchemy import exc
from werkzeug.exceptions import HTTPException, InternalServerError, RequestEntityTooLarge

from grader.errors import ConflictError, ForbiddenError, NotFoundError, RefusedError
from grader.grading.consequences import NotConfirmedError
from grader.store.database import is_outage
from grader.web import confirming, unsent_answers
from grader.web.context import from_htmx, site

_RETRY_SECONDS = 5
_STATUS = {NotFoundError: 404, ForbiddenError: 403, ConflictError: 409}


def status_of(error: RefusedError) -> int:
    return next((status for kind, status in _STATUS.items() if isinstance(error, kind)), 422)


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
    refused = status in (409, 422)
    title = "That cannot be done" if refused else title
    page = render_template("error.html", title=title, detail=detail, refused=refused)
    return Response(page, status)


def _refused(error: RefusedError) -> Response:
    return reply(status_of(error), str(error))


def _failure_message(cause: str) -> str:
    if request.method in ("GET", "HEAD"):
        return f"{cause.capitalize()}. Try again in a moment."
    return f"Not saved: {cause}. Try again in a moment."


def _csrf_message(error: CSRFError) -> str:
    """Why a form failed its CSRF check. A wrong address or proxy needs more than a reload."""
    url = site().settings.url or ""
    if url.startswith("https:") and (request.origin or "").startswith("http:"):
        return f"Nothing was saved: this service works only over HTTPS. Open it at {url}"
    if "referrer does not match" in (error.description or ""):
        return (
            "Nothing was saved: the form came from a different address from the one that reached "
            "the server. The operator should check that the proxy passes on the Host header."
        )
    return "This page is out of date, and nothing was saved. Reload it and try again."


def _http(error: HTTPException) -> Response:
    detail = error.description or ""
    if isinstance(error, CSRFError):
        if kept := unsent_answers.page(400, "You signed in after this page was opened. Try again."):
            return kept
        detail = _csrf_message(error)
    elif isinstance(error, InternalServerError):
        detail = _failure_message("the server failed")
    elif isinstance(error, RequestEntityTooLarge):
        detail = f"This request may be at most {(request.max_content_length or 0) // 2**20} MB."
    response = reply(error.code or 500, detail)
    response.headers.extend((k, v) for k, v in error.get_headers() if k != "Content-Type")
    return response


def _database(error: exc.SQLAlchemyError) -> Response:
    # In an outage every request fails, and a traceback for each would say nothing more.
    current_app.logger.error("The database failed: %s", error, exc_info=not is_outage(error))
    response = reply(503, _failure_message("the database is not answering"))
    response.headers["Retry-After"] = str(_RETRY_SECONDS)
    return response


def _keep_answers(response: Response) -> Response:
    """Give posted answers back to a signed-out student. A redirect to sign in would lose them."""
    if response.status_code in (302, 303) and "actor" not in g:
        return unsent_answers.page(401, "You are signed out.") or response
    return response


def install(app: Flask) -> None:
    app.register_error_handler(RefusedError, _refused)
    app.register_error_handler(NotConfirmedError, confirming.question)
    app.register_error_handler(HTTPException, _http)
    for kind in (exc.OperationalError, exc.InternalError, exc.TimeoutError):
        app.register_error_handler(kind, _database)
    app.after_request(_keep_answers)
