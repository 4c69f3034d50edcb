"""Takes a verified launch to an account, a course and a page."""

from dataclasses import dataclass

from sqlalchemy import select, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.accounts.users import signing_in_as
from grader.assignments.copying import CopySpec, copy
from grader.courses import access, audit
from grader.courses.courses import CourseSpec, create, mine
from grader.errors import ConflictError, ForbiddenError, InvalidError
from grader.grading.submissions import has_work
from grader.lms.lti import activity_links, class_list_sync, launches, lms_members, student_matching
from grader.lms.lti.launches import Visit
from grader.lms.lti.messages import COLUMNS_SCOPE, READ_COLUMNS_SCOPE, tidy
from grader.site import Site
from grader.store.tables import Assignment, Course, User, now
from grader.store.tables.lti import Context, Identity, Launch, Link, Member


@dataclass(frozen=True)
class Place:
    """Where a launch leads. If there is a `link` but no `assignment`, staff must choose one."""

    course_access: access.CourseAccess
    link: Link | None
    assignment: Assignment | None
    pending_matches: int


@dataclass(frozen=True)
class Choices:
    """An instructor's courses. `original` is the one that the launch's link was made for."""

    taught: list[Course]
    original: Course | None


def _linked_context(session: Session, visit: Visit) -> Context | None:
    """Return the linked LMS course. If there is none, only an instructor may go on, to link it."""
    context = visit.context(session)
    if context is None and visit.message.person.role != roles.INSTRUCTOR:
        raise ConflictError(
            "This LMS course is not set up here yet. An instructor has to open the link first."
        )
    return context


def may_have_account(site: Site, visit: Visit) -> bool | None:
    """Whether a new LMS user seems to have an account here already. None if they are not new."""
    person = visit.message.person
    with site.db.read() as session:
        context = _linked_context(session, visit)
        query = select(Identity).filter_by(issuer=visit.platform.issuer, subject=person.user_id)
        identity = session.scalar(query)
        user = identity.user if identity else None
        if identity and user and (identity.proof or user.sign_in_name):
            return None
        if context is None or person.role != roles.STUDENT:
            return True
        if person.email and signing_in_as(session, person.email):
            return True
        unmatched = user is None or student_matching.was_unmatched(session, user)
        return unmatched and bool(student_matching.unknown(session, context.course_id))


def _update_course(session: Session, visit: Visit, context: Context, identity: Identity) -> None:
    """Update the course and its members from what the launch says."""
    message, user = visit.message, lms_members.give_account(session, identity)
    context.title = message.title
    context.product = tidy(message.product.get("product_family_code")) or context.product
    if message.members and (url := message.members.context_memberships_url):
        context.asked_at = context.asked_at if context.members_url else None
        context.members_url = url
    readable = {COLUMNS_SCOPE, READ_COLUMNS_SCOPE}
    if message.grades and readable & set(message.grades.scope):
        context.lineitems_url = message.grades.lineitems or context.lineitems_url
    query = select(Member).where(Member.context_id == context.id, Member.identity_id == identity.id)
    member = session.scalar(query) or Member(context_id=context.id, identity=identity)
    changed = (member.role, bool(member.launched_at)) != (message.person.role, True)
    lms_members.update_member(session, member, message.person)
    member.launched_at = now()
    session.add(member)
    session.flush()
    lms_members.update_enrolments(session, context.course_id, user.id)
    if changed and has_work(session, user.id):
        lms_members.send_scores(session, context.course_id)
    if link := message.activity:
        activity_links.save(
            session, context, link.id, link.title, message.assignment_id, message.lineitem
        )
    class_list_sync.ask_if_stale(session, context)


def _require_unshared(
    session: Session, identity: Identity, user: User, context: Context | None
) -> None:
    """Refuse an account that a classmate uses: both would be graded on the same work."""
    theirs = Member.context_id.in_(select(Member.context_id).filter_by(identity_id=identity.id))
    others = select(Member.id).join(Identity).where(Identity.user_id == user.id)
    others = others.where(Identity.id != identity.id, Member.role != roles.DROPPED)
    if session.scalar(others.where(theirs | (Member.context_id == (context.id if context else 0)))):
        raise InvalidError(
            "That account is already someone else's in your LMS course. If it is yours, tell "
            "your instructor."
        )


