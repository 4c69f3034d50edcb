"""Finds out which LMS students are on the class list already.

The same email, student ID or name is only a suggestion. The student can prove the match with their
password. An instructor can confirm it, if they may make a set-password link for that account.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from pydantic import BaseModel, Field
from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from grader.accounts import link_permissions, roles
from grader.accounts.credentials import revoke
from grader.courses import access, audit, members
from grader.enrolment import class_list_file
from grader.errors import ConflictError, ForbiddenError, InvalidError
from grader.grading.submissions import has_work
from grader.lms.lti import lms_members
from grader.site import Site
from grader.store.tables import MAX_ID, Course, Enrolment, Event, User
from grader.store.tables.lti import Identity, Member

# Audit actions. A merge comes after a match that retired an account, and names the account kept.
MATCH, MERGE, UNMATCH = "match", "merge", "unmatch"


class Match(BaseModel):
    member_id: int = Field(ge=1, le=MAX_ID)
    user_id: int | None = Field(
        ge=1, le=MAX_ID, description="The student on the class list; null if it is none of them."
    )


class Matches(BaseModel):
    matches: list[Match] = Field(min_length=1, max_length=class_list_file.MAX_STUDENTS)


@dataclass(frozen=True)
class PendingMatch:
    """An LMS student who may be the `listed` student. `by` says what the two have in common."""

    member: Member
    listed: Enrolment | None = None
    by: str | None = None

    @property
    def waits(self) -> bool:
        """Whether they have no account yet. If they have one, they may be in the course twice."""
        return self.member.identity.user is None


def unknown(session: Session, course_id: int) -> list[Enrolment]:
    """Return the course's students whom no LMS knows."""
    known = {member.identity.user_id for member in lms_members.members(session, course_id)}
    students = members.students(session, course_id)
    return [each for each in students if each.user_id not in known]


def lms_only(session: Session, course_id: int) -> list[Member]:
    """Return the LMS students who have no account, or one that they can open only from the LMS."""
    students = lms_members.members(session, course_id, Member.role == roles.STUDENT)
    return [m for m in students if not (m.identity.user and m.identity.user.sign_in_name)]


def was_unmatched(session: Session, user: User) -> bool:
    """Whether a wrong match of this user was undone. The right match may still be missing."""
    undone = exists().where(Event.action == UNMATCH, Event.student_id == user.id)
    return bool(session.scalar(select(undone)))


def _clues(who: Member | Enrolment, *logins: str | None) -> Iterator[tuple[str, str]]:
    name = " ".join(f"{who.given or ''} {who.family or ''}".casefold().split())
    clues = [*(("email", x) for x in logins), ("student ID", who.student_id), ("name", name)]
    return ((kind, text) for kind, text in clues if text)


def pending_matches(session: Session, course_id: int) -> list[PendingMatch]:
    """Return the LMS students who look like someone on the class list, or have no account yet."""
    index = defaultdict(list)
    for student in unknown(session, course_id):
        for clue in _clues(student, student.user.sign_in_name, student.user.username):
            index[clue].append(student)
    members = lms_only(session, course_id)
    found, suggested = dict[int, PendingMatch](), set[int]()
    for kind in ("email", "student ID", "name"):
        for member in members:
            text = dict(_clues(member, member.email)).get(kind, "")
            similar = [each for each in index[kind, text] if each.id not in suggested]
            if similar and not member.distinct and member.id not in found:
                found[member.id] = PendingMatch(member, similar[0], kind)
                suggested.add(similar[0].id)
    everyone = (found.get(member.id, PendingMatch(member)) for member in members)
    return [pending for pending in everyone if pending.listed or pending.waits]


def admit(session: Session, course_id: int, member_ids: set[int]) -> int:
    """Create accounts for the members who cannot be on the class list. Return how many must wait.

    If the LMS gives no email and no name, the member could be anyone on the list.
    """
    listed, waiting = bool(unknown(session, course_id)), 0
    for pending in pending_matches(session, course_id):
        member = pending.member
        if pending.waits and member.id in member_ids:
            if pending.listed or (listed and not (member.email or member.given or member.family)):
                waiting += 1
            else:
                lms_members.give_account(session, member.identity)
    return waiting


