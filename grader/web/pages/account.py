"""The user's own account: its password, email, tokens and sessions."""

from typing import Any

from flask import Blueprint, render_template, request

from grader.accounts import mail_queue, sessions
from grader.accounts.authentication import change_password
from grader.accounts.tokens import TokenSpec, held, make, revoke
from grader.enrolment import confirm_logins, link_uses
from grader.errors import InvalidError
from grader.web import forms, link_warnings
from grader.web.context import Reply, actor, form_page, go_to, public, site
from grader.web.pages import sign_in

pages = Blueprint("account", __name__)
pages.add_app_template_global(link_warnings.to_show, "link_warnings")


@pages.app_template_global("sends_mail")
def _sends_mail() -> bool:
    return mail_queue.is_set_up(site())


def _page(**context: Any) -> str:
    return render_template(
        "account/account.html",
        tokens=held(site(), actor()),
        link_uses=link_uses.of_account(site(), actor()),
        unconfirmed=mail_queue.unconfirmed_address(actor()),
        idle_days=sessions.IDLE_LIFE.days,
        whole_days=sessions.WHOLE_LIFE.days,
        **context,
    )


@pages.get("/account")
def account() -> Reply:
    return _page()


@pages.post("/account/password")
def password() -> Reply:
    try:
        current = request.form.get("current", "")
        user = change_password(site(), actor(), current, sign_in.new_password())
    except InvalidError as error:
        return _page(error=str(error)), 422
    sign_in.start_session(user)
    return go_to(".account", "Your password is changed, and other browsers are signed out.")


@pages.post("/account/tokens")
def make_token() -> Reply:
    try:
        spec = forms.parse(TokenSpec, {"name": request.form.get("name", "")})
        made = make(site(), actor(), spec, request.form.get("token_password", ""))
    except InvalidError as error:
        return _page(error=str(error)), 422
    return _page(made=made)


@pages.post("/account/tokens/<id:token_id>/revoke")
def revoke_token(token_id: int) -> Reply:
    revoke(site(), actor(), token_id)
    return go_to(".account", "The token is revoked.")


@pages.post("/account/sign-out")
def sign_out_everywhere() -> Reply:
    sessions.end_all(site(), actor())
    sign_in.end_session()
    return go_to("sign_in.sign_in", "You are signed out everywhere.")


@pages.post("/account/hide-warnings")
def hide_warnings() -> Reply:
    newest_seen = request.args.get("up_to", 0, type=int)
    link_warnings.hide([use for use in link_warnings.to_show() if use.id <= newest_seen])
    return go_to("courses.home", "The warning is hidden in this browser. It stays under Account.")


@pages.post("/account/confirm-email")
def ask_confirmation() -> Reply:
    confirm_logins.ask(site(), actor())
    return go_to(".account", "A link is on its way to your email.")


@pages.route("/confirm-email/<secret>", methods=["GET", "POST"])
def confirm_email(secret: str) -> Reply:
    def save() -> Reply:
        confirm_logins.by_mail(site(), actor(), secret)
        return go_to(".account", "Your email is confirmed.")

    address = confirm_logins.address(site(), actor(), secret)
    return form_page("account/confirm_email.html", save, address=address)


@pages.route("/reset-password", methods=["GET", "POST"])
@public
def reset() -> Reply:
    def save() -> Reply:
        mail_queue.ask_reset(site(), request.form.get("login", ""), request.remote_addr)
        return go_to(".reset", "If that account has a confirmed email, a link is on its way to it.")

    return form_page("account/reset.html", save)
