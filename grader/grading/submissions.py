"""Marking and storing answers. A submission is committed before its marks are shown."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from sqlalchemy import Select, bindparam, exists, or_, select
from sqlalchemy.orm import Session

from grader.answers import Echo, Part, echo
from grader.assignments import instance_access
from grader.assignments.instance_access import InstanceAccess
from grader.courses import access
from grader.errors import ConflictError, InvalidError
from grader.grading import held_answers, mark_answers, passback, staff_answers
from grader.grading.held_answers import Arrival
from grader.grading.scorecard import Mark, Scorecard, from_stored, shown, weights
from grader.grading.specs import Answers
from grader.site import Site
from grader.store import jobs, revisions
from grader.store.tables import Assignment, HeldAnswer, Instance, Problem, Submission, User, now

MARK = "mark-instance"
MAX_SUBMISSIONS = 2000
MAX_KEY_LENGTH = 200

# Stores a submission's row with the instance's summary. Gives its id, or None to start again.
Store = Callable[[Instance, dict[str, Any], dict[str, Any]], int | None]

_MAX_RETRIES = 100
# Building a statement costs more than running it, so those of a submission are built once.
_HISTORY = select(Submission).filter_by(instance_id=bindparam("id")).order_by(Submission.number)
_MARKED = _HISTORY.with_only_columns(
    Submission.id,
    Submission.idempotency_key,
    Submission.answers,
    Submission.marks,
    Submission.received_at,
)


@dataclass(frozen=True)
class Receipt:
    """A stored submission and the instance's score just after it. A hidden score is None."""

    submission: Submission
    marks: Mapping[str, Mark]
    score: float | None


def history(session: Session, instance: Instance) -> Sequence[Submission]:
    return session.scalars(_HISTORY, {"id": instance.id}).all() if instance.answered_at else []


def histories(session: Session, ids: Iterable[int] | Select[int]) -> dict[int, list[Submission]]:
    """The submissions of those instances, by instance id."""
    found = defaultdict(list)
    query = select(Submission).where(Submission.instance_id.in_(ids))
    for submission in session.scalars(query.order_by(Submission.number)):
        found[submission.instance_id].append(submission)
    return found


def feedback(viewer: InstanceAccess, time: datetime) -> str:
    """How much of a mark this viewer may see."""
    return "full" if viewer.staff else viewer.settings.feedback_at(time)


def _score(instance: Instance, scorecard: Scorecard, feedback: str) -> float | None:
    if feedback == "after_close":
        return None
    return scorecard.score(instance.override, instance.carried) or 0.0


def receipts(
    instance: Instance, scorecard: Scorecard, submissions: Sequence[Submission], feedback: str
) -> list[Receipt]:
    """Add the submissions to a scorecard one by one, and return a receipt for each."""
    found = []
    for submission in submissions:
        marks = shown(submission.answers, scorecard.add(submission), feedback)
        found.append(Receipt(submission, marks, _score(instance, scorecard, feedback)))
    return found


def _parts(viewer: InstanceAccess) -> tuple[Part, ...]:
    if (status := viewer.instance.status) != "ready":
        reason = "it is still being prepared" if status == "waiting" else "it could not be prepared"
        raise ConflictError(f"This problem is not ready to be answered: {reason}.")
    return mark_answers.PARTS.validate_json(viewer.parts or "[]")


def part_named(parts: Sequence[Part], name: str) -> Part:
    for part in parts:
        if part.name == name:
            return part
    names = ", ".join(part.name for part in parts)
    raise InvalidError(f"This problem has no part {name[:60]!r}. Its parts are {names}.")


def _refuse_if_too_late(site: Site, actor: User, viewer: InstanceAccess, arrival: Arrival) -> None:
    instance_access.require_shown(viewer.settings, arrival.received_at)
    if cause := held_answers.cause_of(viewer, arrival.received_at):
        raise held_answers.hold(site, actor, viewer, arrival, cause)


def is_unmarked(row: Mapping[str, Any]) -> bool:
    return any(mark["status"] == "unmarked" for mark in row["marks"].values())


def _store(
    site: Site,
    viewer: InstanceAccess,
    instance: Instance,
    summary: dict[str, Any],
    row: dict[str, Any],
) -> int | None:
    """Store a submission and return its id, or None if the instance has changed meanwhile."""
    unmarked = is_unmarked(row)
    if not (unmarked or viewer.assignment.passback or viewer.staff):
        return revisions.add_alone(site.db, instance, summary, row)
    add = partial(staff_answers.add, viewer.assignment) if viewer.staff else revisions.add
    with site.db.write() as session:
        if stored := add(session, instance, summary, row):
            jobs.add(session, MARK, [instance.id] if unmarked else [])
            passback.queue(session, viewer.assignment)
        return stored


