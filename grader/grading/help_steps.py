"""Working a part in steps: practice that has feedback, but no marks and no attempts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from sqlalchemy import select

from grader.answers import Echo, Part, Rules, check_parts, echo
from grader.assignments.student_settings import StudentSettings
from grader.errors import ConflictError
from grader.grading import help_building, help_requests
from grader.grading.instance_views import Work
from grader.grading.scorecard import Mark, Scorecard, weights
from grader.grading.specs import Answers
from grader.grading.submissions import part_named
from grader.plugin.records import RenderedHelp
from grader.plugin.sandbox import Checker
from grader.site import Site
from grader.store.tables import HelpContent, User, now


@dataclass(frozen=True)
class Unmarked:
    """Practice parts with the last answer to each. Pages show it as they show an instance."""

    work: Work
    parts: tuple[Part, ...]
    answers: Mapping[str, str]
    scorecard: Scorecard
    rules: Rules
    unmarked = True

    @property
    def marks(self) -> dict[str, Mark]:
        return {
            name: part.tries[0].mark for name, part in self.scorecard.parts.items() if part.tries
        }


@dataclass(frozen=True)
class Practice(Unmarked):
    """The steps towards one `part`. Staff see their keys."""

    part: Part
    built: RenderedHelp

    @property
    def staff(self) -> bool:
        return self.work.staff

    @property
    def reveal(self) -> bool:
        return self.work.staff


def scorecard(parts: Sequence[Part], answers: Mapping[str, str], check: Checker) -> Scorecard:
    """The feedback on each answer. One that is not right has no credit to speak of."""
    card = Scorecard(weights(parts), StudentSettings())
    for name, verdict in check(answers).items():
        read, right = verdict.status != "unreadable", verdict.status == "correct"
        mark = Mark(**verdict.model_dump() | {"credit": float(right)}, counted=read, stands=read)
        card.parts[name].add(answers[name], mark, now())
    return card


def _marked(work: Work, part: Part, built: RenderedHelp, typed: Mapping[str, str]) -> Practice:
    rules = Rules(follow_through=0, decimal_mark=work.rules.decimal_mark)
    answers = {step.name: typed[step.name] for step in built.steps if step.name in typed}
    card = scorecard(built.steps, answers, partial(check_parts, built.steps, rules=rules))
    return Practice(work, built.steps, answers, card, rules, part, built)


def get(
    site: Site, actor: User, instance_id: int, name: str, *, to_answer: bool = False
) -> Practice:
    """A part's steps, for staff or for a student who has opened them."""
    read = help_requests.own_work if to_answer else help_requests.ready_work
    work = read(site, actor, instance_id)
    part = part_named(work.parts, name)
    if not (work.staff or (name in work.help and work.help[name].used.steps)):
        raise ConflictError("Open the steps from your problem's page.")
    built = help_building.of_part(site, actor, work, name)
    with site.db.quick_read() as session:
        typed = session.scalar(select(HelpContent.practice).filter_by(instance_id=instance_id))
    return _marked(work, part, built, (typed or {}).get(name, {}))


def answer(site: Site, practice: Practice, given: Answers) -> Practice:
    """Check answers to some steps, and keep them for the next visit. Get it `to_answer`."""
    for step in given.answers:
        part_named(practice.parts, step)
    name = practice.part.name
    with site.db.write() as session:
        content = help_building.locked(session, practice.work.instance.id)
        kept = content.practice or {}
        typed = kept.get(name, {}) | given.answers
        content.practice = kept | {name: typed}
    return _marked(practice.work, practice.part, practice.built, typed)


def read_back(practice: Practice, step: str, text: str) -> Echo:
    return echo(part_named(practice.parts, step), text, practice.rules)
