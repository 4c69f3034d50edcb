"""What an earlier release stored opens whole, and its API's replies keep every field."""

import json
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest
from sqlalchemy import select, text

from grader.accounts.authentication import sign_in
from grader.settings import Settings
from grader.site import Site
from grader.store import backups
from grader.store.tables import Instance
from grader_worker import runner
from tests.support.world import Person, sqlite_only

RELEASED = sorted(Path(__file__).with_name("backups").glob("*.json"))
BACKUPS = sorted(Path(__file__).with_name("backups").glob("*.backup"))


def load(site, revision, stored):
    site.db.migrate(revision)
    with site.db.write() as session:
        sqlite = session.get_bind().dialect.name == "sqlite"
        for table, rows in stored["tables"].items():
            for row in rows:
                flags = {
                    name: bool(row[name]) for name in row.keys() & {"is_instructor", "own_check"}
                }
                places = ", ".join(f":{name}" for name in row)
                session.execute(
                    text(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({places})"), row | flags
                )
            last = stored["last_ids"].get(table, rows[-1]["id"])
            if sqlite:
                session.execute(
                    text(f"UPDATE sqlite_sequence SET seq = {last} WHERE name = '{table}'")
                )
            else:
                session.execute(
                    text(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), {last})")
                )


def cut_to(old, new):
    """The new reply without the fields that the old one lacked."""
    if isinstance(old, dict):
        return {name: cut_to(value, new[name]) for name, value in old.items()}
    if isinstance(old, list):
        return [cut_to(*pair) for pair in zip(old, new, strict=True)]
    if isinstance(old, float):  # Python sums floats more exactly from 3.12 on: the last bit moves.
        return pytest.approx(new, rel=1e-15, abs=0)
    return new


@pytest.mark.slow
@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_an_earlier_releases_data_opens_whole(
    path, database, request, tmp_path, sandbox, shared_app
):
    stored = json.loads(path.read_text(encoding="utf-8"))
    url = request.getfixturevalue("new_postgres_database")() if database != "sqlite" else None
    with closing(Site(Settings(data=tmp_path, database_url=url))) as site:
        load(site, path.stem, stored)
        site.db.migrate()
        shared_app.extensions["grader"] = site

        def call(who, route, key=None, **options):
            headers = {"Authorization": f"Bearer {stored['tokens'][who]}"}
            headers |= {"Idempotency-Key": key} if key else {}
            method = "POST" if options else "GET"
            return shared_app.test_client().open(
                f"/api/v1{route}", method=method, headers=headers, **options
            )

        by_part = set()
        for _ in ("before the waiting jobs have run", "and after"):
            for route, reply in stored["replies"].items():
                assert cut_to(reply, call("teacher", route).json) == reply
            assert call("teacher", "/courses/1/gradebook.csv").text == stored["gradebook"]
            by_part.add(call("teacher", "/courses/1/export?by=part&assignment=1").text)
            while runner.run_next(site):
                pass
        assert [text.startswith("\ufeffLast name") for text in by_part] == [True]
        assert sign_in(site, "ada@example.edu", "a sample password")
        second = stored["replies"]["/instances/1/submissions"]["items"][1]
        again = call("ada", "/instances/1/submissions", "k", json={"answers": second["answers"]})
        assert again.json["id"] == second["id"]
        assert (
            call("ada", "/instances/1/submissions", json={"answers": {"R": "5"}}).status_code == 409
        )
        made = call("teacher", "/instances/2/variants", json={}).json["id"]
        assert made == stored["last_ids"]["instances"] + 1
        with site.db.write() as session:
            assert session.get_one(Instance, 1).tally["R"]["mistakes"] == ["wrong-sign"]
            assert set(session.scalars(select(Instance.status).where(Instance.id < made))) == {
                "ready"
            }
            if database == "sqlite":
                assert session.scalar(text("PRAGMA foreign_keys")) == 1
                assert session.execute(text("PRAGMA foreign_key_check")).all() == []


@pytest.fixture(params=BACKUPS, ids=lambda path: path.stem)
def recorded(request, served, clock):
    """What `record_backup.py` wrote beside the backup that the site has now been filled from."""
    stored = json.loads(request.param.with_suffix(".replies").read_text(encoding="utf-8"))
    with request.param.open("rb") as source:
        backups.restore(served.site.db, source)
    clock(stored["now"])
    return stored


@pytest.fixture
def served(site, shared_app):
    shared_app.extensions["grader"] = site
    return SimpleNamespace(site=site, app=shared_app)


