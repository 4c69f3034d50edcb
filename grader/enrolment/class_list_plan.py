"""What a class list would change in a course. Nothing is written here."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from grader.accounts import link_permissions, roles
from grader.courses import members
from grader.enrolment.class_list_file.people import MAX_ERRORS_SHOWN, Person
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
    """What one row changes. `user` is None for a new account, and `member` for a new member."""

    person: Person
    user: User | None
    member: Enrolment | None
    before: Details
    after: Details

    @property
    def differences(self) -> list[tuple[str, str | None, str | None]]:
        """The name, old value and new value of each field that changes."""
        fields = zip(Details._fields, self.before, self.after, strict=True)
        return [(name, old, new) for name, old, new in fields if self.member and old != new]

    @property
    def logins(self) -> list[str]:
        """The row's logins that the account will have after the import."""
        listed = dict.fromkeys(filter(None, (self.person.email, self.person.username)))
        return [login for login in listed if login in (self.after.email, self.after.username)]


@dataclass
class Plan:
    """The changes of a whole list. `absent` students are not on it; `drop` drops them."""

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
        """Two plans with the same fingerprint make the same changes."""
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
    """Whether a row's logins contradict an account's. They never do if the email matches."""
    current = (user.email, user.username)
    if person.email and person.email in current:
        return False
    pairs = ((person.email, user.email), (person.username, user.username))
    return any(theirs and ours and theirs not in current for theirs, ours in pairs)


def _names_differ(person: Person, member: Enrolment) -> bool:
    """Whether both have a name, and the two have no word in common."""
    ours, theirs = (
        set(re.findall(r"\w+", members.plain(f"{each.given or ''} {each.family or ''}")))
        for each in (person, member)
    )
    return bool(ours and theirs and not ours & theirs)


class Matcher:
    """Matches rows to accounts and to a course's members. A bad row raises `ValueError`."""

    def __init__(
        self, session: Session, actor: User, course_id: int, people: Sequence[Person]
    ) -> None:
        self._session, self._actor = session, actor
        self.everyone = members.with_roles(session, course_id, *roles.EVERY_ROLE)
        self._enrolled = {member.user: member for member in self.everyone}
        dropped_first = sorted(self.everyone, key=lambda member: member.role != roles.DROPPED)
        self._by_id = {member.student_id: member for member in dropped_first if member.student_id}
        self._ids_in_use = {each.student_id for each in people}
        self._ids_in_use |= {m.student_id for m in self.everyone if m.role != roles.DROPPED}
        logins = (login for each in people for login in (each.email, each.username))
        self._by_login = _accounts_by_login(session, logins)

    def _account(self, person: Person) -> User | None:
        logins = [login for login in (person.email, person.username) if login]
        named = {self._by_login[login] for login in logins if login in self._by_login}
        if len(named) > 1:
            raise ValueError("its email and username belong to different accounts")
        user, holder = next(iter(named), None), self._by_id.get(person.student_id or "")
        if holder is None or holder.user is user:
            if not logins:
                raise ValueError(
                    "a new student needs an email or a username; "
                    "to let them sign in by ID, say that its column holds the username"
                )
            return user
        other_name = bool(logins) and _names_differ(person, holder)
        if holder.role == roles.DROPPED:  # Another student may take a dropped student's ID.
            return user if user or other_name or clashes(person, holder.user) else holder.user
        if user:
            raise ValueError(
                f"its login and student ID belong to different accounts: the ID is {holder.name}'s"
            )
        if other_name:
            raise ValueError(f"its student ID belongs to {holder.name}, who has another name")
        return holder.user

    def _logins(self, person: Person, user: User) -> tuple[str | None, str | None]:
        """An account's creator may add a missing login, and fix one until the account is used."""
        is_creator = user.created_by == self._actor.id and not user.is_instructor
        if not clashes(person, user):
            if is_creator:
                return user.email or person.email, user.username or person.username
            return user.email, user.username
        member = self._enrolled.get(user)
        same_name = member and (member.given, member.family) == (person.given, person.family)
        if not (is_creator and same_name and person.family and not user.claimed):
            raise ValueError(
                "its username or student ID belongs to someone with another email or username"
            )
        if link_permissions.is_shared(self._session, self._actor, user):
            raise ValueError(
                f"{user.login} is in another instructor's course too, so it cannot be changed; "
                "drop that student, and add them again without a username"
            )
        return person.email or user.email, person.username or user.username

    def _student_id(self, listed: str | None, member: Enrolment | None) -> str | None:
        current = member.student_id if member else None
        if member is None or current is None:
            return listed
        if listed and listed != current.lstrip("0"):  # A spreadsheet removes leading zeros.
            return listed
        taken = member.role == roles.DROPPED and current in self._ids_in_use
        return listed if taken else current

    def change(self, person: Person) -> Change:
        """Work out what a row changes. A blank cell keeps the stored value."""
        user = self._account(person)
        member = self._enrolled.get(user) if user else None
        before = Details(email=user.email, username=user.username) if user else Details()
        if member:
            before = before._replace(given=member.given, family=member.family)
            before = before._replace(student_id=member.student_id, section=member.section)
        after = Details(
            person.given or before.given,
            person.family or before.family,
            *(self._logins(person, user) if user else (person.email, person.username)),
            self._student_id(person.student_id, member),
            person.section or before.section,
        )
        return Change(person, user, member, before, after)


