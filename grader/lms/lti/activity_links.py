"""Records which assignment each LMS activity opens, and which column receives its scores."""

from sqlalchemy import delete, exists, select, update
from sqlalchemy.orm import Session

from grader.courses import access, audit
from grader.errors import NotFoundError
from grader.grading import passback
from grader.site import Site
from grader.store.tables import Assignment, User, now
from grader.store.tables.lti import Context, Link, Score

# A column's resource ID is this prefix and then the ID of the assignment that it was made for.
RESOURCE_PREFIX = "assignment-"


def find(session: Session, context: Context, key: str) -> Link | None:
    return session.scalar(select(Link).where(Link.context_id == context.id, Link.key == key))


def _target_id(session: Session, course_id: int, named_id: int | None, link: Link) -> int | None:
    """Choose the link's assignment. A copied LMS course names the originals, so match by title."""
    original = session.get(Assignment, named_id) if named_id else None
    if original and original.course_id == course_id and original.id != link.named:
        return original.id
    if link.assignment_id or not original:
        return link.assignment_id
    query = select(Assignment.id).where(
        Assignment.course_id == course_id, Assignment.title == original.title
    )
    same_title = session.scalars(query).all()
    return same_title[0] if len(same_title) == 1 else None


def update_passback(session: Session, course_id: int) -> None:
    """Turn passback on for the course's assignments that have a column, and off for the rest."""
    has_column = exists().where(Link.assignment_id == Assignment.id, Link.lineitem_url.is_not(None))
    session.execute(
        update(Assignment)
        .where(Assignment.course_id == course_id, Assignment.passback != has_column)
        .values(passback=has_column)
        .execution_options(synchronize_session=False)
    )


def _set_target(
    session: Session, link: Link, course_id: int, assignment_id: int | None, lineitem: str | None
) -> None:
    if (link.assignment_id, link.lineitem_url) == (assignment_id, lineitem):
        return
    column_changed = link.lineitem_url != lineitem
    link.assignment_id, link.lineitem_url, link.changed_at = assignment_id, lineitem, now()
    session.flush()
    if column_changed:
        scores = update(Score).where(Score.link_id == link.id)
        session.execute(scores.values(status="waiting", answered_at=None))
    update_passback(session, course_id)
    passback.queue_links(session, Link.id == link.id)


def save(
    session: Session,
    context: Context,
    key: str,
    title: str | None,
    named_id: int | None,
    lineitem: str | None,
) -> None:
    """Store what the LMS says about an activity. The caller must hold the course's lock."""
    link = find(session, context, key)
    if link is None and not (named_id or lineitem):  # It links to the whole course.
        return
    session.add(link := link or Link(context_id=context.id, key=key))
    with session.no_autoflush:
        assignment_id = _target_id(session, context.course_id, named_id, link)
    link.title, link.named = title or link.title, named_id or link.named
    _set_target(session, link, context.course_id, assignment_id, lineitem or link.lineitem_url)


def _get_link(session: Session, course_id: int, link_id: int) -> Link:
    query = select(Link).join(Context).where(Link.id == link_id, Context.course_id == course_id)
    if found := session.scalar(query):
        return found
    raise NotFoundError("This course has no such LMS link.")


def _described(link: Link) -> str:
    return f"the LMS's link {link.title}" if link.title else "an untitled link in the LMS"


def choose(site: Site, actor: User, course_id: int, link_id: int, assignment_id: int) -> None:
    """Make an activity open that assignment and receive its scores."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        link = _get_link(session, course_id, link_id)
        assignment = access.taught_assignment(session, actor, assignment_id)
        if assignment.course_id != course_id:
            raise NotFoundError("This course has no such assignment.")
        if link.assignment_id != assignment_id:
            detail = f"now opened by {_described(link)}, which gets its scores"
            audit.record(session, actor.id, assignment, "link", detail)
        _set_target(session, link, course_id, assignment_id, link.lineitem_url)


def forget(site: Site, actor: User, course_id: int, link_id: int) -> None:
    """Delete a link. If the LMS still has the activity, the link returns when it is opened."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        link = _get_link(session, course_id, link_id)
        detail = f"Forgot {_described(link)}, which gets no more scores."
        audit.record(session, actor.id, course, "link", detail)
        session.execute(delete(Link).where(Link.id == link.id))
        update_passback(session, course_id)
