"""What a class list would change in a course. Nothing is written here."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from grader.course import access
from grader.course.enrolment import members
from grader.course.roster import MAX_FAULTS_NAMED, Person
from grader.errors import InvalidError
from grader.store.tables import Enrolment, User

_LOOKUP_BATCH = 5000


class Details(NamedTuple):
    given: str | None = None
    family: str | None = None
    email: str | None = None
    username: str | None = None
    student_id: str | None = None
    section: str | None = None


@dataclass(frozen=True)
class Change:
    """One row's effect. `user` is None for a new account, and `member` for a newcomer."""

    person: Person
    user: User | None
    member: Enrolment | None
    before: Details
    after: Details

    @property
    def differences(self) -> list[tuple[str, str | None, str | None]]:
        """Each field that changes, from what and to what."""
        fields = zip(Details._fields, self.before, self.after, strict=True)
        return [(name, old, new) for name, old, new in fields if self.member and old != new]


@dataclass
class Plan:
    """`absent` are the students whom the list leaves out; they are dropped only if `drop`."""

    course_id: int
    drop: bool
    added: list[Change] = field(default_factory=list)
    updated: list[Change] = field(default_factory=list)
    unchanged: list[Change] = field(default_factory=list)
    absent: list[Enrolment] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def dropped(self) -> list[Enrolment]:
        return self.absent if self.drop else []

    @property
    def fingerprint(self) -> str:
        """Two plans with the same fingerprint write the same."""
        writes = [
            (each.user and each.user.id, each.member and each.member.role, each.before, each.after)
            for each in self.added + self.updated
        ]
        whole = (self.course_id, writes, [each.user_id for each in self.dropped])
        return hashlib.sha256(ascii(whole).encode()).hexdigest()


def _accounts_by_login(session: Session, logins: Iterable[str | None]) -> dict[str, User]:
    wanted = sorted(set(filter(None, logins)))
    found: dict[str, User] = {}
    for start in range(0, len(wanted), _LOOKUP_BATCH):
        batch = wanted[start : start + _LOOKUP_BATCH]
        query = select(User).where(or_(User.email.in_(batch), User.username.in_(batch)))
        for user in session.scalars(query):
            found |= {login: user for login in (user.email, user.username) if login}
    return found


def clashes(person: Person, user: User) -> bool:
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
        other = clashes(person, member.user) or matches - {member.user}
        if member.role != access.DROPPED or not other:
            matches.add(member.user)
    if len(matches) > 1:
        raise ValueError("its email, username and student ID belong to different accounts")
    if not (matches or person.email or person.username):
        raise ValueError("a new student needs an email or a username")
    return next(iter(matches), None)


def _logins(
    actor: User, person: Person, user: User | None, member: Enrolment | None
) -> tuple[str | None, str | None]:
    """An account's maker may add a login that it lacks, and mend one until it is claimed."""
    if user is None:
        return person.email, person.username
    maker = user.created_by == actor.id and not user.is_instructor
    if clashes(person, user):
        same_name = member and (member.given, member.family) == (person.given, person.family)
        if not (maker and same_name and person.family and not user.claimed):
            raise ValueError(
                "its username or student ID is already that of someone "
                "with another email or username"
            )
        return person.email or user.email, person.username or user.username
    if maker:
        return user.email or person.email, user.username or person.username
    return user.email, user.username


def _change(actor: User, person: Person, user: User | None, member: Enrolment | None) -> Change:
    """A blank cell takes nothing away."""
    before = Details(email=user.email, username=user.username) if user else Details()
    if member:
        before = before._replace(given=member.given, family=member.family)
        before = before._replace(student_id=member.student_id, section=member.section)
    after = Details(
        person.given or before.given,
        person.family or before.family,
        *_logins(actor, person, user, member),
        person.student_id or before.student_id,
        person.section or before.section,
    )
    return Change(person, user, member, before, after)


def _note_absent(plan: Plan, missing: list[Enrolment], people: Sequence[Person]) -> None:
    """A login that was only chosen matches no row, but its holder may well be that student."""
    newcomers = {each.person.name.casefold(): each.person for each in plan.added}
    listed = {login: each for each in people for login in (each.email, each.username) if login}
    for member in missing:
        user = member.user
        if twin := listed.get(user.chosen_login or ""):
            plan.notes.append(
                f"Line {twin.line}: {member.name} joined by code as {user.login}, and stays. "
                "Unless you confirm that under People first, this row is another account."
            )
            continue
        if namesake := newcomers.get(member.name.casefold()):
            plan.notes.append(
                f"Line {namesake.line}: {member.name} would be added beside a student of that "
                "name who is not on the list. If they are one person, they would have two accounts."
            )
        if user.sign_in_name or member.student_id:
            plan.absent.append(member)
        elif plan.drop:
            plan.notes.append(
                f"{member.name} stays: with no email, username or student ID, "
                "they cannot be looked for on a list."
            )


def plan(
    session: Session, actor: User, course_id: int, people: Sequence[Person], *, drop: bool
) -> Plan:
    """For a caller who has settled access. Staff keep their role, on the list or off it."""
    everyone = members(session, course_id, access.DROPPED, access.STUDENT, *access.STAFF)
    enrolled = {member.user: member for member in everyone}
    dropped_first = sorted(everyone, key=lambda member: member.role != access.DROPPED)
    by_id = {member.student_id: member for member in dropped_first if member.student_id}
    by_login = _accounts_by_login(session, (x for p in people for x in (p.email, p.username)))
    made, lines, faults = Plan(course_id, drop), dict[User, int](), []
    for person in people:
        try:
            user = _match(person, by_login, by_id)
            if user and (first := lines.setdefault(user, person.line)) != person.line:
                raise ValueError(f"it is the same student as line {first}")
            change = _change(actor, person, user, enrolled.get(user) if user else None)
        except ValueError as error:
            faults.append(f"Line {person.line}: {error}.")
            continue
        if change.member is None or change.member.role == access.DROPPED:
            made.added.append(change)
        else:
            (made.updated if change.differences else made.unchanged).append(change)
    if faults:
        raise InvalidError(" ".join(faults[:MAX_FAULTS_NAMED]))
    missing = [m for m in everyone if m.role == access.STUDENT and m.user not in lines]
    _note_absent(made, missing, people)
    return made
