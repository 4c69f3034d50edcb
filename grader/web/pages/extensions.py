"""Extensions: more time or attempts for one student."""

from flask import Blueprint, redirect, render_template, request, url_for

from grader.assignments import assignments, student_settings
from grader.grading import extensions, gradebook
from grader.web import confirming, forms
from grader.web.context import Reply, actor, form_page, go_to, site

pages = Blueprint("extensions", __name__, url_prefix="/assignments/<id:assignment_id>/students")


def with_new_numbers(message: str, count: int) -> str:
    if not count:
        return message
    what = "1 problem has" if count == 1 else f"{count} problems have"
    return f"{message} {what} new numbers, because the keys had been shown. Points earned are kept."


@pages.get("")
def index(assignment_id: int) -> Reply:
    if user_id := request.args.get("student", type=int):
        return redirect(url_for(".edit", assignment_id=assignment_id, user_id=user_id))
    access = assignments.get(site(), actor(), assignment_id)
    access.require_staff()
    book = gradebook.for_viewer(site(), actor(), access)
    return render_template(
        "extensions/list.html", book=book, assignment=book.assignments[0], course=book.course
    )


@pages.route("/<id:user_id>", methods=["GET", "POST"])
def edit(assignment_id: int, user_id: int) -> Reply:
    assignments.get(site(), actor(), assignment_id).require_staff()
    current = extensions.get(site(), actor(), assignment_id, user_id)

    def save() -> Reply:
        spec = forms.extension(request.form, current.extension)
        count = extensions.save(site(), actor(), assignment_id, user_id, spec, confirming.review())
        message = confirming.NOT_SAVED if count is None else with_new_numbers("Saved.", count)
        return go_to(".index", message, assignment_id=assignment_id)

    course = current.assignment.course
    return form_page(
        "extensions/edit.html",
        save,
        current=current,
        gives=student_settings.beyond_class(current.assignment, current.extension),
        assignment=current.assignment,
        course=course,
        values=forms.extension_values(current.extension, course) | request.form.to_dict(),
    )
