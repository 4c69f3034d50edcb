"""Students and their instructor act at random, and the promises about scores hold at every step.

For a longer search, set `WALKS` to a number of seeds, and `WALK_STEPS`.
"""

import csv
import io
import os
import random
from datetime import UTC, datetime, timedelta
from functools import partial

import pytest
from sqlalchemy import select

from grader.assignments import instances
from grader.authoring import trials
from grader.grading import score_updates
from grader.store.tables import Assignment, Content, Instance, Problem
from tests.grading.test_versions import FIRST, MOVED, SAG, is_whole
from tests.released.test_upgrades import BACKUPS, recorded, served
from tests.support.problem_files import revise, stored
from tests.support.world import Person, World, sqlite_only

__all__ = ["recorded", "served"]

pytestmark = pytest.mark.slow

SEEDS = range(int(os.environ.get("WALKS", "1")))
STEPS = int(os.environ.get("WALK_STEPS", "60"))
TEXTS = [
    *(FIRST, MOVED, SAG, FIRST.replace("beem", "beam")),
    *(FIRST.replace("find.R", "find.R_A"), FIRST.replace("find.M", "# ")),
]
SETTINGS = {
    "attempts": [1, 2, 4, None],
    "keep": ["best", "last"],
    "attempt_penalty": [0, 0.2],
    "late_penalty": [0, 0.3],
    "late_per": ["once", "day"],
    "feedback": ["full", "verdict", "after_close"],
    "solutions": ["after_close", "when_finished", "never"],
    "minutes": [None, None, None, 600],
}
ACTIONS = {
    **{"answer": 14, "look": 6, "wait": 2, "close": 3, "reopen": 4, "extend": 2, "settings": 3},
    **{"move_dates": 3, "fix_file": 2, "dry_run": 2, "regrade": 3, "take": 3, "new_variant": 2},
    **{"override": 1, "decide": 5, "withdraw": 1, "copy": 1, "drop_student": 1},
}


