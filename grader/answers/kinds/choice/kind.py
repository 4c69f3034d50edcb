"""Marking a choice of one, or of all that apply."""

from collections import Counter

from grader.answers.follow_through import Ledger
from grader.answers.kinds.base import Checker
from grader.answers.kinds.boxes import NONE_OF_THEM, choice_text, chosen
from grader.answers.parts import ChoicePart
from grader.answers.reading.characters import UnreadableError
from grader.answers.verdict import Verdict
from grader.answers.wording import CORRECT, INCORRECT, plain


class ChoiceChecker(Checker[ChoicePart, frozenset[str]]):
    """All or nothing: credit for each right tick would reward ticking at random."""

    def read(self, text: str) -> frozenset[str]:
        picked = frozenset(chosen(self.part, text))
        values = [choice.value for choice in self.part.choices]
        if self.part.many and NONE_OF_THEM in picked and NONE_OF_THEM not in values:
            if len(picked) > 1:
                raise UnreadableError("“None of them” cannot go with another choice.")
            return frozenset()
        if not picked <= set(values):
            raise UnreadableError(f"The choices are: {', '.join(values)}.")
        if not picked or (len(picked) > 1 and not self.part.many):
            raise UnreadableError(self.rule())
        return picked

    def describe(self, answer: frozenset[str]) -> str:
        labels = {choice.value: plain(choice.label) for choice in self.part.choices}
        uses = Counter(labels.values())
        names = [
            label if label and uses[label] == 1 else f"{label} ({value})".lstrip()
            for value, label in labels.items()
            if value in answer
        ]
        return "; ".join(names) or "none of them"

    def mark(self, answer: frozenset[str], ledger: Ledger) -> Verdict:
        key, reading = set(self.part.key), self.describe(answer)
        if (answer == key) if self.part.many else (answer <= key):
            return Verdict(status="correct", message=CORRECT, reading=reading)
        slips = {slip.name: slip for slip in self.part.mistakes if slip.value in answer - key}
        if len(slips) != 1:
            return Verdict(status="incorrect", message=INCORRECT, reading=reading)
        (slip,) = slips.values()
        # The slip earns its credit only if it is the one wrong tick and no right tick is missing.
        alone = not self.part.many or answer ^ key == {slip.value}
        return Verdict(
            status="incorrect",
            message=f"{INCORRECT} {slip.hint}",
            credit=self.rules.mistake_credit.get(slip.name, 0.0) if alone else 0.0,
            reading=reading,
            mistake=slip.name,
        )

    def key_text(self) -> str:
        key = self.part.key if self.part.many else self.part.key[:1]
        return choice_text(self.part, key) or NONE_OF_THEM

    def rule(self) -> str:
        return "Choose all that apply, or none of them." if self.part.many else "Choose one."
