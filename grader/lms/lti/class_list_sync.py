"""Asking for a context's class list and columns, and bringing a whole class list into a course."""

from datetime import datetime, timedelta

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.courses import access
from grader.errors import ConflictError
from grader.lms.lti import lms_members, student_matching
from grader.lms.lti.messages import Person, highest
from grader.site import Site
from grader.store import jobs
from grader.store.tables import Job, User, now
from grader.store.tables.lti import Context, Member

SYNC = "sync-class-list"
FIND_COLUMNS = "find-columns"
STALE_AFTER = timedelta(hours=6)
# A new link's column exists only once the instructor has saved the LMS's own form.
AFTER_LINKING = timedelta(minutes=5)


def is_running(session: Session, context_id: int) -> bool:
    running = exists().where(Job.kind == SYNC, Job.target_id == context_id, Job.status == "open")
    return bool(session.scalar(select(running)))


def ask_for_columns(session: Session, context: Context, delay: timedelta = timedelta()) -> None:
    if context.lineitems_url:
        jobs.add(session, FIND_COLUMNS, [context.id], at=now() + delay)


def _ask(session: Session, context: Context) -> None:
    """The caller holds the course's lock, so a context has one sync at a time."""
    context.asked_at = now()
    ask_for_columns(session, context)
    if context.members_url and not is_running(session, context.id):
        context.progress = context.sync_error = None
        jobs.add(session, SYNC, [context.id])


def ask_if_stale(session: Session, context: Context) -> None:
    offered = context.members_url or context.lineitems_url
    if offered and (context.asked_at is None or context.asked_at < now() - STALE_AFTER):
        _ask(session, context)


def ask(site: Site, actor: User, course_id: int) -> int:
    """Sync a course with each of its contexts that offers a class list. Returns how many do."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        contexts = session.scalars(select(Context).where(Context.course_id == course_id)).all()
        if not (offering := sum(bool(context.members_url) for context in contexts)):
            raise ConflictError(
                "No LMS has offered this course its class list. Allow Names and Roles in the "
                "LMS's settings for this tool, and open a link from there again."
            )
        for context in contexts:
            _ask(session, context)
        return offering


def give_up(session: Session, job: Job, reason: str) -> None:
    """The pages that were read would be out of date by any later try."""
    if context := session.get(Context, job.target_id):
        context.sync_error, context.progress = reason, None


def _once_each(listed: list[Person]) -> dict[str, Person]:
    """Someone in two sections may be listed twice, and be active in only one."""
    found: dict[str, Person] = {}
    for person in listed:
        rival = found.setdefault(person.user_id, person)
        if highest([rival.role, person.role]) != rival.role:
            found[person.user_id] = person
    return found


def apply(session: Session, context: Context, listed: list[Person], began: datetime) -> None:
    """Take a whole class list, fetched since `began`. The caller holds the course's lock.

    Staff get no account from it, since most have one: they join when they first launch.
    """
    course_id, told = context.course_id, _once_each(listed)
    ours = lms_members.members(session, course_id, Member.context_id == context.id)
    members = {member.identity.subject: member for member in ours}
    active = [subject for subject, person in told.items() if person.role != roles.DROPPED]
    for subject, identity in lms_members.identities(
        session, context.platform.issuer, active
    ).items():
        if subject not in members:
            members[subject] = Member(context_id=context.id, identity=identity, role=roles.DROPPED)
            session.add(members[subject])
    for subject, member in members.items():
        if member.launched_at and member.launched_at > began:  # The launch is the later word.
            continue
        if subject in told:
            lms_members.note(session, member, told[subject])
        else:
            member.role = roles.DROPPED
    session.flush()
    waiting = student_matching.admit(
        session, course_id, {members[subject].id for subject in active}
    )
    counts = lms_members.settle(session, course_id)
    lms_members.send_scores(session, course_id)
    report = f"{counts['added']} added, {counts[roles.DROPPED]} dropped"
    context.sync_report = report + (f", {waiting} to be matched" if waiting else "")
    context.synced_at, context.sync_error, context.progress = now(), None, None
