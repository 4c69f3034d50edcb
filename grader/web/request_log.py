"""Logging and measuring each request, if the server settings ask for either."""

import random
import re
import time

from flask import Flask, Response, g, request

from grader import logs
from grader.settings import Settings
from grader.web import arrival_time

_ID = re.compile(r"[\w-]{8,64}", re.ASCII)
_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}
_PROBES = {"/healthz", "/readyz", "/metrics"}


def route() -> str:
    """The request's URL rule. The address may hold a secret, and would make endless labels."""
    return request.url_rule.rule if request.url_rule else "unknown"


def install(app: Flask, settings: Settings) -> None:
    logged, measured = settings.log_format == "json", bool(settings.metrics_token)
    if measured:
        from grader.web import metrics
    elif not logged:
        return

    @app.before_request
    def begin() -> None:
        g.started = time.perf_counter() - request.environ.get(arrival_time.QUEUED, 0.0)
        given = request.environ.get("HTTP_X_REQUEST_ID", "") if settings.proxies else ""
        logs.request_id.set(given if _ID.fullmatch(given) else f"{random.getrandbits(64):016x}")

    @app.after_request
    def end(response: Response) -> Response:
        if "started" not in g:  # The request was refused before any hook ran.
            begin()
        seconds, status, rule = time.perf_counter() - g.started, response.status_code, route()
        method = request.method if request.method in _METHODS else "OTHER"
        response.headers["X-Request-ID"] = logs.request_id.get() or ""
        if rule in _PROBES and status == 200:
            return response
        if measured:
            metrics.observe(method, rule, status, seconds)
        if logged:
            logs.event(
                "request",
                method=method,
                route=rule,
                status=status,
                duration_ms=round(1000 * seconds, 1),
                user_id=g.actor.id if "actor" in g else None,
                address=request.remote_addr,
            )
        return response

    @app.teardown_request
    def forget(_error: BaseException | None) -> None:
        logs.request_id.set(None)
