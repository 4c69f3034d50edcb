"""Whose conventions the library and the editor show. Those pages belong to no course."""

from typing import Any
from urllib.parse import urlencode

from flask import request, session

from grader.courses.courses import mine
from grader.store.tables import Course
from grader.web import forms
from grader.web.context import actor, from_htmx, site

_REMEMBERED = "preview_course"


def _taught() -> list[Course]:
    return [each.course for each in mine(site(), actor()) if each.teaches]


def _chosen(taught: list[Course]) -> Course | None:
    """The course in the address, or else the last that was there, or else the newest."""
    by_id = {course.id: course for course in taught}
    if (asked := forms.chosen_id(request.args, "course")) in by_id:
        if not from_htmx():
            session[_REMEMBERED] = asked
        return by_id[asked]
    return by_id.get(session.get(_REMEMBERED, 0), taught[0] if taught else None)


def conventions() -> dict[str, Any]:
    course = _chosen(_taught())
    return course.conventions if course else {}


def choice() -> tuple[Course, list[tuple[Course, str]]] | None:
    """The course, and a link for each that chose otherwise. None if no course chose anything."""
    course = _chosen(taught := _taught())
    if not (course and any(each.conventions for each in taught)):
        return None
    query = request.args.to_dict(flat=False)
    return course, [
        (each, f"{request.path}?{urlencode(query | {'course': [each.id]}, doseq=True)}")
        for each in taught
        if each.conventions != course.conventions
    ]
