"""Exporting scores as CSV or xlsx files."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field
from sqlalchemy.orm import Session

from grader.answers import Value
from grader.assignments.points import points_earned, points_possible
from grader.courses import access, members
from grader.errors import NotFoundError
from grader.grading import gradebook
from grader.grading.gradebook import Gradebook, points_text
from grader.reports import part_points, spreadsheets
from grader.reports.dashboards import class_work
from grader.reports.spreadsheets import Cell, File
from grader.site import Site
from grader.store.tables import MAX_ID, Assignment, Course, Enrolment, Problem, User

IDENTITY = ("Last name", "First name", "Email", "Username", "Student ID")
NOT_DRAWN = "not drawn"
NOT_ASKED = "not asked"

Id = Annotated[int, Field(ge=1, le=MAX_ID)]
Section = Annotated[str, Field(max_length=class_work.MAX_QUERY_LENGTH)]


class ExportSpec(Value):
    """Without `assignment`, every graded one is exported, and those that have opened are added."""

    format: Literal["csv", "xlsx"] = "csv"
    by: Literal["assignment", "problem", "part"] = "assignment"
    assignment: Id | None = None
    section: Section | None = None


@dataclass(frozen=True)
class Choices:
    """What there is to export."""

    course: Course
    assignments: list[Assignment]
    students: list[Enrolment]


def choices(site: Site, actor: User, course_id: int) -> Choices:
    with site.db.read() as session:
        course = access.staffed_course(session, actor, course_id)
        published = access.assignments(session, course_id, drafts=False)
        students = members.students(session, course_id)
        return Choices(course, published, students)


def identity(student: Enrolment) -> list[str | None]:
    user = student.user
    username = user.username or (user.login if user.chosen_login and not user.email else None)
    return [student.family, student.given, user.email, username, student.student_id]


def sections(students: list[Enrolment]) -> list[str]:
    return class_work.of(students, class_work.Scope()).sections


def of_section(students: list[Enrolment], section: str | None) -> list[Enrolment]:
    return class_work.of(students, class_work.Scope(section=section or "")).students


def _out_of(title: str, points: float) -> str:
    return f"{title} (out of {points_text(points)})"


def gradebook_csv(site: Site, actor: User, course_id: int) -> File:
    """One row for each student, with their points on each published assignment."""
    book = gradebook.of_course(site, actor, course_id, whole_class=True)
    rows = _rows(book, book.graded, ExportSpec(), part_points.Breakdown())
    without_section = ([*row[: len(IDENTITY)], *row[len(IDENTITY) + 1 :]] for row in rows)
    return spreadsheets.csv_file(f"gradebook-{course_id}.csv", without_section)


def _problem_headings(name: str, problem: Problem, parts: list[str] | None) -> list[str]:
    total = f"{name} {problem.title}"
    total = f"{total} (dropped)" if problem.dropped else _out_of(total, problem.points)
    if parts is None:
        return [total]
    return [*(f"{name} part {each}" for each in parts), f"{name} adjustment", f"{name} why", total]


def _part_cells(parts: part_points.Parts | None, names: list[str]) -> list[Cell]:
    if parts is None:
        return [NOT_DRAWN] * len(names) + [None, None]
    points: dict[str, Cell] = dict(zip(parts.names, parts.points, strict=True))
    missing = NOT_ASKED if parts.names else None
    return [*(points.get(name, missing) for name in names), parts.adjustment, parts.why]


def _rows(
    book: Gradebook, assignments: list[Assignment], spec: ExportSpec, parts: part_points.Breakdown
) -> Iterator[list[Cell]]:
    by, counted = spec.by, assignments if spec.assignment else book.opened
    problems = {each: each.problems if by != "assignment" else [] for each in assignments}
    headings: list[Cell] = [*IDENTITY, "Section"]
    for each in assignments:
        for number, problem in enumerate(problems[each], 1):
            names = parts.names[problem.id] if by == "part" else None
            headings += _problem_headings(f"{each.title}: {number}.", problem, names)
        headings.append(_out_of(each.title, points_possible([each])))
    possible = points_possible(counted)
    yield [*headings, _out_of("Total", possible), "Percent"]
    for student in book.students:
        user_id = student.user_id
        row: list[Cell] = [*identity(student), student.section]
        for each in assignments:
            for problem in problems[each]:
                if by == "part":
                    names = parts.names[problem.id]
                    row += _part_cells(parts.of[problem.id].get(user_id), names)
                entry = book.entry(user_id, problem)
                row.append(points_earned(each, problem, entry.score) if entry else NOT_DRAWN)
            row.append(book.points(user_id, [each]))
        total = book.points(user_id, counted)
        percent = round(100 * total / possible, 2) if total is not None and possible else None
        yield [*row, total, percent]


def _gradebook(session: Session, actor: User, course_id: int, spec: ExportSpec) -> Gradebook:
    course = access.staffed_course(session, actor, course_id)
    published = access.assignments(session, course_id, drafts=False)
    if spec.assignment:
        chosen = [each for each in published if each.id == spec.assignment]
    else:
        chosen = [each for each in published if not each.practice]
    if spec.assignment and not chosen:
        raise NotFoundError("There is no such published assignment in this course.")
    book = gradebook.fill(session, course, chosen)
    book.students = of_section(book.students, spec.section)
    return book


def export(site: Site, actor: User, course_id: int, spec: ExportSpec) -> File:
    """One row for each student. A blank means not attempted; 0 means attempted with no credit."""
    with site.db.read() as session:
        book = _gradebook(session, actor, course_id, spec)
        parts = part_points.read(session, book) if spec.by == "part" else part_points.Breakdown()
    rows = _rows(book, book.assignments, spec, parts)
    about = f"assignment-{spec.assignment}" if spec.assignment else f"course-{course_id}"
    name = f"{about}-by-{spec.by}.{spec.format}"
    if spec.format == "csv":
        return spreadsheets.csv_file(name, rows)
    return File(name, spreadsheets.XLSX, spreadsheets.workbook(rows, "Scores"))
