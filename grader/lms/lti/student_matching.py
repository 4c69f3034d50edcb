"""Telling which of a platform's students are on a class list already.

A like email, student ID or name is only a suggestion. The student proves it with their password,
or an instructor confirms it for an account that they could make a set-password link for anyway.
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

# In the audit trail. A merge follows the match that retired an account, and names the one kept.
MATCH, MERGE, UNMATCH = "match", "merge", "unmatch"


class Match(BaseModel):
    member_id: int = Field(ge=1, le=MAX_ID)
    user_id: int | None = Field(
        ge=1, le=MAX_ID, description="The student on the class list; null if it is none of them."
    )


class Matches(BaseModel):
    matches: list[Match] = Field(min_length=1, max_length=class_list_file.MAX_STUDENTS)


@dataclass(frozen=True)
class Doubt:
    """A platform's student who may be on the class list: as `listed`, going `by` that."""

    member: Member
    listed: Enrolment | None = None
    by: str | None = None

    @property
    def waits(self) -> bool:
        """Whether they have no account yet. Otherwise they may be in the course twice."""
        return self.member.identity.user is None


def unknown(session: Session, course_id: int) -> list[Enrolment]:
    """The students whom no platform knows."""
    known = {member.identity.user_id for member in lms_members.members(session, course_id)}
    students = members.with_roles(session, course_id, roles.STUDENT)
    return [each for each in students if each.user_id not in known]


def unsettled(session: Session, course_id: int) -> list[Member]:
    """The platforms' students who have no account, or one that only a launch opens."""
    students = lms_members.members(session, course_id, Member.role == roles.STUDENT)
    return [m for m in students if not (m.identity.user and m.identity.user.sign_in_name)]


def was_parted(session: Session, user: User) -> bool:
    """Whether a wrong match of theirs was undone, so that the right one may be yet to make."""
    parted = exists().where(Event.action == UNMATCH, Event.student_id == user.id)
    return bool(session.scalar(select(parted)))


def _clues(who: Member | Enrolment, *logins: str | None) -> Iterator[tuple[str, str]]:
    name = " ".join(f"{who.given or ''} {who.family or ''}".casefold().split())
    clues = [*(("email", x) for x in logins), ("student ID", who.student_id), ("name", name)]
    return ((kind, text) for kind, text in clues if text)


def doubts(session: Session, course_id: int) -> list[Doubt]:
    """Those who resemble a student on the class list, and those who still have no account."""
    index = defaultdict(list)
    for student in unknown(session, course_id):
        for clue in _clues(student, student.user.sign_in_name, student.user.username):
            index[clue].append(student)
    members = unsettled(session, course_id)
    found, spoken_for = dict[int, Doubt](), set[int]()
    for kind in ("email", "student ID", "name"):
        for member in members:
            text = dict(_clues(member, member.email)).get(kind, "")
            alike = [each for each in index[kind, text] if each.id not in spoken_for]
            if alike and not member.distinct and member.id not in found:
                found[member.id] = Doubt(member, alike[0], kind)
                spoken_for.add(alike[0].id)
    every = (found.get(member.id, Doubt(member)) for member in members)
    return [doubt for doubt in every if doubt.listed or doubt.waits]


def admit(session: Session, course_id: int, member_ids: set[int]) -> int:
    """Make accounts for those members, unless they may be on the class list. Returns how many wait.

    Someone of whom the platform tells neither email nor name could be anyone on it.
    """
    listed, waiting = bool(unknown(session, course_id)), 0
    for doubt in doubts(session, course_id):
        member = doubt.member
        if doubt.waits and member.id in member_ids:
            if doubt.listed or (listed and not (member.email or member.given or member.family)):
                waiting += 1
            else:
                lms_members.give_account(session, member.identity)
    return waiting


def _retire(session: Session, actor: User, listed: Enrolment, own: User) -> None:
    """Drop the class list's entry. If nobody has used it, its logins and ID go to the other."""
    kept, old = members.get(session, listed.course_id, own.id), listed.user
    listed.role, kept.section = roles.DROPPED, kept.section or listed.section
    courses = session.scalars(select(Enrolment.course_id).where(Enrolment.user_id == old.id)).all()
    unused = not old.claimed and len(courses) == 1
    if (
        unused
        and link_permissions.allowed(session, actor, old)
        and link_permissions.allowed(session, actor, own)
    ):
        revoke(session, old.id, "link", "token")
        logins, old.email, old.username = (old.email, old.username), None, None
        session.flush()
        own.email, own.username = logins
        kept.student_id, listed.student_id = listed.student_id or kept.student_id, None


def _may_move(session: Session, actor: User, identity: Identity, listed: Enrolment) -> bool:
    """The actor can open the listed account, so it must bring them into nobody else's course."""
    own, enrolled = identity.user, select(Enrolment.course_id)
    if own and (own.is_instructor or has_work(session, own.id)):
        return False
    theirs = lms_members.courses_of(
        session, Identity.id == identity.id, Member.role != roles.DROPPED
    )
    current = enrolled.where(Enrolment.role != roles.DROPPED)
    theirs.update(session.scalars(current.filter_by(user_id=own.id if own else 0)))
    theirs.difference_update(
        session.scalars(enrolled.filter_by(user_id=actor.id, role=roles.INSTRUCTOR)),
        session.scalars(current.filter_by(user_id=listed.user_id)),
    )
    return not theirs and link_permissions.allowed(session, actor, listed.user)


def _merge(
    session: Session, actor: User, course: Course, member: Member, listed: Enrolment
) -> set[int]:
    """Keep whichever account has work. Returns the courses that this touches."""
    own, detail = member.identity.user, f"matched to {member.name} of the LMS"
    audit.record(session, actor.id, course, MATCH, detail, listed.user_id)
    if _may_move(session, actor, member.identity, listed):
        return lms_members.move(session, member.identity, listed.user)
    if own is None:
        raise ForbiddenError(
            f"{listed.name} is not your student alone. They can link their account "
            "themselves, by giving its password when they first come from the LMS."
        )
    if has_work(session, listed.user_id, [course.id]):
        raise ConflictError(
            f"{listed.name} has work in the class list's account, which cannot be joined to the "
            "LMS's. If they have yet to come from the LMS, they can give its password then. "
            "Otherwise carry the scores over as overrides, and drop that account under People."
        )
    detail = f"takes the place of {listed.name} of the class list"
    audit.record(session, actor.id, course, MERGE, detail, own.id)
    _retire(session, actor, listed, own)
    return set()


def decide(site: Site, actor: User, course_id: int, spec: Matches) -> None:
    """Take an instructor's word on who is who, whole or not at all."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id)
        wanted = {match.member_id for match in spec.matches}
        theirs = select(Member.identity_id).where(Member.id.in_(wanted))
        lms_members.lock(
            session, {course_id, *lms_members.courses_of(session, Identity.id.in_(theirs))}
        )
        members = {member.id: member for member in unsettled(session, course_id)}
        listed = {student.user_id: student for student in unknown(session, course_id)}
        touched = {course_id}
        for match in spec.matches:
            member, student = (
                members.pop(match.member_id, None),
                listed.pop(match.user_id or 0, None),
            )
            if member is None or (match.user_id and student is None):
                raise InvalidError(
                    "One of those students is matched already, or is not in this course. "
                    "Nothing was saved."
                )
            if student:
                touched |= _merge(session, actor, course, member, student)
            else:
                member.distinct = True
                lms_members.give_account(session, member.identity)
        for each in sorted(touched):
            lms_members.settle(session, each)
            lms_members.send_scores(session, each)
