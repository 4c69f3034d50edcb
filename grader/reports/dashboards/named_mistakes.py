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
class _Made:
    """`examples` has one piece for each student, which is all that a count needs."""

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
    """Two types may use one name for different slips, so only the general ones are merged.

    All the work that has a mistake is kept only for the figure that is wanted, or with `whole`.
    """

    def __init__(self, site: Site, counts: Counts, *, whole: bool = False) -> None:
        self._site, self._counts, self._whole = site, counts, whole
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
                if self._whole or key == self._counts.wanted:
                    self._made[key].outcomes.append(outcome)
                self._made[key].examples |= {
                    instance.user_id: instance for instance in outcome.instances
                }

    def instances(self, mistake: CommonMistake) -> list[InstanceRow]:
        return sorted(self._made[mistake.students.key].parts())

    def commonest(self) -> list[CommonMistake]:
        found = []
        for key, made in self._made.items():
            parts = made.parts()
            notes = {instance.id: f"in {', '.join(names)}" for instance, names in parts.items()}
            instances = sorted(parts) or list(made.examples.values())
            students = self._counts.add(key, f"Mistake: {made.title}", instances, notes)
            found.append(
                CommonMistake(
                    name=made.name, title=made.title, problem=made.problem, students=students
                )
            )
        return sorted(found, key=lambda each: (-each.students.count, each.title))
