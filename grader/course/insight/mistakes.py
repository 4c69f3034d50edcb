"""The named mistakes that students have made, the commonest first."""

from collections import defaultdict
from collections.abc import Iterable

from pydantic import BaseModel, Field

from grader.answers import GENERAL_MISTAKES
from grader.course import catalogue
from grader.course.insight.cohort import Piece, ProblemWork
from grader.course.insight.figures import Figure, Figures
from grader.course.site import Site


class CommonMistake(BaseModel):
    name: str
    title: str
    problem: str | None = Field(description="Its type's title; null if any type can have it.")
    students: Figure


class Collector:
    """Two types may use one name for different slips, so only the general ones are merged."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._made: dict[str, list[tuple[Piece, str]]] = defaultdict(list)
        self._names: dict[str, tuple[str, str, str | None]] = {}

    def add(self, work: ProblemWork) -> None:
        made = defaultdict(list)
        for piece, tallies in work.answered:
            for part, tally in tallies.items():
                for name in tally["mistakes"]:
                    made[name].append((piece, part))
        titles = catalogue.mistake_titles(self._site, [work.problem]) if made else {}
        for name, found in made.items():
            general = name in GENERAL_MISTAKES
            key = f"mistake.{name}" if general else f"mistake.{work.problem.type}.{name}"
            title = GENERAL_MISTAKES.get(name) or titles.get(name, name)
            self._names.setdefault(key, (name, title, None if general else work.problem.title))
            self._made[key] += found

    def pieces(self, mistake: CommonMistake) -> list[Piece]:
        return list(dict.fromkeys(piece for piece, _ in self._made[mistake.students.key]))

    def commonest(self, figures: Figures) -> list[CommonMistake]:
        found = []
        for key, (name, title, problem) in self._names.items():
            made = self._made[key]
            pieces = list({piece.id: piece for piece, _ in made}.values())
            notes = _notes(made) if key == figures.wanted else None
            students = figures.add(key, f"Mistake: {title}", pieces, notes)
            found.append(CommonMistake(name=name, title=title, problem=problem, students=students))
        return sorted(found, key=lambda each: (-each.students.count, each.title))


def _notes(made: Iterable[tuple[Piece, str]]) -> dict[int, str]:
    parts = defaultdict(list)
    for piece, part in made:
        parts[piece.id].append(part)
    return {id_: f"in {', '.join(names)}" for id_, names in parts.items()}
