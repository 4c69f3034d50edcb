"""Class lists."""

from typing import Annotated

from pydantic import BaseModel, Field

from grader.courses.courses import get_taught
from grader.enrolment import class_list_file, class_list_import
from grader.enrolment.class_list_plan import Change
from grader.lms.lti import course_status
from grader.store.tables import Enrolment
from grader.web import uploads
from grader.web.api.routing import operation
from grader.web.api.schemas import copied
from grader.web.context import actor, site


class RosterQuery(class_list_file.Layout, extra="ignore"):
    drop: bool = Field(default=False, description="Drop the students who are not on the list.")


class RosterImport(RosterQuery):
    previewed: Annotated[str, Field(max_length=100)] | None = Field(
        default=None, description="A preview's `fingerprint`: do what it showed, or nothing."
    )


class RosterCounts(BaseModel):
    added: int
    updated: int
    unchanged: int
    dropped: int = Field(default=0, description="Only with `drop`.")
    notes: list[str] = Field(default=[], description="Only if there is a warning.")


class RosterDifference(BaseModel):
    before: str | None
    after: str | None


class RosterStudent(BaseModel):
    given: str | None
    family: str | None
    email: str | None
    username: str | None
    student_id: str | None
    section: str | None


class RosterRow(RosterStudent):
    line: int
    changes: dict[str, RosterDifference]


class RosterReading(BaseModel):
    encoding: str | None
    separator: str | None
    sheet: str | None
    sheets: list[str]
    header: int
    headings: list[str]
    columns: str


class RosterPreview(BaseModel):
    added: list[RosterRow]
    updated: list[RosterRow]
    unchanged: int
    absent: list[RosterStudent]
    dropped: list[RosterStudent]
    notes: list[str]
    reading: RosterReading
    fingerprint: str


def _row(change: Change) -> RosterRow:
    changes = {
        name: RosterDifference(before=old, after=new) for name, old, new in change.differences
    }
    return RosterRow(**vars(change.person), changes=changes)


def _student(member: Enrolment) -> RosterStudent:
    return copied(RosterStudent, member, email=member.user.email, username=member.user.username)


def _lms_warnings(course_id: int, added: int) -> list[str]:
    warning = (
        "This course is linked to an LMS, which has its own class list. If you add a student who "
        "already came from the LMS, they will be in the course twice until you match them."
    )
    return [warning] if added and course_status.is_linked(site(), actor(), course_id) else []


@operation("POST", "/courses/<id:course_id>/roster/preview")
def preview_roster(course_id: int, body: bytes, query: RosterQuery) -> RosterPreview:
    """Who a class list would add, change and drop. Nothing is written."""
    get_taught(site(), actor(), course_id)
    table = class_list_file.read_table(uploads.sent(body), query)
    plan = class_list_import.preview(
        site(), actor(), course_id, class_list_file.students(table), drop=query.drop
    )
    encoding = table.source.encoding if table.source else None
    columns = ",".join(table.meanings).rstrip(",")
    return RosterPreview(
        added=[_row(each) for each in plan.added],
        updated=[_row(each) for each in plan.updated],
        unchanged=len(plan.unchanged),
        absent=[_student(each) for each in plan.absent],
        dropped=[_student(each) for each in plan.dropped],
        notes=table.warnings + table.notes + _lms_warnings(course_id, len(plan.added)) + plan.notes,
        reading=copied(RosterReading, table, encoding=encoding, columns=columns),
        fingerprint=plan.fingerprint,
    )


@operation("POST", "/courses/<id:course_id>/roster")
def import_roster(course_id: int, body: bytes, query: RosterImport) -> RosterCounts:
    """Add the students of a class list, sent as the file's bytes."""
    get_taught(site(), actor(), course_id)
    previewed = query.previewed
    table = class_list_file.read_table(uploads.sent(body), query, strict=not previewed)
    people = class_list_file.students(table)
    done = class_list_import.enrol(
        site(), actor(), course_id, people, drop=query.drop, previewed=previewed
    )
    counts = RosterCounts(added=done.added, updated=done.updated, unchanged=done.unchanged)
    if query.drop:
        counts.dropped = done.dropped
    if notes := table.notes + _lms_warnings(course_id, done.added):
        counts.notes = notes
    return counts
