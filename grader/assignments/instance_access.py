"""Who may see an instance, and when: its student once the assignment opens, and the staff."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Text, and_, bindparam, cast, select
from sqlalchemy.orm import Session, joinedload, load_only, raiseload

from grader.accounts.roles import DROPPED
from grader.assignments import student_settings
from grader.assignments.student_settings import StudentSettings
from grader.courses import access
from grader.errors import ConflictError
from grader.store.tables import Content, Course, Enrolment, Instance, User, now
from grader.store.tables.assignments import Assignment, Extension, Problem


@dataclass(frozen=True)
class InstanceAccess(access.RoleChecks):
    """`parts` is JSON text that includes the keys. `assignment.problems` is not loaded."""

    instance: Instance
    problem: Problem
    assignment: Assignment
    settings: StudentSettings
    parts: str | None
    role: str


def require_shown(settings: StudentSettings, time: datetime) -> None:
    """Refuse a student until the assignment has opened and they have started any sitting."""
    if not settings.is_open_yet(time):
        raise ConflictError("This assignment has not opened yet.")
    if settings.awaits_start(time):
        raise ConflictError("This is a timed sitting, and it has not been started.")


# One statement, so that an instance's revision and the data that it covers are read together.
_INSTANCE = (
    select(Instance, Problem, Assignment, Extension, cast(Content.parts, Text), Enrolment.role)
    .join(Problem, Instance.problem_id == Problem.id)
    .join(Assignment, Problem.assignment_id == Assignment.id)
    .join(
        Enrolment,
        and_(Enrolment.course_id == Assignment.course_id, Enrolment.user_id == bindparam("actor")),
    )
    .outerjoin(
        Extension,
        and_(Extension.assignment_id == Assignment.id, Extension.user_id == Instance.user_id),
    )
    .outerjoin(Content, Content.id == Instance.id)
    .where(Instance.id == bindparam("id"), Enrolment.role != DROPPED)
    .options(raiseload(Assignment.problems))
)
# Marking loads few columns: with many threads, each column costs a wait for Python's global lock.
_TO_MARK = _INSTANCE.options(
    load_only(
        *(Instance.user_id, Instance.status, Instance.own_check, Instance.retired),
        *(Instance.carried, Instance.kept, Instance.help_used, Instance.override),
        *(Instance.revision, Instance.answered_at, Instance.revealed),
    ),
    load_only(Problem.type, Problem.file_version, Problem.tolerances),
    joinedload(Assignment.course).load_only(Course.timezone, Course.decimal_mark),
)


def instance(
    session: Session, actor: User, instance_id: int, time: datetime, *, to_mark: bool = False
) -> InstanceAccess:
    """The actor's or their student's instance. `to_mark` loads only what marking needs."""
    query = _TO_MARK if to_mark else _INSTANCE
    row = session.execute(query, {"id": instance_id, "actor": actor.id}).one_or_none()
    if row is None:
        raise access.missing("problem")
    found, problem, assignment, extension, parts, role = row
    settings = student_settings.of(assignment, extension)
    viewer = InstanceAccess(found, problem, assignment, settings, parts, role)
    if not viewer.staff:
        if found.user_id != actor.id:
            raise access.missing("problem")
        require_shown(settings, time)
    return viewer


def locked(session: Session, actor: User, instance_id: int) -> InstanceAccess:
    """Lock the course and read the instance again, since settings may change during the wait."""
    viewer = instance(session, actor, instance_id, now())
    access.lock_course(session, viewer.assignment.course_id)
    session.expunge_all()
    return instance(session, actor, instance_id, now())
