"""Signing in and out, and setting a password. Pages need sign-in unless marked public."""

import re

from flask import Blueprint, Flask, flash, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, UserMixin, current_user, login_user

from grader.course import accounts
from grader.errors import InvalidError
from grader.store.tables import User
from grader.web import errors
from grader.web.context import form_page, from_htmx, is_public, public, site

pages = Blueprint("sign_in", __name__)

_OWN_PATH = re.compile(r"(/[\w-]+)+(\?[\w=&.-]*)?", re.ASCII)


class _SignedIn(UserMixin):  # type: ignore[misc]
    def __init__(self, user: User) -> None:
        self.user = user

    def get_id(self) -> str:
        return accounts.session_id(self.user)


def _load(cookie: str) -> _SignedIn | None:
    user = accounts.session_holder(site(), cookie)
    return _SignedIn(user) if user else None


def _require_sign_in() -> ResponseReturnValue | None:
    if errors.is_api() or request.endpoint == "static":
        return None
    if current_user.is_authenticated:
        g.actor = current_user.user
    elif not is_public():
        if from_htmx():
            return errors.reply(401, "Not saved: you are signed out. Reload to sign in again.")
        back = request.full_path.rstrip("?") if request.method == "GET" else None
        return redirect(url_for("sign_in.sign_in", next=None if back == "/" else back))
    return None


def install(app: Flask) -> None:
    manager = LoginManager(app, add_context_processor=False)
    manager.session_protection = None  # Phones change address between one answer and the next.
    manager.user_loader(_load)
    app.before_request(_require_sign_in)


def _enter(user: User) -> ResponseReturnValue:
    session.clear()
    login_user(_SignedIn(user))
    wanted = request.args.get("next", "")
    return redirect(wanted if _OWN_PATH.fullmatch(wanted) else url_for("courses.home"), 303)


@pages.route("/sign-in", methods=["GET", "POST"])
@public
def sign_in() -> ResponseReturnValue:
    def save() -> ResponseReturnValue:
        form = request.form
        return _enter(accounts.sign_in(site(), form.get("login", ""), form.get("password", "")))

    return form_page("sign_in.html", save)


@pages.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    session.clear()
    return redirect(url_for(".sign_in"), 303)


@pages.route("/set-password/<secret>", methods=["GET", "POST"])
@public
def set_password(secret: str) -> ResponseReturnValue:
    def save() -> ResponseReturnValue:
        password = request.form.get("password", "")
        if password != request.form.get("again"):
            raise InvalidError("The two passwords differ.")
        response = _enter(accounts.set_password(site(), secret, password))
        flash("Your password is set.")
        return response

    return form_page("set_password.html", save, account=accounts.link_holder(site(), secret))
