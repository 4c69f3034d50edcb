"""Answering a repeated form or API request with the reply to the first.

Every form that posts has a random `form_key`, from the macro `csrf`. The same key with the same
values is a double click or a reload. A program may send an `Idempotency-Key` instead.
"""

import hashlib
import secrets
from collections.abc import Callable

from flask import Flask, Response, flash, g, make_response, redirect, request, session

from grader.accounts.saved_requests import Once, Outcome
from grader.web.context import TICKET, Reply, actor, site

# These are not replayed. Answers have keys of their own, and the others create nothing twice.
EXEMPT = {
    "problem.answer",
    "help.open_help",
    "help.answer",
    "free_practice.answer",
    "sign_in.sign_in",
    "sign_in.sign_out",
    "lti_launch.picked",
}

_SIGNED_IN_BY = "signed_in_by"


def _content() -> str:
    """A digest of what was sent. Signing in again changes the CSRF token, so that is left out."""
    fields = sorted(each for each in request.form.items(multi=True) if each[0] != "csrf_token")
    found = hashlib.sha256(ascii((request.query_string, fields)).encode())
    if not request.files:  # Between files is a boundary that changes each time.
        found.update(request.get_data())
    for upload in request.files.values():
        upload.stream.seek(0)
        found.update(hashlib.sha256(upload.stream.read()).digest())
    return found.hexdigest()


def _messages() -> list[str]:
    return [message for _, message in session.get("_flashes", ())]


def _outcome(view: Callable[[], Reply]) -> Outcome:
    for upload in request.files.values():
        upload.stream.seek(0)
    ticket, waiting = session.get(TICKET), _messages()
    response = make_response(view())
    signed_in = session.get(TICKET) not in (ticket, None)
    return Outcome(
        status=response.status_code,
        headers=list(response.headers),
        body=response.get_data(),
        messages=[each for each in _messages() if each not in waiting],
        session={k: v for k, v in session.items() if k != "_flashes"} if signed_in else {},
    )


def _response(outcome: Outcome) -> Response:
    return Response(outcome.body, outcome.status, outcome.headers)


def _form_request(sender: object) -> Once:
    return Once(site(), (sender, request.path, request.form["form_key"]), _content())


def form_once(view: Callable[[], Reply]) -> Reply:
    """Run any page's view. A browser drops the first reply to a double click, cookie and all."""
    is_page = request.blueprint != "api" and request.endpoint not in EXEMPT
    if not (request.method == "POST" and is_page and request.form.get("form_key")):
        return view()
    once = _form_request(actor().id if "actor" in g else session.get("csrf_token"))
    outcome = once.run(lambda: _outcome(view))
    response = _response(outcome)
    if outcome.session:
        session.clear()
        session.update(outcome.session)
        session[_SIGNED_IN_BY] = [_form_request(None).digest, response.location]
    for message in outcome.messages:
        if message not in _messages():
            flash(message)
    return response


def _follow_sign_in() -> Reply | None:
    """A form that signed its sender in has lost its CSRF token, so its repeat would be refused."""
    digest, place = session.get(_SIGNED_IN_BY, (None, None))
    posted = place and request.method == "POST" and "form_key" in request.form
    if posted and _form_request(None).digest == digest:
        return redirect(place, 303)
    return None


def api_once(view: Callable[[], Response]) -> Response:
    if not (key := request.headers.get("Idempotency-Key")):
        return view()
    request.get_data()  # Keep the body. Otherwise it would be lost if it is read as a form.
    once = Once(site(), (actor().id, request.path, key), _content())
    return _response(once.run(lambda: _outcome(view)))


def install(app: Flask) -> None:
    """Call this before the CSRF check is installed."""
    app.jinja_env.globals["form_key"] = lambda: secrets.token_hex(16)
    app.before_request(_follow_sign_in)
