"""Practising a problem that is over with new numbers, though no practice was set. Nothing counts.

A student has one practice variant for each instance. The next one replaces it.
"""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from grader.answers import Echo, Value, echo
from grader.assignments.student_settings import StudentSettings
from grader.errors import ConflictError
from grader.grading import help_building, help_requests, help_steps, mark_answers
from grader.grading.instance_views import Work
from grader.grading.specs import Answers
from grader.grading.submissions import part_named
from grader.plugin.records import PluginError, Variant
from grader.site import Site
from grader.store.tables import MAX_ID, Assignment, HelpContent, Problem, User, now

_REPLACED = "These practice numbers are gone. Go back to your problem, and practise it again."


class _Stored(Value):
    number: int
    variant: Variant
    answers: Mapping[str, str] = {}


@dataclass(frozen=True)
class FreePractice(help_steps.Unmarked):
    """Show the keys and solution of `variant` only if those of `work` may be shown."""

    number: int
    variant: Variant


def is_offered(
    assignment: Assignment,
    problem: Problem,
    settings: StudentSettings,
    time: datetime,
    *,
    finished: bool,
) -> bool:
    """Practice must not be a way round the cost of help, a clock or feedback that is held back."""
    if not assignment.course.free_practice or problem.dropped:
        return False
    plain = not (assignment.practice or settings.minutes) and settings.feedback == "full"
    return settings.is_closed(time) or (plain and finished)


def is_offered_on(work: Work) -> bool:
    if work.staff or work.instance.retired or work.instance.status != "ready":
        return False
    finished = work.scorecard.finished or work.score == 1
    return is_offered(work.assignment, work.problem, work.settings, now(), finished=finished)


def _work(site: Site, actor: User, instance_id: int) -> Work:
    work = help_requests.own_work(site, actor, instance_id)
    if not work.assignment.course.free_practice:
        raise ConflictError("This course offers only the practice that its instructor sets.")
    if not is_offered_on(work):
        raise ConflictError("You can practise a problem once it is finished, or has closed.")
    return work


def start(site: Site, actor: User, instance_id: int) -> int:
    """Draw new numbers, and return the number of that variant."""
    work = _work(site, actor, instance_id)
    if not (variant := help_building.another(site, actor, work)):
        raise ConflictError("This problem has no other numbers to practise with.")
    with site.db.write() as session:
        content = help_building.locked(session, instance_id)
        number = secrets.randbelow(MAX_ID) + 1  # So that a stale page cannot answer the new ones.
        content.free = _Stored(number=number, variant=variant).model_dump(mode="json")
    return number


def _read(stored: object, number: int) -> _Stored:
    if not stored or (found := _Stored.model_validate(stored)).number != number:
        raise ConflictError(_REPLACED)
    return found


def _marked(site: Site, work: Work, stored: _Stored) -> FreePractice:
    parts, own_check = stored.variant.parts, stored.variant.own_check
    rules = work.rules.model_copy(update={"follow_through": 0, "mistake_credit": {}})
    types = site.types.under(work.assignment.conventions)
    check = mark_answers.checker(types, work.problem, parts, rules, own_check=own_check)
    try:
        card = help_steps.scorecard(parts, stored.answers, check)
    except PluginError as error:
        raise ConflictError("That answer could not be checked. Try another.") from error
    return FreePractice(work, parts, stored.answers, card, rules, stored.number, stored.variant)


def get(site: Site, actor: User, instance_id: int, number: int) -> FreePractice:
    work = _work(site, actor, instance_id)
    with site.db.quick_read() as session:
        stored = session.scalar(select(HelpContent.free).filter_by(instance_id=instance_id))
    return _marked(site, work, _read(stored, number))


def answer(site: Site, practice: FreePractice, given: Answers) -> FreePractice:
    """Check answers, and keep them for the next visit."""
    for name in given.answers:
        part_named(practice.parts, name)
    answers = {**practice.answers, **given.answers}
    tried = _Stored(number=practice.number, variant=practice.variant, answers=answers)
    marked = _marked(site, practice.work, tried)  # An answer on which the check fails is not kept.
    with site.db.write() as session:
        content = help_building.locked(session, practice.work.instance.id)
        stored = _read(content.free, practice.number)
        content.free = stored.model_dump(mode="json") | {
            "answers": {**stored.answers, **given.answers}
        }
    return marked


def read_back(practice: FreePractice, name: str, text: str) -> Echo | None:
    part = part_named(practice.parts, name)
    return None if practice.variant.own_check else echo(part, text, practice.rules)
