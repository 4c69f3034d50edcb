"""What each kind of part must be able to do."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from grader.answers.follow_through import Ledger
from grader.answers.verdict import Rules, Verdict

PartT = TypeVar("PartT")
AnswerT = TypeVar("AnswerT")


class Checker(ABC, Generic[PartT, AnswerT]):
    """One part under one set of rules. Only `mark` and `key_text` may look at the key."""

    def __init__(self, part: PartT, rules: Rules) -> None:
        self.part = part
        self.rules = rules

    @abstractmethod
    def read(self, text: str) -> AnswerT:
        """Understand the text, or raise `UnreadableError`."""

    @abstractmethod
    def describe(self, answer: AnswerT) -> str:
        """The answer as understood, for the student who is typing it."""

    @abstractmethod
    def mark(self, answer: AnswerT, ledger: Ledger) -> Verdict:
        """Judge a readable answer."""

    @abstractmethod
    def key_text(self) -> str:
        """A text that earns full marks."""

    @abstractmethod
    def rule(self) -> str:
        """What earns full marks, in plain words."""
