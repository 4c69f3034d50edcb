"""Probes for load balancers and Prometheus. They do not use Redis, which students do not need."""

import hmac

from flask import Blueprint, Response, abort, current_app, request
from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from grader.web.context import Reply, public, site

pages = Blueprint("health", __name__)


@pages.get("/healthz")
@public
def healthz() -> Reply:
    with site().db.read() as session:
        session.execute(select(1))
    return {"status": "ok"}


@pages.get("/readyz")
@public
def readyz() -> Reply:
    try:
        migrated = site().db.is_migrated()
    except SQLAlchemyError as error:
        current_app.logger.warning("The database failed: %s", error)
        return {"status": "The database is not answering."}, 503
    if not migrated:
        return {"status": "The database's schema is not this release's."}, 503
    return {"status": "ok"}


@pages.get("/metrics")
@public
def metrics() -> Reply:
    if not (token := site().settings.metrics_token):
        abort(404)
    given = request.headers.get("Authorization", "")
    if not hmac.compare_digest(given.encode(errors="replace"), f"Bearer {token}".encode()):
        refusal = "Send GRADER_METRICS_TOKEN as a bearer token.\n"
        return Response(refusal, 401, {"WWW-Authenticate": "Bearer"}, mimetype="text/plain")
    from grader.web import metrics  # Its library is loaded only where metrics are on.

    return Response(metrics.text(site()), content_type=metrics.CONTENT_TYPE)
