"""Students against problems and assignments. Pages and exports read their scores here."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course import access, dealing, enrolment
from grader.course.site import Site
from grader.store.tables import Assignment, Course, Enrolment, Instance, Problem, User


@dataclass(frozen=True)
class Entry:
    """One student's instance of one problem. `score` is None until they attempt it."""

    instance_id: int
    status: str
    score: float | None


def possible(assignments: Iterable[Assignment]) -> float:
    return sum(problem.points for each in assignments for problem in each.problems)


@dataclass
class Gradebook:
    """Staff get the whole class and the drafts; a student gets their own row."""

    course: Course
    staff: bool
    assignments: list[Assignment]
    students: list[Enrolment]
    entries: dict[int, dict[int, Entry]] = field(default_factory=lambda: defaultdict(dict))

    @property
    def published(self) -> list[Assignment]:
        return [each for each in self.assignments if each.published_at]

    def entry(self, user_id: int, problem: Problem) -> Entry | None:
        return self.entries[user_id].get(problem.id)

    def points(self, user_id: int, assignments: Iterable[Assignment]) -> float | None:
        """The points earned, or None if nothing was attempted."""
        earned = [
            entry.score * problem.points
            for each in assignments
            for problem in each.problems
            if (entry := self.entry(user_id, problem)) and entry.score is not None
        ]
        return sum(earned) if earned else None

    def scores(self, problem: Problem) -> list[float]:
        """The scores of those who have attempted a problem."""
        entries = (self.entry(student.user_id, problem) for student in self.students)
        return [entry.score for entry in entries if entry and entry.score is not None]

    def started(self, assignment: Assignment) -> int:
        return sum(self.points(each.user_id, [assignment]) is not None for each in self.students)


def _fill(
    session: Session, actor: User, course: Course, staff: bool, assignments: list[Assignment]
) -> Gradebook:
    query = (
        select(Instance.user_id, Instance.problem_id, Instance.id, Instance.status, Instance.score)
        .join(Problem, Instance.problem_id == Problem.id)
        .where(Problem.assignment_id.in_([each.id for each in assignments]))
    )
    students = enrolment.members(session, course.id, access.STUDENT) if staff else []
    book = Gradebook(course, staff, assignments, students)
    for user_id, problem_id, instance_id, status, score in session.execute(
        query if staff else query.where(Instance.user_id == actor.id)
    ):
        book.entries[user_id][problem_id] = Entry(instance_id, status, score)
    return book


def of_course(site: Site, actor: User, course_id: int, *, whole_class: bool = False) -> Gradebook:
    """With `whole_class`, a student is refused rather than given their own row."""
    with site.db.read() as session:
        if whole_class:
            access.taught_course(session, actor, course_id)
        seen = access.course(session, actor, course_id)
        return _fill(session, actor, seen.course, seen.staff, access.assignments(session, seen))


def of_assignment(site: Site, actor: User, assignment_id: int) -> Gradebook:
    with site.db.read() as session:
        seen = access.assignment(session, actor, assignment_id)
        book = _fill(session, actor, seen.assignment.course, seen.staff, [seen.assignment])
    if not seen.staff:
        own = book.entries[actor.id].values()
        dealing.hurry(site, [entry.instance_id for entry in own if entry.status == "waiting"])
    return book


def figure(number: float | None) -> str:
    """Points as pages and exports show them: blank if not attempted."""
    return "" if number is None else f"{number:.4f}".rstrip("0").removesuffix(".")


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


def export(site: Site, actor: User, course_id: int) -> str:
    """A row a student, with their points on each published assignment."""
    book = of_course(site, actor, course_id, whole_class=True)
    columns = [(each.title, [each]) for each in book.published] + [("Total", book.published)]
    total = possible(book.published)
    headings = [f"{title} (out of {figure(possible(among))})" for title, among in columns]
    rows: list[Sequence[str | None]] = [[*IDENTITY, *headings, "Percent"]]
    for student in book.students:
        points = [book.points(student.user_id, among) for _, among in columns]
        percent = None if points[-1] is None else round(100 * points[-1] / total, 2)
        rows.append([*identity(student), *map(figure, [*points, percent])])
    return spreadsheet(rows)
