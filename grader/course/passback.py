"""Sending scores to the learning platform that an assignment is linked to."""

from collections.abc import Iterable

from sqlalchemy.orm import Session

from grader.store.tables import Assignment


def queue(session: Session, assignment: Assignment, user_ids: Iterable[int] | None = None) -> None:
    """Called in each transaction that may move those students' points, or with None, anyone's."""
    if not assignment.passback:
        return
