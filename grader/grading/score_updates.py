"""Working out scores again from the stored marks, after the settings have changed."""

from collections.abc import Iterator

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import Session

from grader.assignments import instances, student_settings
from grader.assignments.student_settings import StudentSettings
from grader.grading import passback, submissions
from grader.grading.scorecard import Scorecard
from grader.store.tables import Assignment, Content, Instance

_BATCH = 500


def _instances_of(assignment: Assignment, user_id: int | None) -> ColumnElement[bool]:
    ours = Instance.problem_id.in_(instances.problem_ids(assignment.id))
    return ours & (Instance.user_id == user_id) if user_id else ours


def outdate(session: Session, assignment: Assignment, user_id: int | None = None) -> None:
    """Raise the revisions. This waits for answers being stored, and restarts those being marked."""
    outdated = update(Instance).where(_instances_of(assignment, user_id))
    session.connection().execute(outdated.values(revision=Instance.revision + 1))


def scorecards(
    session: Session, assignment: Assignment, user_id: int | None, which: ColumnElement[bool]
) -> Iterator[tuple[Instance, StudentSettings, Scorecard]]:
    """The instances' scorecards in order of id, so a variant comes after the one it replaced."""
    class_settings = student_settings.ClassSettings(session, [assignment], user_id)
    query = select(Instance.id).where(_instances_of(assignment, user_id), which)
    ids = session.scalars(query.order_by(Instance.id)).all()
    for start in range(0, len(ids), _BATCH):
        batch = ids[start : start + _BATCH]
        histories = submissions.histories(session, batch)
        for instance, parts in session.execute(
            select(Instance, Content.parts)
            .outerjoin(Content, Content.id == Instance.id)
            .where(Instance.id.in_(batch))
            .order_by(Instance.id)
            .execution_options(populate_existing=True)
        ).all():
            settings = class_settings.of(assignment, instance.user_id)
            points = {part["name"]: part["points"] for part in parts or ()}
            yield instance, settings, Scorecard(points, settings, histories[instance.id])


def recompute(session: Session, assignment: Assignment, user_id: int | None = None) -> None:
    """Update the scores of the class, or of one student, to fit the current settings."""
    session.flush()
    outdate(session, assignment, user_id)
    has_score = Instance.score.is_not(None) | Instance.override.is_not(None)
    scored = has_score | (Instance.generation > 0)
    latest: dict[tuple[int, int], float | None] = {}
    for instance, _, scorecard in scorecards(session, assignment, user_id, scored):
        chain = instance.problem_id, instance.user_id
        carried = latest.get(chain)
        columns = scorecard.summary(instance, carried) | {"carried": carried}
        for name, value in columns.items():
            setattr(instance, name, value)
        latest[chain] = instance.score
    session.flush()
    passback.queue(session, assignment)
