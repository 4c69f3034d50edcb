"""A course's links to an LMS: its class list, matching students, and the scores that were sent."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request

from grader.courses.courses import get_taught
from grader.errors import InvalidError
from grader.lms.lti import (
    activity_links,
    class_list_sync,
    course_status,
    student_matching,
    undo_match,
)
from grader.lms.lti.messages import parse_id
from grader.web import forms
from grader.web.context import Reply, actor, go_to, site

pages = Blueprint("lms", __name__)

_COURSE = "/courses/<id:course_id>/lms"


@pages.app_template_filter("options")
def _options(rows: Iterable[Any], *columns: str) -> list[Any]:
    return list(map(attrgetter(*columns), rows))


def posted_ids(name: str) -> list[int]:
    ids = [parse_id(text) for text in request.form.getlist(name)]
    if None in ids:
        raise InvalidError("That choice is not one of those offered.")
    return [each for each in ids if each]


def posted_id(name: str) -> int:
    if not (ids := posted_ids(name)):
        raise InvalidError("Nothing was chosen.")
    return ids[0]


def _back(course_id: int, message: str) -> Reply:
    return go_to(".course", message, course_id=course_id)


@pages.get(_COURSE)
def course(course_id: int) -> Reply:
    found = course_status.of_course(site(), actor(), course_id)
    return render_template("lms/course.html", overview=found, course=found.course)


@pages.post(f"{_COURSE}/sync")
def sync(course_id: int) -> Reply:
    class_list_sync.ask(site(), actor(), course_id)
    return _back(course_id, "The LMS has been asked for its class list.")


@pages.post(f"{_COURSE}/matches")
def match(course_id: int) -> Reply:
    get_taught(site(), actor(), course_id)
    form = request.form
    decided = [
        {"member_id": member_id, "user_id": None if text == "new" else text}
        for member_id, text in forms.with_prefix(form, "member").items()
    ]
    if "member" in form:
        decided.append({"member_id": form["member"], "user_id": form.get("listed", "")})
    if decided:
        spec = forms.parse(student_matching.Matches, {"matches": decided})
        student_matching.decide(site(), actor(), course_id, spec)
    return _back(course_id, "Saved." if decided else "Nothing was decided.")


@pages.post(f"{_COURSE}/matches/undo")
def unmatch(course_id: int) -> Reply:
    get_taught(site(), actor(), course_id)
    spec = forms.parse(undo_match.Mismatch, request.args.to_dict())
    undo_match.undo(site(), actor(), course_id, spec)
    return _back(course_id, "The match is undone. Answers stay in their account.")


@pages.post(f"{_COURSE}/<id:context_id>/unlink")
def unlink(course_id: int, context_id: int) -> Reply:
    course_status.unlink(site(), actor(), course_id, context_id)
    return _back(course_id, "Unlinked. People and work stay.")


@pages.post(f"{_COURSE}/links/<id:link_id>")
def choose(course_id: int, link_id: int) -> Reply:
    get_taught(site(), actor(), course_id)
    activity_links.choose(site(), actor(), course_id, link_id, posted_id("assignment"))
    return _back(course_id, "Linked.")


@pages.post(f"{_COURSE}/links/<id:link_id>/forget")
def forget(course_id: int, link_id: int) -> Reply:
    activity_links.forget(site(), actor(), course_id, link_id)
    return _back(course_id, "The link is forgotten.")


@pages.route("/assignments/<id:assignment_id>/lms", methods=["GET", "POST"])
def scores(assignment_id: int) -> Reply:
    if request.method == "POST":
        everything = "everything" in request.form
        course_status.send_again(site(), actor(), assignment_id, everything=everything)
        flash("The scores are on their way. Reload in a moment to see the result.")
        return redirect(request.path, 303)
    assignment, activities = course_status.of_assignment(site(), actor(), assignment_id)
    return render_template(
        "lms/scores.html",
        assignment=assignment,
        course=assignment.course,
        activities=[each for each in activities if each.cells],
    )
