"""A problem's points split up: each part's points before penalties, and an adjustment."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments.points import points_earned
from grader.grading import submissions
from grader.grading.gradebook import Gradebook
from grader.grading.scorecard import Scorecard
from grader.store.tables import Assignment, Content, Instance, Problem

_PLACES = 4
_BATCH = 200


class Parts(NamedTuple):
    """`points` and `adjustment` add up to the problem's points. None is not attempted."""

    names: tuple[str, ...]
    points: tuple[float | None, ...]
    adjustment: float | None
    why: str | None


@dataclass
class Breakdown:
    """`names` lists each problem's parts over all variants. `of` is by problem, then student."""

    names: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    of: dict[int, dict[int, Parts]] = field(default_factory=lambda: defaultdict(dict))


def _reason(problem: Problem, row: Any) -> str:
    if problem.dropped:
        return "dropped"
    if row.override is not None:
        return f"override: {row.override_reason}" if row.override_reason else "override"
    return "earlier variant" if row.score == row.carried else "penalties"


def _parts(
    assignment: Assignment,
    problem: Problem,
    row: Any,
    weights: Mapping[str, float],
    tally: Mapping[str, Any],
) -> Parts:
    points: list[float | None] = []
    total_weight, exact, shown = sum(weights.values()), 0.0, 0.0
    for name, weight in weights.items():
        if name in tally:
            # Rounding the running sum makes three thirds add up to one.
            exact += problem.points * tally[name]["credit"] * weight / total_weight
            points.append(round(round(exact, _PLACES) - shown, _PLACES))
            shown = round(exact, _PLACES)
        else:
            points.append(None)
    earned = points_earned(assignment, problem, row.score) or 0.0
    rest = round(round(earned, _PLACES) - shown, _PLACES)
    if rest and abs(earned - exact) < 1e-9:  # The two sums differ only in how they were rounded.
        largest = max(range(len(points)), key=lambda place: points[place] or 0.0)
        points[largest], rest = round((points[largest] or 0.0) + rest, _PLACES), 0.0
    why = _reason(problem, row) if rest or problem.dropped or row.override is not None else None
    return Parts(tuple(weights), tuple(points), rest if why else None, why)


def read(session: Session, book: Gradebook) -> Breakdown:
    """Split up the points of the book's students. It refreshes the book's scores, so both agree."""
    problems = {p.id: (each, p) for each in book.assignments for p in each.problems}
    wanted = {student.user_id: student.user_id for student in book.students}
    current = Instance.problem_id.in_(problems) & ~Instance.retired
    # Just after an upgrade, older answers have no tally until a job has run.
    without_tally = select(Instance.id).where(current, Instance.tally.is_(None))
    untallied = submissions.histories(session, without_tally)
    query = (
        select(Instance.id, Instance.user_id, Instance.problem_id, Instance.status, Instance.score)
        .add_columns(Instance.tally, Instance.carried, Instance.override, Instance.override_reason)
        .add_columns(Content.parts)
        .outerjoin(Content, Content.id == Instance.id)
        .where(current)
        .order_by(Instance.id)
    )
    # Equal values are shared. A copy for each student would fill hundreds of megabytes.
    found, shared = Breakdown(), dict[Parts, Parts]()
    for row in session.execute(query.execution_options(yield_per=_BATCH)):
        if (user_id := wanted.get(row.user_id)) is None:
            continue
        assignment, problem = problems[row.problem_id]
        weights = {part["name"]: part["points"] for part in row.parts or ()}
        tally = row.tally or {}
        if history := untallied.get(row.id):
            scorecard = Scorecard(weights, book.settings(user_id, assignment), history)
            tally = {name: part.tally() for name, part in scorecard.parts.items() if part.answer}
        names = found.names[problem.id]
        names += [name for name in weights if name not in names]
        parts = _parts(assignment, problem, row, weights, tally)
        found.of[problem.id][user_id] = shared.setdefault(parts, parts)
        book.entries[user_id].put(problem.id, row.id, row.status, row.score)
    return found
