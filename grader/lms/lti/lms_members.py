"""Updates a course's enrolments from its LMS members. Callers must hold the course's lock.

An account created here has no email and no username. The LMS's values are stored on the member
instead. There they cannot be used to sign in, and a class list cannot match them.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import Session, selectinload

from grader.accounts import roles
from grader.accounts.credentials import revoke
from grader.accounts.users import detach_from_lms, locked, new_user, revoke_all_access
from grader.assignments import instances
from grader.courses import access, audit
from grader.grading import passback
from grader.lms.lti.messages import Person, highest
from grader.store.tables import Course, Enrolment, User
from grader.store.tables.lti import Context, Identity, Link, Member, Score

_BATCH = 5000


def identities(session: Session, issuer: str, subjects: Collection[str]) -> dict[str, Identity]:
    """Lock and return the identities of those LMS users. New ones are added without an account."""
    found, wanted = dict[str, Identity](), sorted(subjects)
    for start in range(0, len(wanted), _BATCH):
        query = select(Identity).where(
            Identity.issuer == issuer, Identity.subject.in_(wanted[start : start + _BATCH])
        )
        query = query.order_by(Identity.subject).with_for_update(of=Identity, key_share=True)
        # A join would miss an account that was made while we waited for the lock.
        query = query.options(selectinload(Identity.user))
        rows = session.scalars(query.execution_options(populate_existing=True))
        found |= {each.subject: each for each in rows}
    for subject in wanted:
        if subject not in found:
            session.add(found.setdefault(subject, Identity(issuer=issuer, subject=subject)))
    session.flush()
    return found


def members(session: Session, course_id: int, *conditions: ColumnElement[bool]) -> list[Member]:
    """Return the members of all the LMS courses that are linked to a course."""
    query = select(Member).join(Context).join(Identity).where(Context.course_id == course_id)
    return list(session.scalars(query.where(*conditions).order_by(Member.id)))


def courses_of(session: Session, *conditions: ColumnElement[bool]) -> set[int]:
    """Return the IDs of the courses in which the matching identities are members."""
    query = select(Context.course_id).join(Member).join(Identity).where(*conditions)
    return set(session.scalars(query))


def update_member(session: Session, member: Member, person: Person) -> None:
    if member.id and member.role != person.role == roles.STUDENT:
        # Resend the scores: Moodle deletes them on leaving, and no LMS takes any until return.
        session.execute(update(Score).where(Score.member_id == member.id).values(status="waiting"))
    member.role = person.role
    for name, value in person.details().items():
        setattr(member, name, value or getattr(member, name))


def give_account(session: Session, identity: Identity) -> User:
    if identity.user is None:
        identity.user = new_user(None)
        session.add(identity.user)
    return identity.user


def secure_account(session: Session, identity: Identity, email: str | None) -> None:
    """Shut out anyone else who can open an account, before it gets more staff rights.

    An instructor may have used its set-password link and kept the password or a token. They may
    have listed it with their own email, or matched someone else to it. `email` is from the LMS.
    """
    user = give_account(session, identity)
    if user.is_instructor or user.is_admin:
        return
    session.flush()
    revoke(session, locked(session, user.id).id, "link")
    if identity.proof == "password":
        detach_from_lms(session, user.id, Identity.proof.is_distinct_from("password"))
        return
    user.email_amended |= user.email not in (None, email)  # If set, no reset is mailed.
    revoke_all_access(session, user, identity.id)


def make_instructor(session: Session, identity: Identity, email: str | None) -> None:
    """Make the account an instructor's, and remove every login except the LMS's `email`.

    Operators and colleagues trust an instructor's login, but a class list can hold any login.
    """
    secure_account(session, identity, email)
    user = give_account(session, identity)
    for login in ("email", "username", "chosen_login"):
        if getattr(user, login) != email:
            setattr(user, login, None)
    user.is_instructor = True


def _new_role(enrolment: Enrolment | None, memberships: list[Member], instructors: int) -> str:
    """Choose the role. The LMS cannot demote the last instructor, or staff it did not appoint."""
    lms_role = highest(member.role for member in memberships)
    if enrolment is None or enrolment.role not in roles.STAFF:
        return lms_role
    appointed = any(member.granted == enrolment.role for member in memberships)
    if appointed and (enrolment.role != roles.INSTRUCTOR or instructors > 1):
        return lms_role
    return highest([lms_role, enrolment.role])


def _copy_details(enrolment: Enrolment, member: Member, user: User, taken: set[str | None]) -> None:
    """Copy the member's name and student ID to the enrolment. Names from a class list stay."""
    if not (user.sign_in_name and (enrolment.given or enrolment.family)):
        named = member.given or member.family or user.sign_in_name
        enrolment.given, enrolment.family = member.given if named else member.name, member.family
    if not enrolment.student_id and member.student_id not in taken:
        enrolment.student_id = member.student_id
        taken.add(member.student_id)


