"""An instance as one viewer may see it. Keys and solutions leave the database only through here."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.answers import Part, Rules
from grader.course import access, assignments, dealing, submissions
from grader.course.site import Site
from grader.course.standing import Standing
from grader.course.submissions import PARTS, Receipt
from grader.plugin.records import RenderedQuestion, RenderedStep
from grader.store.tables import (
    Assignment,
    Content,
    Enrolment,
    Instance,
    Problem,
    Submission,
    User,
    now,
)

STUDENTS_REASON = "This problem could not be prepared. Your instructor can see why."


@dataclass(frozen=True)
class Summary:
    """`parts` hold their keys: show them only if `reveal`."""

    instance: Instance
    problem: Problem
    student: Enrolment
    parts: tuple[Part, ...]
    staff: bool
    reveal: bool

    @property
    def error(self) -> str | None:
        """A plugin's message may hold anything, keys included."""
        return self.instance.error if self.staff else self.instance.error and STUDENTS_REASON


@dataclass(frozen=True)
class Work(Summary):
    """`steps` is empty unless `reveal`. `siblings` are the student's instances, in order."""

    assignment: Assignment
    closed: bool
    rules: Rules
    question: RenderedQuestion | None
    steps: list[RenderedStep]
    standing: Standing
    receipts: list[Receipt]
    siblings: list[int]

    @property
    def next_id(self) -> int | None:
        return next(iter(self.siblings[self.siblings.index(self.instance.id) + 1 :]), None)


def _reveal(assignment: Assignment, staff: bool, standing: Standing) -> bool:
    return staff or access.solution_released(assignment, now(), finished=standing.finished)


def get(site: Site, actor: User, instance_id: int) -> Work:
    with site.db.read() as session:
        seen = access.instance(session, actor, instance_id)
        instance, assignment = seen.instance, seen.assignment
        content = session.get(Content, instance_id) if instance.status == "ready" else None
        earlier = submissions.history(session, instance_id) if content else []
        student = session.scalars(
            select(Enrolment).where(
                Enrolment.course_id == assignment.course_id, Enrolment.user_id == instance.user_id
            )
        ).one()
        siblings = session.scalars(
            select(Instance.id)
            .join(Problem, Instance.problem_id == Problem.id)
            .where(Problem.assignment_id == assignment.id, Instance.user_id == instance.user_id)
            .order_by(Problem.position)
        ).all()
    if instance.status == "waiting":
        dealing.hurry(site, [instance_id])
    parts = PARTS.validate_python(content.parts) if content else ()
    standing = Standing(parts, assignment.attempts)
    receipts = submissions.receipts(standing, earlier)
    reveal = _reveal(assignment, seen.staff, standing)
    return Work(
        instance=instance,
        problem=seen.problem,
        student=student,
        parts=parts,
        staff=seen.staff,
        reveal=reveal,
        assignment=assignment,
        closed=access.is_closed(assignment, now()),
        rules=assignments.rules(assignment, seen.problem.tolerances),
        question=RenderedQuestion.model_validate(content.question) if content else None,
        steps=[RenderedStep.model_validate(s) for s in content.steps] if content and reveal else [],
        standing=standing,
        receipts=receipts,
        siblings=list(siblings),
    )


def _histories(session: Session, instance_ids: Sequence[int]) -> dict[int, list[Submission]]:
    found = defaultdict(list)
    query = select(Submission).where(Submission.instance_id.in_(instance_ids))
    for submission in session.scalars(query.order_by(Submission.number)):
        found[submission.instance_id].append(submission)
    return found


def listing(site: Site, actor: User, assignment_id: int, after: int, limit: int) -> list[Summary]:
    """An assignment's instances with ids above `after`: the class's, or a student's own."""
    with site.db.read() as session:
        seen = access.assignment(session, actor, assignment_id)
        assignment = seen.assignment
        query = (
            select(Instance, Enrolment, Content.parts)
            .join(Enrolment, Enrolment.user_id == Instance.user_id)
            .outerjoin(Content, Content.id == Instance.id)
            .where(Enrolment.course_id == assignment.course_id, Enrolment.role == access.STUDENT)
            .where(Instance.problem_id.in_(dealing.problem_ids(assignment_id)), Instance.id > after)
        )
        if not seen.staff:
            query = query.where(Instance.user_id == actor.id)
        rows = session.execute(query.order_by(Instance.id).limit(limit)).all()
        histories = _histories(session, [] if seen.staff else [row.Instance.id for row in rows])
    if not seen.staff:
        dealing.hurry(site, [row.Instance.id for row in rows if row.Instance.status == "waiting"])
    summaries = []
    for instance, student, stored in rows:
        parts = PARTS.validate_python(stored or ())
        standing = Standing(parts, assignment.attempts, histories[instance.id])
        problem = assignments.problem_of(assignment, instance.problem_id)
        reveal = _reveal(assignment, seen.staff, standing)
        summaries.append(Summary(instance, problem, student, parts, seen.staff, reveal))
    return summaries
