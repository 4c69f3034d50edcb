"""Changing an assignment's settings, closing it and reopening it. Its scores change with them."""

from typing import Any

from sqlalchemy.orm import Session

from grader.assignments import assignments, student_settings
from grader.assignments.assignments import editing, setting_columns, settings_of
from grader.assignments.specs import Marking, SettingsChange
from grader.courses import audit
from grader.errors import ConflictError
from grader.grading import held_answers, new_variants, passback, score_updates
from grader.grading.consequences import Consequence, Review, reviewed
from grader.site import Site
from grader.store.tables import Assignment, Problem, User, now

_SCORING = ("late_penalty", "late_per", "attempt_penalty", "keep", "help_cost")


def _follow(
    session: Session, actor: User, assignment: Assignment, changes: list[str], *, rescore: bool
) -> int:
    """Record the changes, and make scores and variants follow. Returns how many were replaced."""
    audit.record(session, actor.id, assignment, "terms", "; ".join(changes))
    if rescore:
        moves = score_updates.recompute(session, assignment)
        score_updates.record(session, actor.id, assignment, moves, "the settings changed")
    else:  # The time at which hidden scores are sent may have changed.
        passback.queue(session, assignment)
    return new_variants.replace_if_keys_seen(session, actor.id, assignment)


def _reopens(assignment: Assignment, given: dict[str, Any]) -> bool:
    """Whether the given times, once set, end a close by hand: one is to come, or none is left."""
    times = {"due": assignment.due_at, "closes": assignment.closes_at}
    edited = [time for name, time in times.items() if name in given]
    if not (assignment.closed_at and edited):
        return False
    return any(time and time > now() for time in edited) or not any(times.values())


def change(
    site: Site,
    actor: User,
    assignment_id: int,
    settings: SettingsChange,
    marking: Marking | None = None,
    review: Review | None = None,
) -> int:
    """Change the given settings. The marking can change only in a draft. A time limit, or feedback
    that is held back, turns help off.

    Returns how many problems got new numbers because their keys had been seen.
    """
    with (
        editing(site, actor, assignment_id, draft=marking is not None) as (session, assignment),
        reviewed(session, assignment, review) as changes,
    ):
        if marking:
            assignment.marking = marking.model_dump(mode="json")
        before = settings_of(assignment)
        given = settings.model_dump(exclude_unset=True)
        if not assignments.allows_help(before | given):
            given.setdefault("help", "off")
        columns = setting_columns(before | given, assignment.course.timezone)
        changes += audit.set_and_describe(assignment, columns, assignment.course)
        if reopens := _reopens(assignment, given):
            assignment.closed_at = None
            changes.append("reopened")
        if not (changes and assignment.published_at):
            return 0
        if assignment.practice != before["practice"]:
            raise ConflictError("You cannot turn practice on or off after publishing.")
        changed = {name for name, value in settings_of(assignment).items() if value != before[name]}
        lateness = bool(assignment.late_penalty) and (reopens or "due" in changed)
        rescore = lateness or not changed.isdisjoint(_SCORING)
        return _follow(session, actor, assignment, changes, rescore=rescore)


def close(site: Site, actor: User, assignment_id: int, review: Review | None = None) -> None:
    """Close the assignment now, and leave its times alone. Extensions outlast this."""
    with (
        editing(site, actor, assignment_id) as (session, assignment),
        reviewed(session, assignment, review) as changes,
    ):
        closed = assignment.closed_at or student_settings.of(assignment).is_closed(now())
        if assignment.published_at and not closed:
            assignment.closed_at = now()
            changes.append("closed by hand")
            _follow(session, actor, assignment, changes, rescore=False)


def reopen(site: Site, actor: User, assignment_id: int, review: Review | None = None) -> int:
    """Undo a close by hand. Returns how many problems got new numbers."""
    with (
        editing(site, actor, assignment_id) as (session, assignment),
        reviewed(session, assignment, review) as changes,
    ):
        closed_by_hand, assignment.closed_at = assignment.closed_at, None
        if student_settings.of(assignment).is_closed(now()):
            raise ConflictError(
                "Its closing time has passed. To reopen it, set a later time under Settings."
            )
        if not closed_by_hand:
            return 0
        changes.append("reopened")
        return _follow(session, actor, assignment, changes, rescore=bool(assignment.late_penalty))


def withdraw(site: Site, actor: User, assignment_id: int, review: Review | None = None) -> None:
    """Turn a published assignment back into a draft, if nobody has answered it."""

    def review_with_held(found: Consequence) -> None:
        found.held = {each.student.user_id for each in waiting}
        if review:
            review(found)

    with (
        editing(site, actor, assignment_id) as (session, assignment),
        reviewed(session, assignment, review and review_with_held) as changes,
    ):
        ours = Problem.assignment_id == assignment_id
        waiting = held_answers.find(session, ours, held_answers.UNDECIDED)
        assignments.make_draft(session, actor, assignment)
        changes.append("back to draft: students get new numbers when you publish it again")
