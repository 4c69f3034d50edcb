"""Undoing a wrong match. Work is never moved or lost: it stays in the account that it was done in.

A match either moved the platform's student into the class list's account, or kept their own and
retired the class list's. The audit trail tells which.
"""

import secrets
from dataclasses import dataclass

from pydantic import BaseModel, Field
from sqlalchemy import exists, select, update
from sqlalchemy.orm import Session

from grader.accounts import link_permissions, roles
from grader.accounts.credentials import revoke
from grader.accounts.users import locked, revoke_all_access
from grader.assignments import instances
from grader.courses import access, audit, members
from grader.errors import ConflictError, ForbiddenError, InvalidError
from grader.grading.submissions import has_work
from grader.lms.lti import lms_members
from grader.lms.lti.student_matching import MATCH, MERGE, UNMATCH
from grader.site import Site
from grader.store.tables import MAX_ID, Course, Enrolment, Event, User
from grader.store.tables.lti import Context, Identity, Member, Score


class Mismatch(BaseModel):
    member_id: int = Field(ge=1, le=MAX_ID)
    user_id: int = Field(ge=1, le=MAX_ID, description="The student whom they are not.")


@dataclass(frozen=True)
class Pair:
    """A platform's student, and the one on the class list whom they are taken for."""

    member: Member
    listed: Enrolment

    @property
    def retired(self) -> bool:
        return self.listed.user_id != self.member.identity.user_id

    @property
    def by(self) -> str:
        proven = self.member.identity.proof == "password" and not self.retired
        return "password" if proven else "instructor"


def _retired(session: Session, course_id: int) -> dict[int | None, int | None]:
    """For each account that a match retired, the one that was kept."""
    query = select(Event.action, Event.student_id).where(
        Event.course_id == course_id, Event.action.in_((MATCH, MERGE, UNMATCH))
    )
    found, last = dict[int | None, int | None](), None
    for action, user_id in session.execute(query.order_by(Event.id)):
        if action == MERGE:
            found[last] = user_id
        else:
            found.pop(last := user_id, None)
    return found


def pairs(session: Session, course_id: int) -> list[Pair]:
    """Those that an instructor made, in any course, or a student by giving a password."""
    everyone = members.with_roles(session, course_id, roles.STUDENT, roles.DROPPED)
    confirmed = exists().where(Event.action == MATCH, Event.student_id == Identity.user_id)
    moved = dict[int | None, list[Member]]()
    for member in lms_members.members(
        session, course_id, confirmed | (Identity.proof == "password")
    ):
        moved.setdefault(member.identity.user_id, []).append(member)
    retired = _retired(session, course_id)
    kept = lms_members.members(session, course_id, Identity.user_id.in_(set(retired.values())))
    holders, found = {member.identity.user_id: member for member in kept}, list[Pair]()
    for listed in everyone:
        found += (Pair(member, listed) for member in moved.get(listed.user_id, ()))
        aside = listed.role == roles.DROPPED or not listed.user.sign_in_name
        if aside and (holder := holders.get(retired.get(listed.user_id))):
            found.append(Pair(holder, listed))
    return found


def _require_reach(session: Session, actor: User, user: User, name: str) -> None:
    if not link_permissions.allowed(session, actor, user):
        raise ForbiddenError(
            f"Undoing this would end the password of {name}, who is not your student alone. "
            "It takes an instructor of all their courses."
        )


def _require_harmless(session: Session, actor: User, pair: Pair) -> None:
    """The match holds in every course of the platform's, and so would its undoing."""
    user, theirs = pair.listed.user, Identity.id == pair.member.identity_id
    staffed = lms_members.courses_of(session, theirs, Member.role.in_(roles.STAFF))
    if staffed or user.is_instructor or user.is_admin:
        raise ForbiddenError(f"{pair.member.name} teaches or assists here, so the match stays.")
    taught = select(Enrolment.course_id).filter_by(user_id=actor.id, role=roles.INSTRUCTOR)
    others = lms_members.courses_of(session, theirs, Context.course_id.not_in(taught))
    if has_work(session, user.id, others):
        raise ForbiddenError(
            f"{pair.member.name} also has work in a course that you do not teach, whose grades "
            "this would clear. It takes an instructor of both."
        )


