"""Answers that arrived too late: staff see them, and an instructor accepts or dismisses them."""

from collections import defaultdict

from flask import Blueprint, render_template, request

from grader.assignments import assignments
from grader.grading import held_review
from grader.web import confirming, paging
from grader.web.context import Reply, actor, go_to, site

pages = Blueprint("held_answers", __name__, url_prefix="/assignments/<id:assignment_id>")


def _back(assignment_id: int, message: str) -> Reply:
    """To the problem or the page of the list on which the button was pressed."""
    if instance_id := request.args.get("instance", type=int):
        return go_to("problem.problem", message, instance_id=instance_id)
    return go_to(".index", message, assignment_id=assignment_id, page=request.args.get("page"))


@pages.get("/held-answers")
def index(assignment_id: int) -> Reply:
    viewer = assignments.get(site(), actor(), assignment_id)
    viewer.require_staff()
    by_student = defaultdict(list)
    for held in held_review.listing(site(), actor(), assignment_id):
        by_student[held.student.user_id].append(held)
    page = paging.current_page(list(by_student.values()))
    return render_template(
        "held_answers/list.html",
        page=page,
        parts=held_review.parts_of(site(), [held for theirs in page.rows for held in theirs]),
        assignment=viewer.assignment,
        course=viewer.assignment.course,
    )


@pages.post("/held-answers/<id:held_id>/accept")
def accept(assignment_id: int, held_id: int) -> Reply:
    if confirming.declined():
        return _back(assignment_id, confirming.NOT_SAVED)
    held_review.accept(site(), actor(), assignment_id, held_id, confirming.review())
    return _back(assignment_id, "The answer is accepted and marked.")


@pages.post("/held-answers/<id:held_id>/dismiss")
def dismiss(assignment_id: int, held_id: int) -> Reply:
    held_review.dismiss(site(), actor(), assignment_id, held_id)
    return _back(assignment_id, "The answer is dismissed. You can still accept it.")


@pages.post("/students/<id:user_id>/held-answers/accept")
def accept_all(assignment_id: int, user_id: int) -> Reply:
    done = held_review.accept_all(site(), actor(), assignment_id, user_id, held_review.refuse_falls)
    if done.refusals:
        counts = f"{done.count} accepted, and {len(done.refusals)} still held."
        return _back(assignment_id, " ".join([counts, *list(dict.fromkeys(done.refusals))[:5]]))
    if not done.count:
        return _back(assignment_id, "Each of these was accepted or dismissed already.")
    return _back(assignment_id, "The answers are accepted and marked.")
