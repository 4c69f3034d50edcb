"""Storing an answer that an instructor sends for a student, with its entry in the audit trail."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy.orm import Session

from grader.courses import access, audit
from grader.store import revisions
from grader.store.tables import Assignment, Instance, Problem


def add(
    session: Session, instance: Instance, summary: Mapping[str, Any], submission: Mapping[str, Any]
) -> int | None:
    """Like `revisions.add`. The instance was loaded for marking, with few of its columns."""
    whole = session.get_one(Instance, instance.id)
    problem = session.get_one(Problem, whole.problem_id)
    assignment = session.get_one(Assignment, problem.assignment_id)
    access.lock_course(session, assignment.course_id)
    was, became = audit.score_text(whole.score), audit.score_text(summary["score"])
    if stored := revisions.add(session, instance, summary, submission):
        detail = f"problem {problem.position + 1} answered for the student, from {was} to {became}"
        actor_id = submission["submitted_by"]
        audit.record(session, actor_id, assignment, "answer", detail, whole.user_id)
    return stored
