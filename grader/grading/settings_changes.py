"""Changing an assignment's settings. Once it is published, its scores change with them."""

from typing import Any

from sqlalchemy import update
from sqlalchemy.orm import Session

from grader.assignments import student_settings
from grader.assignments.assignments import TIMES, editing, setting_columns, settings_of
from grader.assignments.specs import Marking, SettingsChange
from grader.courses import audit
from grader.errors import ConflictError
from grader.grading import new_variants, passback, score_updates
from grader.site import Site
from grader.store.tables import Assignment, Extension, User, now

_SCORING = ("late_penalty", "late_per", "attempt_penalty", "keep")


def _apply(session: Session, actor: User, assignment: Assignment, given: dict[str, Any]) -> int:
    """Change settings and scores in one transaction. Returns how many variants were replaced."""
    before = settings_of(assignment)
    columns = setting_columns(before | given, assignment.course.timezone)
    changes = audit.set_and_describe(assignment, columns, assignment.course)
    if not (changes and assignment.published_at):
        return 0
    if assignment.practice != before["practice"]:
        raise ConflictError("You cannot turn practice on or off after publishing.")
    audit.record(session, actor.id, assignment, "terms", "; ".join(changes))
    after = settings_of(assignment)
    scoring = (*_SCORING, "due") if assignment.late_penalty else _SCORING
    if any(before[name] != after[name] for name in scoring):
        score_updates.recompute(session, assignment)
    else:  # The time at which hidden scores are sent may have changed.
        passback.queue(session, assignment)
    return new_variants.replace_if_keys_seen(session, actor.id, assignment)


def change(
    site: Site,
    actor: User,
    assignment_id: int,
    settings: SettingsChange,
    marking: Marking | None = None,
) -> int:
    """Change the given settings. The marking can change only in a draft.

    Returns how many problems got new numbers because their keys had been seen.
    """
    with editing(site, actor, assignment_id, draft=marking is not None) as (session, assignment):
        if marking:
            assignment.marking = marking.model_dump(mode="json")
        return _apply(session, actor, assignment, settings.model_dump(exclude_unset=True))


def close(site: Site, actor: User, assignment_id: int) -> None:
    """Close the assignment now. Students with an extension can still answer."""
    with editing(site, actor, assignment_id) as (session, assignment):
        if not student_settings.of(assignment).is_closed(time := now()):
            settings = settings_of(assignment)
            session.execute(  # Closing early must not make students with an extension late.
                update(Extension)
                .where(Extension.assignment_id == assignment_id, Extension.due_at.is_(None))
                .where(Extension.closes_at > time)
                .values(due_at=assignment.due_at or Extension.closes_at)
            )
            times = {name: min(settings[name], time) for name in TIMES if settings[name]}
            _apply(session, actor, assignment, {"due": time} | times)
