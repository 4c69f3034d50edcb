"""Scores as files."""

import csv
import io
from collections.abc import Iterable, Sequence

from grader.course.gradebook import figure, of_course
from grader.course.site import Site
from grader.course.worth import possible
from grader.store.tables import Enrolment, User


def spreadsheet(rows: Iterable[Sequence[str | None]]) -> str:
    """CSV that Excel reads as UTF-8, and in which no spreadsheet runs a cell."""
    out = io.StringIO()
    csv.writer(out).writerows(
        [f"'{cell}" if cell and cell.lstrip().startswith(tuple("=+-@")) else cell for cell in row]
        for row in rows
    )
    return "\ufeff" + out.getvalue()


IDENTITY = ("Last name", "First name", "Email", "Username", "Student ID")


def identity(student: Enrolment) -> list[str | None]:
    user = student.user
    return [student.family, student.given, user.email, user.username, student.student_id]


def gradebook_csv(site: Site, actor: User, course_id: int) -> str:
    """A row a student, with their points on each published assignment."""
    book = of_course(site, actor, course_id, whole_class=True)
    columns = [(each.title, [each]) for each in book.graded] + [("Total", book.graded)]
    total = possible(book.graded)
    headings = [f"{title} (out of {figure(possible(among))})" for title, among in columns]
    rows: list[Sequence[str | None]] = [[*IDENTITY, *headings, "Percent"]]
    for student in book.students:
        points = [book.points(student.user_id, among) for _, among in columns]
        percent = None if points[-1] is None else round(100 * points[-1] / total, 2)
        rows.append([*identity(student), *map(figure, [*points, percent])])
    return spreadsheet(rows)
