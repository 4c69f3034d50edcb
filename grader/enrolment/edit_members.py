"""Adding one person to a course, and changing their role or their details."""

from collections.abc import Container

from sqlalchemy import exists, select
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
_NO_INSTRUCTOR = (
    "No instructor has that account. Check the spelling, or ask the person who runs this service "
    "to make it an instructor's account. Or add the person as an assistant."
)


class UncheckedError(InvalidError):
    """The instructor must first check that only the account's owner can sign in to it."""


class StudentToStaffError(InvalidError):
    """The instructor must first agree that this student, current or dropped, becomes staff."""

    def __init__(self, member: Enrolment, role: str) -> None:
        self.user_id, self.name, self.role = member.user_id, member.name, role
        place = "is a student of" if member.role == roles.STUDENT else "was dropped from"
        super().__init__(
            f"Nothing is saved yet: {member.name} {place} this course. As an {role}, they could "
            "see every key and solution, including those of their own problems and of drafts. "
            "They could see every student's answers and scores, and change other students' "
            "scores. They would not be in the gradebook, but any work of theirs is kept. "
            "If you mean this, tick the box in the form and send it again."
        )


def _check_new_role(member: Enrolment, role: str, agreed: Container[int] | None) -> None:
    if role == roles.INSTRUCTOR and not member.user.is_instructor:
        raise InvalidError(_NO_INSTRUCTOR)
    promoted = member.role in (roles.STUDENT, roles.DROPPED) and role in roles.STAFF
    if promoted and agreed is not None and member.user_id not in agreed:
        raise StudentToStaffError(member, role)


def _instructors(session: Session, course_id: int) -> set[int]:
    query = select(Enrolment.user_id).filter_by(course_id=course_id, role=roles.INSTRUCTOR)
    return set(session.scalars(query))


def _require_sole_access(session: Session, course_id: int, user: User, by_email: bool) -> None:
    """Refuse a new assistant if someone else may be able to sign in to their account.

    An instructor who created a link may have used it, and one who listed a username chose its
    email. Only the owner can tell: if the password that they chose works, nobody else has it.
    """
    others = {user.password_by, None if by_email or not user.email else user.created_by}
    if user.is_instructor:
        return
    if others - {None} - _instructors(session, course_id):
        raise UncheckedError(
            "This account was set up through another instructor, who could know its password. "
            "Ask its owner whether they can sign in to it, and then say that you have checked."
        )
    matched = (Identity.user_id == user.id) & Identity.proof.is_distinct_from("password")
    if (user.email or user.username) and session.scalar(select(exists().where(matched))):
        raise UncheckedError(
            "Someone in an LMS opens this account without its password. Ask its owner whether "
            "that is them, and then say that you have checked."
        )


def _set_role(session: Session, actor: User, course: Course, member: Enrolment, role: str) -> None:
    """Give a member a first or different role, and record it in the audit log."""
    old = member.role
    if old == roles.INSTRUCTOR and len(_instructors(session, course.id)) == 1:
        raise ConflictError("A course keeps its last instructor. Add another instructor first.")
    member.role = role
    session.add(member)
    session.flush()
    if role == roles.DROPPED:
        action, detail = "drop", "Dropped." if old == roles.STUDENT else f"Removed as {old}."
    elif old in (None, roles.DROPPED):
        action, detail = "role", f"{'Restored' if old else 'Added'} as {role}."
    else:
        action, detail = "role", f"Role from {old} to {role}."
    audit.record(session, actor.id, course, action, detail, member.user_id)
    if role == roles.STUDENT:
        instances.add_missing(session, course.id)
        class_list_import.send_scores(session, course)


def _require_free_id(session: Session, member: Enrolment) -> None:
    """A student ID must be unique in a course, because class lists find students by it."""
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


def _as_staff(
    session: Session, actor: User, course_id: int, spec: PersonSpec, agreed: Container[int] | None
) -> Enrolment:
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
    member = member or Enrolment(course_id=course_id, user=user)
    _check_new_role(member, spec.role, agreed)
    if spec.role == roles.ASSISTANT and not spec.checked:
        _require_sole_access(session, course_id, user, user.email in (spec.email, spec.username))
    for name, value in spec.model_dump(include=_DETAILS, exclude_none=True).items():
        setattr(member, name, value)
    return member


def _as_student(session: Session, actor: User, course: Course, spec: PersonSpec) -> Enrolment:
    """Add a student in the same way as a class list of one row."""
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


def add(
    site: Site, actor: User, course_id: int, spec: PersonSpec, agreed: Container[int] | None = None
) -> int:
    """Add someone, and return their user id. A student or assistant may have no account yet.

    If `agreed` is given, a student becomes staff only if it holds their user id.
    """
    clash = ConflictError("Someone has just created that account. Try again.")
    with site.db.write(if_duplicate=clash) as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        if spec.role == roles.STUDENT:
            member = _as_student(session, actor, course, spec)
        else:
            member = _as_staff(session, actor, course_id, spec, agreed)
        _set_role(session, actor, course, member, spec.role)
        _require_free_id(session, member)
        return member.user_id


def change(
    site: Site,
    actor: User,
    course_id: int,
    user_id: int,
    spec: PersonChange,
    agreed: Container[int] | None = None,
) -> Enrolment:
    """Change a member. A dropped member sees nothing of the course, but their work is kept.

    `agreed` is as in `add`.
    """
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        member = members.get(session, course_id, user_id)
        before = (member.student_id, member.role)
        details = spec.model_dump(include=_DETAILS, exclude_unset=True)
        if changes := audit.set_and_describe(member, details, course):
            audit.record(session, actor.id, course, "details", "; ".join(changes), user_id)
        if spec.role and spec.role != member.role:
            _check_new_role(member, spec.role, agreed)
            if spec.role == roles.ASSISTANT and not spec.checked:
                _require_sole_access(session, course_id, locked(session, user_id), True)
            _set_role(session, actor, course, member, spec.role)
        if before != (member.student_id, member.role):
            _require_free_id(session, member)
        return member
