"""Finding and listing the members of a course."""

import unicodedata

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.roles import STUDENT
from grader.errors import NotFoundError
from grader.store.tables import Enrolment


def plain(text: str) -> str:
    """The text in lower case and without accents, for comparing names."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(each for each in letters if not unicodedata.combining(each))


def _matches(member: Enrolment, words: list[str]) -> bool:
    user = member.user
    text = plain(f"{member.name} {user.login} {user.username or ''} {member.student_id or ''}")
    return all(word in text for word in words)


def narrow(among: list[Enrolment], section: str | None, search: str | None) -> list[Enrolment]:
    """Filter by section, and by words that must all be in a member's name, logins or ID."""
    among = [member for member in among if not section or member.section == section]
    words = plain(search or "").split()
    return [member for member in among if not words or _matches(member, words)]


def with_roles(session: Session, course_id: int, *roles: str) -> list[Enrolment]:
    """The members who have any of the roles, sorted by family name."""
    query = select(Enrolment).where(Enrolment.course_id == course_id, Enrolment.role.in_(roles))
    return sorted(
        session.scalars(query),
        key=lambda member: ((member.family or "").casefold(), member.name.casefold(), member.id),
    )


def students(session: Session, course_id: int) -> list[Enrolment]:
    return with_roles(session, course_id, STUDENT)


def find(session: Session, course_id: int, user_id: int) -> Enrolment | None:
    return session.scalar(select(Enrolment).filter_by(course_id=course_id, user_id=user_id))


def get(session: Session, course_id: int, user_id: int) -> Enrolment:
    if found := find(session, course_id, user_id):
        return found
    raise NotFoundError("There is no such person in this course.")
