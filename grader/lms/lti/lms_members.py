"""Making a course's enrolments follow its platforms' members. Callers hold the course's lock.

An account made here has no email and no username. What a platform says of either is kept on the
member, where it can open nobody's account and catch nobody's class list.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.accounts.credentials import revoke
from grader.accounts.users import detach_from_lms, locked, new_user, revoke_all_access
from grader.assignments import instances
from grader.courses import access
from grader.grading import passback
from grader.lms.lti.messages import Person, highest
from grader.store.tables import Enrolment, User
from grader.store.tables.lti import Context, Identity, Link, Member, Score

_BATCH = 5000


def identities(session: Session, issuer: str, subjects: Collection[str]) -> dict[str, Identity]:
    """Those people, locked. Any who are new are added, as yet without an account."""
    found, wanted = dict[str, Identity](), sorted(subjects)
    for start in range(0, len(wanted), _BATCH):
        query = select(Identity).where(
            Identity.issuer == issuer, Identity.subject.in_(wanted[start : start + _BATCH])
        )
        query = query.order_by(Identity.subject).with_for_update(of=Identity, key_share=True)
        rows = session.scalars(query.execution_options(populate_existing=True))
        found |= {each.subject: each for each in rows}
    for subject in wanted:
        if subject not in found:
            session.add(found.setdefault(subject, Identity(issuer=issuer, subject=subject)))
    session.flush()
    return found


def members(session: Session, course_id: int, *conditions: ColumnElement[bool]) -> list[Member]:
    """Everyone in the contexts that are linked to a course."""
    query = select(Member).join(Context).join(Identity).where(Context.course_id == course_id)
    return list(session.scalars(query.where(*conditions).order_by(Member.id)))


def courses_of(session: Session, *conditions: ColumnElement[bool]) -> set[int]:
    """The courses in which those identities are members."""
    query = select(Context.course_id).join(Member).join(Identity).where(*conditions)
    return set(session.scalars(query))


def note(session: Session, member: Member, person: Person) -> None:
    if member.id and member.role != person.role == roles.STUDENT:
        # Moodle deletes the grades of those who leave, and no platform takes any meanwhile.
        session.execute(update(Score).where(Score.member_id == member.id).values(status="waiting"))
    member.role = person.role
    for name, value in person.details().items():
        setattr(member, name, value or getattr(member, name))


def give_account(session: Session, identity: Identity) -> User:
    if identity.user is None:
        identity.user = new_user(None)
        session.add(identity.user)
    return identity.user


def secure(session: Session, identity: Identity, email: str | None) -> None:
    """Before an account gets more staff rights, shut out whoever else can open it.

    An instructor may have made its set-password link, and kept the password or a token, have listed
    it with a mailbox of their own, or have matched someone else to it. `email` is the platform's.
    """
    user = give_account(session, identity)
    if user.is_instructor or user.is_admin:
        return
    session.flush()
    revoke(session, locked(session, user.id).id, "link")
    if identity.proof == "password":
        detach_from_lms(session, user.id, Identity.proof.is_distinct_from("password"))
        return
    user.email_amended |= user.email not in (None, email)  # No reset is mailed to it then.
    revoke_all_access(session, user, identity.id)


def make_instructor(session: Session, identity: Identity, email: str | None) -> None:
    """The account keeps only a login that is the platform's `email` for its holder.

    Operators and colleagues trust an instructor's login, and anyone's can be put on a class list.
    """
    secure(session, identity, email)
    user = give_account(session, identity)
    for login in ("email", "username", "chosen_login"):
        if getattr(user, login) != email:
            setattr(user, login, None)
    user.is_instructor = True


def _role(enrolment: Enrolment | None, own: list[Member], instructors: int) -> str:
    """Staff whom the platform did not appoint keep their role, and so does the last instructor."""
    wanted = highest(member.role for member in own)
    if enrolment is None or enrolment.role not in roles.STAFF:
        return wanted
    appointed = any(member.granted == enrolment.role for member in own)
    if appointed and (enrolment.role != roles.INSTRUCTOR or instructors > 1):
        return wanted
    return highest([wanted, enrolment.role])


def _name(enrolment: Enrolment, member: Member, user: User, taken: set[str | None]) -> None:
    """Names from a class list stay as they are."""
    if not (user.sign_in_name and (enrolment.given or enrolment.family)):
        named = member.given or member.family or user.sign_in_name
        enrolment.given, enrolment.family = member.given if named else member.name, member.family
    if not enrolment.student_id and member.student_id not in taken:
        enrolment.student_id = member.student_id
        taken.add(member.student_id)


def settle(session: Session, course_id: int, user_id: int | None = None) -> Counter[str]:
    """Enrol, drop and rename a course's members, or one. Counts who was `added` or `dropped`."""
    session.flush()
    ours = Enrolment.course_id == course_id
    query = select(Enrolment).where(ours)
    whose: ColumnElement[bool] = Identity.user_id.is_not(None)
    if user_id:
        query, whose = query.where(Enrolment.user_id == user_id), Identity.user_id == user_id
    enrolled = {each.user_id: each for each in session.scalars(query)}
    everyone = session.execute(select(Enrolment.role, Enrolment.student_id).where(ours)).all()
    instructors = sum(role == roles.INSTRUCTOR for role, _ in everyone)
    taken = {student_id for role, student_id in everyone if role != roles.DROPPED}
    by_user = defaultdict(list)
    for member in members(session, course_id, whose):
        by_user[give_account(session, member.identity)].append(member)
    counts = Counter[str]()
    for user, own in by_user.items():
        enrolment = enrolled.get(user.id)
        was, role = (
            enrolment.role if enrolment else roles.DROPPED,
            _role(enrolment, own, instructors),
        )
        if role != was:
            if role in roles.STAFF:
                raised = next(each for each in own if each.role == role)
                secure(session, raised.identity, raised.email)
            enrolment = enrolment or Enrolment(course_id=course_id, user=user)
            enrolment.role = role
            session.add(enrolment)
            for member in own:
                member.granted = role
            instructors += (role == roles.INSTRUCTOR) - (was == roles.INSTRUCTOR)
            counts["added" if was == roles.DROPPED else role] += 1
        if enrolment and role != roles.DROPPED:
            _name(enrolment, own[-1], user, taken)
    session.flush()
    if counts:
        instances.add_missing(session, course_id)
    return counts


def send_scores(session: Session, course_id: int) -> None:
    """Someone newly known to the platform may have scores here already."""
    contexts = select(Context.id).where(Context.course_id == course_id)
    passback.queue_links(session, Link.context_id.in_(contexts))


def lock(session: Session, course_ids: Iterable[int]) -> None:
    for course_id in sorted(course_ids):
        access.lock_course(session, course_id)


def move(session: Session, identity: Identity, user: User) -> set[int]:
    """Give someone another account. Returns their courses, which are locked and yet to settle."""
    old, identity.user = identity.user, user
    courses = courses_of(session, Identity.id == identity.id)
    if old and old is not user:
        query = select(Enrolment).where(
            Enrolment.user_id == old.id, Enrolment.course_id.in_(courses)
        )
        for enrolment in session.scalars(query):
            enrolment.role = roles.DROPPED
    return courses
