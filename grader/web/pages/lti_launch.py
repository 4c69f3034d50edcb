"""The steps after an LTI launch: signing in, linking the course, and picking or opening work."""

from dataclasses import replace

from flask import Blueprint, flash, g, redirect, render_template, request, session, url_for
from sqlalchemy.orm.attributes import set_committed_value

from grader.assignments import assignments
from grader.assignments.copying import CopySpec
from grader.courses.courses import CourseSpec
from grader.lms.lti import addresses, deep_linking, launch_sign_in, launches
from grader.lms.lti.launches import Visit
from grader.store.tables import User
from grader.web import forms, headers
from grader.web.context import Reply, absolute, actor, form_page, go_to, public, site
from grader.web.pages import sign_in
from grader.web.pages.lms import posted_id, posted_ids

pages = Blueprint("lti_launch", __name__, url_prefix="/lti/visit/<ticket>")

_LAUNCHED = "launched"


@pages.before_app_request
def _withhold_administration() -> None:
    """A platform can launch as any of its users, so a launch never opens admin pages."""
    if "actor" in g and g.actor.is_admin and session.get(_LAUNCHED):
        set_committed_value(g.actor, "is_admin", False)


@pages.errorhandler(launches.OtherBrowserError)
def _offer_a_window(error: launches.OtherBrowserError) -> Reply:
    return render_template("lms/new_window.html", login=error.login, reason=str(error)), 403


def _visit(ticket: str) -> Visit:
    return launches.visit(site(), ticket, headers.browser_marks())


def _sign_in(found: Visit, proven: User | None = None) -> Reply:
    g.actor = launch_sign_in.enter(site(), found, proven)
    sign_in.start_session(g.actor)
    session[_LAUNCHED] = True
    if request.method == "POST":
        return redirect(request.path, 303)
    _withhold_administration()
    return _next_step(replace(found, user_id=g.actor.id))


def _welcome(found: Visit) -> Reply:
    def save() -> Reply:
        return _sign_in(found, sign_in.proven_user() if "login" in request.form else None)

    has_account = launch_sign_in.may_have_account(site(), found)
    signed_in = "actor" in g and g.actor.password_hash
    if has_account is None or not (has_account or signed_in or request.method == "POST"):
        return _sign_in(found)
    g.pop("actor", None)  # It may be someone else's session, which is about to end.
    return form_page("lms/welcome.html", save, visit=found)


def _link_course(found: Visit) -> Reply:
    def save() -> Reply:
        form = request.form
        if "course" in form:
            launch_sign_in.link_course(site(), actor(), found, posted_id("course"))
        elif "original" in form:
            given = {"title": form.get("copy_title"), "days": form.get("days")}
            copy = posted_id("original"), forms.parse(CopySpec, given)
            launch_sign_in.link_course(site(), actor(), found, copy)
        else:
            given = {"title": form.get("title"), "timezone": form.get("timezone")}
            launch_sign_in.link_course(site(), actor(), found, forms.parse(CourseSpec, given))
        return redirect(request.path, 303)

    choices = launch_sign_in.choices(site(), actor(), found)
    return form_page("lms/link_course.html", save, visit=found, choices=choices)


def _pick(place: launch_sign_in.Place, target: str, *, several: bool = False) -> str:
    course = place.course_access.course
    return render_template(
        "lms/pick.html",
        course=course,
        assignments=assignments.of_course(site(), actor(), course.id),
        link=place.link,
        target=target,
        several=several,
    )


def _open_target(place: launch_sign_in.Place) -> Reply:
    seen, link, assignment = place.course_access, place.link, place.assignment
    if link and not assignment and seen.teaches:
        return _pick(place, url_for("lms.choose", course_id=seen.course.id, link_id=link.id))
    if place.pending_matches:
        flash("Some LMS students may be on your class list already. See the LMS tab.")
    if assignment and (assignment.published_at or seen.staff):
        return go_to("assignments.assignment", assignment_id=assignment.id)
    if link:
        flash("Your instructor has not made that assignment available yet.")
    return go_to("courses.course", course_id=seen.course.id)


def _next_step(found: Visit) -> Reply:
    if not (place := launch_sign_in.place(site(), found.require_user(g.get("actor")), found)):
        return _link_course(found)
    if found.message.is_deep_linking:
        several = bool(deep_linking.settings(found).accept_multiple)
        return _pick(place, f"{request.path}/picked", several=several)
    return _open_target(place)


@pages.route("", methods=["GET", "POST"])
@public
def visit(ticket: str) -> Reply:
    found = _visit(ticket)
    return _next_step(found) if found.user_id else _welcome(found)


@pages.post("/picked")
def picked(ticket: str) -> Reply:
    found = _visit(ticket)
    chosen = [] if "cancel" in request.form else posted_ids("assignment")
    answer = deep_linking.answer(site(), actor(), found, chosen, absolute(""))
    headers.allow_forms(addresses.of(found.platform))
    target = deep_linking.settings(found).deep_link_return_url
    return render_template("lms/return.html", answer=answer, target=target)
