"""Marking a problem's answers, whatever the kinds of its parts."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

from grader.answers.follow_through import Ledger
from grader.answers.kinds.base import Checker
from grader.answers.kinds.choice.kind import ChoiceChecker
from grader.answers.kinds.number.kind import NumberChecker
from grader.answers.kinds.sketch.kind import SketchChecker
from grader.answers.kinds.table.kind import TableChecker
from grader.answers.parts import NumberPart, Part, TablePart, Tolerance
from grader.answers.reading.characters import UnreadableError
from grader.answers.verdict import Echo, Rules, Verdict

MAX_ANSWER_LENGTH = 20_000

_CHECKERS: dict[str, type[Checker[Any, Any]]] = {
    "number": NumberChecker,
    "choice": ChoiceChecker,
    "table": TableChecker,
    "sketch": SketchChecker,
}
_DEFAULT_RULES = Rules()
_EXACT = Rules(tolerance=Tolerance(kind="absolute", value=sys.float_info.min))


def check_number(typed: str, expected: float, unit: str = "", *, scale: float = 0.0) -> Verdict:
    """Mark one typed number against `expected`, which is in `unit`, to within 1 %.

    `scale` is the size of such quantities in the problem; it gives a zero key its tolerance.
    """
    part = NumberPart(name="answer", label="", key=expected, unit=unit, scale=scale)
    return _check(part, typed, Ledger(_DEFAULT_RULES))


def check_parts(
    parts: Sequence[Part], answers: Mapping[str, str], rules: Rules
) -> dict[str, Verdict]:
    """Give a verdict for each answer. Later parts may follow through from earlier answers."""
    ledger = Ledger(rules)
    verdicts = {}
    for part in parts:
        if isinstance(part, NumberPart):
            ledger.declare(part)
        elif isinstance(part, TablePart):
            for cell in (cell for row in part.rows for cell in row.cells if cell):
                ledger.declare(cell)
        if part.name in answers:
            verdicts[part.name] = _check(part, answers[part.name], ledger)
    for name in answers:
        if name not in verdicts:
            verdicts[name] = Verdict(status="unreadable", message="The problem has no such part.")
    return verdicts


def echo(part: Part, text: str, rules: Rules) -> Echo:
    """Say how a text is read, without regard to the key."""
    checker = _checker(part, rules)
    try:
        return Echo(readable=True, message=f"Read as {checker.describe(_read(checker, text))}")
    except UnreadableError as error:
        return Echo(readable=False, message=str(error))


def key_text(part: Part, rules: Rules | None = None) -> str:
    """The key as displayed, in the part's unit. Typed back under `rules`, it earns full marks."""
    return _checker(part, rules or _DEFAULT_RULES).key_text()


def key_value(part: Part) -> float | str:
    """The key for programs: a number part's exact value, or any other's answer as text."""
    return part.key if isinstance(part, NumberPart) else key_text(part, _EXACT)


def tolerance_text(part: Part, rules: Rules) -> str:
    """What earns full marks, in plain words that say nothing of the key."""
    return _checker(part, rules).rule()


def _checker(part: Part, rules: Rules) -> Checker[Any, Any]:
    return _CHECKERS[part.kind](part, rules)


def _read(checker: Checker[Any, Any], text: str) -> Any:
    if len(text) > MAX_ANSWER_LENGTH:
        raise UnreadableError(f"An answer can be at most {MAX_ANSWER_LENGTH} characters long.")
    return checker.read(text)


def _check(part: Part, text: str, ledger: Ledger) -> Verdict:
    checker = _checker(part, ledger.rules)
    try:
        answer = _read(checker, text)
    except UnreadableError as error:
        # This costs no attempt, so it must not say whether the readable boxes were right.
        details = dict.fromkeys(error.places, "unreadable")
        return Verdict(status="unreadable", message=str(error), details=details)
    return checker.mark(answer, ledger)
