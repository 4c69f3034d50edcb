"""The gradebook, narrowed to a section and a search."""

from dataclasses import dataclass, replace

from grader.courses import access, members
from grader.grading import gradebook
from grader.grading.gradebook import Gradebook
from grader.reports.dashboards import averages, class_work
from grader.reports.dashboards.class_work import Search
from grader.site import Site
from grader.store.tables import Assignment, Enrolment, User


@dataclass(frozen=True)
class Grid:
    """`book` holds the section, and `students` those of it who match the search."""

    book: Gradebook
    sections: list[str]
    students: list[Enrolment]

    def extended(self, user_id: int, assignment: Assignment) -> bool:
        """Whether the student has more time or attempts than the class."""
        return bool(self.book.class_settings.beyond_class(assignment, user_id))

    def mean_points(self, assignment: Assignment) -> tuple[float | None, int]:
        """The mean points of the section's students who have started, and how many they are."""
        points = [
            self.book.points(each.user_id, [assignment]) or 0.0
            for each in self.book.students
            if self.book.has_started(each.user_id, assignment)
        ]
        return averages.mean(points), len(points)


def _narrowed(book: Gradebook, search: Search) -> Grid:
    chosen = class_work.of(book.students, search)
    found = members.narrow(chosen.students, None, search.search)
    return Grid(replace(book, students=chosen.students), chosen.sections, found)


def of_course(site: Site, actor: User, course_id: int, search: Search) -> Grid:
    return _narrowed(gradebook.of_course(site, actor, course_id, whole_class=True), search)


def of_assignment(site: Site, actor: User, assignment_id: int, search: Search) -> Grid:
    with site.db.read() as session:
        assignment = access.staffed_assignment(session, actor, assignment_id)
        return _narrowed(gradebook.fill(session, assignment.course, [assignment]), search)
