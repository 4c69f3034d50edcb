"""Undoes a wrong match. Work is never moved or lost: it stays in the account where it was done.

A match either moved the LMS student into the class list's account, or kept their own account and
retired the class list's. The audit trail says which.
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
    """An LMS student, and the student on the class list to whom they are matched."""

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
    """Map each account that a match retired to the account that was kept."""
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
    """Return the matches that an instructor made in any course, or that a password proved."""
    everyone = members.with_roles(session, course_id, roles.STUDENT, roles.DROPPED)
    confirmed = exists().where(Event.action == MATCH, Event.student_id == Identity.user_id)
    moved = dict[int | None, list[Member]]()
    matched = confirmed | (Identity.proof == "password")
    for member in lms_members.members(session, course_id, matched):
        moved.setdefault(member.identity.user_id, []).append(member)
    retired = _retired(session, course_id)
    kept = lms_members.members(session, course_id, Identity.user_id.in_(set(retired.values())))
    holders, found = {member.identity.user_id: member for member in kept}, list[Pair]()
    for listed in everyone:
        found += (Pair(member, listed) for member in moved.get(listed.user_id, ()))
        set_aside = listed.role == roles.DROPPED or not listed.user.sign_in_name
        if set_aside and (holder := holders.get(retired.get(listed.user_id))):
            found.append(Pair(holder, listed))
    return found


def _require_may_reset(session: Session, actor: User, user: User, name: str) -> None:
    if not link_permissions.allowed(session, actor, user):
        raise ForbiddenError(
            f"Undoing this would end the password of {name}, who is not your student alone. "
            "Only an instructor of all their courses can do it."
        )


def _require_harmless(session: Session, actor: User, pair: Pair) -> None:
    """Refuse to affect staff or others' grades: the undo applies to all the student's courses."""
    user, theirs = pair.listed.user, Identity.id == pair.member.identity_id
    staffed = lms_members.courses_of(session, theirs, Member.role.in_(roles.STAFF))
    if staffed or user.is_instructor or user.is_admin:
        raise ForbiddenError(f"{pair.member.name} teaches or assists here, so the match stays.")
    taught = select(Enrolment.course_id).filter_by(user_id=actor.id, role=roles.INSTRUCTOR)
    others = lms_members.courses_of(session, theirs, Context.course_id.not_in(taught))
    if has_work(session, user.id, others):
        raise ForbiddenError(
            f"{pair.member.name} also has work in a course that you do not teach, whose grades "
            "this would clear. Only an instructor of both courses can do it."
        )


def _clear_copied_details(listed: Enrolment, member: Member, course: Course) -> list[str]:
    """Remove a name or ID that equals the LMS student's, because the match may have copied it."""
    cleared: dict[str, object] = {}
    if listed.name == member.name or (listed.given, listed.family) == (member.given, member.family):
        cleared |= {"given": None, "family": None}
    if listed.student_id == member.student_id:
        cleared["student_id"] = None
    return audit.set_and_describe(listed, cleared, course)


def _move_out(session: Session, actor: User, course: Course, pair: Pair) -> list[str]:
    """Give the LMS student a new account. It is empty, so their scores in the LMS are cleared."""
    identity, user = pair.member.identity, locked(session, pair.listed.user_id)
    _require_harmless(session, actor, pair)
    if identity.proof == "password":
        _require_may_reset(session, actor, user, pair.listed.name)
        user.password_hash = user.password_by = None
    if identity.proof:
        user.session_key = secrets.token_hex(16)
        revoke(session, user.id, "token")
    identity.user = identity.proof = None
    lms_members.give_account(session, identity)
    theirs = Score.member_id.in_(select(Member.id).filter_by(identity_id=identity.id))
    session.execute(update(Score).where(theirs).values(status="waiting", answered_at=None))
    return _clear_copied_details(pair.listed, pair.member, course)


def _reinstate(session: Session, actor: User, pair: Pair) -> None:
    """Enrol the class list's account again, and give back its logins and student ID."""
    member, listed, old = pair.member, pair.listed, pair.listed.user
    lms_user = locked(session, lms_members.give_account(session, member.identity).id)
    kept = members.get(session, listed.course_id, lms_user.id)
    if not old.sign_in_name:
        _require_may_reset(session, actor, lms_user, member.name)
        revoke_all_access(session, lms_user, member.identity_id)
        logins, lms_user.email, lms_user.username = (lms_user.email, lms_user.username), None, None
        session.flush()
        old.email, old.username = logins
        if kept.student_id != member.student_id:
            listed.student_id = kept.student_id
    if kept.student_id == listed.student_id:
        kept.student_id = None
    current = members.with_roles(session, listed.course_id, roles.STUDENT, *roles.STAFF)
    if listed.student_id and any(e.student_id == listed.student_id for e in current if e != listed):
        raise ConflictError(f"Someone else in this course has the student ID {listed.student_id}.")
    listed.role = roles.STUDENT
    session.flush()
    instances.add_missing(session, listed.course_id)


def undo(site: Site, actor: User, course_id: int, spec: Mismatch) -> None:
    """Separate the two students, so that each can be matched again."""
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id)
        is_identity = Identity.id.in_(select(Member.identity_id).filter_by(id=spec.member_id))
        affected = {course_id, *lms_members.courses_of(session, is_identity)}
        lms_members.lock(session, affected)
        session.execute(select(Identity.id).where(is_identity).with_for_update(key_share=True))
        found = {(each.member.id, each.listed.user_id): each for each in pairs(session, course_id)}
        if not (pair := found.get((spec.member_id, spec.user_id))):
            raise InvalidError("Those two are not matched in this course. Nothing was changed.")
        member, name = pair.member, pair.listed.name
        changes = [f"parted from {member.name} of the LMS"]
        if pair.retired:
            _reinstate(session, actor, pair)
        else:
            changes += _move_out(session, actor, course, pair)
        for each in sorted(affected):
            lms_members.update_enrolments(session, each)
            lms_members.send_scores(session, each)
            if members.find(session, each, spec.user_id):
                affected_course = session.get_one(Course, each)
                detail = "; ".join(changes) if each == course_id else changes[0]
                audit.record(session, actor.id, affected_course, UNMATCH, detail, spec.user_id)
        detail = f"parted from {name} of the class list"
        audit.record(session, actor.id, course, UNMATCH, detail, member.identity.user_id)
