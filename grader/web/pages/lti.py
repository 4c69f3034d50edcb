"""The addresses that an LMS calls: the login, the launch, our keys, and dynamic registration."""

from typing import Any

from flask import Blueprint, make_response, redirect, render_template, request, url_for
from flask.blueprints import BlueprintSetupState

from grader.errors import InvalidError
from grader.lms.lti import launches, platforms, signing_keys
from grader.lms.lti.messages import TokenError
from grader.web import errors, headers
from grader.web.context import Reply, absolute, go_to, public, site

pages = Blueprint("lti", __name__, url_prefix="/lti")

_CHECKING = "cookie_set"


@pages.record_once
def _exempt(state: BlueprintSetupState) -> None:
    """Another site posts these by design. The state, the nonce and the signature guard them."""
    state.app.extensions["csrf"].exempt(pages)


@pages.before_request
def _reload_platforms() -> None:
    headers.forget_origins()


@pages.errorhandler(TokenError)
def _unauthorised(error: TokenError) -> Reply:
    """The status that the Security Framework gives a token for another audience."""
    return errors.reply(401, str(error))


@pages.route("/login", methods=["GET", "POST"])
@public
def login() -> Reply:
    login_request, platform = launches.read_login(site(), request.values.to_dict(), absolute(""))
    mark = headers.browser_mark()
    # A platform answers a login only once, so find out first whether a frame keeps cookies.
    if request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame") and not headers.browser_marks():
        if _CHECKING in request.args:
            reason = "Your browser does not let this service keep you signed in inside the LMS."
            return render_template("lms/new_window.html", login=login_request, reason=reason)
        next_url = f"{url_for('.login')}?{login_request.query()}&{_CHECKING}=1"
    else:
        next_url = launches.begin(site(), login_request, platform, mark, absolute(""))
    response = make_response(redirect(next_url))
    headers.mark_browser(response, mark)
    return response


@pages.route("/launch", methods=["GET", "POST"])
@public
def launch() -> Reply:
    ticket = launches.accept(site(), request.form.to_dict())
    return go_to("lti_launch.visit", ticket=ticket)


@pages.get("/jwks")
@public
def jwks() -> dict[str, Any]:
    return signing_keys.key_set(site())


@pages.get("/register/<secret>")
@public
def register(secret: str) -> Reply:
    from grader.lms.lti import dynamic_registration

    invitation = platforms.invitation(site(), secret)
    headers.allow_frames([invitation.address])
    if not (url := request.args.get("openid_configuration")):
        raise InvalidError(
            "This link is not for a browser. Paste it where the LMS asks for a dynamic "
            "registration URL."
        )
    token = request.args.get("registration_token", "")
    platform = dynamic_registration.register(site(), invitation, url, token, absolute(""))
    return render_template("lms/registered.html", platform=platform)
