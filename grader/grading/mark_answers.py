"""From a checker's verdicts to marks: which answers stand, and which take an attempt."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import TypeAdapter

from grader.answers import Part, Rules, Verdict
from grader.grading.scorecard import CLOSED, Mark, PartScorecard, Scorecard
from grader.plugin import sandbox
from grader.plugin.sandbox import Checker
from grader.site import Site
from grader.store.tables import Assignment, Problem, Submission

PARTS: TypeAdapter[tuple[Part, ...]] = TypeAdapter(tuple[Part, ...])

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
    site: Site, problem: Problem, parts: Sequence[Part], marking: Rules, *, own_check: bool
) -> Checker:
    check = sandbox.checker(site.types, problem.plugin, parts, marking, own_check=own_check)
    return lambda answers: check(answers) if answers else {}


def _mark(text: str, verdict: Verdict, before: PartScorecard, *, settled: bool) -> Mark:
    stands = verdict.status != "unreadable" and not settled
    repeat = any(
        (each.reading, each.mark.status) == (verdict.reading or text.strip(), verdict.status)
        for each in before.counted
    )
    return Mark(**verdict.model_dump(), stands=stands, counted=stands and not repeat)


def _marks(
    check: Checker,
    scorecard: Scorecard,
    answers: Mapping[str, str],
    settled: set[str],
    spent: set[str],
) -> dict[str, Mark]:
    """Later parts follow only from answers that stand, so free tries can earn nothing."""
    parts = scorecard.parts
    earlier = {name: answer.text for name, part in parts.items() if (answer := part.answer)}
    done = {name: text for name, text in answers.items() if name in settled}
    live = {name: text for name, text in answers.items() if not (name in spent or name in done)}
    first = check(earlier | live)
    unread = {name: v for name, v in first.items() if name in live and v.status == "unreadable"}
    # Unreadable text displaces no answer that stands.
    restored = {name: earlier[name] for name in unread if name in earlier}
    current = check(earlier | live | restored) if restored else first
    sent = {name: v for name, v in current.items() if name in live} | unread | check(done)
    marks = {
        name: CLOSED
        if name in spent
        else _mark(text, sent[name], parts[name], settled=name in done)
        for name, text in answers.items()
    }
    # An answer checked before the part that it follows from gets its credit now.
    for name, verdict in current.items():
        if name not in live and verdict.credit > parts[name].merit:
            marks[name] = Mark(**verdict.model_dump(), stands=True, revisited=earlier[name])
    return marks


def new(check: Checker, scorecard: Scorecard, answers: Mapping[str, str]) -> dict[str, Mark]:
    """Mark answers that have just arrived. If the checker fails, they are kept unmarked."""
    settled = {name for name in answers if scorecard.parts[name].settled}
    spent = {name for name in answers if scorecard.parts[name].attempts_left == 0} - settled
    try:
        return _marks(check, scorecard, answers, settled, spent)
    except Exception:
        _log.exception("A checker failed")
        return {name: CLOSED if name in spent else _UNMARKED for name in answers}


def taken(submission: Submission) -> dict[str, str]:
    """The answers that stood when it was first marked."""
    told = submission.first_marks or submission.marks
    return {
        name: text
        for name, text in submission.answers.items()
        if told[name].get("stands") and not told[name].get("revisited")
    }


def _from_either(check: Checker, displaced: Mapping[str, str]) -> Checker:
    """Let later parts follow from those answers too, if that earns them more."""

    def better(answers: Mapping[str, str]) -> dict[str, Verdict]:
        verdicts, others = check(answers), check({**answers, **displaced})
        return {
            name: others[name] if name not in displaced and others[name].credit > v.credit else v
            for name, v in verdicts.items()
        }

    return better if displaced else check


def _has_no_room(part: PartScorecard) -> bool:
    """Unmarked answers are free, but a fault of ours gives no endless guesses."""
    free = {t.reading for t in part.tries if t.mark.stands} - {t.reading for t in part.counted}
    return part.attempts_left is not None and len(free) >= max(1, part.attempts_left)


def again(
    check: Checker, scorecard: Scorecard, submission: Submission, stood: Mapping[str, str]
) -> dict[str, Mark]:
    """Mark a stored submission afresh, and count it in. A checker's failure is raised.

    The student acted on what they were told then. So an answer that was taken is taken still, one
    that was refused stays refused, and one that went unmarked takes no attempt. Nor does one that
    was unreadable, which stays so unless it is now right. `stood` is each part's answer as it was
    then, which they may have worked on from.
    """
    told, parts = submission.first_marks or submission.marks, scorecard.parts
    answers = {name: text for name, text in submission.answers.items() if name in parts}
    settled = {name for name, part in parts.items() if part.right and not submission.withheld}
    unread = {name: text for name, text in answers.items() if told[name]["status"] == "unreadable"}
    kept = {
        name: Mark.model_validate(told[name])
        for name, verdict in check(unread).items()
        if verdict.status != "correct"
    }
    answers = {name: text for name, text in answers.items() if name not in kept}
    free = {name for name in answers if told[name]["status"] in ("unmarked", "unreadable")}
    spent = {name for name in answers if parts[name].attempts_left == 0} - free
    spent |= {name for name in free if _has_no_room(parts[name])}
    spent -= settled | taken(submission).keys()
    spent |= {n for n in answers if told[n]["status"] == "closed" or told[n].get("revisited")}
    displaced = {
        name: stood[name]
        for name in settled & stood.keys()
        if (answer := parts[name].answer) and answer.text != stood[name]
    }
    marks = _marks(_from_either(check, displaced), scorecard, answers, settled, spent)
    marks |= {name: marks[name].model_copy(update={"counted": False}) for name in free}
    marks |= kept
    scorecard.count(submission.answers, marks, submission.received_at)
    return marks


def stored(marks: Mapping[str, Mark]) -> dict[str, Any]:
    return {name: mark.model_dump(exclude_defaults=True) for name, mark in marks.items()}