def _try_submit(
    site: Site, actor: User, instance_id: int, arrival: Arrival, store_held: Store | None
) -> Receipt | None:
    answers, key, received = arrival.answers, arrival.key, arrival.received_at
    with site.db.quick_read() as session:
        viewer = instance_access.instance(session, actor, instance_id, received, to_mark=True)
        instance, earlier = viewer.instance, []
        if instance.answered_at:
            earlier = list(session.connection().execute(_MARKED, {"id": instance_id}))
    if viewer.staff:
        viewer.require_teaching()
        access.require_someone_else(actor, instance.user_id)
    parts, level = _parts(viewer), feedback(viewer, received)
    for name in answers:
        part_named(parts, name)
    scorecard = Scorecard(
        weights(parts), viewer.settings, kept=instance.kept, help_used=instance.help_used
    )
    # Replay the earlier submissions. If one has the same key, this request only repeats it.
    for stored_id, stored_key, sent, stored_marks, time in earlier:
        marks = scorecard.count(sent, from_stored(stored_marks), time)
        if key is not None and stored_key == key:
            if sent != answers:
                raise InvalidError("That Idempotency-Key was used for other answers.")
            with site.db.quick_read() as session:
                first = session.get_one(Submission, stored_id)
            return Receipt(first, shown(sent, marks, level), _score(instance, scorecard, level))
    if not store_held:
        _refuse_if_too_late(site, actor, viewer, arrival)
        # A part with kept credit could still give a later part follow-through credit.
        only_kept = scorecard.finished and not all(scorecard.parts[n].finished for n in answers)
        if only_kept and instance.revealed:
            raise ConflictError("This problem is finished, and its solution has been shown.")
    if all(scorecard.parts[name].attempts_left == 0 for name in answers):
        raise ConflictError(f"There are no attempts left for {', '.join(answers)}.")
    if len(earlier) >= MAX_SUBMISSIONS:
        raise ConflictError(f"A problem takes at most {MAX_SUBMISSIONS:,} submissions.")
    rules = mark_answers.rules(viewer.assignment, viewer.problem.tolerances)
    types = site.types.under(viewer.assignment.conventions)
    check = mark_answers.checker(types, viewer.problem, parts, rules, own_check=instance.own_check)
    marks = scorecard.count(answers, mark_answers.new(check, scorecard, answers), received)
    row = {
        "instance_id": instance_id,
        "number": len(earlier) + 1,
        "submitted_by": actor.id,
        "received_at": received,
        "idempotency_key": key,
        "answers": answers,
        "marks": mark_answers.stored(marks),
        "withheld": viewer.settings.withholds_scores(received),
        "decimal_mark": rules.decimal_mark,
    }
    store = store_held or partial(_store, site, viewer)
    if not (stored := store(instance, scorecard.summary(instance, instance.carried), row)):
        return None
    submission = Submission(id=stored, sender=actor, **row)
    return Receipt(submission, shown(answers, marks, level), _score(instance, scorecard, level))


def submit_arrival(
    site: Site, actor: User, instance_id: int, arrival: Arrival, store_held: Store | None = None
) -> Receipt:
    """With `store_held`, these are held answers that have been accepted, so none is too late."""
    for _ in range(_MAX_RETRIES):
        if receipt := _try_submit(site, actor, instance_id, arrival, store_held):
            return receipt
    raise ConflictError("Too many answers to this problem arrived at once. Send this one again.")


def submit(
    site: Site,
    actor: User,
    instance_id: int,
    given: Answers,
    key: str | None = None,
    received: datetime | None = None,
    checked: datetime | None = None,
) -> Receipt:
    """Mark and store answers. Sending a `key` again returns the first receipt and stores nothing.

    Marking holds no lock. If two submissions read the same history, the database accepts one. The
    other is then marked again with the new history. Answers that are too late are refused and held.
    """
    if key is not None and not (0 < len(key) <= MAX_KEY_LENGTH and key.isprintable()):
        raise InvalidError(f"An Idempotency-Key has 1 to {MAX_KEY_LENGTH} printable characters.")
    arrival = Arrival(given.answers, key, received or now(), checked)
    return submit_arrival(site, actor, instance_id, arrival)


def parts(site: Site, actor: User, instance_id: int) -> tuple[InstanceAccess, tuple[Part, ...]]:
    """An instance's parts, for reading typed answers. They include the keys."""
    with site.db.quick_read() as session:
        viewer = instance_access.instance(session, actor, instance_id, now(), to_mark=True)
    return viewer, _parts(viewer)


def read_back(site: Site, actor: User, instance_id: int, name: str, text: str) -> Echo | None:
    """Show how a text would be read. This uses no attempt and reveals nothing about the key."""
    viewer, asked = parts(site, actor, instance_id)
    part = part_named(asked, name)
    if viewer.instance.own_check:  # Only the type knows how it reads text.
        return None
    return echo(part, text, mark_answers.rules(viewer.assignment, viewer.problem.tolerances))


def has_work(session: Session, user_id: int, course_ids: Collection[int] | None = None) -> bool:
    """Whether a user has an answer or an override in those courses, by default in any course."""
    answered = exists().where(Submission.instance_id == Instance.id)
    held = exists().where(HeldAnswer.instance_id == Instance.id)
    worked = or_(answered, held, Instance.override.is_not(None))
    query = select(Instance.id).where(Instance.user_id == user_id, worked)
    if course_ids is not None:
        problems = select(Problem.id).join(Assignment).where(Assignment.course_id.in_(course_ids))
        query = query.where(Instance.problem_id.in_(problems))
    return session.scalar(query.limit(1)) is not None
