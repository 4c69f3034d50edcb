"""The named mistakes that students have made, the commonest first."""

from collections import defaultdict
from dataclasses import dataclass, field

from pydantic import BaseModel, Field

from grader.answers import GENERAL_MISTAKES
from grader.assignments import problem_types
from grader.reports.dashboards.class_work import InstanceRow, Outcome, ProblemWork
from grader.reports.dashboards.counts import Count, Counts
from grader.site import Site
from grader.store.tables import Problem


class CommonMistake(BaseModel):
    name: str
    title: str
    problem: str | None = Field(description="Its type's title; null if any type can have it.")
    students: Count


@dataclass
class _Mistake:
    """Who made a mistake. `examples` has one instance for each student, which a count needs."""

    name: str
    title: str
    problem: str | None
    outcomes: list[Outcome] = field(default_factory=list)
    examples: dict[int, InstanceRow] = field(default_factory=dict)

    def parts(self) -> dict[InstanceRow, list[str]]:
        found = defaultdict(list)
        for outcome in self.outcomes:
            for instance in outcome.instances:
                found[instance].append(outcome.part)
        return found


class Collector:
    """Collects mistakes. Two types may use one name differently, so only general ones are merged.

    Every instance with a mistake is kept only for the wanted count, or if `whole` is set.
    """

    def __init__(self, site: Site, counts: Counts, *, whole: bool = False) -> None:
        self._site, self._counts, self._whole = site, counts, whole
        self._mistakes: dict[str, _Mistake] = {}

    def _new(self, problem: Problem, name: str) -> _Mistake:
        if name in GENERAL_MISTAKES:
            return _Mistake(name, GENERAL_MISTAKES[name], None)
        titles = problem_types.mistake_titles(self._site, [problem])
        return _Mistake(name, titles.get(name, name), problem.title)

    def add(self, work: ProblemWork) -> None:
        for outcome in work.outcomes:
            for name in outcome.tally["mistakes"]:
                prefix = "" if name in GENERAL_MISTAKES else f"{work.problem.type}."
                if (key := f"mistake.{prefix}{name}") not in self._mistakes:
                    self._mistakes[key] = self._new(work.problem, name)
                mistake = self._mistakes[key]
                if self._whole or key == self._counts.wanted:
                    mistake.outcomes.append(outcome)
                mistake.examples |= {each.user_id: each for each in outcome.instances}

    def instances(self, mistake: CommonMistake) -> list[InstanceRow]:
        return sorted(self._mistakes[mistake.students.key].parts())

    def commonest(self) -> list[CommonMistake]:
        found = []
        for key, mistake in self._mistakes.items():
            parts = mistake.parts()
            notes = {instance.id: f"in {', '.join(names)}" for instance, names in parts.items()}
            instances = sorted(parts) or list(mistake.examples.values())
            students = self._counts.add(key, f"Mistake: {mistake.title}", instances, notes)
            found.append(
                CommonMistake(
                    name=mistake.name,
                    title=mistake.title,
                    problem=mistake.problem,
                    students=students,
                )
            )
        return sorted(found, key=lambda each: (-each.students.count, each.title))
