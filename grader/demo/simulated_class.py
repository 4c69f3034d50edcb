"""The simulated class. Its answers are submitted and marked in the same way as real ones.

Seeds decide what each student does, and every submission has an idempotency key. So you can finish
an interrupted run by running it again.
"""

import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random

from sqlalchemy import select

from grader.assignments import assignments, sittings
from grader.assignments.student_settings import StudentSettings
from grader.authoring import sharing
from grader.courses import members
from grader.demo import simulated_answers
from grader.demo.schedule import Planned
from grader.errors import RefusedError
from grader.grading import extensions, help_requests, mark_answers
from grader.grading.specs import Answers, HelpRequest
from grader.grading.submissions import submit
from grader.site import Site
from grader.store.tables import Assignment, Content, Course, Instance, Problem, User

SIZE = 28
POLL_SECONDS = 1.0
LOGINS = [f"simulated{number:02}@example.edu" for number in range(1, SIZE + 1)]

_ABSENT = (LOGINS[12], LOGINS[23])
_LATE = 0.2  # The share of students who work after the due time.
# Help is built when it is asked for, so more of it would slow the demo's first minute.
_ASKS_FOR_HELP, _ASKS_WITH_A_FILE = 0.06, 0.4
_HELP = ({"kind": "hint"}, {"kind": "hint"}, {"kind": "hint", "hint": 2}, {"kind": "steps"})

_Problems = list[tuple[Instance, str, Content | None]]


@dataclass(frozen=True)
class _Work:
    """One student's work on one assignment."""

    user: User
    assignment: Assignment
    planned: Planned
    skill: float
    begins: datetime
    ends: datetime


def _skill(login: str, section: str | None) -> float:
    """A student's chance of getting an average part right. Section B is weaker."""
    skill = Random(login).triangular(0.35, 1.0, 0.9)
    return skill - 0.1 if section == "B" else skill


def _hours(chance: Random, times: StudentSettings, began: datetime) -> tuple[datetime, datetime]:
    """When a student works: mostly near the due time, sometimes late, and never in the future."""
    due, closes = times.due_at, times.closes_at
    first, last = times.opens_at or began - timedelta(days=7), min(began, due or began)
    if due and closes and due < closes < began and chance.random() < _LATE:
        first, last = due, closes
    begins = first + (last - first) * chance.triangular(0, 0.98, 0.9)
    return begins, min(last, begins + timedelta(hours=chance.uniform(1, 30)))


def _all_work(
    site: Site, instructor: User, course: Course, plans: list[Planned], visitors: list[str]
) -> Iterator[_Work]:
    """Yield the work to do. Visitors' accounts answer only closed work, to give them a history."""
    with site.db.read() as session:
        students = members.students(session, course.id)
    by_title = {each.title: each for each in assignments.of_course(site, instructor, course.id)}
    for planned in plans:
        if not (assignment := by_title.get(planned.spec.title)):
            continue
        for student in students:
            login, began = student.user.login, course.created_at
            chance, skill = Random(f"{login} {assignment.title}"), _skill(login, student.section)
            attends = login in LOGINS and login not in _ABSENT and chance.random() < planned.turnout
            if not (attends or login in visitors):
                continue
            with suppress(RefusedError):
                settings = extensions.get(site, instructor, assignment.id, student.user_id).settings
                if attends or settings.is_closed(began):
                    hours = _hours(chance, settings, began)
                    yield _Work(student.user, assignment, planned, skill, *hours)


def _prepared(site: Site, work: _Work) -> _Problems | None:
    """Return the student's problems, or None if a worker must still prepare one."""
    with site.db.read() as session:
        rows = session.execute(
            select(Instance, Problem.type, Content)
            .join(Problem, Instance.problem_id == Problem.id)
            .outerjoin(Content, Content.id == Instance.id)
            .where(Problem.assignment_id == work.assignment.id)
            .where(Instance.user_id == work.user.id, Instance.generation == 0)
            .order_by(Problem.position)
        ).all()
    if any(instance.status == "waiting" for instance, _, _ in rows):
        return None
    return [(instance, type_name, content) for instance, type_name, content in rows]


def _ask_for_help(site: Site, work: _Work, instance: Instance, type_name: str, part: str) -> None:
    """Some students do, before they try a part again."""
    chance = Random(f"help {instance.seed}")
    if chance.random() < (_ASKS_WITH_A_FILE if sharing.file_id_of(type_name) else _ASKS_FOR_HELP):
        asked = HelpRequest.model_validate({"part": part, **chance.choice(_HELP)})
        with suppress(RefusedError):  # The part offers none.
            help_requests.open_help(site, work.user, instance.id, asked)


def _answer(site: Site, work: _Work, problems: _Problems) -> None:
    assignment, begins, ends = work.assignment, work.begins, work.ends
    if assignment.minutes:  # A sitting uses the server's clock, so it happens now.
        begins = ends = sittings.start(site, work.user, assignment.id).started_at or begins
    pace = (ends - begins) / max(1, len(problems) * simulated_answers.MOST_ROUNDS)
    for place, (instance, type_name, content) in enumerate(problems):
        chance = Random(instance.seed)
        skips = 0.7 if assignment.practice else place * (1 - work.skill) / 5
        if content is None or chance.random() < skips:
            continue
        harder = work.planned.harder.get(type_name)
        skill = work.skill / (4 if harder and harder.items() <= content.givens.items() else 1)
        parts = mark_answers.PARTS.validate_python(content.parts)
        feedback = assignment.feedback != "after_close"
        with suppress(RefusedError):  # Their attempts ran out, or a visitor changed the settings.
            rounds = simulated_answers.rounds(chance, parts, skill, feedback=feedback)
            for number, typed in enumerate(rounds):
                if number == 1:
                    _ask_for_help(site, work, instance, type_name, next(iter(typed)))
                received = begins + pace * (place * simulated_answers.MOST_ROUNDS + number)
                given, key = Answers(answers=typed), f"simulated-{number}"
                submit(site, work.user, instance.id, given, key, received)


def run(
    site: Site,
    instructor: User,
    course: Course,
    plans: list[Planned],
    visitors: list[str],
    stop: threading.Event,
) -> bool:
    """Answer each problem when a worker has prepared it. Return False if stopped before the end."""
    waiting = list(_all_work(site, instructor, course, plans, visitors))
    while waiting and not stop.is_set():
        # Take the earliest that is ready. The first weeks then fill first, and an interrupted job
        # that waits for its lease to end delays nothing else.
        for place, work in enumerate(waiting):
            if (problems := _prepared(site, work)) is not None:
                with suppress(RefusedError):
                    _answer(site, waiting.pop(place), problems)
                break
        else:
            stop.wait(POLL_SECONDS)
    return not waiting
