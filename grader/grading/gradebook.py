"""Each student's scores. The pages, the API and the exports all read them here."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments import instances, student_settings
from grader.assignments.points import points_earned
from grader.assignments.student_settings import ClassSettings, StudentSettings
from grader.courses import access, members
from grader.courses.access import AssignmentAccess
from grader.site import Site
from grader.store.tables import Assignment, Course, Enrolment, Instance, Problem, User, now

_BATCH = 1000


class Entry(NamedTuple):
    """One student's current instance of one problem.

    `score` is None until they attempt it, or while it is `withheld` from them.
    """

    instance_id: int
    status: str
    score: float | None
    withheld: bool = False


@lru_cache(maxsize=4096)
def _state(status: str, score: float | None, withheld: bool) -> tuple[str, float | None, bool]:
    """Share one tuple between equal states, to save memory. A class has few different states."""
    return status, score, withheld


class _Row:
    """One student's entries by problem id, in a twelfth of the memory that a dict of them takes."""

    def __init__(self, places: dict[int, int]) -> None:
        self._places, self._ids = places, array("q", [0]) * len(places)
        self._states: list[tuple[str, float | None, bool] | None] = [None] * len(places)

    def put(
        self, problem_id: int, id_: int, status: str, score: float | None, withheld: bool = False
    ) -> None:
        place = self._places[problem_id]
        self._ids[place], self._states[place] = id_, _state(status, score, withheld)

    def get(self, problem_id: int) -> Entry | None:
        place = self._places[problem_id]
        return Entry(self._ids[place], *state) if (state := self._states[place]) else None


@dataclass
class Gradebook:
    """Staff get the whole class and the drafts; a student gets their own row."""

    course: Course
    staff: bool
    assignments: list[Assignment]
    students: list[Enrolment]
    class_settings: ClassSettings
    entries: dict[int, _Row]

    @property
    def published(self) -> list[Assignment]:
        return [each for each in self.assignments if each.published_at]

    @property
    def graded(self) -> list[Assignment]:
        """Those that count toward the course's total, now or once they open."""
        return [each for each in self.published if not each.practice]

    @cached_property
    def opened(self) -> list[Assignment]:
        """Those that count now. Work that nobody can do yet must not lower a percentage."""
        time = now()
        return [each for each in self.graded if student_settings.of(each).is_open_yet(time)]

    def settings(self, user_id: int, assignment: Assignment) -> StudentSettings:
        return self.class_settings.of(assignment, user_id)

    def entry(self, user_id: int, problem: Problem) -> Entry | None:
        """None for a pool's problem that the student did not draw."""
        return self.entries[user_id].get(problem.id)

    def problems_of(self, user_id: int, assignment: Assignment) -> list[tuple[Problem, Entry]]:
        row = self.entries[user_id]
        return [(each, entry) for each in assignment.problems if (entry := row.get(each.id))]

    def points(self, user_id: int, assignments: Iterable[Assignment]) -> float | None:
        """The points earned, or None if nothing was attempted."""
        earned = [
            points
            for each in assignments
            for problem, entry in self.problems_of(user_id, each)
            if (points := points_earned(each, problem, entry.score)) is not None
        ]
        return sum(earned) if earned else None

    def scores(self, problem: Problem) -> list[float]:
        """The scores of those who have attempted a problem."""
        entries = (self.entry(student.user_id, problem) for student in self.students)
        return [entry.score for entry in entries if entry and entry.score is not None]

    def has_started(self, user_id: int, assignment: Assignment) -> bool:
        problems = self.problems_of(user_id, assignment)
        return any(entry.withheld or entry.score is not None for _, entry in problems)

    @property
    def untouched(self) -> bool:
        """Whether nobody has a score, not even a student who has been dropped."""
        return not any(self.has_started(id_, a) for id_ in self.entries for a in self.assignments)

    def started(self, assignment: Assignment) -> int:
        return sum(self.has_started(each.user_id, assignment) for each in self.students)


def fill(
    session: Session, course: Course, assignments: list[Assignment], user_id: int | None = None
) -> Gradebook:
    """The staff's view of the class, or of one student. The caller must check access first."""
    problem_ids = (problem.id for each in assignments for problem in each.problems)
    places = {id_: place for place, id_ in enumerate(problem_ids)}
    students = [] if user_id else members.students(session, course.id)
    class_settings = ClassSettings(session, assignments, user_id)
    query = select(
        Instance.user_id, Instance.problem_id, Instance.id, Instance.status, Instance.score
    ).where(~Instance.retired)
    ours = Instance.problem_id.in_(places)
    if user_id:
        query = query.where(ours, Instance.user_id == user_id)
    else:
        if session.get_bind().dialect.name == "sqlite":
            # Rows are stored by student. Reading by problem would read each page many times.
            ours = Instance.id.in_(select(Instance.id).where(ours))
        query = query.where(ours).execution_options(yield_per=_BATCH)
    entries = defaultdict[int, _Row](lambda: _Row(places))
    for student_id, problem_id, instance_id, status, score in session.connection().execute(query):
        entries[student_id].put(problem_id, instance_id, status, score)
    return Gradebook(course, True, assignments, students, class_settings, entries)


def _own_row(session: Session, actor: User, course: Course, listed: list[Assignment]) -> Gradebook:
    book = fill(session, course, listed, actor.id)
    book.staff, row = False, book.entries[actor.id]
    for each in listed:
        if book.settings(actor.id, each).withholds_scores(now()):
            for problem, (id_, status, score, _) in book.problems_of(actor.id, each):
                row.put(problem.id, id_, status, None, withheld=score is not None)
    return book


def of_course(site: Site, actor: User, course_id: int, *, whole_class: bool = False) -> Gradebook:
    """A course's gradebook. A student gets their own row, or with `whole_class` is refused."""
    with site.db.read() as session:
        viewer = access.course(session, actor, course_id)
        if whole_class:
            viewer.require_staff()
        assignments = access.assignments(session, course_id, drafts=viewer.staff)
        if viewer.staff:
            return fill(session, viewer.course, assignments)
        return _own_row(session, actor, viewer.course, assignments)


def of_assignment(site: Site, actor: User, assignment_id: int) -> Gradebook:
    with site.db.quick_read() as session:
        viewer = access.assignment(session, actor, assignment_id)
    return for_viewer(site, actor, viewer)


def for_viewer(site: Site, actor: User, viewer: AssignmentAccess) -> Gradebook:
    """An assignment's gradebook, for a caller who has checked access already."""
    course, assignments = viewer.assignment.course, [viewer.assignment]
    if viewer.staff:
        with site.db.read() as session:
            return fill(session, course, assignments)
    with site.db.quick_read() as session:
        book = _own_row(session, actor, course, assignments)
    entries = [entry for _, entry in book.problems_of(actor.id, viewer.assignment)]
    instances.build_first(site, [each.instance_id for each in entries if each.status == "waiting"])
    return book


def points_text(number: float | None) -> str:
    """Points as pages and exports show them: blank if not attempted."""
    return "" if number is None else f"{number:.4f}".rstrip("0").removesuffix(".")