@pytest.mark.slow
def test_an_earlier_releases_backup_gives_the_same_replies(recorded, served):
    def get(route):
        headers = {"Authorization": f"Bearer {recorded['tokens']['teacher']}"}
        return served.app.test_client().get(f"/api/v1{route}", headers=headers)

    for route, reply in recorded["replies"].items():
        assert cut_to(reply, get(route).json) == reply, route
    assert get("/courses/1/gradebook.csv").text == recorded["gradebook"]
    assert sign_in(served.site, *recorded["password"])


@pytest.mark.slow
@sqlite_only
def test_an_earlier_releases_instances_are_solved_again_with_no_score_moving_and_take_answers(
    recorded, served
):
    teacher, ada = (Person(served, f"{name}@example.edu") for name in ("teacher", "ada"))

    def work():
        while runner.run_next(served.site):
            pass

    def marks():
        """Every score, and what each answer was told and earned."""
        return [
            [each["score"]]
            + [
                [name, mark["status"], mark["credit"], mark["mistake"]]
                for submission in teacher.api("GET", f"/instances/{each['id']}/submissions").json[
                    "items"
                ]
                for name, mark in submission["parts"].items()
            ]
            for each in teacher.instances(recorded["every_type"])
        ]

    instances, before = teacher.instances(recorded["every_type"]), marks()
    assert len({each["type"] for each in instances}) >= 27
    again = [{"problem": each["problem"], "solve_again": True} for each in instances]
    route = f"/assignments/{recorded['every_type']}/regrades"
    regrade = teacher.made(route, json={"reason": "An upgrade", "problems": again})["id"]
    for instance in instances:
        assert "<svg" in ada.get(f"/instances/{instance['id']}").text
    work()
    assert teacher.api("POST", f"{route}/{regrade}/apply").status_code < 300
    work()
    report = teacher.api("GET", f"{route}/{regrade}").json
    assert (report["status"], report["moves"], report["faults"]) == ("applied", [], {})
    assert {each["case"] for each in report["cases"]} == {"same"}
    # These two follow from the student's own wrong values, by a route that the release lacked.
    assert [
        (instance["type"], old, new)
        for instance, was, now in zip(instances, before, marks(), strict=True)
        for old, new in zip(was, now, strict=True)
        if old != new
    ] == [
        (kind, [name, "incorrect", 0.0, mistake], [name, "incorrect", 0.5, None])
        for kind, name, mistake in (
            ("slope-deflection", "EI_theta_D", "overhang-left-out"),
            ("truss-forces", "F_diagonal", "cosine-for-sine"),
        )
        if any([name, "incorrect", 0.0, mistake] in each for each in before)
    ]
    for instance in instances:  # With the keys as they were stored, before the regrade.
        keys = {name: part["key"] for name, part in instance["parts"].items()}
        assert ada.submit(instance, **keys).json["score"] == 1, instance["type"]


@pytest.mark.slow
@sqlite_only
def test_an_earlier_releases_instances_mark_new_answers_as_they_are_stored(recorded, served):
    teacher, ada = (Person(served, f"{name}@example.edu") for name in ("teacher", "ada"))
    for instance in teacher.instances(recorded["every_type"]):
        keys = {name: part["key"] for name, part in instance["parts"].items()}
        assert ada.submit(instance, **keys).json["score"] == 1, instance["type"]


@pytest.mark.slow
@pytest.mark.parametrize(("took_version", "versions"), [(False, [2, 2]), (True, [None, 2])])
def test_an_old_instance_gets_its_files_version_unless_a_regrade_mixed_two(
    tmp_path, took_version, versions
):
    stored = json.loads(RELEASED[0].read_text(encoding="utf-8"))
    with closing(Site(Settings(data=tmp_path))) as site:
        load(site, RELEASED[0].stem, stored)
        site.db.migrate("0006")
        with site.db.write() as session:
            session.execute(text("UPDATE problems SET file_version = 2"))
            session.execute(
                text(
                    "INSERT INTO regrades (assignment_id, actor_id, created_at, reason, changes,"
                    " marking, problems, solve_again, status, cursor, done, total, scores, moves,"
                    " faults) VALUES (1, 1, '2030-01-01', 'R', '[]', '{}', :problems, '[1]',"
                    " 'applied', 1, 1, 1, '{}', '[]', '{}')"
                ),
                {"problems": json.dumps({"1": {"file_version": 2} if took_version else {}})},
            )
        site.db.migrate()
        with site.db.read() as session:
            rows = [session.get_one(Instance, id_) for id_ in (1, 2)]
    assert [(row.file_version, row.shown_to) for row in rows] == [(v, "student") for v in versions]
