"""An instance as one viewer may see it. Keys and solutions reach students only through here."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from sqlalchemy import bindparam, or_, select, update

from grader.accounts import roles
from grader.answers import Part, Rules
from grader.assignments import instance_access, instances
from grader.assignments.student_settings import ClassSettings, StudentSettings
from grader.courses import access
from grader.grading import help_offers, mark_answers, outdated, submissions
from grader.grading.help_offers import Offer
from grader.grading.scorecard import Mark, Scorecard, weights
from grader.grading.submissions import Receipt
from grader.plugin.records import RenderedQuestion, RenderedStep
from grader.site import Site
from grader.store.tables import Assignment, Content, Enrolment, Instance, Problem, User, now

STUDENTS_REASON = "This problem could not be prepared. Your instructor can see why."

# Building a statement costs more than running it, so those of the busiest page are built once.
_STUDENT = select(Enrolment).where(
    Enrolment.course_id == bindparam("course"), Enrolment.user_id == bindparam("user")
)
_THEIRS = (
    select(Instance.id, Instance.problem_id, Instance.retired)
    .join(Problem)
    .where(Problem.assignment_id == bindparam("assignment"), Instance.user_id == bindparam("user"))
    .where(or_(~Instance.retired, Instance.problem_id == bindparam("problem")))
    .order_by(Problem.position, Instance.generation)
)
_QUESTION = select(Content.question).where(Content.id == bindparam("id"))
_SOLVED = _QUESTION.add_columns(Content.steps)


@dataclass(frozen=True)
class Summary:
    """`parts` include the keys: show those only if `reveal`. Show `score`, not `instance.score`."""

    instance: Instance
    problem: Problem
    student: Enrolment
    parts: tuple[Part, ...]
    scorecard: Scorecard
    staff: bool
    reveal: bool

    @property
    def score(self) -> float | None:
        return None if self.scorecard.withheld else self.instance.score

    @property
    def override_reason(self) -> str | None:
        return None if self.scorecard.withheld else self.instance.override_reason

    @property
    def error(self) -> str | None:
        """Why the build failed. Only staff see the plugin's message, since it may hold keys."""
        return self.instance.error if self.staff else self.instance.error and STUDENTS_REASON


@dataclass(frozen=True)
class Work(Summary):
    """All that an instance's page shows. `steps` is empty unless `reveal`.

    `siblings` are the ids of the student's current instances, in order. `variants` are the ids of
    all their instances of this problem, oldest first. `help` has the parts that offer any.
    """

    assignment: Assignment
    settings: StudentSettings
    closed: bool
    rules: Rules
    question: RenderedQuestion | None
    steps: list[RenderedStep]
    receipts: list[Receipt]
    siblings: list[int]
    variants: list[int]
    help: dict[str, Offer]

    @property
    def number(self) -> int:
        """Its place among the student's problems."""
        return self.siblings.index(self.variants[-1]) + 1

    @cached_property
    def outdated(self) -> dict[str, Mark]:
        """What to show for answers that followed from one that has since been changed."""
        if self.instance.own_check:  # Only the type knows what follows from what.
            return {}
        return outdated.marks(self.parts, self.scorecard, self.rules)

    @property
    def next_id(self) -> int | None:
        return next(iter(self.siblings[self.number :]), None)


def _may_see_keys(
    instance: Instance, settings: StudentSettings, scorecard: Scorecard, time: datetime
) -> bool:
    finished = instance.retired or scorecard.finished or settings.is_over(time)
    return instance.status == "ready" and settings.shows_solution(time, finished=finished)


def _record_view(site: Site, summaries: Sequence[Summary], settings: StudentSettings) -> None:
    """Hurry the builds that a student waits for. Record that they saw keys or a missed sitting."""
    students = [each for each in summaries if not each.staff]
    waiting = [each.instance.id for each in students if each.instance.status == "waiting"]
    instances.build_first(site, waiting)
    shown = [each.instance for each in students if each.reveal or settings.missed_sitting]
    if newly := [instance.id for instance in shown if not instance.revealed]:
        with site.db.write() as session:
            session.execute(update(Instance).where(Instance.id.in_(newly)).values(revealed=True))


