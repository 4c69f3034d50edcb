"""Marking and storing answers. A submission is committed before anyone is told of it."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from pydantic import TypeAdapter
from sqlalchemy import select, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from grader.answers import Echo, Part, Verdict, echo
from grader.course import access, assignments
from grader.course.access import InstanceAccess
from grader.course.site import Site
from grader.course.specs import Answers
from grader.course.standing import Mark, PartStanding, Standing
from grader.errors import ConflictError, InvalidError
from grader.plugin.sandbox import Checker, checker
from grader.store.tables import Content, Instance, Submission, User, now

MAX_SUBMISSIONS = 2000
MAX_KEY_LENGTH = 200

_RACES = 100
_log = logging.getLogger(__name__)

PARTS: TypeAdapter[tuple[Part, ...]] = TypeAdapter(tuple[Part, ...])


@dataclass(frozen=True)
class Receipt:
    """A stored submission, with the instance's score once it had been marked."""

    submission: Submission
    marks: Mapping[str, Mark]
    score: float


def history(session: Session, instance_id: int) -> Sequence[Submission]:
    query = select(Submission).where(Submission.instance_id == instance_id)
    return session.scalars(query.order_by(Submission.number)).all()


def receipts(standing: Standing, submissions: Sequence[Submission]) -> list[Receipt]:
    """Play submissions onto a standing, one by one."""
    played = []
    for submission in submissions:
        marks = standing.add(submission)
        played.append(Receipt(submission, marks, standing.score))
    return played


def _parts(session: Session, instance: Instance) -> tuple[Part, ...]:
    if instance.status != "ready":
        raise ConflictError(f"This problem is not ready to be answered: it is {instance.status}.")
    return PARTS.validate_python(
        session.scalar(select(Content.parts).where(Content.id == instance.id))
    )


def part_named(parts: Sequence[Part], name: str) -> Part:
    for part in parts:
        if part.name == name:
            return part
    names = ", ".join(part.name for part in parts)
    raise InvalidError(f"This problem has no part {name[:60]!r}. Its parts are {names}.")


def _verdicts(
    site: Site, seen: InstanceAccess, parts: Sequence[Part], answers: Mapping[str, str]
) -> dict[str, Verdict]:
    """No verdicts at all if the checker fails: the answers are then stored unmarked."""
    if not answers:
        return {}
    rules = assignments.rules(seen.assignment, seen.problem.tolerances)
    check = checker(site.types, seen.problem.type, parts, rules, own_check=seen.instance.own_check)
    try:
        return check(answers)
    except Exception:
        _log.exception("Could not mark instance %d", seen.instance.id)
        return {}


def _mark(text: str, verdict: Verdict | None, before: PartStanding) -> Mark:
    if before.attempts_left == 0 and not before.right:
        return Mark(status="closed", message="This part has no attempts left.")
    if verdict is None:
        return Mark(
            status="unmarked",
            message="Your answer is saved, but marking failed. It cost no attempt. "
            "Try again, and tell your instructor if this goes on.",
        )
    stands = verdict.status != "unreadable" and not before.right
    repeat = any(
        (each.mark.reading or each.text.strip(), each.mark.status)
        == (verdict.reading or text.strip(), verdict.status)
        for each in before.counted
    )
    return Mark(**verdict.model_dump(), stands=stands, counted=stands and not repeat)


def _marks(check: Checker, standing: Standing, answers: Mapping[str, str]) -> dict[str, Mark]:
    """Later parts follow only from answers that stand, so free tries can earn nothing."""
    parts = standing.parts
    earlier = {name: part.answer.text for name, part in parts.items() if part.answer}
    live = {name: text for name, text in answers.items() if not parts[name].finished}
    first = check(earlier | live)
    unread = {name: v for name, v in first.items() if name in live and v.status == "unreadable"}
    # Unreadable text displaces no answer that stands.
    restored = {name: earlier[name] for name in unread if name in earlier}
    standing_now = check(earlier | live | restored) if restored else first
    done = {name: text for name, text in answers.items() if parts[name].right}
    sent = {name: v for name, v in standing_now.items() if name in live} | unread | check(done)
    marks = {name: _mark(text, sent.get(name), parts[name]) for name, text in answers.items()}
    # An answer checked before the part that it follows from gets its credit now.
    for name, verdict in standing_now.items():
        if name not in live and verdict.credit > parts[name].credit:
            marks[name] = Mark(**verdict.model_dump(), stands=True, revisited=earlier[name])
    return marks


def _refuse_if_closed(
    seen: InstanceAccess, standing: Standing, answers: Mapping[str, str], received: datetime
) -> None:
    if access.is_closed(seen.assignment, received):
        raise ConflictError("This assignment is closed, so the answers were not taken.")
    if all(standing.parts[name].attempts_left == 0 for name in answers):
        raise ConflictError(f"There are no attempts left for {', '.join(answers)}.")


def _try_submit(
    site: Site,
    actor: User,
    instance_id: int,
    answers: dict[str, str],
    key: str | None,
    received: datetime,
) -> Receipt:
    with site.db.read() as session:
        seen = access.instance(session, actor, instance_id)
        parts = _parts(session, seen.instance)
        earlier = history(session, instance_id)
    for name in answers:
        part_named(parts, name)
    standing = Standing(parts, seen.assignment.attempts)
    for receipt in receipts(standing, earlier):
        if key is not None and receipt.submission.idempotency_key == key:
            if receipt.submission.answers != answers:
                raise InvalidError("That Idempotency-Key was used for other answers.")
            return receipt
    _refuse_if_closed(seen, standing, answers, received)
    if len(earlier) >= MAX_SUBMISSIONS:
        raise ConflictError(f"A problem takes at most {MAX_SUBMISSIONS:,} submissions.")
    marks = _marks(partial(_verdicts, site, seen, parts), standing, answers)
    submission = Submission(
        instance_id=instance_id,
        number=len(earlier) + 1,
        submitted_by=actor.id,
        received_at=received,
        idempotency_key=key,
        answers=answers,
        marks={name: mark.model_dump(exclude_defaults=True) for name, mark in marks.items()},
    )
    standing.add(submission)
    with site.db.write() as session:
        session.add(submission)
        session.flush()
        if standing.started:
            session.execute(
                update(Instance).where(Instance.id == instance_id).values(score=standing.score)
            )
    set_committed_value(submission, "sender", actor)
    return Receipt(submission, marks, standing.score)


def submit(
    site: Site, actor: User, instance_id: int, given: Answers, key: str | None = None
) -> Receipt:
    """Mark and store answers. Sending a `key` again returns the first receipt and stores nothing.

    Marking holds no lock. Of two submissions that read the same history, the database takes one,
    and the other is marked afresh against the new history.
    """
    received = now()
    if key is not None and not (0 < len(key) <= MAX_KEY_LENGTH and key.isprintable()):
        raise InvalidError(f"An Idempotency-Key has 1 to {MAX_KEY_LENGTH} printable characters.")
    for _ in range(_RACES):
        try:
            return _try_submit(site, actor, instance_id, given.answers, key, received)
        except IntegrityError:
            continue
    raise ConflictError("Too many answers to this problem arrived at once. Send this one again.")


def read_back(site: Site, actor: User, instance_id: int, name: str, text: str) -> Echo | None:
    """How a text would be read. It is free, and says nothing of the key."""
    with site.db.read() as session:
        seen = access.instance(session, actor, instance_id)
        part = part_named(_parts(session, seen.instance), name)
    if seen.instance.own_check:  # Only the type knows how it reads text.
        return None
    return echo(part, text, assignments.rules(seen.assignment, seen.problem.tolerances))
