"""The administrator's pages for LMS platforms and for our signing keys."""

from typing import Any

from flask import Blueprint, render_template, request

from grader.lms.lti import platforms, signing_keys
from grader.web import forms, headers
from grader.web.context import Reply, absolute, actor, form_page, go_to, site

pages = Blueprint("platforms", __name__, url_prefix="/platforms")

_LISTS = ("deployments", "addresses")


def _spec(texts: forms.Form) -> platforms.PlatformSpec:
    given: dict[str, Any] = {name: text for name, text in texts.items() if text.strip()}
    given |= {name: texts.get(name, "").split() for name in _LISTS}
    return forms.parse(platforms.PlatformSpec, given)


def _back(message: str) -> Reply:
    headers.forget_origins()
    return go_to(".index", message)


@pages.route("", methods=["GET", "POST"])
def index() -> Reply:
    def save() -> Reply:
        if "address" not in request.form:
            made = platforms.save(site(), actor(), _spec(request.form))
            return _back(f"{made.name} is registered.")
        spec = forms.parse(platforms.InvitationSpec, request.form.to_dict())
        link = absolute(platforms.invite(site(), actor(), spec))
        return render_template("lms/platforms.html", invitation=link, **context)

    context = {
        "platforms": platforms.registered(site(), actor()),
        "keys": signing_keys.published(site()),
        "base_url": absolute(""),
        "values": request.form.to_dict(),
        "invitation_days": platforms.INVITATION_LIFETIME.days,
        "key_days": signing_keys.STILL_PUBLISHED.days,
    }
    return form_page("lms/platforms.html", save, **context)


@pages.route("/<id:platform_id>", methods=["GET", "POST"])
def platform(platform_id: int) -> Reply:
    def save() -> Reply:
        platforms.save(
            site(), actor(), _spec(stored | forms.edited(request.form, stored)), platform_id
        )
        return _back("Saved.")

    found = platforms.get(site(), actor(), platform_id)
    stored = {name: value or "" for name, value in platforms.fields(found).items()}
    stored |= {name: " ".join(stored[name]) for name in _LISTS}
    values = forms.edit_values(stored, request.form)
    return form_page("lms/platform.html", save, platform=found, values=values)


@pages.post("/<id:platform_id>/remove")
def remove(platform_id: int) -> Reply:
    platforms.remove(site(), actor(), platform_id)
    return _back("Removed.")


@pages.post("/key")
def rotate() -> Reply:
    signing_keys.rotate(site(), actor(), withdraw="withdraw" in request.form)
    return _back("A new key is in use.")
