"""Who is in a course, and how they get in."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy import or_, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.course import access, accounts, dealing
from grader.course.roster import Person
from grader.course.site import Site
from grader.errors import ConflictError, ForbiddenError, InvalidError, NotFoundError
from grader.store.tables import Course, Enrolment, User

# The role of a student who has left: they see nothing, and their work stays.
DROPPED = "dropped"

_LOOKUP_BATCH = 5000


@dataclass
class Counts:
    added: int = 0
    updated: int = 0
    unchanged: int = 0


@dataclass(frozen=True)
class People:
    course: Course
    instructors: list[Enrolment]
    students: list[Enrolment]
    dropped: list[Enrolment]
    linkable: set[int]


def members(session: Session, course_id: int, *roles: str) -> list[Enrolment]:
    """Those with any of the roles, by family name."""
    query = select(Enrolment).where(Enrolment.course_id == course_id, Enrolment.role.in_(roles))
    return sorted(
        session.scalars(query),
        key=lambda member: ((member.family or "").casefold(), member.name.casefold(), member.id),
    )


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
        if member.role != DROPPED or not other:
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
    everyone = members(session, course_id, DROPPED, access.STUDENT, access.INSTRUCTOR)
    enrolled = {member.user: member for member in everyone}
    dropped_first = sorted(everyone, key=lambda member: member.role != DROPPED)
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
        if member.role in (None, DROPPED):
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


def add_instructor(site: Site, actor: User, course_id: int, login: str) -> None:
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        user = accounts.find(session, login)
        if user is None or not user.is_instructor:
            raise InvalidError(
                "No instructor has that account. Whoever runs this service can make one."
            )
        member = _member(session, course_id, user.id)
        member = member or Enrolment(course_id=course_id, user_id=user.id)
        member.role = access.INSTRUCTOR
        session.add(member)


def _member(session: Session, course_id: int, user_id: int) -> Enrolment | None:
    return session.scalar(
        select(Enrolment).where(Enrolment.course_id == course_id, Enrolment.user_id == user_id)
    )


def drop(site: Site, actor: User, course_id: int, user_id: int) -> None:
    """Take a student out of a course. Enrolling them again brings their work back."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id, lock=True)
        member = _member(session, course_id, user_id)
        if member is None or member.role == access.INSTRUCTOR:
            raise NotFoundError("There is no such student in this course.")
        member.role = DROPPED


def _linkable(session: Session, actor: User, course_id: int, among: list[Enrolment]) -> set[int]:
    classmates = select(Enrolment.user_id).where(Enrolment.course_id == course_id)
    courses_of = defaultdict(set)
    for user_id, course in session.execute(
        select(Enrolment.user_id, Enrolment.course_id).where(Enrolment.user_id.in_(classmates))
    ):
        courses_of[user_id].add(course)
    taught = set(
        session.scalars(
            select(Enrolment.course_id).where(
                Enrolment.user_id == actor.id, Enrolment.role == access.INSTRUCTOR
            )
        )
    )
    return {
        member.user_id
        for member in among
        if access.may_issue_link(actor, member.user, courses_of[member.user_id], taught)
    }


def people(site: Site, actor: User, course_id: int) -> People:
    with site.db.read() as session:
        course = access.taught_course(session, actor, course_id)
        students = members(session, course_id, access.STUDENT)
        return People(
            course,
            members(session, course_id, access.INSTRUCTOR),
            students,
            members(session, course_id, DROPPED),
            _linkable(session, actor, course_id, students),
        )


def issue_links(
    site: Site, actor: User, course_id: int, user_id: int | None = None
) -> list[tuple[Enrolment, str]]:
    """A set-password path for one student, or for all who have no password yet."""
    with site.db.write() as session:
        access.taught_course(session, actor, course_id)
        wanted = [
            member
            for member in members(session, course_id, access.STUDENT)
            if (member.user_id == user_id if user_id else not member.user.password_hash)
        ]
        allowed = _linkable(session, actor, course_id, wanted)
        if user_id and not allowed:
            raise ForbiddenError(
                "That account is not your student's alone. Whoever runs this service can make "
                "its link."
            )
        return [
            (m, accounts.issue_link(session, m.user_id)) for m in wanted if m.user_id in allowed
        ]
