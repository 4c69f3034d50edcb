"""Where a chart's marks go, in per cent of its width and height.

Charts have no view box, so they stretch to the page while their text keeps its size.
"""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from grader.reports.dashboards.counts import Count
from grader.reports.dashboards.timeline import ProgressOverTime

MAX_TIME_LABELS = 4


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    figure: Count


@dataclass(frozen=True)
class Timeline:
    """A chart of progress. `levels` label the vertical axis, and `times` the horizontal one."""

    started: list[Point]
    answered_all: list[Point]
    levels: list[tuple[float, int]]
    times: list[tuple[float, str]]
    due: float | None


def share(part: float, whole: float) -> float:
    """A length in per cent."""
    return round(100 * part / whole, 2) if whole else 0.0


def _time_label(time: datetime, span: timedelta) -> str:
    if span <= timedelta(days=3):
        return f"{time:%a %H:%M}"
    return f"{time.day} {time:%b}" if span < timedelta(days=365) else f"{time:%b %Y}"


def timeline(progress: ProgressOverTime, students: int, timezone: str) -> Timeline:
    """Lay out progress that has points. A due time outside the axis is left off."""
    points, zone = progress.points, ZoneInfo(timezone)
    # By timestamp, since times in one zone would subtract as the wall clock shows them.
    first, last = progress.axis[0].timestamp(), progress.axis[-1].timestamp()

    def x(time: datetime) -> float:
        return share(time.timestamp() - first, last - first)

    def y(count: int) -> float:
        return round(100 - share(count, students), 2)

    times: list[tuple[float, str]] = []
    for time in progress.axis:
        if not times or x(time) - times[-1][0] >= 100 / MAX_TIME_LABELS:
            times.append((x(time), _time_label(time.astimezone(zone), timedelta(0, last - first))))
    return Timeline(
        started=[Point(x(p.at), y(p.started.count), p.started) for p in points],
        answered_all=[Point(x(p.at), y(p.answered_all.count), p.answered_all) for p in points],
        levels=[(y(count), count) for count in sorted({0, math.ceil(students / 2), students})],
        times=times,
        due=x(progress.due) if progress.due and 0 <= x(progress.due) <= 100 else None,
    )
