"""Records what this release stores and replies, for later releases to open.

In a checkout of the release, with a name that no sample has yet:

    SAMPLE=0005-answered pytest tests/released/record_backup.py
"""

import json
import os
from importlib.resources import files
from pathlib import Path
from random import Random

from grader.accounts.authentication import set_password
from grader.accounts.users import add_user
from grader.answers.formulas import parse_formula
from grader.demo import simulated_answers
from grader.grading import submissions
from grader.plugin import registry
from grader.store import backups
from tests.released.record_variants import widest
from tests.support.furnished import furnish
from tests.support.world import sqlite_only

NOW = "2030-02-02T12:00:00+00:00"
PASSWORD = "a sample password"


def _fill_a_course(world, clock):
    furnish(world)
    world.work()
    teacher, link = world.teacher, add_user(world.site, "cy@example.edu", instructor=False)
    set_password(world.site, link.rpartition("/")[2], PASSWORD)
    problems = [
        {"type": "sum", "points": 4, "tolerances": {"R": {"kind": "figures", "value": 3}}},
        {"type": "widgets"},
        {"type": "file:1"},
        *[{"type": "sum", "pool": "Sums"}] * 2,
    ]
    terms = {"due": "2030-02-01T17:00", "closes": "2030-02-04T17:00", "late_penalty": 0.1}
    week = world.assign(problems=problems, pools={"Sums": 1}, attempt_penalty=0.2, **terms)
    quiz = world.assign("sum", title="Quiz", minutes=30, feedback="after_close", **terms)
    world.assign("sum", title="Practice", practice=True)
    world.assign("sum", title="Draft", published=False)
    world.work()
    clock(NOW)
    extension = {"due": "2030-02-03T17:00", "extra_attempts": 1, "reason": "Illness"}
    path = f"/assignments/{week}/students/{world.bo.user.id}/terms"
    assert teacher.api("PUT", path, json=extension).status_code == 200
    world.ada.made(f"/assignments/{quiz}/start")
    for instance in [*teacher.instances(week), teacher.instances(quiz)[0]]:
        keys = {name: part["key"] for name, part in instance["parts"].items()}
        for answers in ({next(iter(keys)): "1"}, keys):
            assert teacher.submit(instance, **answers).status_code == 201
    first, second, *_ = teacher.instances(week)
    override = {"score": 0.25, "reason": "Seen on paper"}
    assert (
        teacher.api("PUT", f"/instances/{first['id']}/override", json=override).status_code == 200
    )
    teacher.made(f"/instances/{second['id']}/variants", json={})
    correction = {"reason": "Too long", "problems": [{"problem": 3, "points": 2}]}
    regrade = teacher.made(f"/assignments/{week}/regrades", json=correction)["id"]
    world.work()
    assert teacher.api("POST", f"/assignments/{week}/regrades/{regrade}/apply").status_code < 300
    teacher.made(f"/courses/{world.course}/join-code", json={})
    world.work()
    return [week, quiz]


def _every_problem(world):
    """Each bundled type, again with its table or sketch if it has one, and each example file."""
    problems = []
    for name in registry.names():
        if registry.find(name).module.startswith("grader_structures"):
            problems.append({"type": name})
            fields = world.site.types.describe(name).options["properties"]
            if name in ("moment-distribution", "truss-influence"):
                problems.append({"type": name, "options": widest(fields) | {"units": "US"}})
    for example in sorted(files("grader_examples").iterdir(), key=lambda each: each.name):
        problems.append(
            {"type": world.teacher.made("/problem-files", data=example.read_bytes())["type"]}
        )
    world.work()
    return problems


def _followed_through(parts):
    """The first number a fifth too large, and those that follow from it worked rightly."""
    first, *later = [part for part in parts if part.kind == "number"] or [None]
    typed = {first.name: 1.2 * first.key} if first else {}
    keys = {part.name: part.key for part in later}
    for part in later:
        if part.follows and (value := parse_formula(part.follows).value(keys | typed)):
            typed[part.name] = value
    return {name: f"{value:.5g}" for name, value in typed.items()}


def _answer_every_type(world):
    """Each problem gets right, wrong and mistaken answers, and keeps an attempt at every part."""
    world.course = world.teacher.made("/courses", json={"title": "Every type"})["id"]
    world.enrol("First name,Last name,Email\nAda,Sample,ada@example.edu\n")
    assignment = world.assign(problems=_every_problem(world), attempts=4)
    world.work()
    for instance in world.teacher.instances(assignment):
        _, parts = submissions.parts(world.site, world.teacher.user, instance["id"])
        rounds = simulated_answers.rounds(Random(instance["id"]), parts, 0.4, feedback=True)
        for answers in filter(None, [_followed_through(parts), *list(rounds)[:2]]):
            assert world.ada.submit(instance, **answers).status_code == 201
    return assignment


@sqlite_only
def test_record(world, clock):
    assignments = _fill_a_course(world, clock)
    routes = ["/courses", "/problem-files/1", "/assignments/1/regrades"]
    routes += [f"/courses/1/{each}" for each in ("assignments", "people", "audit", "lms")]
    routes += ["/courses/1/gradebook", "/courses/1/join-code"]
    for number in assignments:
        routes += [f"/assignments/{number}{each}" for each in ("", "/instances", "/regrades")]
        routes += [f"/instances/{i['id']}/submissions" for i in world.teacher.instances(number)]
    every_type = _answer_every_type(world)
    routes += [f"/instances/{i['id']}/submissions" for i in world.teacher.instances(every_type)]
    routes += ["/courses/2/gradebook"]
    replies = {route: world.teacher.api("GET", route) for route in routes}
    assert [route for route, reply in replies.items() if reply.status_code != 200] == []
    recorded = {
        "about": "Sample data, as the release with this schema revision replied with it.",
        "now": NOW,
        "tokens": {"teacher": world.teacher.token, "ada": world.ada.token},
        "password": ["cy@example.edu", PASSWORD],
        "every_type": every_type,
        "replies": {route: reply.json for route, reply in replies.items()},
        "gradebook": world.teacher.api("GET", "/courses/1/gradebook.csv").text,
    }
    path = Path(__file__).with_name("backups") / os.environ["SAMPLE"]
    assert not path.with_suffix(".backup").exists(), "A sample is never replaced."
    path.with_suffix(".replies").write_text(json.dumps(recorded) + "\n", encoding="utf-8")
    with path.with_suffix(".backup").open("wb") as out:
        backups.write(world.site.db, out)
