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
MAX_TITLE_LENGTH = 200

SpecT = TypeVar("SpecT", bound=BaseModel)


def _one_line(text: str) -> str:
    if re.search(r"[\x00-\x1f\x7f]", text):
        raise ValueError("must be one line of text, without control characters")
    return text


Line = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_TITLE_LENGTH),
    AfterValidator(_one_line),
]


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
    """A problem type with its options. `tolerances` sets those of single parts, by name."""

    type: Line
    options: dict[str, Any] = Field(default_factory=dict)
    points: float = Field(default=1.0, gt=0, le=1000)
    tolerances: dict[Line, Tolerance] = Field(default_factory=dict, max_length=MAX_PARTS)

    @field_validator("options")
    @classmethod
    def _storable(cls, options: dict[str, Any]) -> dict[str, Any]:
        json.dumps(options, allow_nan=False)
        return options


class Terms(Value):
    """What can still change once an assignment is published.

    `attempts` is for each part; null means no limit. A `due` time without an offset is in the
    course's time zone.
    """

    title: Line
    attempts: int | None = Field(default=DEFAULT_ATTEMPTS, ge=1, le=MAX_ATTEMPTS)
    due: datetime | None = None
    solutions: Literal["after_close", "when_finished", "never"] = "after_close"

    @field_validator("due", mode="before")
    @classmethod
    def _has_time(cls, due: Any) -> Any:
        if isinstance(due, str) and ":" not in due:
            raise ValueError("give a date and a time, such as 2030-02-01T17:00")
        return due

    @field_validator("due")
    @classmethod
    def _plausible(cls, due: datetime | None) -> datetime | None:
        if due and not 2000 <= due.year <= 2200:
            raise ValueError("the year must be from 2000 to 2200")
        return due


class AssignmentSpec(Terms):
    """An assignment. Students see it only once it is published."""

    problems: list[ProblemSpec] = Field(default_factory=list, max_length=MAX_PROBLEMS)
    marking: Marking = Marking()
    published: bool = False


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
