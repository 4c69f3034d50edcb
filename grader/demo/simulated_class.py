"""The simulated class at work. Every answer is submitted and marked as a real one is.

What each student does follows from seeds, and every submission has an idempotency key, so a run
that was cut short is finished by running it again.
"""

import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random

from sqlalchemy import select

from grader.accounts import roles
from grader.assignments import assignments, sittings
from grader.assignments.student_settings import StudentSettings
from grader.courses import members
from grader.demo import simulated_answers
from grader.demo.schedule import Planned
from grader.errors import RefusedError
from grader.grading import extensions, mark_answers
from grader.grading.specs import Answers
from grader.grading.submissions import submit
from grader.site import Site
from grader.store.tables import Assignment, Content, Course, Instance, Problem, User

SIZE = 28
LOGINS = [f"simulated{number:02}@example.edu" for number in range(1, SIZE + 1)]

_ABSENT = (LOGINS[12], LOGINS[23])
_LATE = 0.2
_POLL_SECONDS = 1.0


def section(number: int) -> str:
    return "A" if number % 2 else "B"


@dataclass(frozen=True)
class _Sitting:
    """One student at one assignment."""

    user: User
    assignment: Assignment
    planned: Planned
    skill: float
    begins: datetime
    ends: datetime


def _skill(login: str, section: str | None) -> float:
    """Their chance of getting a middling part right. The second section is the weaker."""
    return Random(login).triangular(0.35, 1.0, 0.9) - 0.1 * (section == "B")


def _hours(chance: Random, own: StudentSettings, began: datetime) -> tuple[datetime, datetime]:
    """When a student works: mostly near the due time, some after it, and never in the future."""
    first, last = own.opens_at or began - timedelta(days=7), min(began, own.due_at or began)
    if own.due_at and own.closes_at and own.due_at < own.closes_at < began:
        first, last = (own.due_at, own.closes_at) if chance.random() < _LATE else (first, last)
    begins = first + (last - first) * chance.triangular(0, 0.98, 0.9)
    return begins, min(last, begins + timedelta(hours=chance.uniform(1, 30)))


def _sittings(
    site: Site, instructor: User, course: Course, plan: list[Planned], visitors: list[str]
) -> Iterator[_Sitting]:
    """The visitors' accounts answer only what has closed, and so have a past to look at."""
    with site.db.read() as session:
        students = members.with_roles(session, course.id, roles.STUDENT)
    made = {each.title: each for each in assignments.of_course(site, instructor, course.id)}
    for planned in plan:
        if not (assignment := made.get(planned.spec.title)):
            continue
        for student in students:
            login, began = student.user.login, course.created_at
            chance, skill = Random(f"{login} {assignment.title}"), _skill(login, student.section)
            comes = login in LOGINS and login not in _ABSENT and chance.random() < planned.turnout
            if not (comes or login in visitors):
                continue
            with suppress(RefusedError):
                own = extensions.get(site, instructor, assignment.id, student.user_id).settings
                if comes or own.is_closed(began):
                    hours = _hours(chance, own, began)
                    yield _Sitting(student.user, assignment, planned, skill, *hours)


def _prepared(site: Site, sitting: _Sitting) -> list[tuple[Instance, str, Content | None]] | None:
    """The student's problems, or None while a worker has yet to prepare one."""
    with site.db.read() as session:
        rows = session.execute(
            select(Instance, Problem.type, Content)
            .join(Problem, Instance.problem_id == Problem.id)
            .outerjoin(Content, Content.id == Instance.id)
            .where(Problem.assignment_id == sitting.assignment.id)
            .where(Instance.user_id == sitting.user.id, Instance.generation == 0)
            .order_by(Problem.position)
        ).all()
    if any(instance.status == "waiting" for instance, _, _ in rows):
        return None
    return [(instance, type_name, content) for instance, type_name, content in rows]


def _sit(
    site: Site, sitting: _Sitting, problems: list[tuple[Instance, str, Content | None]]
) -> None:
    assignment, begins, ends = sitting.assignment, sitting.begins, sitting.ends
    if assignment.minutes:  # A sitting's clock is the server's, so they sit it now.
        begins = ends = sittings.start(site, sitting.user, assignment.id).started_at or begins
    pace = (ends - begins) / max(1, len(problems) * simulated_answers.MOST_ROUNDS)
    for place, (instance, type_name, content) in enumerate(problems):
        chance = Random(instance.seed)
        skips = 0.7 if assignment.practice else place * (1 - sitting.skill) / 5
        if content is None or chance.random() < skips:
            continue
        harder = sitting.planned.harder.get(type_name)
        skill = sitting.skill / (4 if harder and harder.items() <= content.givens.items() else 1)
        parts = mark_answers.PARTS.validate_python(content.parts)
        told = assignment.feedback != "after_close"
        with suppress(RefusedError):  # Their attempts ran out, or a visitor changed the terms.
            for number, typed in enumerate(
                simulated_answers.rounds(chance, parts, skill, feedback=told)
            ):
                received = begins + pace * (place * simulated_answers.MOST_ROUNDS + number)
                given, key = Answers(answers=typed), f"simulated-{number}"
                submit(site, sitting.user, instance.id, given, key, received)


def run(
    site: Site,
    instructor: User,
    course: Course,
    plan: list[Planned],
    visitors: list[str],
    stop: threading.Event,
) -> bool:
    """Answer each problem once a worker has prepared it. False if stopped before the end."""
    waiting = list(_sittings(site, instructor, course, plan, visitors))
    while waiting and not stop.is_set():
        # The earliest that is ready: the first weeks fill first, and a job that was cut off, and
        # waits for its lease to end, holds up no other.
        for place, sitting in enumerate(waiting):
            if (problems := _prepared(site, sitting)) is not None:
                with suppress(RefusedError):
                    _sit(site, waiting.pop(place), problems)
                break
        else:
            stop.wait(_POLL_SECONDS)
    return not waiting
