"""What a change does to students, found by making it and comparing before with after.

A `Review` sees the consequence before the change is committed. If it raises, nothing is saved.
"""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments.student_settings import ClassSettings, StudentSettings
from grader.courses import members
from grader.grading import score_updates, submissions
from grader.grading.scorecard import Scorecard
from grader.store.tables import Assignment, Content, Instance, Problem, now

_ROUND_OFF = 1e-9
_BATCH = 500


class Fall(NamedTuple):
    """A score that goes down. `problem` is its place in the assignment, from 1."""

    user_id: int
    student: str
    problem: int
    before: float
    after: float | None
    assignment: str = ""  # Named only if the change is to several.


@dataclass
class Consequence:
    """`title` names what is changed, and `changes` says how. Each set holds the students who:

    - `closed`: can no longer answer;
    - `shortened`: lose time in a sitting that is running;
    - `out_of_attempts`: lose the last attempts at a part;
    - `late`: can still answer, but now with a late penalty;
    - `keys`: can now see keys;
    - `marks`: can now see marks that were hidden;
    - `held`: lose held answers that wait for a decision;
    - `new_numbers`: get a new variant.
    """

    title: str
    changes: list[str] = field(default_factory=list)
    closed: set[int] = field(default_factory=set)
    shortened: set[int] = field(default_factory=set)
    out_of_attempts: set[int] = field(default_factory=set)
    late: set[int] = field(default_factory=set)
    keys: set[int] = field(default_factory=set)
    marks: set[int] = field(default_factory=set)
    held: set[int] = field(default_factory=set)
    new_numbers: set[int] = field(default_factory=set)
    falls: list[Fall] = field(default_factory=list)

    def add_if_lower(self, move: Fall) -> None:
        if (move.after or 0.0) < move.before - _ROUND_OFF:
            self.falls.append(move)

    def add_falls(self, other: "Consequence") -> None:
        self.falls += [fall._replace(assignment=other.title) for fall in other.falls]

    @property
    def groups(self) -> dict[str, list[int]]:
        return {name: sorted(ids) for name, ids in vars(self).items() if isinstance(ids, set)}

    @property
    def harmful(self) -> bool:
        """New numbers alone do no harm, since the credit is kept."""
        stopped = self.closed or self.shortened or self.out_of_attempts
        return bool(stopped or self.late or self.keys or self.marks or self.held or self.falls)

    @property
    def fingerprint(self) -> str:
        shown = self.title, self.changes, self.groups, self.falls
        return hashlib.sha256(repr(shown).encode()).hexdigest()


Review = Callable[[Consequence], None]


class NotConfirmedError(Exception):
    """Rolls back a change, so that its consequence can be shown first."""

    def __init__(self, consequence: Consequence) -> None:
        self.consequence = consequence


def ask_first(confirmed: str | None) -> Review:
    """Stop a harmful change, unless `confirmed` is the fingerprint of this very consequence."""

    def review(consequence: Consequence) -> None:
        if consequence.harmful and consequence.fingerprint != confirmed:
            raise NotConfirmedError(consequence)

    return review


def preview(change: Callable[[Review], object]) -> Consequence:
    """Make a change, roll it back, and return what it did."""

    def review(consequence: Consequence) -> None:
        raise NotConfirmedError(consequence)

    try:
        change(review)
    except NotConfirmedError as stopped:
        return stopped.consequence
    raise AssertionError("The change was not reviewed.")


class _Work(NamedTuple):
    instance_id: int
    score: float | None
    answered: bool


@dataclass(frozen=True)
class _Student:
    """One student's settings, and their current instances by the problem's place."""

    name: str
    settings: StudentSettings
    work: dict[int, _Work] = field(default_factory=dict)


def _students(session: Session, assignment: Assignment, user_id: int | None) -> dict[int, _Student]:
    session.flush()
    settings = ClassSettings(session, [assignment], user_id)
    if user_id:
        students = [members.get(session, assignment.course_id, user_id)]
    else:
        students = members.students(session, assignment.course_id)
    found = {s.user_id: _Student(s.name, settings.of(assignment, s.user_id)) for s in students}
    for student_id, position, *work in session.execute(
        select(Instance.user_id, Problem.position)
        .add_columns(Instance.id, Instance.score, Instance.answered_at.is_not(None))
        .join(Problem)
        .where(score_updates.instances_of(assignment, user_id), ~Instance.retired)
        .order_by(Problem.position)
    ):
        if student_id in found:
            found[student_id].work[position + 1] = _Work(*work)
    return found


