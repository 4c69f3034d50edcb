"""Times every dashboard for a class and for one ten times its size.

    python -m benchmarks.dashboards [--postgresql]

Each student has 100 problems. In each round a page is loaded ten times for the smaller class and
once for the larger, so that a busy machine slows both alike; the best round of each counts. The
exit status is 1 if a page takes over 12 times as long for the larger class, or needs more queries.
Times are of the processor. With --postgresql it starts a private server and goes by the clock.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from datetime import timedelta
from functools import cache
from itertools import product
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

from sqlalchemy import event, insert, text
from sqlalchemy.orm import Session

from benchmarks.big_class import MIXED
from grader.answers import Rules, check_parts
from grader.course import access, accounts, assignments, courses, marks, specs
from grader.course.conditions import Conditions
from grader.course.simulation import answering
from grader.course.site import Site, open_site
from grader.course.standing import Standing, weights
from grader.plugin.sandbox import Sandbox
from grader.settings import Settings
from grader.store.tables import Assignment, Content, Enrolment, Instance, Submission, now
from grader.web.app import create_app
from tests.support import servers

MOST_RATIO = 12
ROUNDS = 3
ASSIGNMENTS = 10
VARIANTS = 30
TYPES = ["truss-forces", *(name for name in MIXED if name != "truss-forces")]
PROBLEM = "/assignments/1/problems/1/statistics"
PAGES = {
    "Course overview": "/courses/1/statistics",
    "Who is stuck": "/courses/1/statistics/students?figure=stuck",
    "Who made a mistake": "/courses/1/statistics/students?figure=mistake.wrong-sign",
    "Gradebook": "/courses/1/gradebook",
    "Gradebook, searched": "/courses/1/gradebook?section=A&search=12",
    "Gradebook in the API": "/api/v1/courses/1/gradebook",
    "Assignment's scores": "/assignments/1",
    "Assignment's statistics": "/assignments/1/statistics",
    "Who is in a band of scores": "/assignments/1/statistics/students?figure=score.0.7",
    "Problem's mistakes and givens": PROBLEM,
    "Who gave unnamed answers": f"{PROBLEM}/students?figure=ratio",
    "Student's standing": "/courses/1/students/2/standing",
}
START = now() - timedelta(days=7)

Columns = dict[str, Any]

_types = Sandbox(60)


@cache
def worked(name: str, seed: int) -> tuple[Columns, Columns, list[Columns]]:
    """A real variant, answered by a simulated student and marked: instance, content, answers."""
    variant, chance = _types.build(name, seed, {}), Random(f"{name} {seed}")
    standing, sent = Standing(weights(variant.parts), Conditions(attempts=3)), list[Columns]()
    for typed in answering.rounds(chance, variant.parts, chance.uniform(0.4, 1), feedback=True):
        received = START + timedelta(hours=5 * seed + len(sent))
        given = marks.new(lambda each: check_parts(variant.parts, each, Rules()), standing, typed)
        standing.count(typed, given, received)
        stored = {"answers": typed, "marks": marks.stored(given), "received_at": received}
        sent.append(stored | {"number": len(sent) + 1})
    content = variant.model_dump(mode="json", include={"parts", "givens"})
    return standing.summary(Instance(), None), content | {"question": {}, "steps": []}, sent


def answer(session: Session, assignment: Assignment, user_ids: list[int], first_id: int) -> None:
    """One problem in ten is left unanswered. Only the first assignment's pages are timed, so only
    it gets contents and submissions, which would otherwise fill gigabytes."""
    chance, instances, contents, submissions = Random(assignment.id), [], [], []
    for id_, (user_id, problem) in enumerate(product(user_ids, assignment.problems), first_id):
        summary, content, sent = worked(problem.type, seed := chance.randrange(VARIANTS))
        if chance.random() < 0.1:
            summary, sent = dict.fromkeys(summary) | {"misses": 0}, []
        whose = {"id": id_, "problem_id": problem.id, "user_id": user_id}
        instances.append(whose | summary | {"seed": seed, "status": "ready"})
        if assignment.id == 1:
            contents.append({"id": id_, **content})
            submissions += [{"instance_id": id_, "submitted_by": user_id, **each} for each in sent]
    for table, rows in ((Instance, instances), (Content, contents), (Submission, submissions)):
        if rows:
            session.connection().execute(insert(table), rows)


def fill(site: Site, students: int) -> str:
    """Returns the instructor's login."""
    accounts.add_user(site, login := "instructor@example.edu", instructor=True)
    teacher = accounts.token_holder(site, accounts.new_token(site, login))
    assert teacher
    course = courses.create(site, teacher, specs.CourseSpec(title="Sample"))
    problems = [specs.ProblemSpec(type=name) for name in TYPES]
    spec = specs.AssignmentSpec(
        title="Sample", problems=problems, due=now() + timedelta(days=1), published=True
    )
    made = [assignments.create(site, teacher, course.id, spec) for _ in range(ASSIGNMENTS)]
    with site.db.write() as session:
        users = [accounts.new_user(f"s{number}@example.edu") for number in range(students)]
        place = {"course_id": course.id, "role": access.STUDENT, "given": "Sample"}
        session.add_all(
            Enrolment(user=user, family=f"S{number}", section="AB"[number % 2], **place)
            for number, user in enumerate(users)
        )
        session.flush()
        for index, id_ in enumerate(made):
            first_id = 1 + index * students * len(TYPES)
            answer(session, session.get_one(Assignment, id_), [u.id for u in users], first_id)
        if site.settings.database_url:
            session.execute(text("ANALYZE"))
    return login


