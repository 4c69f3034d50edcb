"""What an instructor or a student may ask for, with every limit. Forms and the API share these."""

import json
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cache
from typing import Annotated, Any, Literal, TypeVar
from zoneinfo import ZoneInfo, available_timezones

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    Field,
    StringConstraints,
    ValidationError,
    field_validator,
)

from grader.answers import (
    DEFAULT_FOLLOW_THROUGH,
    MAX_ANSWER_LENGTH,
    DecimalMark,
    Share,
    Tolerance,
    Value,
)
from grader.errors import InvalidError, explain

DEFAULT_ATTEMPTS = 3
MAX_ATTEMPTS = 100
MAX_PROBLEMS = 100
MAX_PARTS = 200
MAX_MINUTES = 10_080
MAX_POINTS = 1000
MAX_REASON_LENGTH = 500
MAX_TITLE_LENGTH = 200

SpecT = TypeVar("SpecT", bound=BaseModel)


def _one_line(text: str) -> str:
    if re.search(r"[\x00-\x1f\x7f]", text):
        raise ValueError("must be one line of text, without control characters")
    return text


def _not_blank(text: Any) -> Any:
    if isinstance(text, str) and not text.strip():
        raise ValueError("must not be blank")
    return text


Line = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_TITLE_LENGTH),
    BeforeValidator(_not_blank),
    AfterValidator(_one_line),
]
Reason = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_REASON_LENGTH),
    BeforeValidator(_not_blank),
    AfterValidator(_one_line),
]


def _has_time(time: Any) -> Any:
    if isinstance(time, str) and ":" not in time:
        raise ValueError("give a date and a time, such as 2030-02-01T17:00")
    return time


def _plausible(time: datetime) -> datetime:
    if not 2000 <= time.year <= 2200:
        raise ValueError("the year must be from 2000 to 2200")
    return time


Time = Annotated[datetime, BeforeValidator(_has_time), AfterValidator(_plausible)]
Points = Annotated[float, Field(gt=0, le=MAX_POINTS)]
Pools = Annotated[
    dict[Line, Annotated[int, Field(ge=1, le=MAX_PROBLEMS)]], Field(max_length=MAX_PROBLEMS)
]
PartTolerances = Annotated[dict[Line, Tolerance], Field(max_length=MAX_PARTS)]


@cache
def timezones() -> list[str]:
    """Every IANA time zone's name."""
    return sorted(available_timezones() - {"localtime", "Factory"})


class CourseSpec(Value):
    """A course. With a decimal mark, text such as 12,500 has one reading."""

    title: Line
    timezone: Line = "UTC"
    decimal_mark: DecimalMark | None = None

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name not in timezones():
            raise ValueError(f"{name!r} is not a time zone; use a name such as Europe/London")
        return name


class Marking(Value):
    """How an assignment's answers are marked."""

    tolerance: Tolerance | None = None
    follow_through: Share = DEFAULT_FOLLOW_THROUGH
    mistake_credit: dict[Line, Share] = Field(default_factory=dict, max_length=1000)


class ProblemSpec(Value):
    """A problem type with its options. `tolerances` sets those of single parts, by name.

    Of the problems that name one `pool`, each student gets only some.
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


class Terms(Value):
    """What can still change once an assignment is published, `practice` apart.

    A time without an offset is in the course's time zone. Answers are taken until `closes`, or
    without that, until `due`. `minutes` makes it a timed sitting. `attempts` is for each part; null
    means no limit. Penalties are shares of an answer's credit.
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


class TermsChange(Terms):
    """Terms to change. Those left out stay as they are."""

    title: Line = "Unchanged"


class AssignmentSpec(Terms):
    """An assignment. Students see it only once it is published.

    `pools` says how many of each pool's problems a student gets; one, unless it is listed.
    """

    problems: list[ProblemSpec] = Field(default_factory=list, max_length=MAX_PROBLEMS)
    pools: Pools = Field(default_factory=dict)
    marking: Marking = Marking()
    published: bool = False


class ArrangementSpec(Value):
    """One student's own terms. None of them is ever stricter than the class's.

    `restart` lets them begin a timed sitting again.
    """

    due: Time | None = None
    closes: Time | None = None
    extra_attempts: int = Field(default=0, ge=0, le=MAX_ATTEMPTS)
    extra_minutes: int = Field(default=0, ge=0, le=MAX_MINUTES)
    restart: bool = False
    reason: Reason | None = None


class Override(Value):
    """A score from 0 to 1 in place of the one earned, or null to remove it. The student sees the
    reason."""

    score: Share | None
    reason: Reason


class Correction(Value):
    """What to change in the problem at that place, from 1. `solve_again` takes new keys from the
    type or file as it is now."""

    problem: int = Field(ge=1, le=MAX_PROBLEMS)
    points: Points | None = None
    tolerances: PartTolerances | None = None
    dropped: bool | None = None
    solve_again: bool = False


class RegradeSpec(Value):
    """Corrections to a published assignment. With none, the answers are just marked again."""

    reason: Reason
    marking: Marking | None = None
    problems: list[Correction] = Field(default_factory=list, max_length=MAX_PROBLEMS)


class CopySpec(Value):
    """A course's copy for a new term. Every time moves by so many days on the wall clock."""

    title: Line
    days: int = Field(default=0, ge=-3660, le=3660)


class Answers(Value):
    """Typed text for any of an instance's parts, by name."""

    answers: dict[Line, Annotated[str, StringConstraints(max_length=MAX_ANSWER_LENGTH)]] = Field(
        min_length=1, max_length=MAX_PARTS
    )


def parse(spec: type[SpecT], given: Mapping[str, Any] | bytes) -> SpecT:
    """Check form values, or JSON, against a spec."""
    try:
        if isinstance(given, bytes):
            return spec.model_validate_json(given.removeprefix(b"\xef\xbb\xbf"))
        return spec.model_validate(given)
    except ValidationError as error:
        raise InvalidError(explain(error)) from error


def instant(time: datetime | None, timezone: str) -> datetime | None:
    """Place a wall-clock time in a zone. Of an hour that happens twice, students get the later."""
    if time is None or time.tzinfo:
        return time
    zone = ZoneInfo(timezone)
    placed = time.replace(tzinfo=zone, fold=1).astimezone(UTC)
    if placed.astimezone(zone).replace(tzinfo=None) != time:
        raise InvalidError(f"{time:%Y-%m-%d %H:%M} does not exist in {timezone}: clocks skip it.")
    return placed
