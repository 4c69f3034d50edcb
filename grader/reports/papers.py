"""Each student's problems or keys for printing, in batches of students."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.answers import Part, Rules, Value
from grader.assignments import instances
from grader.assignments.points import problems_each
from grader.courses import access, members
from grader.errors import ConflictError, NotFoundError
from grader.grading import mark_answers
from grader.plugin.records import RenderedQuestion, RenderedStep
from grader.reports import exports
from grader.site import Site
from grader.store.tables import Assignment, Content, Enrolment, Instance, Problem, User

MAX_STUDENTS = 50
MAX_PROBLEMS = 200
MAX_SOLUTIONS = 100


class PaperSpec(Value):
    """`solutions` are the keys with the worked solutions. `student` is a user's id."""

    show: Literal["papers", "keys", "solutions"] = "papers"
    section: exports.Section | None = None
    student: exports.Id | None = None
    page: exports.Id = 1


@dataclass(frozen=True)
class Task:
    """One problem of a paper. Until it is ready it has no `question`.

    A dropped problem is not printed, but keeps its number, so that paper and screen agree.
    """

    problem: Problem
    rules: Rules
    question: RenderedQuestion | None
    parts: tuple[Part, ...]
    steps: list[RenderedStep]


@dataclass(frozen=True)
class Batches:
    """The chosen students, in the groups in which they are printed. `everyone` is the class."""

    assignment: Assignment
    everyone: list[Enrolment]
    groups: list[list[Enrolment]]


@dataclass(frozen=True)
class Batch:
    assignment: Assignment
    papers: list[tuple[Enrolment, list[Task]]]
    pages: int


def _batches(session: Session, actor: User, assignment_id: int, spec: PaperSpec) -> Batches:
    assignment = access.staffed_assignment(session, actor, assignment_id)
    if assignment.published_at is None:
        raise ConflictError("Students get their problems once the assignment is published.")
    everyone = members.students(session, assignment.course_id)
    if spec.student:
        chosen = [access.student(session, assignment.course_id, spec.student)]
    else:
        chosen = exports.of_section(everyone, spec.section)
    most = MAX_SOLUTIONS if spec.show == "solutions" else MAX_PROBLEMS
    size = max(1, min(MAX_STUDENTS, most // max(1, problems_each(assignment))))
    groups = [chosen[start : start + size] for start in range(0, len(chosen), size)]
    return Batches(assignment, everyone, groups)


def batches(site: Site, actor: User, assignment_id: int, spec: PaperSpec) -> Batches:
    with site.db.read() as session:
        return _batches(session, actor, assignment_id, spec)


def batch(site: Site, actor: User, assignment_id: int, spec: PaperSpec) -> Batch:
    """Load the current variants of the group of students on `spec.page`."""
    with site.db.read() as session:
        found = _batches(session, actor, assignment_id, spec)
        assignment, groups = found.assignment, found.groups or [[]]
        if spec.page > len(groups):
            raise NotFoundError(f"The last page is {len(groups)}.")
        students = groups[spec.page - 1]
        problems = {problem.id: problem for problem in assignment.problems}
        rules = {p.id: mark_answers.rules(assignment, p.tolerances) for p in assignment.problems}
        solved = spec.show == "solutions"
        printed = Instance.problem_id.in_(problems) & ~Instance.retired
        printed &= Instance.user_id.in_([each.user_id for each in students])
        rows = session.execute(
            select(Instance.user_id, Instance.problem_id, Content.question, Content.parts)
            .add_columns(*([Content.steps] if solved else []))
            .outerjoin(Content, Content.id == Instance.id)
            .where(printed)
        ).all()
    instances.record_shown(site, printed, instances.STAFF if solved else instances.STUDENT)
    tasks = defaultdict(list)
    for row in sorted(rows, key=lambda row: problems[row.problem_id].position):
        question = RenderedQuestion.model_validate(row.question) if row.question else None
        parts = mark_answers.PARTS.validate_python(row.parts or ())
        steps = [RenderedStep.model_validate(each) for each in row.steps or ()] if solved else []
        task = Task(problems[row.problem_id], rules[row.problem_id], question, parts, steps)
        tasks[row.user_id].append(task)
    return Batch(assignment, [(each, tasks[each.user_id]) for each in students], len(groups))
