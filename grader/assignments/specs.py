"""What a request about an assignment may hold, with every limit. Forms and the API share these."""

import json
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from grader.answers import DEFAULT_FOLLOW_THROUGH, Share, Tolerance, Value
from grader.inputs import Line, Time

DEFAULT_ATTEMPTS = 3
MAX_ATTEMPTS = 100
MAX_PROBLEMS = 100
MAX_PARTS = 200
MAX_MINUTES = 10_080
MAX_POINTS = 1000


Points = Annotated[float, Field(gt=0, le=MAX_POINTS)]
Pools = Annotated[
    dict[Line, Annotated[int, Field(ge=1, le=MAX_PROBLEMS)]], Field(max_length=MAX_PROBLEMS)
]
PartTolerances = Annotated[dict[Line, Tolerance], Field(max_length=MAX_PARTS)]


class Marking(Value):
    """How an assignment's answers are marked."""

    tolerance: Tolerance | None = None
    follow_through: Share = DEFAULT_FOLLOW_THROUGH
    mistake_credit: dict[Line, Share] = Field(default_factory=dict, max_length=1000)


class ProblemSpec(Value):
    """A problem type with its options. `tolerances` sets the tolerance of single parts, by name.

    Problems with the same `pool` form a group, and each student gets only some of them.
    """

    type: Line
    options: dict[str, Any] = Field(default_factory=dict)
    points: Points = 1.0
    tolerances: PartTolerances = Field(default_factory=dict)
    pool: Line | None = None

    @field_validator("options")
    @classmethod
    def _storable(cls, options: dict[str, Any]) -> dict[str, Any]:
        json.dumps(options, allow_nan=False)
        return options


class AssignmentSettings(Value):
    """An assignment's settings. All but `practice` can still change after it is published.

    A time without an offset is in the course's time zone. Answers are accepted until `closes`, or
    until `due` if `closes` is null. `minutes` makes it a timed sitting. `attempts` is for each
    part; null means no limit. Penalties are shares of an answer's credit.

    `help` offers hints, practice steps and a similar problem: `always`, or `after_tries`, once a
    part has had `help_after` wrong tries. It needs full feedback and no time limit. `help_cost` is
    the share of their credit that a part's later answers lose.
    """

    title: Line
    attempts: int | None = Field(default=DEFAULT_ATTEMPTS, ge=1, le=MAX_ATTEMPTS)
    opens: Time | None = None
    due: Time | None = None
    closes: Time | None = None
    minutes: int | None = Field(default=None, ge=1, le=MAX_MINUTES)
    late_penalty: Share = 0.0
    late_per: Literal["once", "day", "hour"] = "once"
    attempt_penalty: Share = 0.0
    keep: Literal["best", "last"] = "best"
    feedback: Literal["full", "verdict", "after_close"] = "full"
    solutions: Literal["after_close", "when_finished", "never"] = "after_close"
    practice: bool = False
    help: Literal["off", "after_tries", "always"] = "off"
    help_after: int = Field(default=1, ge=1, le=MAX_ATTEMPTS)
    help_cost: Share = 0.0


class SettingsChange(AssignmentSettings):
    """The settings to change. Those that are left out stay as they are."""

    title: Line = "Unchanged"


class AssignmentSpec(AssignmentSettings):
    """An assignment. Students see it only once it is published.

    `pools` says how many problems a student gets from each pool. The default is one.
    """

    problems: list[ProblemSpec] = Field(default_factory=list, max_length=MAX_PROBLEMS)
    pools: Pools = Field(default_factory=dict)
    marking: Marking = Marking()
    published: bool = False
