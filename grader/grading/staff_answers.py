"""Storing an answer that an instructor sends for a student, with its entry in the audit trail."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses import access, audit
from grader.store import revisions
from grader.store.tables import Assignment, Instance, Problem


def add(
    assignment: Assignment,
    session: Session,
    instance: Instance,
    summary: Mapping[str, Any],
    submission: Mapping[str, Any],
) -> int | None:
    """Like `revisions.add`. The instance was loaded for marking, with few of its columns."""
    query = select(Instance.score, Problem.position).join(Problem).where(Instance.id == instance.id)
    access.lock_course(session, assignment.course_id)
    before, position = session.execute(query).one_or_none() or (None, 0)  # It may be withdrawn.
    move = audit.move_text(before, summary["score"])
    if stored := revisions.add(session, instance, summary, submission):
        detail = f"problem {position + 1} answered for the student, {move}"
        actor_id = submission["submitted_by"]
        audit.record(session, actor_id, assignment, "answer", detail, instance.user_id)
    return stored
