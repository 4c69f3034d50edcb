"""Printing each student's paper, and the keys."""

from flask import Blueprint, render_template

from grader.reports import exports
from grader.reports.papers import PaperSpec, batches
from grader.web import forms, printing, uploads
from grader.web.context import Reply, actor, site

pages = Blueprint("papers", __name__, url_prefix="/assignments/<id:assignment_id>/papers")


def _spec() -> PaperSpec:
    return forms.parse(PaperSpec, uploads.filled(*PaperSpec.model_fields))


@pages.get("")
def papers(assignment_id: int) -> Reply:
    found = batches(site(), actor(), assignment_id, spec := _spec())
    return render_template(
        "exports/papers.html",
        batches=found,
        spec=spec,
        assignment=found.assignment,
        course=found.assignment.course,
        sections=[(name, name) for name in exports.sections(found.everyone)],
        students=[(each.user_id, each.name) for each in found.everyone],
    )


@pages.get("/sheets")
def sheets(assignment_id: int) -> Reply:
    return printing.document(assignment_id, _spec(), alone=False)[0]
