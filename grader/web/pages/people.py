"""A course's class list, its instructors, and set-password links."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.course import class_list, courses, enrolment, exports, roster
from grader.errors import InvalidError
from grader.web.context import absolute, actor, download, form_page, site

pages = Blueprint("people", __name__, url_prefix="/courses/<id:course_id>/people")


def _back(course_id: int, message: str) -> ResponseReturnValue:
    flash(message)
    return redirect(url_for(".people", course_id=course_id), 303)


def _class_list() -> bytes:
    if upload := request.files.get("file"):
        return upload.stream.read()
    if pasted := request.form.get("pasted", "").strip("\r\n"):
        return pasted.encode()
    raise InvalidError("Choose a file, or paste the list.")


@pages.route("", methods=["GET", "POST"])
def people(course_id: int) -> ResponseReturnValue:
    def save() -> ResponseReturnValue:
        if "instructor" in request.form:
            enrolment.add_instructor(site(), actor(), course_id, request.form["instructor"])
            return _back(course_id, "Instructor added.")
        counts = class_list.enrol(site(), actor(), course_id, roster.read(_class_list()))
        return _back(
            course_id,
            f"{counts.added} added, {counts.updated} updated, {counts.unchanged} unchanged.",
        )

    listed = enrolment.people(site(), actor(), course_id)
    return form_page("people.html", save, people=listed, course=listed.course)


@pages.post("/<id:user_id>/drop")
def drop(course_id: int, user_id: int) -> ResponseReturnValue:
    enrolment.drop(site(), actor(), course_id, user_id)
    return _back(course_id, "Dropped. Their work is kept, and returns if you enrol them again.")


@pages.post("/links")
@pages.post("/<id:user_id>/link")
def links(course_id: int, user_id: int | None = None) -> ResponseReturnValue:
    issued = enrolment.issue_links(site(), actor(), course_id, user_id)
    made = [(student, absolute(path)) for student, path in issued]
    if "csv" in request.form:
        rows = [[*exports.identity(student), link] for student, link in made]
        text = exports.spreadsheet([[*exports.IDENTITY, "Link"], *rows])
        return download(text, f"set-password-links-{course_id}.csv")
    course = courses.get_taught(site(), actor(), course_id)
    return render_template("links.html", links=made, course=course)