def update_enrolments(session: Session, course_id: int, user_id: int | None = None) -> Counter[str]:
    """Enrol, drop and rename all members, or one user. Count the `added` and the `dropped`."""
    session.flush()
    in_course = Enrolment.course_id == course_id
    query = select(Enrolment).where(in_course)
    has_account: ColumnElement[bool] = Identity.user_id.is_not(None)
    if user_id:
        query, has_account = query.where(Enrolment.user_id == user_id), Identity.user_id == user_id
    enrolled = {each.user_id: each for each in session.scalars(query)}
    everyone = session.execute(select(Enrolment.role, Enrolment.student_id).where(in_course)).all()
    instructors = sum(role == roles.INSTRUCTOR for role, _ in everyone)
    taken = {student_id for role, student_id in everyone if role != roles.DROPPED}
    by_user = defaultdict(list)
    for member in members(session, course_id, has_account):
        by_user[give_account(session, member.identity)].append(member)
    counts = Counter[str]()
    for user, memberships in by_user.items():
        enrolment = enrolled.get(user.id)
        old_role = enrolment.role if enrolment else roles.DROPPED
        role = _new_role(enrolment, memberships, instructors)
        if role != old_role:
            if role in roles.STAFF:
                promoted = next(each for each in memberships if each.role == role)
                secure_account(session, promoted.identity, promoted.email)
            if enrolment:  # Nobody here did it, so the entry is in the member's own name.
                detail = f"Role from {old_role} to {role}, as the LMS has it."
                course = session.get_one(Course, course_id)
                audit.record(session, user.id, course, "lms", detail, user.id)
            enrolment = enrolment or Enrolment(course_id=course_id, user=user)
            enrolment.role = role
            session.add(enrolment)
            for member in memberships:
                member.granted = role
            instructors += (role == roles.INSTRUCTOR) - (old_role == roles.INSTRUCTOR)
            counts["added" if old_role == roles.DROPPED else role] += 1
        if enrolment and role != roles.DROPPED:
            _copy_details(enrolment, memberships[-1], user, taken)
    session.flush()
    if counts:
        instances.add_missing(session, course_id)
    return counts


def send_scores(session: Session, course_id: int) -> None:
    """Queue the course's scores, because a new LMS member may have scores here already."""
    contexts = select(Context.id).where(Context.course_id == course_id)
    passback.queue_links(session, Link.context_id.in_(contexts))


def lock(session: Session, course_ids: Iterable[int]) -> None:
    for course_id in sorted(course_ids):
        access.lock_course(session, course_id)


def move(session: Session, identity: Identity, user: User) -> set[int]:
    """Move an identity to another account. Return its courses: locked, but not yet updated."""
    old, identity.user = identity.user, user
    courses = courses_of(session, Identity.id == identity.id)
    if old and old is not user:
        query = select(Enrolment).filter_by(user_id=old.id).where(Enrolment.course_id.in_(courses))
        for enrolment in session.scalars(query):
            enrolment.role = roles.DROPPED
    return courses
