"""Getting into a course with its join code."""

import re
import secrets
import unicodedata

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.accounts import mail_queue, passwords, rate_limits, roles
from grader.accounts.rate_limits import HOUR, QUARTER_HOUR, Limit
from grader.accounts.users import new_user, signing_in_as
from grader.assignments import instances
from grader.courses import access, audit, members
from grader.enrolment.class_list_file import MAX_STUDENTS
from grader.enrolment.specs import MAX_CODE_LENGTH, JoinSpec, Names, Newcomer
from grader.errors import ConflictError, ForbiddenError, InvalidError
from grader.site import Site
from grader.store.tables import Course, Enrolment, User

# 49 bits, without 0, 1, I, L, O and U, which are misread on a slide.
ALPHABET = "23456789ABCDEFGHJKMNPQRSTVWXYZ"
LENGTH = 10

WRONG_CODES_AT_ADDRESS = Limit("code at address", 300, QUARTER_HOUR)
WRONG_CODES_BY_ACCOUNT = Limit("code by account", 10, QUARTER_HOUR)
NEW_ACCOUNTS = Limit("newcomers to course at address", 2000, HOUR)

_WRONG_CODE = "No course has that join code. It may have been changed or turned off."
_LOGIN_TAKEN = (
    "That email or username has an account already, perhaps from a class list. Sign in to "
    "it; the sign-in page says what to do if you have no password."
)


def _with_dash(characters: str) -> str:
    return f"{characters[: LENGTH // 2]}-{characters[LENGTH // 2 :]}"


def normal_code(typed: str) -> str:
    """The stored form of a typed code. Case, spaces and dashes do not matter."""
    upper = unicodedata.normalize("NFKC", typed[:MAX_CODE_LENGTH]).upper()
    return _with_dash(re.sub(r"[\W_]", "", upper))


def set_code(site: Site, actor: User, course_id: int, *, on: bool) -> str | None:
    """Give a course a new code, or none. The old one stops working."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        new_code = _with_dash("".join(secrets.choice(ALPHABET) for _ in range(LENGTH)))
        if on or course.join_code:
            detail = "Made a new join code." if on else "Turned the join code off."
            audit.record(session, actor.id, course, "join code", detail)
        course.join_code = new_code if on else None
        return course.join_code


def code(site: Site, actor: User, course_id: int) -> str | None:
    with site.db.read() as session:
        return access.staffed_course(session, actor, course_id).join_code


def course_of(site: Site, typed: str, actor: User | None, address: str | None = None) -> Course:
    network = rate_limits.network(address)
    quota = (WRONG_CODES_BY_ACCOUNT, actor.id) if actor else (WRONG_CODES_AT_ADDRESS, network)
    with rate_limits.guess(site, quota), site.db.read() as session:
        if found := session.scalar(select(Course).where(Course.join_code == normal_code(typed))):
            return found
        raise InvalidError(_WRONG_CODE)


def known_names(site: Site, actor: User) -> Names:
    """What the actor is called in their latest course."""
    named = Enrolment.given.is_not(None) | Enrolment.family.is_not(None)
    query = select(Enrolment).where(Enrolment.user_id == actor.id, named)
    with site.db.read() as session:
        last = session.scalar(query.order_by(Enrolment.id.desc()).limit(1))
    return Names.model_construct(given=last.given, family=last.family) if last else Names()


def _require_name(names: Names) -> None:
    if not (names.given or names.family):
        raise InvalidError("Give your name, as your instructor knows it.")


def _lock(session: Session, found: Course) -> Course:
    course = access.lock_course(session, found.id)
    if course.join_code != found.join_code:
        raise InvalidError(_WRONG_CODE)
    return course


def _enrol(session: Session, course: Course, user_id: int, names: Names) -> None:
    students = select(func.count()).where(
        Enrolment.course_id == course.id, Enrolment.role == roles.STUDENT
    )
    if session.scalars(students).one() >= MAX_STUDENTS:
        raise ConflictError(f"This course is full: it has {MAX_STUDENTS:,} students.")
    member = Enrolment(course_id=course.id, user_id=user_id, role=roles.STUDENT)
    member.given, member.family = names.given, names.family
    session.add(member)
    session.flush()
    audit.record(session, user_id, course, "join", "Joined with the code.", user_id)
    instances.add_missing(session, course.id)


def join(site: Site, actor: User, spec: JoinSpec) -> Course:
    """Enrol the actor. If they are already a member, nothing changes."""
    found = course_of(site, spec.code, actor)
    names = spec if spec.given or spec.family else known_names(site, actor)
    with site.db.write() as session:
        course = _lock(session, found)
        if (member := members.find(session, course.id, actor.id)) is None:
            _require_name(names)
            _enrol(session, course, actor.id, names)
        elif member.role == roles.DROPPED:
            raise ForbiddenError(
                "You were dropped from this course. Only its instructor can bring you back."
            )
        return course


def register(site: Site, spec: Newcomer, password: str, address: str | None) -> User:
    """Create an account and enrol it. Its login is only `chosen_login` until it is confirmed."""
    _require_name(spec)
    passwords.check_length(password)
    found = course_of(site, spec.code, None, address)
    # Refusals count too, since they reveal who has an account.
    rate_limits.charge(site, (NEW_ACCOUNTS, (found.id, rate_limits.network(address))))
    with site.db.read() as session:
        if signing_in_as(session, spec.login):
            raise ConflictError(_LOGIN_TAKEN)
    user = new_user(None)
    user.chosen_login, user.password_hash = spec.login, passwords.hashed(password)
    with site.db.write(if_duplicate=ConflictError(_LOGIN_TAKEN)) as session:
        course = _lock(session, found)
        session.add(user)
        session.flush()
        _enrol(session, course, user.id, spec)
        if mail_queue.is_set_up(site) and mail_queue.unconfirmed_address(user):
            mail_queue.queue(session, mail_queue.CONFIRMATION, [user.id])
        return user
