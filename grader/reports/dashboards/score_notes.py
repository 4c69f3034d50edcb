"""Which of some students' scores come from late work, and which were set by hand."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from sqlalchemy import select

from grader.grading.gradebook import Gradebook
from grader.site import Site
from grader.store.tables import Assignment, Enrolment, Instance, Problem

_BATCH = 1000


class Notes:
    """Problem ids by user id. It is read for one page of students, so that it stays small."""

    def __init__(self) -> None:
        self.late_ids = defaultdict[int, set[int]](set)
        self.overridden_ids = defaultdict[int, set[int]](set)

    def late(self, user_id: int, problems: Iterable[Problem]) -> bool:
        """Whether an answer to any of the problems came after the student's own due time."""
        return _any_counted(problems, self.late_ids[user_id])

    def overridden(self, user_id: int, problems: Iterable[Problem]) -> bool:
        return _any_counted(problems, self.overridden_ids[user_id])


def _any_counted(problems: Iterable[Problem], ids: set[int]) -> bool:
    return bool(ids) and any(each.id in ids and not each.dropped for each in problems)


def read(site: Site, book: Gradebook, students: Sequence[Enrolment]) -> Notes:
    """The notes on those students of a book. A late answer to an earlier variant counts too."""
    assignments, notes = {each.id: each for each in book.assignments}, Notes()
    is_overridden = Instance.override.is_not(None) & ~Instance.retired
    query = (
        select(Instance.user_id, Instance.problem_id, Assignment.id)
        .add_columns(Instance.answered_at, is_overridden)
        .join(Problem, Problem.id == Instance.problem_id)
        .join(Assignment, Assignment.id == Problem.assignment_id)
        .where(Assignment.id.in_(assignments))
        .where(Instance.user_id.in_([each.user_id for each in students]))
        .where(is_overridden | (Instance.answered_at > Assignment.due_at))
        .execution_options(yield_per=_BATCH)
    )
    with site.db.read() as session:
        for user_id, problem_id, assignment_id, answered, overridden in session.execute(query):
            if overridden:
                notes.overridden_ids[user_id].add(problem_id)
            if answered and book.settings(user_id, assignments[assignment_id]).is_late(answered):
                notes.late_ids[user_id].add(problem_id)
    return notes