def _enter(session: Session, visit: Visit, proven: User | None) -> User:
    issuer, person = visit.platform.issuer, visit.message.person
    locked = set()
    if proven:
        locked = lms_members.courses_of(
            session, Identity.issuer == issuer, Identity.subject == person.user_id
        )
    if context := _linked_context(session, visit):
        locked.add(context.course_id)
    lms_members.lock(session, locked)
    session.expire_all()  # It may have changed while we waited for the lock.
    context = _linked_context(session, visit)
    identity = lms_members.identities(session, issuer, [person.user_id])[person.user_id]
    if proven:
        if identity.proof or (identity.user_id and has_work(session, identity.user_id)):
            raise ConflictError("Your LMS account has an account here already.")
        _require_unshared(session, identity, proven, context)
        identity.proof = "password"
        for course_id in lms_members.move(session, identity, session.get_one(User, proven.id)):
            lms_members.update_enrolments(session, course_id, proven.id)
            lms_members.send_scores(session, course_id)
    user, identity.proof = lms_members.give_account(session, identity), identity.proof or "launch"
    session.flush()
    use_up = update(Launch).where(Launch.id == visit.id, Launch.user_id.is_(None))
    if session.scalar(use_up.values(user_id=user.id).returning(Launch.id)) is None:
        raise launches.already_used()
    if person.role == roles.INSTRUCTOR and not user.is_instructor:
        lms_members.make_instructor(session, identity, person.details()["email"])
    if context:
        _update_course(session, visit, context, identity)
    return user


def enter(site: Site, visit: Visit, proven: User | None = None) -> User:
    """Use up a launch and return its user. `proven` is an account whose password they just gave."""
    try:
        with site.db.write() as session:
            return _enter(session, visit, proven)
    except IntegrityError:  # Their launch in another window created the same rows first.
        with site.db.write() as session:
            return _enter(session, visit, proven)


def choices(site: Site, actor: User, visit: Visit) -> Choices:
    taught = [each.course for each in mine(site, actor) if each.teaches]
    with site.db.read() as session:
        named = session.get(Assignment, visit.message.assignment_id or 0)
    return Choices(taught, next((c for c in taught if named and c.id == named.course_id), None))


def _already_linked() -> ConflictError:
    return ConflictError(f"This LMS course has been linked meanwhile. {launches.OPEN_AGAIN}")


def link_course(
    site: Site, actor: User, visit: Visit, course: int | CourseSpec | tuple[int, CopySpec]
) -> None:
    """Link the launch's LMS course to an existing course, a new course or a copy of a course."""
    visit.require_user(actor)
    if visit.message.person.role != roles.INSTRUCTOR:
        raise ForbiddenError("Only an instructor of the LMS course may link it.")
    with site.db.read() as session:
        if visit.context(session):
            raise _already_linked()
    if isinstance(course, CourseSpec):
        course = create(site, actor, course).id
    elif isinstance(course, tuple):
        course = copy(site, actor, *course)
    message = visit.message
    context = Context(
        platform_id=visit.platform.id,
        deployment=message.deployment,
        key=message.course.id,
        course_id=course,
        title=message.title,
    )
    with site.db.write(if_duplicate=_already_linked()) as session:
        taught = access.taught_course(session, actor, course, lock=True)
        session.add(context)
        known = lms_members.identities(session, visit.platform.issuer, [message.sub])
        _update_course(session, visit, context, known[message.sub])
        detail = f"linked to {context.title} of {visit.platform.name}"
        audit.record(session, actor.id, taught, "link", detail)


def place(site: Site, actor: User, visit: Visit) -> Place | None:
    """Return where the launch leads, or None if its LMS course is not linked yet."""
    visit.require_user(actor)
    with site.db.read() as session:
        if not (context := _linked_context(session, visit)):
            return None
        course_access = access.course(session, actor, context.course_id)
        activity = visit.message.activity
        link = activity_links.find(session, context, activity.id) if activity else None
        assignment_id = link.assignment_id if link else visit.message.assignment_id
        assignment = session.get(Assignment, assignment_id or 0)
        if assignment and assignment.course_id != context.course_id:
            assignment = None
        teaches = course_access.teaches
        pending = student_matching.pending_matches(session, context.course_id) if teaches else []
        return Place(course_access, link, assignment, len(pending))
