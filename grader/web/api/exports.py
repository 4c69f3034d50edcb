"""Scores and papers as files."""

from urllib.parse import urlencode

from flask import Response, request
from pydantic import BaseModel

from grader.lms import gradebook_files
from grader.lms.gradebook_files import FillSpec
from grader.reports import exports
from grader.reports.exports import ExportSpec
from grader.reports.papers import PaperSpec
from grader.web import printing, uploads
from grader.web.api.routing import operation
from grader.web.api.schemas import copied
from grader.web.context import absolute, actor, site


class LmsColumn(BaseModel):
    number: int
    heading: str
    out_of: float | None


class LmsTarget(BaseModel):
    id: int
    title: str
    column: int | str
    out_of: float
    opened: bool
    filled: int
    replaced: int
    kept: int


class LmsRow(BaseModel):
    line: int
    name: str
    why: str


class LmsStudent(BaseModel):
    id: int
    name: str
    login: str
    student_id: str | None


class LmsPreview(BaseModel):
    lms: str
    columns: list[LmsColumn]
    assignments: list[LmsTarget]
    matched: int
    unmatched_rows: list[LmsRow]
    unmatched_students: list[LmsStudent]
    notes: list[str]


@operation("GET", "/courses/<id:course_id>/gradebook.csv")
def export_gradebook(course_id: int) -> Response:
    """The gradebook: a header, and one row for each student."""
    return uploads.attachment(exports.gradebook_csv(site(), actor(), course_id))


@operation("GET", "/courses/<id:course_id>/export", media="*/*")
def export_scores(course_id: int, query: ExportSpec) -> Response:
    """Scores as CSV or xlsx, by assignment, problem or part."""
    return uploads.attachment(exports.export(site(), actor(), course_id, query))


@operation("POST", "/courses/<id:course_id>/lms-gradebook/preview")
def preview_lms_gradebook(course_id: int, body: bytes, query: FillSpec) -> LmsPreview:
    """How an LMS's gradebook file would be filled, and who is not matched."""
    filling = gradebook_files.fill(site(), actor(), course_id, uploads.sent(body), query)
    return LmsPreview(
        lms=filling.system.name,
        columns=[copied(LmsColumn, each, number=each.place + 1) for each in filling.columns],
        assignments=[
            copied(LmsTarget, t, id=t.assignment.id, title=t.assignment.title, column=t.choice)
            for t in filling.targets
        ],
        matched=len(filling.matches.students),
        unmatched_rows=[copied(LmsRow, each) for each in filling.matches.unmatched],
        unmatched_students=[
            copied(LmsStudent, each, id=each.user_id, login=each.user.login)
            for each in filling.matches.missing
        ],
        notes=filling.notes,
    )


@operation("POST", "/courses/<id:course_id>/lms-gradebook", media="*/*")
def fill_lms_gradebook(course_id: int, body: bytes, query: FillSpec) -> Response:
    """A gradebook file from Canvas, Moodle, Blackboard or Brightspace, with the scores in it."""
    filling = gradebook_files.fill(site(), actor(), course_id, uploads.sent(body), query)
    response = uploads.attachment(filling.file())
    response.headers["Unmatched-Rows"] = str(len(filling.matches.unmatched))
    response.headers["Unmatched-Students"] = str(len(filling.matches.missing))
    return response


@operation("GET", "/assignments/<id:assignment_id>/papers", media="text/html")
def print_papers(assignment_id: int, query: PaperSpec) -> Response:
    """A batch of students' papers or keys, to print. The `Link` header names the next batch."""
    html, pages = printing.document(assignment_id, query, alone=True)
    response = Response(html, mimetype="text/html")
    if query.page < pages:
        following = urlencode({**request.args.to_dict(), "page": query.page + 1})
        response.headers["Link"] = f'<{absolute(request.path)}?{following}>; rel="next"'
    return response
