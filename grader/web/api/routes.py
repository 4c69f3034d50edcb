"""The API's operations."""

from collections.abc import Callable, Iterable
from dataclasses import asdict
from typing import Any, TypeVar

from flask import Blueprint, Response, g, request

from grader.course import (
    access,
    accounts,
    assignments,
    courses,
    enrolment,
    gradebook,
    roster,
    submissions,
    work,
)
from grader.course.specs import Answers, AssignmentSpec, CourseSpec
from grader.web import errors
from grader.web.api.operations import PREFIX, Operation, Paging, document
from grader.web.api.schemas import (
    AssignmentItem,
    CourseItem,
    Created,
    InstanceDetail,
    InstanceItem,
    Page,
    RosterCounts,
    SubmissionItem,
)
from grader.web.context import ViewT, absolute, actor, download, is_public, public, site

api = Blueprint("api", __name__, url_prefix=PREFIX)

ItemT = TypeVar("ItemT", CourseItem, AssignmentItem, InstanceItem, SubmissionItem)

_operations: list[Operation] = []


def _operation(method: str, path: str, status: int = 200) -> Callable[[ViewT], ViewT]:
    def register(view: ViewT) -> ViewT:
        _operations.append(operation := Operation.of(method, path, status, view))
        api.add_url_rule(path, view.__name__, operation.serve, methods=[method])
        return view

    return register


@api.before_request
def _require_token() -> Response | None:
    if is_public():
        return None
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer" and (user := accounts.token_holder(site(), token.strip())):
        g.actor = user
        return None
    response = errors.reply(401, "Send a valid token as `Authorization: Bearer TOKEN`.")
    response.headers["WWW-Authenticate"] = "Bearer"
    return response


def _page(items: Iterable[ItemT], paging: Paging) -> Page[ItemT]:
    rest = sorted((item for item in items if item.id > paging.after), key=lambda item: item.id)
    shown, following = rest[: paging.limit], None
    if len(rest) > paging.limit:
        following = absolute(f"{request.path}?after={shown[-1].id}&limit={paging.limit}")
    return Page(items=shown, next=following)


@api.get("/openapi.json")
@public
def openapi() -> dict[str, Any]:
    return document(_operations)


@_operation("GET", "/courses")
def list_courses(paging: Paging) -> Page[CourseItem]:
    """The courses that you teach or take."""
    items = (
        CourseItem(
            id=each.course.id,
            title=each.course.title,
            timezone=each.course.timezone,
            role=access.INSTRUCTOR if each.staff else access.STUDENT,
        )
        for each in courses.mine(site(), actor())
    )
    return _page(items, paging)


@_operation("POST", "/courses", 201)
def create_course(body: CourseSpec) -> Created:
    """Make a course."""
    return Created(id=courses.create(site(), actor(), body).id)


@_operation("POST", "/courses/<id:course_id>/roster")
def import_roster(course_id: int, body: bytes) -> RosterCounts:
    """Add the students of a class list, sent as the file's bytes."""
    courses.get_taught(site(), actor(), course_id)
    if upload := next(iter(request.files.values()), None):
        body = upload.stream.read()
    return RosterCounts(**asdict(enrolment.enrol(site(), actor(), course_id, roster.read(body))))


@_operation("GET", "/courses/<id:course_id>/assignments")
def list_assignments(course_id: int, paging: Paging) -> Page[AssignmentItem]:
    """A course's assignments. Students see those that are published."""
    items = (
        AssignmentItem(
            id=each.id,
            title=each.title,
            published=each.published_at is not None,
            attempts=each.attempts,
            due=each.due_at,
        )
        for each in assignments.of_course(site(), actor(), course_id)
    )
    return _page(items, paging)


@_operation("POST", "/courses/<id:course_id>/assignments", 201)
def create_assignment(course_id: int, body: AssignmentSpec) -> Created:
    """Make an assignment, published or as a draft."""
    return Created(id=assignments.create(site(), actor(), course_id, body))


@_operation("POST", "/assignments/<id:assignment_id>/publish")
def publish_assignment(assignment_id: int) -> Created:
    """Publish a draft."""
    assignments.publish(site(), actor(), assignment_id)
    return Created(id=assignment_id)


@_operation("GET", "/assignments/<id:assignment_id>/instances")
def list_instances(assignment_id: int, paging: Paging) -> Page[InstanceItem]:
    """The class's instances, with their keys; or as a student, your own."""
    found = work.listing(site(), actor(), assignment_id, paging.after, paging.limit + 1)
    return _page(map(InstanceItem.of, found), paging)


@_operation("GET", "/instances/<id:instance_id>")
def get_instance(instance_id: int) -> InstanceDetail:
    """One instance, with its statement and figure."""
    shown = work.get(site(), actor(), instance_id)
    blank = dict.fromkeys(("statement", "figure", "description"))
    return InstanceDetail.of(
        shown,
        attempts_left={name: part.attempts_left for name, part in shown.standing.parts.items()},
        **(shown.question.model_dump() if shown.question else blank),
    )


@_operation("POST", "/instances/<id:instance_id>/submissions", 201)
def submit(instance_id: int, body: Answers, idempotency_key: str | None) -> SubmissionItem:
    """Answer any of an instance's parts, as its student or for a student of yours."""
    receipt = submissions.submit(site(), actor(), instance_id, body, idempotency_key)
    return SubmissionItem.of(receipt)


@_operation("GET", "/instances/<id:instance_id>/submissions")
def list_submissions(instance_id: int, paging: Paging) -> Page[SubmissionItem]:
    """An instance's submissions, oldest first."""
    return _page(map(SubmissionItem.of, work.get(site(), actor(), instance_id).receipts), paging)


@_operation("GET", "/courses/<id:course_id>/gradebook.csv")
def export_gradebook(course_id: int) -> Response:
    """The gradebook: a header, and a row a student."""
    return download(gradebook.export(site(), actor(), course_id), f"gradebook-{course_id}.csv")
