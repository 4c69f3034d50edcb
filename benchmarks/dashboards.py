"""Times every dashboard for a class and for one ten times its size, or measures their memory.

    python -m benchmarks.dashboards [--memory] [--postgresql | --keep FOLDER]

Each student has 100 problems. In each round a page is loaded once for the larger class, between
five and five loads for the smaller, so that a busy machine slows both alike; the round with the
median ratio counts. The exit status is 1 if that is over 12, or the larger needs more queries.
Times are of the processor. With --postgresql it starts a private server and goes by the clock.

With --memory, a new `grader serve` gives each dashboard and export of the larger class, and one
more gives them all in turn. The exit status is 1 if any of its processes passes 200 MB. Linux only.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing
from datetime import timedelta
from functools import cache
from http.client import HTTPConnection
from itertools import product
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

from flask.testing import FlaskClient
from sqlalchemy import event, insert, text
from sqlalchemy.orm import Session

from benchmarks import rig
from benchmarks.big_class import MIXED
from grader.accounts import roles, sessions
from grader.accounts.tokens import new_token, token_holder
from grader.accounts.users import add_user, new_user
from grader.answers import Rules, check_parts
from grader.assignments import assignments, specs
from grader.assignments.student_settings import StudentSettings
from grader.courses.courses import CourseSpec, create
from grader.demo import simulated_answers
from grader.grading import mark_answers
from grader.grading.scorecard import Scorecard, weights
from grader.plugin.sandbox import Sandbox
from grader.settings import Settings
from grader.site import Site, open_site
from grader.store.tables import Assignment, Content, Enrolment, Instance, Submission, now
from grader.web import garbage_collection
from grader.web.app import create_app
from tests.support import servers

MOST_RATIO = 12
MOST_MEGABYTES = 200
ROUNDS = 7
ASSIGNMENTS = 10
VARIANTS = 30
TYPES = ["truss-forces", *(name for name in MIXED if name != "truss-forces")]
PROBLEM = "/assignments/1/problems/1/statistics"
PAGES = {
    "Course's assignments": "/courses/1",
    "Course overview": "/courses/1/statistics",
    "Everyone's work": "/courses/1/statistics/students?figure=all",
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
FILES = {
    "Gradebook CSV": "/courses/1/gradebook.csv",
    "CSV by problem": "/api/v1/courses/1/export?by=problem",
    "xlsx by problem": "/api/v1/courses/1/export?by=problem&format=xlsx",
    "CSV by part": "/api/v1/courses/1/export?by=part",
    "xlsx by part": "/api/v1/courses/1/export?by=part&format=xlsx",
    "Filled LMS gradebook": (FILL := "/api/v1/courses/1/lms-gradebook"),
}
LOGIN = "instructor@example.edu"
START = now() - timedelta(days=7)

Columns = dict[str, Any]

_types = Sandbox(60)


@cache
def worked(name: str, seed: int) -> tuple[Columns, Columns, list[Columns]]:
    """A real variant, answered by a simulated student and marked: instance, content, answers."""
    variant, rng = _types.build(name, seed, {}), Random(f"{name} {seed}")
    scorecard, sent = (
        Scorecard(weights(variant.parts), StudentSettings(attempts=3)),
        list[Columns](),
    )
    for typed in simulated_answers.rounds(rng, variant.parts, rng.uniform(0.4, 1), feedback=True):
        received = START + timedelta(hours=5 * seed + len(sent))
        given = mark_answers.new(
            lambda each: check_parts(variant.parts, each, Rules()), scorecard, typed
        )
        scorecard.count(typed, given, received)
        stored = {"answers": typed, "marks": mark_answers.stored(given), "received_at": received}
        sent.append(stored | {"number": len(sent) + 1})
    content = variant.model_dump(mode="json", include={"parts", "givens"})
    return scorecard.summary(Instance(), None), content | {"question": {}, "steps": []}, sent


def answer(session: Session, assignment: Assignment, user_ids: list[int], first_id: int) -> None:
    """One problem in ten is left unanswered. Only the first assignment's pages are loaded, so only
    it gets submissions and whole contents, which would otherwise fill gigabytes."""
    rng, instances, contents, submissions = Random(assignment.id), [], [], []
    for id_, (user_id, problem) in enumerate(product(user_ids, assignment.problems), first_id):
        summary, content, sent = worked(problem.type, seed := rng.randrange(VARIANTS))
        if rng.random() < 0.1:
            summary, sent = dict.fromkeys(summary) | {"misses": 0}, []
        whose = {"id": id_, "problem_id": problem.id, "user_id": user_id}
        instances.append(whose | summary | {"seed": seed, "status": "ready"})
        if assignment.id == 1:
            contents.append({"id": id_, **content})
            submissions += [{"instance_id": id_, "submitted_by": user_id, **each} for each in sent]
        else:
            parts = [{n: each[n] for n in ("name", "label", "points")} for each in content["parts"]]
            contents.append({"id": id_, **content, "parts": parts, "givens": {}})
    for table, rows in ((Instance, instances), (Content, contents), (Submission, submissions)):
        if rows:
            session.connection().execute(insert(table), rows)


def fill(site: Site, students: int) -> None:
    add_user(site, LOGIN, instructor=True)
    teacher = token_holder(site, new_token(site, LOGIN))
    assert teacher
    course = create(site, teacher, CourseSpec(title="Sample"))
    problems = [specs.ProblemSpec(type=name) for name in TYPES]
    made, due = [], now() + timedelta(days=30)
    for number in range(1, ASSIGNMENTS + 1):
        title = f"Sample {number}"
        spec = specs.AssignmentSpec(title=title, problems=problems, due=due, published=True)
        made.append(assignments.create(site, teacher, course.id, spec))
    with site.db.write() as session:
        users = [new_user(f"s{number}@example.edu") for number in range(students)]
        place = {"course_id": course.id, "role": roles.STUDENT, "given": "Sample"}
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


def signed_in(site: Site) -> tuple[FlaskClient, dict[str, str]]:
    """A client, and the headers that make any client the instructor in the pages and the API."""
    token, client = new_token(site, LOGIN), create_app(site).test_client()
    teacher = token_holder(site, token)
    assert teacher
    with client.session_transaction() as session:
        session["_user_id"] = sessions.new(teacher)
    cookie = client.get_cookie(client.application.config["SESSION_COOKIE_NAME"])
    assert cookie
    return client, {"Authorization": f"Bearer {token}", "Cookie": f"{cookie.key}={cookie.value}"}


def timer(site: Site) -> Callable[[str], tuple[float, int]]:
    """A function that gives a page's seconds and its number of queries."""
    (client, headers), queries = signed_in(site), []
    clock = time.perf_counter if site.settings.database_url else time.process_time

    @event.listens_for(site.db.engine, "before_cursor_execute")
    def note(_connection: Any, _cursor: Any, statement: str, *_: Any) -> None:
        # The platforms are read every so often, whatever the page.
        if statement != "BEGIN" and "lti_platforms" not in statement:
            queries.append(statement)

    def measure(path: str) -> tuple[float, int]:
        queries.clear()
        start = clock()
        reply = client.get(path, headers=headers)
        assert reply.status_code == 200, (path, reply.status)
        return clock() - start, len(queries)

    return measure


