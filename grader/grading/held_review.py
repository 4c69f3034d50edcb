"""Looking at held answers, and accepting or dismissing them."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import Any

from sqlalchemy import ColumnElement, or_, select
from sqlalchemy.orm import Session

from grader.answers import Part
from grader.courses import access, audit
from grader.errors import ConflictError
from grader.grading import held_answers, mark_answers, new_variants, score_updates, submissions
from grader.grading.consequences import Consequence, Fall, Review
from grader.grading.held_answers import Arrival, Held
from grader.site import Site
from grader.store import jobs, revisions
from grader.store.tables import (
    Assignment,
    Content,
    Course,
    HeldAnswer,
    Instance,
    Problem,
    Submission,
    User,
)


@dataclass(frozen=True)
class Accepted:
    """How many were accepted, and the reason for each that was not."""

    count: int
    refusals: list[str]


def _visible(session: Session, actor: User, assignment_id: int) -> list[ColumnElement[bool]]:
    """Staff see the class's held answers, and a student sees their own."""
    ours = [Problem.assignment_id == assignment_id]
    if access.assignment(session, actor, assignment_id).staff:
        return ours
    return [*ours, Instance.user_id == actor.id]


def listing(
    site: Site, actor: User, assignment_id: int, after: int = 0, limit: int | None = None
) -> list[Held]:
    with site.db.read() as session:
        visible = _visible(session, actor, assignment_id)
        return held_answers.find(session, *visible, HeldAnswer.id > after, limit=limit)


def undecided(site: Site, actor: User, assignment_id: int) -> Counter[int]:
    """How many held answers wait for a decision, by problem id."""
    with site.db.quick_read() as session:
        return held_answers.undecided(session, *_visible(session, actor, assignment_id))


def of_variants(site: Site, instance_ids: list[int]) -> list[Held]:
    """The caller must check access first."""
    with site.db.quick_read() as session:
        return held_answers.find(session, HeldAnswer.instance_id.in_(instance_ids))


def parts_of(site: Site, found: list[Held]) -> dict[int, tuple[Part, ...]]:
    """The parts that these answers are for, by instance id. They include the keys."""
    if not (ids := {each.answer.instance_id for each in found}):
        return {}
    with site.db.read() as session:
        rows = session.execute(select(Content.id, Content.parts).where(Content.id.in_(ids)))
        return {id_: mark_answers.PARTS.validate_python(parts) for id_, parts in rows}


def _one(session: Session, actor: User, assignment_id: int, held_id: int) -> Held:
    access.taught_assignment(session, actor, assignment_id)
    ours = Problem.assignment_id == assignment_id
    if not (found := held_answers.find(session, ours, HeldAnswer.id == held_id)):
        raise access.missing("held answer")
    return found[0]


def _described(held: Held, course: Course) -> str:
    parts, arrived = ", ".join(held.answer.answers), audit.when(held.answer.received_at, course)
    seen = ", after the keys were seen" if held.answer.keys_seen else ""
    return f"answer to problem {held.problem.position + 1} ({parts}) that arrived {arrived}{seen}"


def _still_last(session: Session, held: HeldAnswer) -> dict[str, str]:
    """Its answers to the parts that have no newer answer. An old one must not replace a newer."""
    held_later = select(HeldAnswer.idempotency_key).where(
        HeldAnswer.instance_id == held.instance_id, HeldAnswer.id > held.id
    )
    newer = select(Submission).where(
        Submission.instance_id == held.instance_id,
        or_(Submission.received_at > held.received_at, Submission.idempotency_key.in_(held_later)),
    )
    answered = {name for each in session.scalars(newer) for name in mark_answers.accepted(each)}
    return {name: text for name, text in held.answers.items() if name not in answered}


