"""Which assignment an activity in the platform opens, and which column takes its scores."""

from sqlalchemy import delete, exists, select, update
from sqlalchemy.orm import Session

from grader.courses import access
from grader.errors import NotFoundError
from grader.grading import passback
from grader.site import Site
from grader.store.tables import Assignment, User, now
from grader.store.tables.lti import Context, Link, Score

# How a column says which assignment it was made for: this, and then the id.
RESOURCE = "assignment-"


def find(session: Session, context: Context, key: str) -> Link | None:
    return session.scalar(select(Link).where(Link.context_id == context.id, Link.key == key))


def _meant(session: Session, course_id: int, named: int | None, link: Link) -> int | None:
    """A course that was copied in the LMS names the original's assignments: go by their titles."""
    original = session.get(Assignment, named) if named else None
    if original and original.course_id == course_id and original.id != link.named:
        return original.id
    if link.assignment_id or not original:
        return link.assignment_id
    query = select(Assignment.id).where(
        Assignment.course_id == course_id, Assignment.title == original.title
    )
    alike = session.scalars(query).all()
    return alike[0] if len(alike) == 1 else None


def flag(session: Session, course_id: int) -> None:
    """Mark the course's assignments whose scores a column wants, and no others."""
    wanted = exists().where(Link.assignment_id == Assignment.id, Link.lineitem_url.is_not(None))
    session.execute(
        update(Assignment)
        .where(Assignment.course_id == course_id, Assignment.passback != wanted)
        .values(passback=wanted)
        .execution_options(synchronize_session=False)
    )


def _point(
    session: Session, link: Link, course_id: int, assignment_id: int | None, lineitem: str | None
) -> None:
    if (link.assignment_id, link.lineitem_url) == (assignment_id, lineitem):
        return
    moved = link.lineitem_url != lineitem
    link.assignment_id, link.lineitem_url, link.changed_at = assignment_id, lineitem, now()
    session.flush()
    if moved:
        told = update(Score).where(Score.link_id == link.id)
        session.execute(told.values(status="waiting", answered_at=None))
    flag(session, course_id)
    passback.queue_links(session, Link.id == link.id)


def note(
    session: Session,
    context: Context,
    key: str,
    title: str | None,
    named: int | None,
    lineitem: str | None,
) -> None:
    """Keep what the platform says of an activity. The caller holds the course's lock."""
    link = find(session, context, key)
    if link is None and not (named or lineitem):  # It leads to the course as a whole.
        return
    session.add(link := link or Link(context_id=context.id, key=key))
    with session.no_autoflush:
        meant = _meant(session, context.course_id, named, link)
    link.title, link.named = title or link.title, named or link.named
    _point(session, link, context.course_id, meant, lineitem or link.lineitem_url)


def _own(session: Session, course_id: int, link_id: int) -> Link:
    query = select(Link).join(Context).where(Link.id == link_id, Context.course_id == course_id)
    if found := session.scalar(query):
        return found
    raise NotFoundError("This course has no such link from an LMS.")


def choose(site: Site, actor: User, course_id: int, link_id: int, assignment_id: int) -> None:
    """Have an activity open that assignment, and take its scores."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        link = _own(session, course_id, link_id)
        if access.taught_assignment(session, actor, assignment_id).course_id != course_id:
            raise NotFoundError("This course has no such assignment.")
        _point(session, link, course_id, assignment_id, link.lineitem_url)


def forget(site: Site, actor: User, course_id: int, link_id: int) -> None:
    """For an activity that the LMS no longer has. One that it still has returns when opened."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        session.execute(delete(Link).where(Link.id == _own(session, course_id, link_id).id))
        flag(session, course_id)
