"""The named mistakes that students have made, the commonest first."""

from collections import defaultdict
from dataclasses import dataclass, field

from pydantic import BaseModel, Field

from grader.answers import GENERAL_MISTAKES
from grader.assignments import problem_types
from grader.reports.dashboards.class_work import Outcome, Piece, ProblemWork
from grader.reports.dashboards.counts import Figure, Figures
from grader.site import Site
from grader.store.tables import Problem


class CommonMistake(BaseModel):
    name: str
    title: str
    problem: str | None = Field(description="Its type's title; null if any type can have it.")
    students: Figure


@dataclass
class _Made:
    """`examples` has one piece for each student, which is all that a count needs."""

    name: str
    title: str
    problem: str | None
    outcomes: list[Outcome] = field(default_factory=list)
    examples: dict[int, Piece] = field(default_factory=dict)

    def parts(self) -> dict[Piece, list[str]]:
        found = defaultdict(list)
        for outcome in self.outcomes:
            for piece in outcome.pieces:
                found[piece].append(outcome.part)
        return found


class Collector:
    """Two types may use one name for different slips, so only the general ones are merged.

    All the work that has a mistake is kept only for the figure that is wanted, or with `whole`.
    """

    def __init__(self, site: Site, figures: Figures, *, whole: bool = False) -> None:
        self._site, self._figures, self._whole = site, figures, whole
        self._made: dict[str, _Made] = {}

    def _new(self, problem: Problem, name: str) -> _Made:
        if name in GENERAL_MISTAKES:
            return _Made(name, GENERAL_MISTAKES[name], None)
        titles = problem_types.mistake_titles(self._site, [problem])
        return _Made(name, titles.get(name, name), problem.title)

    def add(self, work: ProblemWork) -> None:
        for outcome in work.outcomes:
            for name in outcome.tally["mistakes"]:
                own = "" if name in GENERAL_MISTAKES else f"{work.problem.type}."
                if (key := f"mistake.{own}{name}") not in self._made:
                    self._made[key] = self._new(work.problem, name)
                if self._whole or key == self._figures.wanted:
                    self._made[key].outcomes.append(outcome)
                self._made[key].examples |= {piece.user_id: piece for piece in outcome.pieces}

    def pieces(self, mistake: CommonMistake) -> list[Piece]:
        return sorted(self._made[mistake.students.key].parts())

    def commonest(self) -> list[CommonMistake]:
        found = []
        for key, made in self._made.items():
            parts = made.parts()
            notes = {piece.id: f"in {', '.join(names)}" for piece, names in parts.items()}
            pieces = sorted(parts) or list(made.examples.values())
            students = self._figures.add(key, f"Mistake: {made.title}", pieces, notes)
            found.append(
                CommonMistake(
                    name=made.name, title=made.title, problem=made.problem, students=students
                )
            )
        return sorted(found, key=lambda each: (-each.students.count, each.title))
