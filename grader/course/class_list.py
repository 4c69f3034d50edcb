"""Bringing a class list into a course."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy import or_, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.course import access, accounts, dealing
from grader.course.enrolment import members
from grader.course.roster import Person
from grader.course.site import Site
from grader.errors import ConflictError, InvalidError
from grader.store.tables import Enrolment, User

_LOOKUP_BATCH = 5000


@dataclass
class Counts:
    added: int = 0
    updated: int = 0
    unchanged: int = 0


def _accounts_by_login(session: Session, logins: Iterable[str | None]) -> dict[str, User]:
    wanted = sorted(set(filter(None, logins)))
    found: dict[str, User] = {}
    for start in range(0, len(wanted), _LOOKUP_BATCH):
        batch = wanted[start : start + _LOOKUP_BATCH]
        query = select(User).where(or_(User.email.in_(batch), User.username.in_(batch)))
        for user in session.scalars(query):
            found |= {login: user for login in (user.email, user.username) if login}
    return found


def _clashes(person: Person, user: User) -> bool:
    """Whether a row contradicts the account that it seems to mean. A shared email settles it."""
    own = (user.email, user.username)
    if person.email and person.email in own:
        return False
    pairs = ((person.email, user.email), (person.username, user.username))
    return any(theirs and ours and theirs not in own for theirs, ours in pairs)


def _match(person: Person, by_login: dict[str, User], by_id: dict[str, Enrolment]) -> User | None:
    """The account that a row means, if it has one."""
    matches = {by_login[login] for login in (person.email, person.username) if login in by_login}
    if member := by_id.get(person.student_id or ""):
        # A dropped student's ID is free for another to take.
        other = _clashes(person, member.user) or matches - {member.user}
        if member.role != access.DROPPED or not other:
            matches.add(member.user)
    if len(matches) > 1:
        raise InvalidError(
            f"Line {person.line}: its email, username and student ID belong to different accounts."
        )
    if not (matches or person.email or person.username):
        raise InvalidError(f"Line {person.line}: a new student needs an email or a username.")
    return next(iter(matches), None)


def _take_logins(
    session: Session, actor: User, person: Person, user: User, member: Enrolment | None
) -> None:
    """An account's maker may add a login that it lacks, and mend one until it is claimed."""
    maker = user.created_by == actor.id and not user.is_instructor
    if _clashes(person, user):
        same_name = member and (member.given, member.family) == (person.given, person.family)
        if not (maker and same_name and person.family and not user.password_hash):
            raise InvalidError(
                f"Line {person.line}: its username or student ID is already that of someone "
                "with another email or username."
            )
        accounts.revoke(session, user.id, "link")  # It may have gone to the wrong address.
        user.email, user.username = person.email or user.email, person.username or user.username
    elif maker:
        user.email, user.username = user.email or person.email, user.username or person.username


def _details(member: Enrolment) -> tuple[str | None, ...]:
    return member.given, member.family, member.student_id, member.user.email, member.user.username


def _enrol(session: Session, actor: User, course_id: int, people: Sequence[Person]) -> Counts:
    everyone = members(session, course_id, access.DROPPED, access.STUDENT, *access.STAFF)
    enrolled = {member.user: member for member in everyone}
    dropped_first = sorted(everyone, key=lambda member: member.role != access.DROPPED)
    by_id = {member.student_id: member for member in dropped_first if member.student_id}
    by_login = _accounts_by_login(session, (x for p in people for x in (p.email, p.username)))
    counts, lines = Counts(), dict[User, int]()
    for person in people:
        user = _match(person, by_login, by_id) or accounts.new_user(
            person.email, person.username, actor
        )
        if (first := lines.setdefault(user, person.line)) != person.line:
            raise InvalidError(f"Lines {first} and {person.line} are the same student.")
        member = enrolled.get(user) or Enrolment(course_id=course_id, user=user)
        before = _details(member)
        _take_logins(session, actor, person, user, enrolled.get(user))
        member.given = person.given or member.given
        member.family = person.family or member.family
        member.student_id = person.student_id or member.student_id
        if member.role in (None, access.DROPPED):
            member.role = access.STUDENT
            session.add(member)
            counts.added += 1
        elif before == _details(member):
            counts.unchanged += 1
        else:
            counts.updated += 1
    session.flush()
    return counts


def enrol(site: Site, actor: User, course_id: int, people: Sequence[Person]) -> Counts:
    """Add a class list, whole or not at all. Newcomers get every published assignment."""
    try:
        with site.db.write() as session:
            access.taught_course(session, actor, course_id, lock=True)
            counts = _enrol(session, actor, course_id, people)
            dealing.deal(session, course_id)
            return counts
    except IntegrityError as error:
        raise ConflictError(
            "Another class list was making the same accounts. Nothing was saved: send it again."
        ) from error
