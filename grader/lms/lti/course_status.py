"""A course's links to an LMS: what an instructor sees, and the actions that they can take."""

from collections import Counter
from dataclasses import dataclass

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import Session

from grader.courses import access, audit, members
from grader.errors import ConflictError, NotFoundError
from grader.grading import passback
from grader.lms.lti import activity_links, class_list_sync, student_matching, undo_match
from grader.lms.lti.score_columns import STATES, Cell, cells
from grader.site import Site
from grader.store.tables import Assignment, Course, Enrolment, User
from grader.store.tables.lti import Context, Link, Member, Platform, Score


@dataclass(frozen=True)
class Activity:
    link: Link
    assignment: Assignment | None
    cells: list[Cell]

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(cell.state for cell in self.cells)
        return {state: counted[state] for state in STATES}


@dataclass(frozen=True)
class Connection:
    context: Context
    syncing: bool
    activities: list[Activity]


@dataclass(frozen=True)
class Overview:
    """`unknown` are our students whom no LMS knows. They may be among the `lms_only` members."""

    course: Course
    platforms: list[str]
    connections: list[Connection]
    assignments: list[Assignment]
    pending_matches: list[student_matching.PendingMatch]
    unknown: list[Enrolment]
    lms_only: list[Member]
    pairs: list[undo_match.Pair]


def _activities(session: Session, condition: ColumnElement[bool]) -> list[Activity]:
    links = session.scalars(select(Link).where(condition).order_by(Link.id)).all()
    return [
        Activity(link, session.get(Assignment, link.assignment_id or 0), cells(session, link))
        for link in links
    ]


def _connection(session: Session, context: Context) -> Connection:
    activities = _activities(session, Link.context_id == context.id)
    return Connection(context, class_list_sync.is_running(session, context.id), activities)


def of_course(site: Site, actor: User, course_id: int) -> Overview:
    with site.db.read() as session:
        course = access.taught_course(session, actor, course_id)
        query = select(Context).where(Context.course_id == course_id).order_by(Context.id)
        contexts = session.scalars(query).all()
        return Overview(
            course,
            sorted(session.scalars(select(Platform.name)), key=members.sort_key),
            [_connection(session, context) for context in contexts],
            access.assignments(session, course_id, drafts=True),
            student_matching.pending_matches(session, course_id),
            student_matching.unknown(session, course_id) if contexts else [],
            student_matching.lms_only(session, course_id),
            undo_match.pairs(session, course_id) if contexts else [],
        )


def is_linked(site: Site, actor: User, course_id: int) -> bool:
    with site.db.read() as session:
        access.taught_course(session, actor, course_id)
        return session.scalar(select(Context.id).filter_by(course_id=course_id)) is not None


def of_assignment(site: Site, actor: User, assignment_id: int) -> tuple[Assignment, list[Activity]]:
    with site.db.read() as session:
        assignment = access.taught_assignment(session, actor, assignment_id)
        return assignment, _activities(session, Link.assignment_id == assignment_id)


def send_again(site: Site, actor: User, assignment_id: int, *, everything: bool = False) -> None:
    """Send the failed and waiting scores at once. With `everything`, send all scores again."""
    with site.db.write() as session:
        assignment = access.taught_assignment(session, actor, assignment_id, lock=True)
        has_column = (Link.assignment_id == assignment_id) & Link.lineitem_url.is_not(None)
        reset = update(Link).where(has_column).values(retry_at=None, failures=0)
        if assignment.practice or not (link_ids := session.scalars(reset.returning(Link.id)).all()):
            raise ConflictError("No LMS takes the scores of this assignment.")
        resend = update(Score).where(Score.link_id.in_(link_ids)).values(status="waiting")
        session.execute(resend if everything else resend.where(Score.status == "failed"))
        passback.queue_links(session, has_column)
        if everything:  # This replaces any grade that was changed in the LMS.
            audit.record(session, actor.id, assignment, "link", "all scores sent to the LMS again")


def unlink(site: Site, actor: User, course_id: int, context_id: int) -> None:
    """Unlink an LMS course. People and work stay. An instructor's next launch can link it again."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        context = session.get(Context, context_id)
        if context is None or context.course_id != course_id:
            raise NotFoundError("This course is not linked to that LMS course.")
        detail = f"unlinked from {context.title} of {context.platform.name}"
        audit.record(session, actor.id, course, "link", detail)
        session.delete(context)
        session.flush()
        activity_links.update_passback(session, course_id)