def _retire(session: Session, actor: User, listed: Enrolment, lms_user: User) -> None:
    """Drop the listed account. If nobody has used it, give its logins and ID to the LMS account."""
    kept, old = members.get(session, listed.course_id, lms_user.id), listed.user
    listed.role, kept.section = roles.DROPPED, kept.section or listed.section
    courses = session.scalars(select(Enrolment.course_id).where(Enrolment.user_id == old.id)).all()
    unused = not old.claimed and len(courses) == 1
    if unused and all(link_permissions.allowed(session, actor, user) for user in (old, lms_user)):
        revoke(session, old.id, "link", "token")
        logins, old.email, old.username = (old.email, old.username), None, None
        session.flush()
        lms_user.email, lms_user.username = logins
        kept.student_id, listed.student_id = listed.student_id or kept.student_id, None


def _may_move(session: Session, actor: User, identity: Identity, listed: Enrolment) -> bool:
    """Whether the LMS student may be moved into the listed account.

    The actor can open that account, so the move must not add it to another instructor's course.
    """
    lms_user, enrolled = identity.user, select(Enrolment.course_id)
    if lms_user and (lms_user.is_instructor or has_work(session, lms_user.id)):
        return False
    active = Member.role != roles.DROPPED
    other_courses = lms_members.courses_of(session, Identity.id == identity.id, active)
    current = enrolled.where(Enrolment.role != roles.DROPPED)
    other_courses.update(session.scalars(current.filter_by(user_id=lms_user.id if lms_user else 0)))
    other_courses.difference_update(
        session.scalars(enrolled.filter_by(user_id=actor.id, role=roles.INSTRUCTOR)),
        session.scalars(current.filter_by(user_id=listed.user_id)),
    )
    return not other_courses and link_permissions.allowed(session, actor, listed.user)


def _merge(
    session: Session, actor: User, course: Course, member: Member, listed: Enrolment
) -> set[int]:
    """Keep the account that has work. Return the IDs of the courses that are affected."""
    lms_user, detail = member.identity.user, f"matched to {member.name} of the LMS"
    audit.record(session, actor.id, course, MATCH, detail, listed.user_id)
    if _may_move(session, actor, member.identity, listed):
        return lms_members.move(session, member.identity, listed.user)
    if lms_user is None:
        raise ForbiddenError(
            f"{listed.name} is not your student alone. They can link their account "
            "themselves, by giving its password when they first come from the LMS."
        )
    if has_work(session, listed.user_id, [course.id]):
        raise ConflictError(
            f"{listed.name} has work in the class list's account, which cannot be joined to the "
            "LMS's. If they have not come from the LMS yet, they can give its password then. "
            "Otherwise copy the scores as overrides, and drop that account under People."
        )
    detail = f"takes the place of {listed.name} of the class list"
    audit.record(session, actor.id, course, MERGE, detail, lms_user.id)
    _retire(session, actor, listed, lms_user)
    return set()


def decide(site: Site, actor: User, course_id: int, spec: Matches) -> None:
    """Apply an instructor's decisions on who is who: all of them, or none."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id)
        wanted = {match.member_id for match in spec.matches}
        identity_ids = select(Member.identity_id).where(Member.id.in_(wanted))
        their_courses = lms_members.courses_of(session, Identity.id.in_(identity_ids))
        lms_members.lock(session, {course_id, *their_courses})
        members = {member.id: member for member in lms_only(session, course_id)}
        listed = {student.user_id: student for student in unknown(session, course_id)}
        affected = {course_id}
        for match in spec.matches:
            member = members.pop(match.member_id, None)
            student = listed.pop(match.user_id or 0, None)
            if member is None or (match.user_id and student is None):
                raise InvalidError(
                    "One of those students is matched already, or is not in this course. "
                    "Nothing was saved."
                )
            if student:
                affected |= _merge(session, actor, course, member, student)
            else:
                member.distinct = True
                lms_members.give_account(session, member.identity)
        for each in sorted(affected):
            lms_members.update_enrolments(session, each)
            lms_members.send_scores(session, each)