def report_times(sites: Mapping[int, Site]) -> bool:
    """Whether every page is within its target."""
    (smaller, larger), met = map(timer, sites.values()), True
    garbage_collection.settle()  # As a server does.
    print("| Page |", *(f"{size:,} students |" for size in sites), "Ratio | Queries |")
    print("|---|--:|--:|--:|--:|")
    for name, path in PAGES.items():
        rounds = []
        for _ in range(ROUNDS):
            before, (large, many) = [smaller(path) for _ in range(5)], larger(path)
            seconds, queries = zip(*before, *(smaller(path) for _ in range(5)), strict=True)
            rounds.append((large / fmean(seconds), fmean(seconds), large, min(queries), many))
        _, small, large, few, many = sorted(rounds)[ROUNDS // 2]
        met &= large <= MOST_RATIO * small and many <= few
        times = f"{1000 * small:,.0f} ms | {1000 * large:,.0f} ms"
        print(f"| {name} | {times} | {large / small:.1f} | {few}, {many} |", flush=True)
    return met


def peak(site: Site, students: int, headers: Mapping[str, str], paths: Iterable[str]) -> float:
    """The most megabytes that a new server holds while it gives these, one after another."""
    rows = (f"Sample,S{number},s{number}@example.edu,-\n" for number in range(students))
    moodle = f"First name,Last name,Email address,Sample 1 (Real)\n{''.join(rows)}".encode()
    url = site.settings.database_url or ""
    installed = servers.Installation(site.settings.folder().parent, GRADER_DATABASE_URL=url)
    with rig.rig("sqlite") as own:  # Whichever the database, that rig runs `grader serve`.
        port, pid = own.serve(installed)
        for path in paths:
            method, body = ("POST", moodle) if path == FILL else ("GET", None)
            with closing(HTTPConnection("127.0.0.1", port, timeout=1200)) as connection:
                connection.request(method, path, body, headers)
                reply = connection.getresponse()
                assert (reply.status, bool(reply.read())) == (200, True), (path, reply.status)
        return rig.peak_megabytes(pid)


def report_memory(site: Site, students: int) -> bool:
    """Whether every dashboard and export is within its target."""
    (_, headers), views, met = signed_in(site), PAGES | FILES, True
    alone = {name: [path] for name, path in views.items()}
    print(f"| {students:,} students | Peak MB |\n|---|--:|")
    for name, paths in {"List of courses": ["/"], **alone, "All in turn": views.values()}.items():
        megabytes = peak(site, students, headers, paths)
        met &= megabytes <= MOST_MEGABYTES
        print(f"| {name} | {megabytes:.0f} |", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memory", action="store_true")
    parser.add_argument("--students", type=int, default=300, help="the smaller class")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--postgresql", action="store_true")
    where.add_argument("--keep", type=Path, help="a folder that keeps the classes for the next run")
    given = parser.parse_args()
    larger, sites = 10 * given.students, {}
    with ExitStack() as stack:
        new_database = stack.enter_context(servers.postgres()) if given.postgresql else None
        root = given.keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        with closing(_types):
            for size in [larger] if given.memory else [given.students, larger]:
                data, url = root.resolve() / str(size) / "data", new_database and new_database()
                kept = data.exists()
                settings = Settings(data=data, database_url=url, broker_url=None, url=None)
                sites[size] = stack.enter_context(closing(open_site(settings)))
                if not kept:
                    fill(sites[size], size)
        met = report_memory(sites[larger], larger) if given.memory else report_times(sites)
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
