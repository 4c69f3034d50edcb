"""Finding and listing the members of a course."""

import re
import unicodedata
from functools import lru_cache

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.roles import STUDENT
from grader.errors import NotFoundError
from grader.store.tables import Enrolment

# Letters that Unicode does not describe as a plain letter with a mark.
_SPELT = {"æ": "ae", "œ": "oe", "þ": "th", "ð": "d", "\u0131": "i", "ŋ": "n", "ə": "e"}
_MARKED = re.compile(r"LATIN SMALL LETTER ([A-Z]) WITH ")
_APOSTROPHES = re.compile("['\u2018\u2019\u02bb\u02bc\u02be\u02bf]")


@lru_cache(maxsize=4096)
def _plain_letter(letter: str) -> str:
    if unicodedata.combining(letter):
        return ""
    if marked := _MARKED.match(unicodedata.name(letter, "")):  # Such as ø and ł.
        return marked[1].lower()
    return _SPELT.get(letter, letter)


def plain(text: str) -> str:
    """The text in lower case and without accents, for comparing names."""
    if text.isascii():
        return text.lower()
    return "".join(map(_plain_letter, unicodedata.normalize("NFKD", text).casefold()))


def sort_key(name: str) -> tuple[str, str]:
    """Sorts names and titles without regard to case, accents or apostrophes."""
    return _APOSTROPHES.sub("", plain(name)), name


def _place(member: Enrolment) -> tuple[str, str, str, int]:
    return sort_key(member.family or "")[0], *sort_key(member.name), member.id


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
    return sorted(session.scalars(query), key=_place)


def students(session: Session, course_id: int) -> list[Enrolment]:
    return with_roles(session, course_id, STUDENT)


def find(session: Session, course_id: int, user_id: int) -> Enrolment | None:
    return session.scalar(select(Enrolment).filter_by(course_id=course_id, user_id=user_id))


def get(session: Session, course_id: int, user_id: int) -> Enrolment:
    if found := find(session, course_id, user_id):
        return found
    raise NotFoundError("There is no such person in this course.")