class Walk:
    """An action returns the scores that it may lower, as (user id, problem), or True for any."""

    def __init__(self, world, clock, seed, assignment, time, file=None):
        self.world, self.clock, self.draw, self.file = world, clock, random.Random(seed), file
        self.id, self.path, self.time = assignment, f"/assignments/{assignment}", time
        self.course, self.version, self.pending = f"/courses/{world.course}", 1, None
        self.students = {each.user.id: each for each in (world.ada, world.bo)}
        self.known, self.keys_seen, self.log = {}, set(), []

    def call(self, method, path, json=None, who=None):
        """The reply, or None if the request was refused."""
        reply = (who or self.world.teacher).api(method, path, json=json)
        self.log.append((method, path, json, reply.status_code))
        assert reply.status_code < 500, reply.text
        return reply.json if reply.status_code < 300 else None

    def previewed(self, method, path, json=None):
        """A change lowers just the scores that its preview lists."""
        preview = self.call("POST", f"{path}/preview", json)
        assert (self.call(method, path, json) is None) == (preview is None)
        return {(each["user_id"], each["problem"]) for each in (preview or {}).get("falls", ())}

    def read(self):
        found = self.world.teacher.instances(self.id)
        self.current = [each for each in found if each["user_id"] in self.students]
        self.known |= {each["id"]: each for each in self.current}
        return {(each["user_id"], each["problem"]): each["score"] for each in self.current}

    def pick(self):
        """Mostly a current instance, and sometimes one from a page that is out of date."""
        stale = self.draw.random() < 0.15
        found = self.draw.choice(list(self.known.values()) if stale else self.current)
        return found, f"/instances/{found['id']}", self.students[found["user_id"]]

    def hours(self, *choices):
        return (self.time + timedelta(hours=self.draw.choice(choices))).isoformat()

    def answer(self):
        instance, path, student = self.pick()
        self.call("POST", f"{self.path}/start", who=student)
        answers = {
            name: str(part["key"] * self.draw.choice([1, 1, 1, 1.03, -1, 7]))
            for name, part in instance["parts"].items()
            if isinstance(part["key"], float) and self.draw.random() < 0.6
        }
        before = self.call("GET", path) if instance["id"] in self.keys_seen else None
        self.call("POST", f"{path}/submissions", {"answers": answers}, student)
        if before:
            assert (self.call("GET", path)["score"] or 0) <= (before["score"] or 0), "copied keys"
        if self.call("GET", self.path)["keep"] == "last":
            return {(instance["user_id"], instance["problem"])}
        return None

    def look(self):
        instance, path, student = self.pick()
        parts = (self.call("GET", path, who=student) or {"parts": {}})["parts"]
        if any(part.get("key") is not None for part in parts.values()):
            assert self.call("GET", self.path)["solutions"] != "never"
            self.keys_seen.add(instance["id"])
        for who in (student, self.world.teacher):
            page = self.draw.choice([path, path, self.path, f"{self.path}/held-answers"])
            assert who.get(page).status_code < 500

    def wait(self):
        self.time += timedelta(hours=self.draw.choice([1, 11, 30]))

    def close(self):
        return self.previewed("POST", f"{self.path}/close")

    def reopen(self):
        self.call("POST", f"{self.path}/reopen")

    def extend(self):
        body = self.draw.choice(
            [{}, {"due": self.hours(5, 90)}, {"extra_attempts": 2}, {"restart": True}]
        )
        path = f"{self.path}/students/{self.draw.choice(list(self.students))}/terms"
        return self.previewed("PUT", path, body)

    def settings(self):
        names = self.draw.sample(list(SETTINGS), 2)
        return self.previewed("PATCH", self.path, {n: self.draw.choice(SETTINGS[n]) for n in names})

    def move_dates(self):
        body = {"due": self.hours(-30, -1, 9, 40), "closes": self.hours(-1, 40, 90, 90)}
        return self.previewed("PATCH", self.path, body)

    def fix_file(self):
        if self.file:
            made = revise(self.world.teacher, self.file, self.draw.choice(TEXTS), self.version)
            self.version += made.status_code == 201
            self.world.work()

    def dry_run(self):
        again = {"problem": 1, "solve_again": True, "offer_new": self.draw.random() < 0.7}
        body = self.draw.choice(
            [
                *[{"problems": [again]}] * 3,
                {"marking": {"tolerance": {"value": self.draw.choice([0.01, 0.05])}}},
                {"problems": [{"problem": 2, "dropped": self.draw.random() < 0.5, "points": 2}]},
            ]
        )
        self.pending = self.call("POST", f"{self.path}/regrades", {"reason": "R"} | body)
        self.world.work()

    def regrade(self):
        """Nobody's points fall, unless the dry run said so. It may be an old one."""
        if not self.pending:
            self.dry_run()
        if not self.pending:
            return None
        path, self.pending = f"{self.path}/regrades/{self.pending['id']}", None
        shown = self.call("GET", path)
        if not (shown and self.call("POST", f"{path}/apply")):
            return None
        self.world.work()
        done = self.call("GET", path)
        assert (done["status"], done["error"], done["faults"]) == ("applied", None, {})
        falls = [
            {m["user_id"] for m in each["moves"] if (m["after"] or 0) < (m["before"] or 0)}
            for each in (shown, done)
        ]
        assert falls[1] <= falls[0]
        return True

    def take(self):
        for each in self.current:
            if each["offered"]:
                student = self.students[each["user_id"]]
                self.call("POST", f"/instances/{each['id']}/variants", who=student)

    def new_variant(self):
        self.call("POST", f"{self.pick()[1]}/variants")

    def override(self):
        body = {"score": self.draw.choice([None, None, 0.1, 1]), "reason": "R"}
        return self.previewed("PUT", f"{self.pick()[1]}/override", body)

    def decide(self):
        if not (held := self.call("GET", f"{self.path}/held-answers")["items"]):
            return None
        one = self.draw.choice([each for each in held if each["status"] == "held"] or held)
        path, how = f"{self.path}/held-answers/{one['id']}", self.draw.random()
        if how < 0.6:
            return self.previewed("POST", f"{path}/accept")
        if how < 0.8:
            everything = f"{self.path}/students/{one['user_id']}/held-answers/accept"
            assert self.world.teacher.post(everything).status_code == 303
        else:
            self.call("POST", f"{path}/dismiss")
        return None

    def withdraw(self):
        if self.call("POST", f"{self.path}/withdraw"):
            self.known = {}
            self.call("PATCH", self.path, {"due": self.hours(9), "closes": self.hours(40)})
            assert self.call("POST", f"{self.path}/publish")

    def copy(self):
        assert self.call("POST", f"{self.course}/copy", {"title": "Next"})

    def drop_student(self):
        person = f"{self.course}/people/{self.draw.choice(list(self.students))}"
        self.call("PATCH", person, {"role": "dropped"})
        falls = self.draw.choice([self.close, self.reopen])()
        assert self.call("PATCH", person, {"role": "student"})
        return falls

    def check_stored_scores(self):
        with self.world.site.db.write() as session:
            ours = Instance.problem_id.in_(instances.problem_ids(self.id))
            scores = select(Instance.id, Instance.score).where(ours)
            before = dict(session.execute(scores).all())
            score_updates.recompute(session, session.get_one(Assignment, self.id))
            assert before == pytest.approx(dict(session.execute(scores).all()))
            session.rollback()

    def check_versions(self):
        query = select(Content.__table__).join(Instance).join(Problem)
        with self.world.site.db.read() as session:
            rows = session.execute(query.filter_by(assignment_id=self.id, position=0)).all()
        for row in rows:
            assert any(is_whole(self.world, row, text) for text in TEXTS)

    def check_totals(self):
        problems = self.call("GET", self.path)["problems"]
        export = self.world.teacher.api("GET", f"{self.course}/export?assignment={self.id}").text
        header, *lines = csv.reader(io.StringIO(export))
        column = next(place for place, name in enumerate(header) if "out of" in name)
        for row in self.call("GET", f"{self.course}/gradebook")["items"]:
            if row["id"] in self.students:
                (points,) = [a["points"] or 0 for a in row["assignments"] if a["id"] == self.id]
                (line,) = [line for line in lines if row["student"] in line]
                assert float(line[column] or 0) == pytest.approx(points, abs=1e-4)
                theirs = [each for each in self.current if each["user_id"] == row["id"]]
                if not any(each["pool"] for each in problems):
                    worth = [0 if each["dropped"] else each["points"] for each in problems]
                    total = sum((i["score"] or 0) * worth[i["problem"] - 1] for i in theirs)
                    assert total == pytest.approx(points)
        for page in (f"{self.course}/export?by=part", f"{self.path}/statistics"):
            assert self.world.teacher.api("GET", page).status_code == 200

    def run(self, steps):
        scores = self.read()
        for step in range(1, steps + 1):
            self.time += timedelta(seconds=1)
            self.clock(self.time.isoformat())
            (action,) = self.draw.choices(list(ACTIONS), list(ACTIONS.values()))
            try:
                may_fall = getattr(self, action)()
                self.world.work()
                before, scores = scores, self.read()
                fell = {k for k in scores if (scores[k] or 0) < (before.get(k) or 0) - 1e-9}
                assert may_fall is True or fell <= (may_fall or set())
                self.check_stored_scores()
                if step % 10 == 0:
                    self.check_totals()
            except AssertionError as error:
                changes = (str(each) for each in self.log if each[0] != "GET")
                error.add_note("\n".join([*changes, f"Step {step}: {action}"]))
                raise


