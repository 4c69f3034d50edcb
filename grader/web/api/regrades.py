"""Regrades, and the audit trail."""

from datetime import datetime

from pydantic import BaseModel, Field

from grader.courses import audit
from grader.grading import regrade_views, regrades
from grader.grading.solve_again import Case
from grader.grading.specs import RegradeSpec
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Created, Page, Paging, copied
from grader.web.context import actor, site


class RegradeItem(BaseModel):
    id: int
    status: str = Field(
        json_schema_extra={"enum": ["checking", "checked", "applying", "applied", "replaced"]}
    )
    reason: str
    changes: list[str]
    done: int = Field(description="How many instances have been processed, of `total`.")
    total: int
    faults: dict[str, int] = Field(
        description="Why instances were left as they were, and how many."
    )


class MoveItem(BaseModel):
    user_id: int
    student: str
    before: float | None = Field(description="Points on the assignment.")
    after: float | None


class CaseItem(BaseModel):
    problem: int
    case: Case = Field(
        description="`same`: the question is the same, and is marked again. Otherwise it has "
        "changed. `new`: they had not begun, and get the new one. `answered`: their answers are "
        "right for the new one, and they get it. `kept`: they keep theirs. `offered`: they keep "
        "theirs, and may take the new one."
    )
    reason: str
    students: int


class RegradeDetail(RegradeItem):
    error: str | None = Field(description="Why its job has failed.")
    points: float = Field(description="What a student can earn once it is applied.")
    moves: list[MoveItem] = Field(
        description="Whose points change: as the dry run found, and once applied, as they did."
    )
    cases: list[CaseItem] = Field(description="What becomes of the questions solved again.")
    repeated_by: int | None = Field(description="The new dry run, if this one was out of date.")


class EventItem(BaseModel):
    id: int
    at: datetime
    by: str
    action: str
    assignment_id: int | None
    student: str | None
    detail: str


@operation("POST", "/assignments/<id:assignment_id>/regrades", 201)
def check_regrade(assignment_id: int, body: RegradeSpec) -> Created:
    """Start the dry run of a regrade. It changes nothing."""
    return Created(id=regrades.check(site(), actor(), assignment_id, body))


@operation("GET", "/assignments/<id:assignment_id>/regrades")
def list_regrades(assignment_id: int, paging: Paging) -> Page[RegradeItem]:
    """An assignment's regrades and dry runs."""
    found = regrade_views.of_assignment(site(), actor(), assignment_id)
    return page((copied(RegradeItem, each) for each in found), paging)


@operation("GET", "/assignments/<id:assignment_id>/regrades/<id:regrade_id>")
def get_regrade(assignment_id: int, regrade_id: int) -> RegradeDetail:
    """A regrade's progress, and whose points it changes."""
    report = regrade_views.report(site(), actor(), assignment_id, regrade_id)
    moves = [
        copied(MoveItem, move, user_id=move.student.user_id, student=move.student.user.login)
        for move in report.moves
    ]
    return copied(
        RegradeDetail,
        report.regrade,
        error=report.error,
        points=report.possible,
        moves=moves,
        cases=[copied(CaseItem, each) for each in report.cases],
        repeated_by=report.repeated_by,
    )


@operation("POST", "/assignments/<id:assignment_id>/regrades/<id:regrade_id>/apply")
def apply_regrade(assignment_id: int, regrade_id: int) -> RegradeDetail:
    """Apply a regrade whose dry run has finished. One that is out of date is started again."""
    regrades.apply(site(), actor(), assignment_id, regrade_id)
    return get_regrade(assignment_id, regrade_id)


@operation("GET", "/courses/<id:course_id>/audit")
def list_events(course_id: int, paging: Paging) -> Page[EventItem]:
    """The audit trail, oldest first."""
    events = audit.trail(site(), actor(), course_id, paging.limit + 1, after=paging.after)
    items = (
        copied(EventItem, each, by=each.actor.login, student=each.student and each.student.login)
        for each in events
    )
    return page(items, paging)