def _disown(listed: Enrolment, member: Member, course: Course) -> list[str]:
    """A name or an ID that is the platform's student's may have come with the match."""
    gone: dict[str, object] = {}
    if listed.name == member.name or (listed.given, listed.family) == (member.given, member.family):
        gone |= {"given": None, "family": None}
    if listed.student_id == member.student_id:
        gone["student_id"] = None
    return audit.set_and_describe(listed, gone, course)


def _move_out(session: Session, actor: User, course: Course, pair: Pair) -> list[str]:
    """Their new account is empty, which clears the scores that the platform was sent for them."""
    identity, user = pair.member.identity, locked(session, pair.listed.user_id)
    _require_harmless(session, actor, pair)
    if identity.proof == "password":
        _require_reach(session, actor, user, pair.listed.name)
        user.password_hash = user.password_by = None
    if identity.proof:
        user.session_key = secrets.token_hex(16)
        revoke(session, user.id, "token")
    identity.user = identity.proof = None
    lms_members.give_account(session, identity)
    theirs = Score.member_id.in_(select(Member.id).filter_by(identity_id=identity.id))
    session.execute(update(Score).where(theirs).values(status="waiting", answered_at=None))
    return _disown(pair.listed, pair.member, course)


def _reinstate(session: Session, actor: User, pair: Pair) -> None:
    """Enrol the class list's account again, with any logins and ID that it handed over."""
    member, listed, old = pair.member, pair.listed, pair.listed.user
    own = locked(session, lms_members.give_account(session, member.identity).id)
    kept = members.get(session, listed.course_id, own.id)
    if not old.sign_in_name:
        _require_reach(session, actor, own, member.name)
        revoke_all_access(session, own, member.identity_id)
        logins, own.email, own.username = (own.email, own.username), None, None
        session.flush()
        old.email, old.username = logins
        if kept.student_id != member.student_id:
            listed.student_id = kept.student_id
    if kept.student_id == listed.student_id:
        kept.student_id = None
    rivals = members.with_roles(session, listed.course_id, roles.STUDENT, *roles.STAFF)
    if listed.student_id and any(e.student_id == listed.student_id for e in rivals if e != listed):
        raise ConflictError(f"Someone else in this course has the student ID {listed.student_id}.")
    listed.role = roles.STUDENT
    session.flush()
    instances.add_missing(session, listed.course_id)


def undo(site: Site, actor: User, course_id: int, spec: Mismatch) -> None:
    """Part the two, so that each can be matched anew."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id)
        named = Identity.id.in_(select(Member.identity_id).filter_by(id=spec.member_id))
        touched = {course_id, *lms_members.courses_of(session, named)}
        lms_members.lock(session, touched)
        session.execute(select(Identity.id).where(named).with_for_update(key_share=True))
        found = {(each.member.id, each.listed.user_id): each for each in pairs(session, course_id)}
        if not (pair := found.get((spec.member_id, spec.user_id))):
            raise InvalidError("Those two are not matched in this course. Nothing was changed.")
        member, name = pair.member, pair.listed.name
        told = [f"parted from {member.name} of the LMS"]
        if pair.retired:
            _reinstate(session, actor, pair)
        else:
            told += _move_out(session, actor, course, pair)
        for each in sorted(touched):
            lms_members.settle(session, each)
            lms_members.send_scores(session, each)
            if members.find(session, each, spec.user_id):
                about = session.get_one(Course, each)
                detail = "; ".join(told) if each == course_id else told[0]
                audit.record(session, actor.id, about, UNMATCH, detail, spec.user_id)
        detail = f"parted from {name} of the class list"
        audit.record(session, actor.id, course, UNMATCH, detail, member.identity.user_id)
