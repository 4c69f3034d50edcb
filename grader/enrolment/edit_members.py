"""Adding one person to a course, and changing their role or their details."""

from sqlalchemy import exists, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.accounts import roles
from grader.accounts.users import find, locked, new_user
from grader.assignments import instances
from grader.courses import access, audit, members
from grader.enrolment import class_list_import, class_list_plan
from grader.enrolment.class_list_file import Person
from grader.enrolment.specs import PersonChange, PersonSpec
from grader.errors import ConflictError, InvalidError
from grader.site import Site
from grader.store.tables import Course, Enrolment, User
from grader.store.tables.lti import Identity

_DETAILS = {"given", "family", "student_id", "section"}
_NO_INSTRUCTOR = "No instructor has that account. Whoever runs this service can make one."


class UncheckedError(InvalidError):
    """The instructor has to say that the account is in its owner's hands."""


def _instructors(session: Session, course_id: int) -> set[int]:
    query = select(Enrolment.user_id).filter_by(course_id=course_id, role=roles.INSTRUCTOR)
    return set(session.scalars(query))


def _require_own_holder(session: Session, course_id: int, user: User, by_email: bool) -> None:
    """Whoever made a link may have used it, and whoever listed a username chose its mailbox.

    Only the person can tell: if they chose the password that works, nobody else holds it.
    """
    others = {user.password_by, None if by_email or not user.email else user.created_by}
    if user.is_instructor:
        return
    if others - {None} - _instructors(session, course_id):
        raise UncheckedError(
            "This account was set up through another instructor, who could hold its password. "
            "Ask its owner whether they can sign in to it, and then say that you have checked."
        )
    matched = (Identity.user_id == user.id) & Identity.proof.is_distinct_from("password")
    if (user.email or user.username) and session.scalar(select(exists().where(matched))):
        raise UncheckedError(
            "Someone in an LMS opens this account without its password. Ask its owner whether "
            "that is them, and then say that you have checked."
        )


def _set_role(session: Session, actor: User, course: Course, member: Enrolment, role: str) -> None:
    """For a member who is new, or whose role this changes."""
    was = member.role
    if role == roles.INSTRUCTOR and not member.user.is_instructor:
        raise InvalidError(_NO_INSTRUCTOR)
    if was == roles.INSTRUCTOR and len(_instructors(session, course.id)) == 1:
        raise ConflictError("A course keeps its last instructor. Add another first.")
    member.role = role
    session.add(member)
    session.flush()
    if role == roles.DROPPED:
        action, detail = "drop", "Dropped." if was == roles.STUDENT else f"Removed as {was}."
    elif was in (None, roles.DROPPED):
        action, detail = "role", f"{'Restored' if was else 'Added'} as {role}."
    else:
        action, detail = "role", f"Role from {was} to {role}."
    audit.record(session, actor.id, course, action, detail, member.user_id)
    if role == roles.STUDENT:
        instances.add_missing(session, course.id)
        class_list_import.send_scores(session, course)


def _require_free_id(session: Session, member: Enrolment) -> None:
    """A class list finds a student by their ID."""
    others = exists().where(
        Enrolment.course_id == member.course_id,
        Enrolment.user_id != member.user_id,
        Enrolment.student_id == member.student_id,
        Enrolment.role != roles.DROPPED,
    )
    if member.student_id and member.role != roles.DROPPED and session.scalar(select(others)):
        raise ConflictError(f"Someone else in this course has the student ID {member.student_id}.")


def _account(session: Session, spec: PersonSpec) -> User | None:
    found = {find(session, login) for login in (spec.email, spec.username) if login}
    if len(found := found - {None}) > 1:
        raise InvalidError("That email and that username belong to different accounts.")
    return next(iter(found), None)


def _staff(session: Session, actor: User, course_id: int, spec: PersonSpec) -> Enrolment:
    if user := _account(session, spec):
        user = locked(session, user.id)
        if spec.email and user.email and spec.email not in (user.email, user.username):
            raise InvalidError("That username belongs to an account with another email.")
    else:
        session.add(user := new_user(spec.email, spec.username, actor))
        session.flush()
    member = members.find(session, course_id, user.id)
    if member and member.role in (spec.role, roles.INSTRUCTOR):
        raise ConflictError(f"{member.name} is this course's {member.role} already.")
    if spec.role == roles.ASSISTANT and not spec.checked:
        _require_own_holder(session, course_id, user, user.email in (spec.email, spec.username))
    member = member or Enrolment(course_id=course_id, user=user)
    for name, value in spec.model_dump(include=_DETAILS, exclude_none=True).items():
        setattr(member, name, value)
    return member


def _student(session: Session, actor: User, course: Course, spec: PersonSpec) -> Enrolment:
    """As a class list of one row would write them."""
    user = _account(session, spec)
    member = members.find(session, course.id, user.id) if user else None
    if member and member.role != roles.DROPPED:
        raise ConflictError(f"{member.name} is in this course already.")
    _require_free_id(session, Enrolment(course_id=course.id, student_id=spec.student_id))
    person = Person(**spec.model_dump(include=_DETAILS | {"email", "username"}))
    try:
        row = class_list_plan.Matcher(session, actor, course.id, [person]).change(person)
    except ValueError as error:
        raise InvalidError(f"Not added: {error}.") from error
    return class_list_import.write(session, actor, course, row)


def add(site: Site, actor: User, course_id: int, spec: PersonSpec) -> int:
    """Add someone, and return their user id. A student or assistant may have no account yet."""
    try:
        with site.db.write() as session:
            course = access.taught_course(session, actor, course_id, lock=True)
            if spec.role == roles.STUDENT:
                member = _student(session, actor, course, spec)
            else:
                member = _staff(session, actor, course_id, spec)
            _set_role(session, actor, course, member, spec.role)
            _require_free_id(session, member)
            return member.user_id
    except IntegrityError as error:
        raise ConflictError("That account was made just now. Add them again.") from error


def change(site: Site, actor: User, course_id: int, user_id: int, spec: PersonChange) -> Enrolment:
    """Whoever is dropped sees nothing of the course. Their work returns if they do."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        member = members.get(session, course_id, user_id)
        before = (member.student_id, member.role)
        details = spec.model_dump(include=_DETAILS, exclude_unset=True)
        if changes := audit.set_and_describe(member, details, course):
            audit.record(session, actor.id, course, "details", "; ".join(changes), user_id)
        if spec.role and spec.role != member.role:
            if spec.role == roles.ASSISTANT and not spec.checked:
                _require_own_holder(session, course_id, locked(session, user_id), True)
            _set_role(session, actor, course, member, spec.role)
        if before != (member.student_id, member.role):
            _require_free_id(session, member)
        return member
