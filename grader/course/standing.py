"""Where a student stands on an instance. All of it follows from the submissions and the terms."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from pydantic import Field

from grader.answers import Part, Value
from grader.store.tables import Submission


class Mark(Value):
    """What became of one answer.

    `closed`: its part had no attempts left. `unmarked`: the checker failed. `counted` says whether
    it took an attempt; `stands`, whether it bears on the score. `revisited` is the text of an
    earlier answer that this submission let follow through.
    """

    status: Literal["correct", "incorrect", "unreadable", "closed", "unmarked"]
    message: str = ""
    credit: float = 0.0
    reading: str = ""
    mistake: str | None = None
    followed: bool = False
    details: dict[str, str] = Field(default_factory=dict)
    counted: bool = False
    stands: bool = False
    revisited: str | None = None


@dataclass(frozen=True)
class Try:
    text: str
    mark: Mark
    received_at: datetime


@dataclass
class PartStanding:
    """One part's tries, oldest first."""

    attempts: int | None
    tries: list[Try] = field(default_factory=list)

    @property
    def counted(self) -> list[Try]:
        return [each for each in self.tries if each.mark.counted]

    @property
    def answer(self) -> Try | None:
        """The answer that stands, and that later parts may follow from."""
        return next((each for each in reversed(self.tries) if each.mark.stands), None)

    @property
    def right(self) -> bool:
        return self.answer is not None and self.answer.mark.status == "correct"

    @property
    def credit(self) -> float:
        return max((each.mark.credit for each in self.tries if each.mark.stands), default=0.0)

    @property
    def attempts_left(self) -> int | None:
        return None if self.attempts is None else max(0, self.attempts - len(self.counted))

    @property
    def finished(self) -> bool:
        return self.right or self.attempts_left == 0


class Standing:
    """Each part's best credit counts, weighed by its points."""

    def __init__(
        self, parts: Sequence[Part], attempts: int | None, history: Iterable[Submission] = ()
    ) -> None:
        self._points = {part.name: part.points for part in parts}
        self.parts = {part.name: PartStanding(attempts) for part in parts}
        for submission in history:
            self.add(submission)

    def add(self, submission: Submission) -> Mapping[str, Mark]:
        """Count a submission in, and return its marks."""
        marks = {name: Mark.model_validate(mark) for name, mark in submission.marks.items()}
        for name, mark in marks.items():
            text = mark.revisited or submission.answers[name]
            self.parts[name].tries.append(Try(text, mark, submission.received_at))
        return marks

    @property
    def started(self) -> bool:
        return any(part.answer for part in self.parts.values())

    @property
    def finished(self) -> bool:
        return all(part.finished for part in self.parts.values())

    @property
    def score(self) -> float:
        earned = sum(points * self.parts[name].credit for name, points in self._points.items())
        return earned / sum(self._points.values())