def _store(
    site: Site,
    actor: User,
    held: Held,
    review: Review | None,
    instance: Instance,
    summary: dict[str, Any],
    row: dict[str, Any],
) -> int | None:
    """Store a held answer as a submission. The score may be carried on to a later variant."""
    with site.db.write() as session:
        assignment = access.taught_assignment(session, actor, held.problem.assignment_id, lock=True)
        current = select(Instance.score).filter_by(
            problem_id=held.problem.id, user_id=instance.user_id, retired=False
        )
        before = session.scalar(current)
        row |= {"submitted_by": held.answer.submitted_by}
        if not (stored := revisions.add(session, instance, summary, row)):
            return None
        score_updates.recompute(session, assignment, instance.user_id)
        jobs.add(session, submissions.MARK, [instance.id] if submissions.is_unmarked(row) else [])
        after, described = session.scalar(current), _described(held, assignment.course)
        detail = f"accepted the {described}. Score {audit.move_text(before, after)}"
        audit.record(session, actor.id, assignment, "accept", detail, instance.user_id)
        user_id, name = instance.user_id, held.student.name
        found = Consequence(f"{assignment.title}, for {name}", [f"accept the {described}"])
        found.add_if_lower(Fall(user_id, name, held.problem.position + 1, before or 0.0, after))
        # A part may lose its kept credit, and need an answer whose key the student has seen.
        if new_variants.replace_if_keys_seen(session, actor.id, assignment, user_id):
            found.new_numbers.add(user_id)
        if review:
            review(found)
        return stored


def _to_mark(session: Session, assignment: Assignment, held: HeldAnswer) -> dict[str, str]:
    """The answers that can still count. A regrade may have taken a part away."""
    parts = session.scalars(select(Content.parts).filter_by(id=held.instance_id)).one()
    if not (asked := held.answers.keys() & {part["name"] for part in parts}):
        raise ConflictError("The problem has been corrected, and no longer asks for this.")
    answers = _still_last(session, held) if assignment.keep == "last" else held.answers
    if not (answers := {name: text for name, text in answers.items() if name in asked}):
        raise ConflictError("The last answer counts, and a newer one has been marked.")
    return answers


def accept(
    site: Site, actor: User, assignment_id: int, held_id: int, review: Review | None = None
) -> Held:
    """Mark a held answer as if it had come at the last moment. A second time changes nothing."""
    with site.db.read() as session:
        held = _one(session, actor, assignment_id, held_id)
        answer, assignment = held.answer, session.get_one(Assignment, assignment_id)
        if held.accepted:
            if review:
                review(Consequence(assignment.title))
            return held
        answers = _to_mark(session, assignment, answer)
    arrival = Arrival(answers, answer.idempotency_key, answer.counts_at)
    store = partial(_store, site, actor, held, review)
    submissions.submit_arrival(site, actor, answer.instance_id, arrival, store)
    return Held(answer, held.problem, held.student, accepted=True)


def refuse_falls(found: Consequence) -> None:
    """The review for accepting many at once: one that lowers a score needs its own decision."""
    for fall in found.falls:
        move = audit.move_text(fall.before, fall.after)
        raise ConflictError(f"An answer would lower the score {move}. Accept or dismiss it alone.")


def accept_all(
    site: Site, actor: User, assignment_id: int, user_id: int, review: Review | None = None
) -> Accepted:
    """Accept a student's held answers in the order of their arrival, except the dismissed."""
    with site.db.read() as session:
        assignment = access.taught_assignment(session, actor, assignment_id)
        access.student(session, assignment.course_id, user_id)
        theirs = Problem.assignment_id == assignment_id, Instance.user_id == user_id
        found = held_answers.find(session, *theirs, held_answers.UNDECIDED)
    refusals = []
    for held in found:
        try:
            accept(site, actor, assignment_id, held.answer.id, review)
        except ConflictError as error:
            refusals.append(f"Problem {held.problem.position + 1}: {error}")
    return Accepted(len(found) - len(refusals), refusals)


def dismiss(site: Site, actor: User, assignment_id: int, held_id: int) -> Held:
    """Leave a held answer unmarked. It can still be accepted afterwards."""
    with site.db.write() as session:
        assignment = access.taught_assignment(session, actor, assignment_id, lock=True)
        held = _one(session, actor, assignment_id, held_id)
        if held.accepted:
            raise ConflictError("This answer has been marked already. Override the score instead.")
        if not held.answer.dismissed:
            held.answer.dismissed = True
            detail = f"dismissed the {_described(held, assignment.course)}"
            audit.record(session, actor.id, assignment, "dismiss", detail, held.student.user_id)
        return held
