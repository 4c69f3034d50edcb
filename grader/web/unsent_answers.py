"""Giving unsaved answers back in a form that sends them again, for a browser without scripts."""

from urllib.parse import urlsplit

from flask import Response, render_template, request
from werkzeug.exceptions import HTTPException

from grader.web.context import absolute, from_htmx

# Far above any problem's boxes. Anyone may post, so the reply must stay small.
MAX_FIELDS = 2000
MAX_BYTES = 2**20

_ENDPOINT = "problem.answer"
# With these the form makes the same idempotency key, in case the first post was stored after all.
_STATE = ("seen", "only", "user")


def _from_our_page() -> bool:
    """Another site must not be able to show a student its answers in a form with a valid token."""
    if fetched := request.headers.get("Sec-Fetch-Site"):
        return fetched == "same-origin"
    origin = request.headers.get("Origin")
    return origin is None or origin.partition("://")[2] in (
        request.host,
        urlsplit(absolute("")).netloc,
    )


def page(status: int, detail: str) -> Response | None:
    """The page that gives the answers back, or None if the request posted none to keep."""
    if request.endpoint != _ENDPOINT or from_htmx() or not _from_our_page():
        return None
    if (request.content_length or 0) > MAX_BYTES:
        return None
    try:
        posted = list(request.form.items(multi=True))
    except HTTPException:
        return None
    answers = [(name, text) for name, text in posted if name.startswith("answer.")]
    if len(posted) > MAX_FIELDS or not any(text.strip() for _, text in answers):
        return None
    fields = answers + [(name, text) for name, text in posted if name in _STATE]
    shown = render_template(
        "unsent_answers.html", detail=detail, fields=fields, signed_out=status == 401
    )
    return Response(shown, status)
