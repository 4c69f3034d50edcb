"""Asking before a change that closes work, releases keys or lowers a score.

The question is a page that posts the same form again, with the fingerprint of what it showed.
"""

from flask import render_template, request

from grader.errors import InvalidError
from grader.grading import consequences
from grader.grading.consequences import NotConfirmedError, Review
from grader.web.context import Reply

MAX_FALLS_SHOWN = 20
NOT_SAVED = "Nothing was changed."


def declined() -> bool:
    return request.form.get("confirmed") == "no"


def review() -> Review:
    """The review for this request. If the user went back, their form is shown again as typed."""
    if declined():
        raise InvalidError(NOT_SAVED)
    return consequences.ask_first(request.form.get("confirmed"))


def question(stopped: NotConfirmedError) -> Reply:
    consequence = stopped.consequence
    falls = sorted(consequence.falls, key=lambda fall: (fall.after or 0.0) - fall.before)
    return render_template("confirm.html", consequence=consequence, falls=falls[:MAX_FALLS_SHOWN])
