"""What an instructor sees of a course's links to platforms, and may do about them."""

from collections import Counter
from dataclasses import dataclass

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.courses import access, audit
from grader.errors import ConflictError, NotFoundError
from grader.grading import passback
from grader.lms.lti import (
    activity_links,
    class_list_sync,
    score_columns,
    student_matching,
    undo_match,
)
from grader.site import Site
from grader.store.tables import Assignment, Course, Enrolment, User
from grader.store.tables.lti import Context, Link, Member, Platform, Score


@dataclass(frozen=True)
class Activity:
    link: Link
    assignment: Assignment | None
    cells: list[score_columns.Cell]

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(cell.state for cell in self.cells)
        return {state: counted[state] for state in score_columns.STATES}


@dataclass(frozen=True)
class Connection:
    context: Context
    syncing: bool
    activities: list[Activity]


@dataclass(frozen=True)
class Overview:
    """`unknown` are the students whom no platform knows, and `unsettled` those they may be."""

    course: Course
    platforms: list[str]
    connections: list[Connection]
    assignments: list[Assignment]
    doubts: list[student_matching.Doubt]
    unknown: list[Enrolment]
    unsettled: list[Member]
    pairs: list[undo_match.Pair]


def _activity(session: Session, link: Link) -> Activity:
    assignment = session.get(Assignment, link.assignment_id or 0)
    return Activity(link, assignment, score_columns.cells(session, link))


def _connection(session: Session, context: Context) -> Connection:
    own = session.scalars(select(Link).where(Link.context_id == context.id).order_by(Link.id))
    activities = [_activity(session, link) for link in own.all()]
    return Connection(context, class_list_sync.is_running(session, context.id), activities)


def of_course(site: Site, actor: User, course_id: int) -> Overview:
    with site.db.read() as session:
        course = access.taught_course(session, actor, course_id)
        query = select(Context).where(Context.course_id == course_id).order_by(Context.id)
        contexts = session.scalars(query).all()
        return Overview(
            course,
            list(session.scalars(select(Platform.name).order_by(Platform.name))),
            [_connection(session, context) for context in contexts],
            access.assignments(session, access.course(session, actor, course_id)),
            student_matching.doubts(session, course_id),
            student_matching.unknown(session, course_id) if contexts else [],
            student_matching.unsettled(session, course_id),
            undo_match.pairs(session, course_id) if contexts else [],
        )


def is_linked(site: Site, actor: User, course_id: int) -> bool:
    with site.db.read() as session:
        access.taught_course(session, actor, course_id)
        return session.scalar(select(Context.id).filter_by(course_id=course_id)) is not None


def of_assignment(site: Site, actor: User, assignment_id: int) -> tuple[Assignment, list[Activity]]:
    with site.db.read() as session:
        assignment = access.taught_assignment(session, actor, assignment_id)
        own = session.scalars(
            select(Link).where(Link.assignment_id == assignment_id).order_by(Link.id)
        )
        return assignment, [_activity(session, link) for link in own.all()]


def send_again(site: Site, actor: User, assignment_id: int, *, everything: bool = False) -> None:
    """Send what has failed or is waiting, without further delay; or every score."""
    with site.db.write() as session:
        assignment = access.taught_assignment(session, actor, assignment_id, lock=True)
        ours = (Link.assignment_id == assignment_id) & Link.lineitem_url.is_not(None)
        wake = update(Link).where(ours).values(retry_at=None, failures=0)
        if assignment.practice or not (woken := session.scalars(wake.returning(Link.id)).all()):
            raise ConflictError("No LMS takes the scores of this assignment.")
        again = update(Score).where(Score.link_id.in_(woken)).values(status="waiting")
        session.execute(again if everything else again.where(Score.status == "failed"))
        passback.queue_links(session, ours)


def unlink(site: Site, actor: User, course_id: int, context_id: int) -> None:
    """People and work stay. The next launch by an instructor can link the context anew."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        context = session.get(Context, context_id)
        if context is None or context.course_id != course_id:
            raise NotFoundError("This course is not linked to that LMS course.")
        detail = f"unlinked from {context.title} of {context.platform.name}"
        audit.record(session, actor.id, course, "link", detail)
        session.delete(context)
        session.flush()
        activity_links.flag(session, course_id)
