"""The gradebook and the dashboards' counts, with the students in each."""

from typing import Any, Self

from pydantic import BaseModel, Field

from grader.assignments.points import points_possible
from grader.reports.dashboards import (
    assignment_results,
    counts,
    course_overview,
    problem_results,
    score_grids,
    score_notes,
    student_results,
)
from grader.reports.dashboards.assignment_results import AssignmentStatistics
from grader.reports.dashboards.class_work import Scope, Search
from grader.reports.dashboards.counts import Dashboard, Pick
from grader.reports.dashboards.course_overview import CourseStatistics
from grader.reports.dashboards.problem_results import ProblemStatistics
from grader.reports.dashboards.student_results import StudentStanding
from grader.store.tables import Enrolment
from grader.web.api.routing import operation, page
from grader.web.api.schemas import Page, Paging, copied
from grader.web.context import actor, site

_PROBLEM = "/assignments/<id:assignment_id>/problems/<id:problem_id>/statistics"


class ListedStudent(BaseModel):
    id: int = Field(description="The same as `user_id`.")
    user_id: int
    student: str = Field(description="Their email, or else their username.")
    name: str
    student_id: str | None
    section: str | None

    @classmethod
    def of(cls, member: Enrolment, **more: Any) -> Self:
        return copied(cls, member, id=member.user_id, student=member.user.login, **more)


class AssignmentPoints(BaseModel):
    id: int
    title: str
    points: float | None = Field(description="Null if not attempted.")
    possible: float
    opened: bool
    late: bool = Field(description="An answer came after this student's due time.")
    overridden: bool = Field(description="A problem's score was set by hand.")


class GradebookRow(ListedStudent):
    assignments: list[AssignmentPoints] = Field(description="Those that count toward the total.")
    points: float | None = Field(description="On all of `assignments`, opened or not.")
    possible: float
    points_so_far: float | None = Field(description="On those that have opened, as pages show.")
    possible_so_far: float


class CountedWork(BaseModel):
    instance_id: int
    assignment_id: int
    problem: int = Field(description="The problem's place in the assignment, from 1.")
    score: float | None
    note: str | None = Field(description="Why it is in this count.")


class CountedStudent(ListedStudent):
    work: list[CountedWork]


def _page_of(students: list[Enrolment], paging: Paging) -> list[Enrolment]:
    """Enough of them to fill a page, and to tell whether another follows."""
    rest = (each for each in students if each.user_id > paging.after)
    return sorted(rest, key=lambda each: each.user_id)[: paging.limit + 1]


def _counted_students(
    dashboard: Dashboard[Any], pick: Pick, paging: Paging
) -> Page[CountedStudent]:
    listing = counts.listing(dashboard, pick)

    def item(member: Enrolment) -> CountedStudent:
        work = [
            CountedWork(
                instance_id=piece.id,
                assignment_id=listing.problems[piece.problem_id][0].id,
                problem=listing.problems[piece.problem_id][1].position + 1,
                score=piece.score,
                note=listing.notes.get(piece.id),
            )
            for piece in listing.work[member.user_id]
        ]
        return CountedStudent.of(member, work=work)

    return page(map(item, _page_of(listing.students, paging)), paging)


@operation("GET", "/courses/<id:course_id>/gradebook")
def list_grades(course_id: int, query: Search, paging: Paging) -> Page[GradebookRow]:
    """Each student's points on each assignment that counts."""
    grid = score_grids.of_course(site(), actor(), course_id, query)
    book, graded = grid.book, grid.book.graded
    possible = {each.id: points_possible([each]) for each in graded}

    def row(member: Enrolment) -> GradebookRow:
        user_id = member.user_id
        each = [
            AssignmentPoints(
                id=a.id,
                title=a.title,
                points=book.points(user_id, [a]),
                possible=possible[a.id],
                opened=a in book.opened,
                late=notes.late(user_id, a.problems),
                overridden=notes.overridden(user_id, a.problems),
            )
            for a in graded
        ]
        return GradebookRow.of(
            member,
            assignments=each,
            points=book.points(user_id, graded),
            possible=total,
            points_so_far=book.points(user_id, book.opened),
            possible_so_far=so_far,
        )

    total, so_far = points_possible(graded), points_possible(book.opened)
    students = _page_of(grid.students, paging)
    notes = score_notes.read(site(), book, students)
    return page(map(row, students), paging)


@operation("GET", "/courses/<id:course_id>/statistics")
def get_course_statistics(course_id: int, query: Scope) -> CourseStatistics:
    """Who has not started, who is stuck, and what to reteach."""
    return course_overview.of_course(site(), actor(), course_id, query).report


@operation("GET", "/courses/<id:course_id>/statistics/students")
def list_course_figure(course_id: int, query: Pick, paging: Paging) -> Page[CountedStudent]:
    """The students in one of the course's counts, and their work."""
    found = course_overview.of_course(site(), actor(), course_id, query, query.figure)
    return _counted_students(found, query, paging)


@operation("GET", "/assignments/<id:assignment_id>/statistics")
def get_assignment_statistics(assignment_id: int, query: Scope) -> AssignmentStatistics:
    """Scores, progress, and each problem's and part's difficulty, discrimination and attempts."""
    return assignment_results.of_assignment(site(), actor(), assignment_id, query).report


@operation("GET", "/assignments/<id:assignment_id>/statistics/students")
def list_assignment_figure(assignment_id: int, query: Pick, paging: Paging) -> Page[CountedStudent]:
    """The students in one of the assignment's counts, and their work."""
    found = assignment_results.of_assignment(site(), actor(), assignment_id, query, query.figure)
    return _counted_students(found, query, paging)


@operation("GET", _PROBLEM)
def get_problem_statistics(assignment_id: int, problem_id: int, query: Scope) -> ProblemStatistics:
    """Named mistakes, other wrong answers as ratios to the key, and success against each given."""
    return problem_results.of_problem(site(), actor(), assignment_id, problem_id, query).report


@operation("GET", f"{_PROBLEM}/students")
def list_problem_figure(
    assignment_id: int, problem_id: int, query: Pick, paging: Paging
) -> Page[CountedStudent]:
    """The students in one of the problem's counts, and their work."""
    found = problem_results.of_problem(
        site(), actor(), assignment_id, problem_id, query, query.figure
    )
    return _counted_students(found, query, paging)


@operation("GET", "/courses/<id:course_id>/students/<id:user_id>/standing")
def get_standing(course_id: int, user_id: int) -> StudentStanding:
    """Results by topic, and what to practise, for one of your students or for you."""
    return student_results.of(site(), actor(), course_id, user_id).standing
