"""Signing in and out, and setting a password. Pages need sign-in unless marked public."""

import re
from datetime import timedelta

from flask import (
    Blueprint,
    Flask,
    Response,
    after_this_request,
    current_app,
    flash,
    g,
    redirect,
    render_template,
    request,
    session,
    url_for,
)
from werkzeug.exceptions import TooManyRequests

from grader.accounts import authentication, rate_limits, sessions
from grader.enrolment import link_uses
from grader.errors import InvalidError, NotFoundError
from grader.store.tables import User
from grader.web import errors, link_warnings
from grader.web.context import TICKET, Reply, form_page, from_htmx, go_to, is_public, public, site

pages = Blueprint("sign_in", __name__)

# Browsers read a backslash as a slash and drop tabs, so allow only other printable ASCII.
_LOCAL_PATH = re.compile(r"/(?!/)[!-\[\]-~]{0,2000}")
_MARKS, _MARKS_LIFE = "grader-known", timedelta(days=365)


def _require_sign_in() -> Reply | None:
    if errors.is_api() or request.endpoint == "static":
        return None
    if resumed := sessions.resume(site(), session.get(TICKET, "")):
        g.actor, ticket = resumed
        if ticket != session[TICKET]:
            session[TICKET] = ticket
    elif not is_public():
        if from_htmx():
            return errors.reply(401, "Not saved: you are signed out. Reload to sign in again.")
        back = request.full_path.rstrip("?") if request.method == "GET" else None
        return redirect(url_for("sign_in.sign_in", next=None if back == "/" else back))
    return None


def _too_many(error: rate_limits.TooManyError) -> Reply:
    refusal = TooManyRequests(str(error), retry_after=error.seconds)
    return current_app.handle_http_exception(refusal)


def install(app: Flask) -> None:
    app.before_request(_require_sign_in)
    app.register_error_handler(rate_limits.TooManyError, _too_many)


def end_session() -> None:
    sessions.end(site(), session.get(TICKET, ""))
    session.clear()


def start_session(user: User) -> None:
    """Sign this browser in, replacing any other user. The caller has checked who it is."""
    end_session()
    session[TICKET] = sessions.begin(site(), user)
    marks = sessions.remember_browser(site(), user, request.cookies.get(_MARKS, ""))

    @after_this_request
    def remember(response: Response) -> Response:
        secure = current_app.config["SESSION_COOKIE_SECURE"]
        response.set_cookie(
            _MARKS, marks, _MARKS_LIFE, secure=secure, httponly=True, samesite="Lax"
        )
        return response


def proven_user() -> User:
    """The account whose `login` and `password` were posted, within the limits on guessing."""
    login, password = request.form.get("login", ""), request.form.get("password", "")
    marks = request.cookies.get(_MARKS, "")
    return authentication.sign_in(site(), login, password, request.remote_addr or "", marks)


def new_password() -> str:
    password = request.form.get("password", "")
    if password != request.form.get("again"):
        raise InvalidError("The two passwords differ. Type them again.")
    return password


def _sign_in_and_redirect(user: User) -> Reply:
    start_session(user)
    wanted = request.args.get("next", "")
    is_local = _LOCAL_PATH.fullmatch(wanted) and "//" not in wanted.partition("?")[0]
    return redirect(wanted if is_local else url_for("courses.home"), 303)


@pages.route("/sign-in", methods=["GET", "POST"])
@public
def sign_in() -> Reply:
    return form_page("account/sign_in.html", lambda: _sign_in_and_redirect(proven_user()))


@pages.post("/sign-out")
def sign_out() -> Reply:
    end_session()
    return go_to(".sign_in")


@pages.route("/set-password/<secret>", methods=["GET", "POST"])
@public
def set_password(secret: str) -> Reply:
    def save() -> Reply:
        user, use = link_uses.set_password(site(), secret, new_password(), browser)
        if use and not use.visitor:
            link_warnings.hide([use])
        response = _sign_in_and_redirect(user)
        flash("Your password is set.")
        return response

    browser = link_uses.Browser(g.get("actor"), request.cookies.get(_MARKS, ""))
    try:
        account = authentication.link_holder(site(), secret)
        if request.method != "POST":
            link_uses.open_link(site(), secret, browser)
        return form_page("account/set_password.html", save, account=account)
    except NotFoundError as error:
        return render_template("account/set_password.html", reason=str(error)), 404
