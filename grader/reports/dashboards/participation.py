"""Who has started an assignment, and who is stuck on it."""

from collections.abc import Iterable
from datetime import datetime

from pydantic import BaseModel, Field

from grader.assignments.student_settings import ClassSettings
from grader.reports.dashboards.class_work import Piece
from grader.reports.dashboards.counts import Figure, Figures
from grader.reports.dashboards.part_results import attempts_text
from grader.store.tables import Assignment

STUCK_AFTER = 3


class Turnout(BaseModel):
    started: Figure
    not_started: Figure
    stuck: Figure = Field(description="Only those for whom it is still open.")


def stuck(
    assignment: Assignment, class_settings: ClassSettings, current: Iterable[Piece], time: datetime
) -> list[Piece]:
    """One wrong answer is not being stuck, even where it was the only attempt allowed."""
    dropped = {problem.id for problem in assignment.problems if problem.dropped}
    found = []
    for piece in current:
        if piece.misses > 1 and piece.override is None and piece.problem_id not in dropped:
            own = class_settings.of(assignment, piece.user_id)
            enough = min(STUCK_AFTER, own.attempts or STUCK_AFTER)
            if piece.misses >= enough and piece.score != 1 and not own.is_over(time):
                found.append(piece)
    return found


def stuck_notes(pieces: Iterable[Piece]) -> dict[int, str]:
    return {
        piece.id: f"a part is not right after {attempts_text(piece.misses)}" for piece in pieces
    }


def starters(current: Iterable[Piece]) -> set[int]:
    return {piece.user_id for piece in current if piece.score is not None}


def of(
    figures: Figures, assignment: Assignment, current: list[Piece], held_up: list[Piece]
) -> Turnout:
    begun, title = starters(current), assignment.title
    started = [piece for piece in current if piece.user_id in begun]
    waiting = [piece for piece in current if piece.user_id not in begun]
    return Turnout(
        started=figures.add(f"started.{assignment.id}", f"Started {title}", started),
        not_started=figures.add(f"not-started.{assignment.id}", f"Not started {title}", waiting),
        stuck=figures.add(
            f"stuck.{assignment.id}", f"Stuck on {title}", held_up, stuck_notes(held_up)
        ),
    )
