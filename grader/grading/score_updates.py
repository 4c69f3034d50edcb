"""Working out scores again from the stored marks, after the settings have changed."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import Session

from grader.assignments import instances, student_settings
from grader.assignments.student_settings import StudentSettings
from grader.courses import audit
from grader.grading import passback, submissions
from grader.grading.scorecard import KeptPart, Scorecard
from grader.store import revisions
from grader.store.tables import Assignment, Content, Instance, Problem

_BATCH = 500


class ScoreMove(NamedTuple):
    user_id: int
    problem_id: int
    before: float | None
    after: float | None


def instances_of(assignment: Assignment, user_id: int | None) -> ColumnElement[bool]:
    ours = Instance.problem_id.in_(instances.problem_ids(assignment.id))
    return ours & (Instance.user_id == user_id) if user_id else ours


def outdate(
    session: Session,
    assignment: Assignment,
    user_id: int | None = None,
    *which: ColumnElement[bool],
) -> None:
    """Raise the revisions. This waits for answers being stored, and restarts those being marked."""
    outdated = update(Instance).where(instances_of(assignment, user_id), *which)
    session.connection().execute(outdated.values(revision=Instance.revision + 1))


def scorecards(
    session: Session, assignment: Assignment, user_id: int | None, which: ColumnElement[bool]
) -> Iterator[tuple[Instance, StudentSettings, Scorecard]]:
    """The instances' scorecards in order of id, so a variant comes after the one it replaced."""
    class_settings = student_settings.ClassSettings(session, [assignment], user_id)
    query = select(Instance.id).where(instances_of(assignment, user_id), which)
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
            history, kept, used = histories[instance.id], instance.kept, instance.help_used
            scorecard = Scorecard(points, settings, history, kept=kept, help_used=used)
            yield instance, settings, scorecard


def assignment_of(session: Session, instance: Instance) -> Assignment:
    return session.get_one(Assignment, session.get_one(Problem, instance.problem_id).assignment_id)


def scorecard_of(session: Session, instance: Instance) -> Scorecard:
    assignment, this = assignment_of(session, instance), Instance.id == instance.id
    ((_, _, scorecard),) = scorecards(session, assignment, instance.user_id, this)
    return scorecard


def recompute(
    session: Session, assignment: Assignment, user_id: int | None = None
) -> list[ScoreMove]:
    """Update the scores of the class, or of one student, to fit the current settings."""
    session.flush()
    outdate(session, assignment, user_id)
    has_score = Instance.score.is_not(None) | Instance.override.is_not(None)
    scored = has_score | (Instance.generation > 0) | Instance.retired
    replaced: dict[tuple[int, int], tuple[float | None, list[KeptPart]]] = {}
    moves = []
    for instance, _, scorecard in scorecards(session, assignment, user_id, scored):
        chain, before = (instance.user_id, instance.problem_id), instance.score
        carried, kept = replaced.pop(chain, (None, []))
        if instance.kept is not None:
            scorecard.keep(kept)
        columns = scorecard.summary(instance, carried)
        columns |= {"carried": carried, "kept": scorecard.kept}
        for name, value in columns.items():
            setattr(instance, name, value)
        if instance.retired:
            replaced[chain] = instance.score, scorecard.to_keep()
        elif audit.score_text(before) != audit.score_text(instance.score):
            moves.append(ScoreMove(*chain, before, instance.score))
    session.flush()
    passback.queue(session, assignment)
    return moves


def count_kept(session: Session, instance_id: int) -> None:
    """Score a reopened problem once it is built. Only then are its parts known."""
    instance = session.get_one(Instance, instance_id)
    scorecard = scorecard_of(session, instance)
    revisions.revise(session, instance, scorecard.summary(instance, instance.carried))
    passback.queue(session, assignment_of(session, instance))


def record(
    session: Session, actor_id: int, assignment: Assignment, moves: Iterable[ScoreMove], cause: str
) -> None:
    """Add each moved score to the audit trail."""
    places = {problem.id: problem.position + 1 for problem in assignment.problems}
    for move in moves:
        moved = audit.move_text(move.before, move.after)
        detail = f"problem {places[move.problem_id]} {moved}, because {cause}"
        audit.record(session, actor_id, assignment, "score", detail, move.user_id)
