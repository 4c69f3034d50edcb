"""From a checker's verdicts to marks: which answers stand, and which take an attempt."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pydantic import TypeAdapter

from grader.answers import Part, Rules, Verdict
from grader.course.site import Site
from grader.course.standing import Mark, PartStanding, Standing
from grader.plugin import sandbox
from grader.plugin.sandbox import Checker
from grader.store.tables import Assignment, Problem, Submission

PARTS: TypeAdapter[tuple[Part, ...]] = TypeAdapter(tuple[Part, ...])

_CLOSED = Mark(status="closed", message="This part has no attempts left.")
_UNMARKED = Mark(
    status="unmarked",
    message="Your answer is saved, but marking failed. It cost no attempt, and it will be marked "
    "once the fault is mended.",
)
_log = logging.getLogger(__name__)


def rules(assignment: Assignment, tolerances: Mapping[str, Any]) -> Rules:
    """How one of its problems, with those tolerances of single parts, is marked."""
    own = {"part_tolerances": tolerances, "decimal_mark": assignment.course.decimal_mark}
    return Rules.model_validate(assignment.marking | own)


def checker(
    site: Site, assignment: Assignment, problem: Problem, parts: Sequence[Part], *, own_check: bool
) -> Checker:
    marking = rules(assignment, problem.tolerances)
    check = sandbox.checker(site.types, problem.plugin, parts, marking, own_check=own_check)
    return lambda answers: check(answers) if answers else {}


def _mark(text: str, verdict: Verdict, before: PartStanding) -> Mark:
    stands = verdict.status != "unreadable" and not before.settled
    repeat = any(
        (each.reading, each.mark.status) == (verdict.reading or text.strip(), verdict.status)
        for each in before.counted
    )
    return Mark(**verdict.model_dump(), stands=stands, counted=stands and not repeat)


def _spent(standing: Standing, names: Iterable[str]) -> set[str]:
    parts = standing.parts
    return {name for name in names if parts[name].attempts_left == 0 and not parts[name].settled}


def _marks(
    check: Checker, standing: Standing, answers: Mapping[str, str], spent: set[str]
) -> dict[str, Mark]:
    """Later parts follow only from answers that stand, so free tries can earn nothing."""
    parts = standing.parts
    earlier = {name: part.answer.text for name, part in parts.items() if part.answer}
    done = {name: text for name, text in answers.items() if parts[name].settled}
    live = {name: text for name, text in answers.items() if not (name in spent or name in done)}
    first = check(earlier | live)
    unread = {name: v for name, v in first.items() if name in live and v.status == "unreadable"}
    # Unreadable text displaces no answer that stands.
    restored = {name: earlier[name] for name in unread if name in earlier}
    standing_now = check(earlier | live | restored) if restored else first
    sent = {name: v for name, v in standing_now.items() if name in live} | unread | check(done)
    marks = {
        name: _CLOSED if name in spent else _mark(text, sent[name], parts[name])
        for name, text in answers.items()
    }
    # An answer checked before the part that it follows from gets its credit now.
    for name, verdict in standing_now.items():
        if name not in live and verdict.credit > parts[name].merit:
            marks[name] = Mark(**verdict.model_dump(), stands=True, revisited=earlier[name])
    return marks


def new(check: Checker, standing: Standing, answers: Mapping[str, str]) -> dict[str, Mark]:
    """Mark answers that have just arrived. If the checker fails, they are kept unmarked."""
    spent = _spent(standing, answers)
    try:
        return _marks(check, standing, answers, spent)
    except Exception:
        _log.exception("A checker failed")
        return {name: _CLOSED if name in spent else _UNMARKED for name in answers}


def again(check: Checker, standing: Standing, submission: Submission) -> dict[str, Mark]:
    """Mark a stored submission afresh, and count it in. A checker's failure is raised.

    The student acted on what they were told then. So an answer that was taken is taken still, one
    that was refused stays refused, and one that went unmarked takes no attempt.
    """
    told = submission.first_marks or submission.marks
    answers = {name: text for name, text in submission.answers.items() if name in standing.parts}
    status = {name: told[name]["status"] for name in answers}
    taken = {n for n in answers if told[n].get("stands") and not told[n].get("revisited")}
    free = {name for name in answers if status[name] == "unmarked"}
    refused = {n for n in answers if status[n] == "closed" or told[n].get("revisited")}
    spent = (_spent(standing, answers) - taken - free) | refused
    marks = _marks(check, standing, answers, spent)
    marks |= {name: marks[name].model_copy(update={"counted": False}) for name in free}
    standing.count(answers, marks, submission.received_at)
    return marks


def stored(marks: Mapping[str, Mark]) -> dict[str, Any]:
    return {name: mark.model_dump(exclude_defaults=True) for name, mark in marks.items()}
