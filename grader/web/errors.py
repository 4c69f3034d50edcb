"""Refusals and faults as a page, a line for a script, or an RFC 9457 problem document."""

import json
from http import HTTPStatus

from flask import Flask, Response, current_app, render_template, request
from flask_wtf.csrf import CSRFError
from sqlalchemy import exc
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from grader.errors import ConflictError, ForbiddenError, NotFoundError, RefusedError
from grader.web.context import from_htmx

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
    return Response(render_template("error.html", title=title, detail=detail), status)


def _refused(error: RefusedError) -> Response:
    return reply(status_of(error), str(error))


def _http(error: HTTPException) -> Response:
    detail = error.description or ""
    if isinstance(error, CSRFError):
        detail = "This page is out of date, and nothing was saved. Reload it and try again."
    elif isinstance(error, RequestEntityTooLarge):
        detail = f"This request may be at most {(request.max_content_length or 0) // 2**20} MB."
    response = reply(error.code or 500, detail)
    response.headers.extend((k, v) for k, v in error.get_headers() if k != "Content-Type")
    return response


def _database(error: exc.SQLAlchemyError) -> Response:
    current_app.logger.error("The database failed", exc_info=error)
    return reply(503, "Not saved: the database is not answering. Try again in a moment.")


def install(app: Flask) -> None:
    app.register_error_handler(RefusedError, _refused)
    app.register_error_handler(HTTPException, _http)
    for fault in (exc.OperationalError, exc.InternalError, exc.TimeoutError):
        app.register_error_handler(fault, _database)