def get(site: Site, actor: User, instance_id: int, *, shows_keys: bool = True) -> Work:
    """Pass `shows_keys=False` only if you will show nothing of a result that has `reveal`."""
    time = now()
    with site.db.quick_read() as session:
        viewer = instance_access.instance(session, actor, instance_id, time)
        instance, assignment = viewer.instance, viewer.assignment
        earlier = submissions.history(session, instance)
        ids = {"course": assignment.course_id, "assignment": assignment.id, "id": instance_id}
        ids |= {"user": instance.user_id, "problem": instance.problem_id}
        student = session.scalars(_STUDENT, ids).one()
        theirs = session.connection().execute(_THEIRS, ids).all()
        parts = mark_answers.PARTS.validate_json(viewer.parts or "[]")
        feedback = submissions.feedback(viewer, time)
        scorecard = Scorecard(
            weights(parts),
            viewer.settings,
            feedback=feedback,
            kept=instance.kept,
            help_used=instance.help_used,
        )
        receipts = submissions.receipts(instance, scorecard, earlier, feedback)
        reveal = viewer.staff or _may_see_keys(instance, viewer.settings, scorecard, time)
        query = _SOLVED if reveal else _QUESTION
        text = session.connection().execute(query, ids).first() if parts else None
        closed = instance.retired or viewer.settings.is_over(time)
        offers = help_offers.of(session, instance_id, scorecard, closed=closed)
    if instances.record_opening(site, instance, staff=viewer.staff):
        return get(site, actor, instance_id, shows_keys=shows_keys)
    work = Work(
        instance=instance,
        problem=viewer.problem,
        student=student,
        parts=parts,
        scorecard=scorecard,
        staff=viewer.staff,
        reveal=reveal,
        assignment=assignment,
        settings=viewer.settings,
        closed=closed,
        rules=mark_answers.rules(assignment, viewer.problem.tolerances),
        question=RenderedQuestion.model_validate(text.question) if text else None,
        steps=[RenderedStep.model_validate(s) for s in text.steps] if text and reveal else [],
        receipts=receipts,
        siblings=[row.id for row in theirs if not row.retired],
        variants=[row.id for row in theirs if row.problem_id == instance.problem_id],
        help=offers,
    )
    if viewer.staff and instance.status == "waiting":
        instances.build_first(site, [instance_id])
    if shows_keys:
        _record_view(site, [work], viewer.settings)
    return work


def listing(site: Site, actor: User, assignment_id: int, after: int, limit: int) -> list[Summary]:
    """An assignment's current instances with ids above `after`: the class's, or a student's own."""
    time = now()
    with site.db.read() as session:
        viewer = access.assignment(session, actor, assignment_id)
        assignment, staff = viewer.assignment, viewer.staff
        settings = ClassSettings(session, [assignment], actor.id).of(assignment, actor.id)
        query = (
            select(Instance, Enrolment, Content.parts)
            .join(Enrolment, Enrolment.user_id == Instance.user_id)
            .outerjoin(Content, Content.id == Instance.id)
            .where(Enrolment.course_id == assignment.course_id, Enrolment.role == roles.STUDENT)
            .where(Instance.problem_id.in_(instances.problem_ids(assignment_id)))
            .where(Instance.id > after, ~Instance.retired)
        )
        if not staff:
            instance_access.require_shown(settings, time)
            query = query.where(Instance.user_id == actor.id)
        rows = session.execute(query.order_by(Instance.id).limit(limit)).all()
        histories = submissions.histories(session, [] if staff else [r[0].id for r in rows])
    problems = {problem.id: problem for problem in assignment.problems}
    feedback = "full" if staff else settings.feedback_at(time)
    summaries = []
    for instance, student, stored in rows:
        parts = mark_answers.PARTS.validate_python(stored or ())
        history = histories[instance.id]
        scorecard = Scorecard(
            weights(parts), settings, history, feedback, instance.kept, instance.help_used
        )
        reveal = staff or _may_see_keys(instance, settings, scorecard, time)
        problem = problems[instance.problem_id]
        summaries.append(Summary(instance, problem, student, parts, scorecard, staff, reveal))
    _record_view(site, summaries, settings)
    return summaries
