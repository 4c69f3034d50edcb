"""Averages and correlations. One that cannot be worked out is None, never NaN."""

import statistics
from collections.abc import Sequence
from typing import Literal

from pydantic import BaseModel, Field

MIN_CORRELATED = 5

# Scores that differ by less than this differ by round-off.
ROUND_OFF = 1e-9


class Discrimination(BaseModel):
    """The correlation of the score on an item with the score on the rest of the assignment."""

    value: float | None
    students: int
    missing: Literal["too few students", "no variance", "nothing to compare"] | None = Field(
        description="Why there is no value."
    )


def mean(values: Sequence[float]) -> float | None:
    return statistics.fmean(values) if values else None


def varies(values: Sequence[float]) -> bool:
    return bool(values) and max(values) - min(values) > ROUND_OFF


def discrimination(pairs: Sequence[tuple[float, float | None]]) -> Discrimination:
    """Each pair is a student's score on the item and on the rest (None if there is no rest)."""
    items = [item for item, rest in pairs if rest is not None]
    rests = [rest for _, rest in pairs if rest is not None]
    if pairs and not items:
        return Discrimination(value=None, students=0, missing="nothing to compare")
    if len(items) < MIN_CORRELATED:
        return Discrimination(value=None, students=len(items), missing="too few students")
    if not (varies(items) and varies(rests)):
        return Discrimination(value=None, students=len(items), missing="no variance")
    value = max(-1.0, min(1.0, statistics.correlation(items, rests)))
    return Discrimination(value=value, students=len(items), missing=None)
