"""Bringing an instance to its problem's newest version, if the student loses nothing by it.

A student's statement, figure, keys and solution always come from one version.
"""

from dataclasses import dataclass
from typing import Literal

from grader.assignments import instances
from grader.grading import mark_again, question_changes
from grader.grading.mark_again import Outcome, Record
from grader.grading.question_changes import Difference
from grader.plugin.records import PluginError, StalledError, Variant
from grader.plugin.sandbox import Sandbox
from grader.site import Site
from grader.store.tables import Assignment, Problem

Case = Literal["same", "answered", "new", "kept", "offered"]


@dataclass(frozen=True)
class Decision:
    """What becomes of an instance's question, and why."""

    case: Case
    reason: str


def _new_version(
    types: Sandbox, problem: Problem, record: Record, old: Variant, *, begun: bool
) -> tuple[Variant, Difference]:
    seed, is_file = record.instance.seed, bool(problem.file_version)
    if is_file and not begun:  # The file's ranges and conditions may be what was fixed.
        fresh = types.build(problem.plugin, seed, problem.options)
        if fresh.givens == old.givens:
            return fresh, question_changes.compare(old, fresh, is_file=is_file)
        return fresh, Difference(False, "its random values are different")
    try:
        new = types.rework(problem.plugin, seed, problem.options, old.givens)
    except StalledError:
        raise
    except PluginError:
        fresh = types.build(problem.plugin, seed, problem.options)
        if fresh.givens == old.givens:
            raise
        return fresh, Difference(False, "its random values are different")
    return new, question_changes.compare(old, new, is_file=is_file)


def _answered_it(new: Outcome, kept: Outcome, reworded: tuple[str, ...]) -> bool:
    """Whether the student's answers show that they solved what the new version asks."""
    right = all(new.scorecard.parts[name].right for name in reworded)
    return right and new.scorecard.earned > kept.scorecard.earned


def solve(
    site: Site,
    assignment: Assignment,
    problem: Problem,
    record: Record,
    old: Variant,
    *,
    offer: bool,
) -> tuple[Outcome, Decision]:
    """Decide which version a student has, and mark their answers by it. Raises `PluginError`."""
    instance = record.instance
    # Someone who has only opened or been handed the problem may be working on paper.
    begun = bool(record.history) or instance.shown_to == instances.STUDENT or instance.retired
    types = site.types.under(assignment.conventions)
    new, difference = _new_version(types, problem, record, old, begun=begun)
    if difference.same_question or not begun:
        decision = Decision("same" if difference.same_question else "new", difference.reason)
        return mark_again.mark(site, assignment, problem, record, new), decision
    kept = mark_again.mark(site, assignment, problem, record)
    if difference.reworded:
        marked = mark_again.mark(site, assignment, problem, record, new)
        if _answered_it(marked, kept, difference.reworded):
            return marked, Decision("answered", difference.reason)
    # With no answer sent, a new variant gives no extra attempts, so it is always on offer.
    offered = offer or instance.offered or not record.history
    return kept, Decision("offered" if offered else "kept", difference.reason)
