"""What a request about grading may hold, with every limit. Forms and the API share these."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from grader.answers import MAX_ANSWER_LENGTH, Share, Value
from grader.assignments import specs
from grader.inputs import Line, Reason, Time


class ExtensionSpec(Value):
    """Extra time or attempts for one student. It is never stricter than the class's settings.

    `restart` lets the student start a timed sitting again.
    """

    due: Time | None = None
    closes: Time | None = None
    extra_attempts: int = Field(default=0, ge=0, le=specs.MAX_ATTEMPTS)
    extra_minutes: int = Field(default=0, ge=0, le=specs.MAX_MINUTES)
    restart: bool = False
    reason: Reason | None = None


class Override(Value):
    """A score from 0 to 1 that replaces the earned score. Null removes the override. The student
    sees the reason."""

    score: Share | None
    reason: Reason


class Correction(Value):
    """A change to one problem. `problem` is its position, counted from 1. `solve_again` takes the
    newest version of the type or file. If that asks another question, students who have begun keep
    theirs. `offer_new` lets them take the new one too, and the better score counts."""

    problem: int = Field(ge=1, le=specs.MAX_PROBLEMS)
    points: specs.Points | None = None
    tolerances: specs.PartTolerances | None = None
    dropped: bool | None = None
    solve_again: bool = False
    offer_new: bool = False


class RegradeSpec(Value):
    """Corrections to a published assignment. With none, the answers are just marked again."""

    reason: Reason
    marking: specs.Marking | None = None
    problems: list[Correction] = Field(default_factory=list, max_length=specs.MAX_PROBLEMS)


class Answers(Value):
    """Typed text for any of an instance's parts, by name."""

    answers: dict[Line, Annotated[str, StringConstraints(max_length=MAX_ANSWER_LENGTH)]] = Field(
        min_length=1, max_length=specs.MAX_PARTS
    )


class HelpRequest(Value):
    """Help to open at one part. `hint` is the number of the last hint to open, from 1, so that a
    repeated request opens no more. `agreed` is the cost that the student accepts."""

    part: Line
    kind: Literal["hint", "steps", "similar"]
    hint: int = Field(default=1, ge=1, le=100)
    agreed: Share = 0.0


class CheckTime(Value):
    """When a browser says that Check was pressed."""

    time: Time