def _sees_all_keys(settings: StudentSettings, time: datetime) -> bool:
    shown = settings.shows_solution(time, finished=settings.is_over(time))
    return shown and settings.shows_problems(time)


def _compare_settings(
    found: Consequence, user_id: int, before: _Student, after: _Student, time: datetime
) -> None:
    old, new = before.settings, after.settings
    hidden = old.is_open_yet(time) and not (new.is_open_yet(time) and after.work)
    if not old.is_over(time) and (new.is_over(time) or hidden):
        found.closed.add(user_id)
    elif not new.is_over(time):
        running = new.minutes and new.started_at and not old.is_over(time)
        if running and new.ends_at and (not old.ends_at or new.ends_at < old.ends_at):
            found.shortened.add(user_id)
        if not old.is_over(time) and new.late_share(time) < old.late_share(time) == 1:
            found.late.add(user_id)
    if _sees_all_keys(new, time) and not _sees_all_keys(old, time):
        found.keys.add(user_id)
    answered = any(each.answered for each in after.work.values())
    if answered and old.withholds_scores(time) and not new.withholds_scores(time):
        found.marks.add(user_id)


def _compare_scores(found: Consequence, user_id: int, before: _Student, after: _Student) -> None:
    for place, new in after.work.items():
        old = before.work[place]
        if new.instance_id != old.instance_id:
            found.new_numbers.add(user_id)
        found.add_if_lower(Fall(user_id, after.name, place, old.score or 0.0, new.score))


def _compare_parts(
    found: Consequence, user_id: int, old: Scorecard, new: Scorecard, time: datetime
) -> None:
    """Fewer attempts can finish a part, and a finished problem may show its keys."""
    was, becomes = (
        card.settings.shows_solution(time, finished=card.finished or card.settings.is_over(time))
        for card in (old, new)
    )
    if becomes and not was and new.settings.shows_problems(time):
        found.keys.add(user_id)
    spent = (name for name, part in new.parts.items() if part.attempts_left == 0)
    still_open = not (old.settings.is_over(time) or new.settings.is_over(time))
    if still_open and any(not old.parts[name].needs_no_answer for name in spent):
        found.out_of_attempts.add(user_id)


def _compare(
    session: Session, found: Consequence, before: dict[int, _Student], after: dict[int, _Student]
) -> None:
    time = now() + timedelta(microseconds=1)  # Work that closes now is closed only after now.
    to_read = []
    for user_id, old in before.items():
        if not old.work:
            continue
        new = after[user_id]
        _compare_settings(found, user_id, old, new, time)
        _compare_scores(found, user_id, old, new)
        # Reading a class's answers is slow, and only these settings can finish or reveal a part.
        names = ("attempts", "feedback", "solutions")
        if any(getattr(old.settings, name) != getattr(new.settings, name) for name in names):
            to_read += [each.instance_id for each in new.work.values() if each.answered]
    for start in range(0, len(to_read), _BATCH):
        batch = to_read[start : start + _BATCH]
        histories = submissions.histories(session, batch)
        query = select(Instance.id, Instance.user_id, Instance.kept, Content.parts).join(Content)
        for id_, user_id, kept, parts in session.execute(query.where(Instance.id.in_(batch))):
            points = {part["name"]: part["points"] for part in parts}
            was, becomes = (
                Scorecard(points, state[user_id].settings, histories[id_], kept=kept)
                for state in (before, after)
            )
            _compare_parts(found, user_id, was, becomes, time)


@contextmanager
def reviewed(
    session: Session, assignment: Assignment, review: Review | None, user_id: int | None = None
) -> Iterator[list[str]]:
    """Put this around a change to the class, or to one student, with the course locked.

    Describe the change in the list that it gives.
    """
    found = Consequence(assignment.title)
    if review is None:
        yield found.changes
        return
    score_updates.outdate(session, assignment, user_id)  # No answer may come in between.
    before = _students(session, assignment, user_id)
    if user_id in before:
        found.title += f", for {before[user_id].name}"
    yield found.changes
    _compare(session, found, before, _students(session, assignment, user_id))
    review(found)