@pytest.fixture(autouse=True)
def same_numbers(monkeypatch, seed):
    monkeypatch.setattr(instances, "new_seed", partial(random.Random(seed).getrandbits, 53))


@sqlite_only
@pytest.mark.parametrize("seed", SEEDS)
def test_no_order_of_actions_breaks_a_promise(world, clock, monkeypatch, seed):
    monkeypatch.setattr(trials, "SEEDS", 1)
    file, start = stored(world, FIRST), datetime(2030, 1, 1, tzinfo=UTC)
    settings = {name: random.Random(f"{name}{seed}").choice(v) for name, v in SETTINGS.items()}
    settings |= {"solutions": "after_close", "due": "2030-01-02T00:00Z"}
    assignment = world.assign(file["type"], "sum", **settings)
    world.work()
    walk = Walk(world, clock, seed, assignment, start, file)
    walk.run(STEPS)
    walk.check_versions()


class Upgraded(World):
    def __init__(self, served):
        self.site, self.app, self.course = served.site, served.app, 1
        self.teacher, self.ada, self.bo = (
            Person(self, f"{name}@example.edu") for name in ("teacher", "ada", "bo")
        )


@pytest.mark.parametrize("recorded", [BACKUPS[0]], indirect=True, ids=["backup"])
@pytest.mark.parametrize("seed", SEEDS)
def test_an_earlier_releases_work_keeps_the_promises_too(recorded, served, clock, seed):
    start = datetime.fromisoformat(recorded["now"])
    Walk(Upgraded(served), clock, seed, 2 + seed % 2, start).run(STEPS // 3)