def timer(site: Site, login: str, clock: Callable[[], float]) -> Callable[[str], tuple[float, int]]:
    """What gives a page's seconds and its number of queries."""
    token, queries = accounts.new_token(site, login), []
    teacher, client = accounts.token_holder(site, token), create_app(site).test_client()
    assert teacher
    with client.session_transaction() as session:
        session["_user_id"] = accounts.session_id(teacher)

    @event.listens_for(site.db.engine, "before_cursor_execute")
    def note(_connection: Any, _cursor: Any, statement: str, *_: Any) -> None:
        # The platforms are read every so often, whatever the page.
        if statement != "BEGIN" and "lti_platforms" not in statement:
            queries.append(statement)

    def measure(path: str) -> tuple[float, int]:
        queries.clear()
        start = clock()
        reply = client.get(path, headers={"Authorization": f"Bearer {token}"})
        assert reply.status_code == 200, (path, reply.status)
        return clock() - start, len(queries)

    return measure


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgresql", action="store_true")
    parser.add_argument("--students", type=int, default=300, help="the smaller class")
    given = parser.parse_args()
    sizes, timers, missed = (given.students, 10 * given.students), [], False
    with ExitStack() as stack:
        stack.enter_context(closing(_types))
        new_database = None
        if given.postgresql:
            new_database = stack.enter_context(servers.postgres())
        for size in sizes:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            url = new_database and new_database()
            settings = Settings(data=folder, database_url=url, broker_url=None, url=None)
            site = stack.enter_context(closing(open_site(settings)))
            clock = time.perf_counter if url else time.process_time
            timers.append(timer(site, fill(site, size), clock))
        print(f"| Page | {sizes[0]:,} students | {sizes[1]:,} students | Ratio | Queries |")
        print("|---|--:|--:|--:|--:|")
        for name, path in PAGES.items():
            rounds = []
            for _ in range(ROUNDS):
                seconds, queries = zip(*(timers[0](path) for _ in range(10)), strict=True)
                rounds.append((fmean(seconds), min(queries), *timers[1](path)))
            small, few, large, many = map(min, zip(*rounds, strict=True))
            missed |= large > MOST_RATIO * small or many > few
            times = f"{1000 * small:,.0f} ms | {1000 * large:,.0f} ms"
            print(f"| {name} | {times} | {large / small:.1f} | {few}, {many} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
