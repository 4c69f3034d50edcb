"""What templates may call."""

from datetime import datetime
from zoneinfo import ZoneInfo

from flask import Flask
from markupsafe import Markup

from grader import answers
from grader.course import access, accounts, gradebook, specs
from grader.plugin import markup
from grader.store.tables import Assignment, Course, now
from grader.web import widgets


def _when(time: datetime, course: Course) -> str:
    local = time.astimezone(ZoneInfo(course.timezone))
    return f"{local:%a} {local.day} {local:%b %Y, %H:%M %Z}"


def _percent(share: float) -> str:
    """Rounding never shows full marks, or none, that were not earned."""
    whole = round(100 * share)
    return f"{min(99, max(1, whole)) if 0 < share < 1 else whole}%"


def _points(points: float | None) -> str:
    return gradebook.figure(None if points is None else round(points, 2)) or "–"


def _counted(count: float, noun: str) -> str:
    return f"{gradebook.figure(count)} {noun}{'' if count == 1 else 's'}"


def _closed(assignment: Assignment) -> bool:
    return access.is_closed(assignment, now())


def install(app: Flask) -> None:
    app.jinja_env.filters.update(
        when=_when,
        percent=_percent,
        points=_points,
        counted=_counted,
        inline=lambda text: Markup(markup.inline(text)),
        unit=answers.unit_text,
    )
    app.jinja_env.tests["closed"] = _closed
    app.jinja_env.globals.update(
        possible=gradebook.possible,
        timezones=specs.timezones,
        key_text=answers.key_text,
        tolerance_text=answers.tolerance_text,
        boxes=widgets.boxes,
        MAX_NUMBER_LENGTH=answers.MAX_NUMBER_LENGTH,
        NONE_OF_THEM=answers.NONE_OF_THEM,
        MAX_ATTEMPTS=specs.MAX_ATTEMPTS,
        MAX_TITLE_LENGTH=specs.MAX_TITLE_LENGTH,
        MIN_PASSWORD_LENGTH=accounts.MIN_PASSWORD_LENGTH,
        LINK_DAYS=accounts.LINK_LIFETIME.days,
    )
