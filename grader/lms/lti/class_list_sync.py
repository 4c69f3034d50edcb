"""Queues the jobs that fetch an LMS course's class list and columns, and applies the class list."""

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
# A new link has no column until the instructor saves the form in the LMS.
DELAY_AFTER_LINKING = timedelta(minutes=5)


def is_running(session: Session, context_id: int) -> bool:
    running = exists().where(Job.kind == SYNC, Job.target_id == context_id, Job.status == "open")
    return bool(session.scalar(select(running)))


def ask_for_columns(session: Session, context: Context, delay: timedelta = timedelta()) -> None:
    if context.lineitems_url:
        jobs.add(session, FIND_COLUMNS, [context.id], at=now() + delay)


def _queue_jobs(session: Session, context: Context) -> None:
    """Queue the jobs. The caller must hold the course's lock, so that only one sync runs."""
    context.asked_at = now()
    ask_for_columns(session, context)
    if context.members_url and not is_running(session, context.id):
        context.progress = context.sync_error = None
        jobs.add(session, SYNC, [context.id])


def ask_if_stale(session: Session, context: Context) -> None:
    offered = context.members_url or context.lineitems_url
    if offered and (context.asked_at is None or context.asked_at < now() - STALE_AFTER):
        _queue_jobs(session, context)


def ask(site: Site, actor: User, course_id: int) -> int:
    """Start a sync with each linked LMS course that shares its class list. Return how many do."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        contexts = session.scalars(select(Context).where(Context.course_id == course_id)).all()
        if not (sharing := sum(bool(context.members_url) for context in contexts)):
            raise ConflictError(
                "No LMS shares its class list with this course. Allow Names and Roles in the "
                "LMS's settings for this tool, and open a link from there again."
            )
        for context in contexts:
            _queue_jobs(session, context)
        return sharing


def give_up(session: Session, job: Job, reason: str) -> None:
    """Record the failure, and discard the pages read so far: they would be out of date later."""
    if context := session.get(Context, job.target_id):
        context.sync_error, context.progress = reason, None


def _without_duplicates(listed: list[Person]) -> dict[str, Person]:
    """Keep each person's highest role. Someone in two sections may be active in only one."""
    found: dict[str, Person] = {}
    for person in listed:
        earlier = found.setdefault(person.user_id, person)
        if highest([earlier.role, person.role]) != earlier.role:
            found[person.user_id] = person
    return found


def apply(session: Session, context: Context, listed: list[Person], began: datetime) -> None:
    """Apply a whole class list whose fetch started at `began`. The caller holds the course's lock.

    It creates no accounts for staff, because most have one. They join at their first launch.
    """
    course_id, people = context.course_id, _without_duplicates(listed)
    stored = lms_members.members(session, course_id, Member.context_id == context.id)
    members = {member.identity.subject: member for member in stored}
    active = [subject for subject, person in people.items() if person.role != roles.DROPPED]
    identities = lms_members.identities(session, context.platform.issuer, active)
    for subject, identity in identities.items():
        if subject not in members:
            members[subject] = Member(context_id=context.id, identity=identity, role=roles.DROPPED)
            session.add(members[subject])
    for subject, member in members.items():
        if member.launched_at and member.launched_at > began:  # The launch is more recent.
            continue
        if subject in people:
            lms_members.update_member(session, member, people[subject])
        else:
            member.role = roles.DROPPED
    session.flush()
    waiting = student_matching.admit(session, course_id, {members[each].id for each in active})
    counts = lms_members.update_enrolments(session, course_id)
    lms_members.send_scores(session, course_id)
    report = f"{counts['added']} added, {counts[roles.DROPPED]} dropped"
    context.sync_report = report + (f", {waiting} to be matched" if waiting else "")
    context.synced_at, context.sync_error, context.progress = now(), None, None
