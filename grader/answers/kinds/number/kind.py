"""Marking one typed quantity."""

from grader.answers.follow_through import Ledger
from grader.answers.kinds.base import Checker
from grader.answers.parts import NumberPart
from grader.answers.reading.numbers import Reading, describe, read_number
from grader.answers.reading.numerals import write_number
from grader.answers.reading.units import with_unit
from grader.answers.tolerance import Target, in_words, tolerance_of
from grader.answers.verdict import Verdict
from grader.answers.wording import CORRECT, INCORRECT, shown_key


class NumberChecker(Checker[NumberPart, Reading]):
    """Right; or else carried through from an earlier slip; or else perhaps a known slip."""

    def read(self, text: str) -> Reading:
        return read_number(text, self.part.unit, self.rules.decimal_mark, self.part.sign)

    def describe(self, answer: Reading) -> str:
        return describe(answer, self.part.unit, self.rules.decimal_mark, self.part.sign)

    def mark(self, answer: Reading, ledger: Ledger) -> Verdict:
        mark = ledger.mark(self.part, answer.value, self._key(), self.part.unit)
        message = CORRECT if mark.right else INCORRECT
        if mark.mistake:
            message += f" {mark.mistake.hint}"
        if mark.carried:
            message = "This follows correctly from an earlier answer that is wrong"
            message += f", and earns {100 * mark.credit:.3g} % of the part." if mark.credit else "."
        number = write_number(answer.value, mark=self.rules.decimal_mark)
        return Verdict(
            status="correct" if mark.right else "incorrect",
            message=message,
            credit=mark.credit,
            reading=with_unit(number, self.part.unit),
            mistake=mark.mistake.name if mark.mistake else None,
            followed=mark.carried and mark.credit > 0,
        )

    def key_text(self) -> str:
        return shown_key(self._key(), self.rules.decimal_mark)

    def rule(self) -> str:
        words = in_words(self._key().tolerance, self.part.unit, self.rules.decimal_mark)
        return f"Your answer must be {words}."

    def _key(self) -> Target:
        return Target(self.part.key, tolerance_of(self.part, self.rules), self.part.scale)
