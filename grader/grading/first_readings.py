"""A release may refuse a text that an earlier one read. Marking again must not take its credit."""

from collections.abc import Iterable, Mapping

from grader.answers import Verdict
from grader.plugin.sandbox import Checker
from grader.store.tables import Submission


def of(history: Iterable[Submission]) -> dict[tuple[str, str], str]:
    """How each answer was read when it was sent, by its part's name and its text."""
    return {
        (name, text): reading
        for submission in history
        for name, text in submission.answers.items()
        if (reading := submission.original_marks[name].get("reading"))
        and not submission.original_marks[name].get("revisited")
    }


def falling_back_on(readings: Mapping[tuple[str, str], str], check: Checker) -> Checker:
    """A checker that marks an answer's first reading if its text can no longer be read."""

    def lenient(answers: Mapping[str, str]) -> dict[str, Verdict]:
        verdicts = check(answers)
        restored = {
            name: readings[name, text]
            for name, text in answers.items()
            if verdicts[name].status == "unreadable" and (name, text) in readings
        }
        return check({**answers, **restored}) if restored else verdicts

    return lenient