def _note_kept_logins(plan: Plan) -> None:
    lines = sorted(
        each.person.line
        for each in plan.added + plan.updated + plan.unchanged
        if {each.person.email, each.person.username} - {None, *each.logins}
    )
    if lines:
        more = f" and {len(lines) - 1} more" if len(lines) > 1 else ""
        plan.notes.append(
            f"Line {lines[0]}{more}: the account keeps the email and username that it has. "
            "A class list can add these only to an account that you created."
        )


def _note_absent(plan: Plan, missing: list[Enrolment], people: Sequence[Person]) -> None:
    """Find who is absent. An unconfirmed login matches no row, but may be a listed student's."""
    newcomers = {each.person.name.casefold(): each.person for each in plan.added}
    listed = {login: each for each in people for login in (each.email, each.username) if login}
    for member in missing:
        user = member.user
        if row := listed.get(user.chosen_login or ""):
            plan.notes.append(
                f"Line {row.line}: {member.name} joined by code as {user.login}, and stays. "
                "Confirm that login under People first, or this row is a separate account."
            )
            continue
        if namesake := newcomers.get(member.name.casefold()):
            plan.notes.append(
                f"Line {namesake.line}: {member.name} would be added, but a student of that name "
                "is in the course and not on the list. If it is one person, they get two accounts."
            )
        if user.sign_in_name or member.student_id:
            plan.absent.append(member)
        elif plan.drop:
            plan.notes.append(
                f"{member.name} stays: with no email, username or student ID, "
                "they cannot be matched to a class list."
            )


def plan(
    session: Session, actor: User, course_id: int, people: Sequence[Person], *, drop: bool
) -> Plan:
    """Plan an import. The caller checks access. Staff keep their role, listed or not."""
    matcher = Matcher(session, actor, course_id, people)
    result, lines, errors = Plan(course_id, drop), dict[User, int](), []
    for person in people:
        try:
            change = matcher.change(person)
            if change.user in lines:
                raise ValueError(f"it is the same student as line {lines[change.user]}")
        except ValueError as error:
            errors.append(f"Line {person.line}: {error}.")
            continue
        if change.user:
            lines[change.user] = person.line
        if change.member is None or change.member.role == roles.DROPPED:
            result.added.append(change)
        else:
            (result.updated if change.differences else result.unchanged).append(change)
    if errors:
        raise InvalidError(" ".join(errors[:MAX_ERRORS_SHOWN]))
    missing = [m for m in matcher.everyone if m.role == roles.STUDENT and m.user not in lines]
    _note_kept_logins(result)
    _note_absent(result, missing, people)
    return result
