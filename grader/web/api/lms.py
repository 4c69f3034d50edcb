"""A course's links to an LMS."""

from datetime import datetime
from typing import Any

from pydantic import BaseModel, Field

from grader.lms.lti import (
    class_list_sync,
    course_status,
    score_columns,
    student_matching,
    undo_match,
)
from grader.web.api.routing import operation
from grader.web.api.schemas import copied
from grader.web.context import actor, site


class LmsLink(BaseModel):
    id: int
    title: str | None
    assignment_id: int | None
    graded: bool = Field(description="Whether the LMS gives it a grade column.")
    error: str | None = Field(description="Why none of its scores can be sent just now.")
    scores: dict[str, int] = Field(description="How many students are in each state.")


class LmsCourse(BaseModel):
    id: int
    platform: str
    title: str
    syncing: bool
    synced_at: datetime | None
    sync_error: str | None
    links: list[LmsLink]


class LmsDoubt(BaseModel):
    member_id: int
    name: str
    email: str | None
    user_id: int | None = Field(description="The student on the class list whom they resemble.")
    by: str | None


class LmsMatch(BaseModel):
    member_id: int
    name: str
    email: str | None
    user_id: int = Field(description="The student on the class list whom they are matched to.")
    by: str = Field(json_schema_extra={"enum": ["instructor", "password"]})


class LmsStatus(BaseModel):
    courses: list[LmsCourse]
    to_match: list[LmsDoubt]
    matched: list[LmsMatch]


class LmsScore(BaseModel):
    link_id: int
    user_id: int
    name: str
    points: float | None
    possible: float
    state: str = Field(json_schema_extra={"enum": list(score_columns.STATES)})
    sent_at: datetime | None
    error: str | None


class LmsScores(BaseModel):
    scores: list[LmsScore]


class Sending(BaseModel):
    everything: bool = Field(default=False, description="Also those that were sent already.")


def _course(connection: course_status.Connection) -> LmsCourse:
    links = [
        copied(LmsLink, each.link, graded=bool(each.link.lineitem_url), scores=each.counts)
        for each in connection.activities
    ]
    context, platform = connection.context, connection.context.platform.name
    return copied(LmsCourse, context, platform=platform, syncing=connection.syncing, links=links)


def _match_fields(each: student_matching.PendingMatch | undo_match.Pair) -> dict[str, Any]:
    member, user_id = each.member, each.listed.user_id if each.listed else None
    who = {"member_id": member.id, "name": member.name, "email": member.email}
    return who | {"user_id": user_id, "by": each.by}


@operation("GET", "/courses/<id:course_id>/lms")
def get_lms(course_id: int) -> LmsStatus:
    """The LMS courses that a course is linked to, and who is matched or is yet to be."""
    found = course_status.of_course(site(), actor(), course_id)
    return LmsStatus(
        courses=list(map(_course, found.connections)),
        to_match=[LmsDoubt(**_match_fields(each)) for each in found.pending_matches],
        matched=[LmsMatch(**_match_fields(each)) for each in found.pairs],
    )


@operation("POST", "/courses/<id:course_id>/lms/sync", 202)
def sync_lms(course_id: int) -> LmsStatus:
    """Start a sync of the class list."""
    class_list_sync.ask(site(), actor(), course_id)
    return get_lms(course_id)


@operation("POST", "/courses/<id:course_id>/lms/matches")
def match_lms_students(course_id: int, body: student_matching.Matches) -> LmsStatus:
    """Match LMS students to students on the class list."""
    student_matching.decide(site(), actor(), course_id, body)
    return get_lms(course_id)


@operation("POST", "/courses/<id:course_id>/lms/matches/undo")
def undo_lms_match(course_id: int, body: undo_match.Mismatch) -> LmsStatus:
    """Undo a wrong match between an LMS student and a student on the class list."""
    undo_match.undo(site(), actor(), course_id, body)
    return get_lms(course_id)


@operation("GET", "/assignments/<id:assignment_id>/lms/scores")
def get_lms_scores(assignment_id: int) -> LmsScores:
    """Each student's points, and whether the LMS has them."""
    _, activities = course_status.of_assignment(site(), actor(), assignment_id)
    scores = [
        LmsScore(
            link_id=activity.link.id,
            user_id=cell.student.user_id,
            name=cell.student.name,
            points=cell.points,
            possible=cell.possible,
            state=cell.state,
            sent_at=cell.score.stamp if cell.score and cell.state == "sent" else None,
            error=cell.score.error if cell.score else None,
        )
        for activity in activities
        for cell in activity.cells
    ]
    return LmsScores(scores=scores)


@operation("POST", "/assignments/<id:assignment_id>/lms/scores", 202)
def send_lms_scores(assignment_id: int, body: Sending) -> LmsScores:
    """Send again the scores that failed or are waiting."""
    course_status.send_again(site(), actor(), assignment_id, everything=body.everything)
    return get_lms_scores(assignment_id)
