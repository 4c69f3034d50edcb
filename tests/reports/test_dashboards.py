"""The dashboards' figures, against values worked by hand or by SciPy."""

import html
import re
from urllib.parse import parse_qs, urlsplit

import pytest
from pytest import approx
from scipy.stats import pearsonr
from sqlalchemy import update

from grader.grading import extensions, new_variants, overrides
from grader.grading.specs import ExtensionSpec, Override
from grader.store.tables import Problem
from tests.support.worked_class import SUBTRACTED, WorkedClass, send
from tests.support.world import sqlite_only


def figures(report):
    if isinstance(report, dict) and "key" in report:
        yield report
    elif isinstance(report, dict | list):
        for inner in report.values() if isinstance(report, dict) else report:
            yield from figures(inner)


def counts(report, *names):
    return [report[name]["count"] for name in names]


@pytest.mark.slow
def test_an_assignments_statistics(world):
    worked = WorkedClass(world)
    report = worked.read(worked.path)
    assert counts(report, "students", "started", "not_started", "stuck") == [7, 6, 1, 1]
    scores = report["distribution"]  # Of 1, .625, .5, .375, .5 and .125.
    assert (scores["mean"], scores["median"]) == (approx(3.125 / 6), 0.5)
    assert scores["deviation"] == approx((2.046875 / 6 - (3.125 / 6) ** 2) ** 0.5)
    assert [band["students"]["count"] for band in scores["bands"]] == [0, 1, 0, 1, 0, 2, 1, 0, 0, 1]
    assert worked.who(worked.path, scores["bands"][5]["students"]) == [3, 5]

    first, second = report["problems"]
    assert (first["mean_score"], second["mean_score"]) == (approx(3.25 / 6), approx(3 / 5))
    assert first["mean_attempts"] == approx(15 / 11)
    by_scipy = pearsonr([1, 1, 0, 0.75, 0.25, 0.25], [1, 0.25, 1, 0, 0.75, 0]).statistic
    assert first["discrimination"] == {"value": approx(by_scipy), "students": 6, "missing": None}

    r, t = first["parts"]
    assert (r["label"], t["label"]) == ("Sum $R$", "Treble")
    outcomes = [worked.who(worked.path, r[x]) for x in ("right_first", "right_later", "not_right")]
    assert outcomes == [[1, 6], [2, 5], [3, 4]]
    assert (r["mean_credit"], r["mean_attempts"]) == (approx(4 / 6), approx(10 / 6))
    by_scipy = pearsonr([1, 1, 0, 0, 1, 1], [1, 2 / 3, 2 / 3, 1, 1 / 2, 0]).statistic
    assert r["discrimination"]["value"] == approx(by_scipy)

    section = worked.read(worked.path, section="B")
    assert section["distribution"]["mean"] == approx(0.3125)
    assert section["problems"][0]["discrimination"]["missing"] == "too few students"
    assert counts(worked.read(worked.path, section="(none)"), "started", "not_started") == [0, 1]


@pytest.mark.slow
def test_a_courses_overview_and_a_problems_mistakes(world):
    worked = WorkedClass(world)
    path, report = worked.course_path, worked.read(worked.course_path)
    assert worked.who(path, report["nothing_started"]) == [7]
    (stuck,) = worked.behind(path, report["stuck"])
    assert [each["instance_id"] for each in stuck["work"]] == [worked.instance(4, 1)]
    (topic,) = report["topics"]
    assert (topic["mean_score"], topic["students"]["count"]) == (approx(6.25 / 11), 6)
    weakest = report["weakest_parts"][0]
    assert (weakest["label"], counts(weakest, "missed", "answered")) == ("Sum $R$", [4, 6])
    made = {each["title"]: worked.who(path, each["students"]) for each in report["mistakes"]}
    assert list(made.items()) == [("Subtracted the loads", [3, 5]), ("Wrong sign", [5])]

    path = worked.problem_path(1)
    report = worked.read(path)
    assert [each["students"]["count"] for each in report["attempts"]] == [3, 2, 1]
    (cluster,) = report["unnamed"]["clusters"]
    assert (cluster["part"], cluster["ratio"]) == ("R", 2)
    assert worked.who(path, cluster["students"]) == [2, 4]
    assert worked.who(path, report["unnamed"]["scattered"]) == [3, 4, 6]
    assert "(2 × the key)" in worked.behind(path, cluster["students"])[0]["work"][0]["note"]
    for given in report["givens"]:
        total = sum(group["success"] * group["students"]["count"] for group in given["groups"])
        assert total == approx(3.25)
    assert {given["name"] for given in report["givens"]} == {"a", "b"}


@pytest.mark.slow
@sqlite_only
def test_every_figure_lists_as_many_students_as_it_counts(world):
    worked = WorkedClass(world)
    for path in (worked.course_path, worked.path, worked.problem_path(1)):
        found = {each["key"]: each for each in figures(worked.read(path))}
        assert len(found) > 8
        for figure in found.values():
            assert len(worked.behind(path, figure)) == figure["count"], figure
        found = {each["key"]: each for each in figures(worked.read(path, section="A"))}
        page = world.teacher.get(f"{path}?section=A").text
        links = set(map(html.unescape, re.findall(r'href="([^"]*figure=[^"]*)"', page)))
        linked = {parse_qs(urlsplit(link).query)["figure"][0]: link for link in links}
        assert linked.keys() >= {key for key, each in found.items() if each["count"]} - {"all"}
        for key, link in linked.items():
            listed = world.teacher.get(link).text
            assert len(re.findall(r"s\d@example\.edu", listed)) == found[key]["count"], link
    everyone = {"key": "all"}
    assert worked.who(worked.path, everyone, among="B") == [5, 6]
    assert worked.who(worked.path, everyone, search="SÂMPLE s3") == [3]


@pytest.mark.slow
@sqlite_only
def test_the_overviews_lists_hold_all_of_each_students_work(world):
    worked = WorkedClass(world)
    report = worked.read(worked.course_path)
    (turnout,), (topic,) = report["assignments"], report["topics"]
    for figure, pieces in (
        (report["students"], [2] * 7),
        (report["nothing_started"], [2]),
        (turnout["started"], [2] * 6),  # s4 has answered only the first problem.
        (turnout["not_started"], [2]),
        (topic["students"], [2, 2, 2, 1, 2, 2]),
    ):
        assert [len(each["work"]) for each in worked.behind(worked.course_path, figure)] == pieces
        assert figure["count"] == len(pieces)


@pytest.mark.slow
@sqlite_only
def test_new_variants_overrides_and_dropped_problems(world):
    worked = WorkedClass(world)
    site, teacher = world.site, world.teacher.user
    again = new_variants.new_variant(site, teacher, worked.instance(3, 1))
    new_variants.new_variant(site, teacher, worked.instance(2, 1))
    overrides.override(site, teacher, worked.instance(4, 1), Override(score=0, reason="R"))
    world.work()
    send(world, again, {"R": 1})
    report = worked.read(worked.path)
    first = report["problems"][0]
    assert (first["mean_score"], report["stuck"]["count"]) == (approx(2.75 / 6), 0)
    r, t = first["parts"]
    assert worked.who(worked.path, r["right_first"]) == [1, 3, 6]
    assert worked.who(worked.path, r["right_later"]) == [2, 5]  # s2 has not answered the new one.
    assert t["mean_credit"] == approx(3 / 4)  # The override leaves s4's right part right.
    overview = worked.read(worked.course_path)
    assert counts(overview["weakest_parts"][0], "missed", "answered") == [3, 6]
    slipped = worked.behind(worked.course_path, overview["mistakes"][0]["students"])
    assert slipped[0]["work"][0]["instance_id"] == worked.instance(3, 1)

    with site.db.write() as session:
        session.execute(update(Problem).where(Problem.id == first["id"]).values(dropped=True))
    report, overview = worked.read(worked.path), worked.read(worked.course_path)
    assert report["distribution"]["mean"] == approx(3 / 6)
    assert report["problems"][1]["discrimination"]["missing"] == "nothing to compare"
    assert overview["topics"][0]["mean_score"] == approx(3 / 5)
    assert [each["name"] for each in overview["mistakes"]] == ["wrong-sign"]
    with site.db.write() as session:
        session.execute(update(Problem).values(dropped=True))
    assert worked.read(worked.path)["distribution"]["bands"] == []
    assert "Every problem is dropped" in world.teacher.get(worked.path).text


def test_progress_is_in_the_courses_zone_and_lateness_is_each_students_own(world, clock):
    clock("2030-03-25T00:00Z")
    zone = {"title": "Structures", "timezone": "Europe/London"}
    world.teacher.post(f"/courses/{world.course}/settings", zone)
    terms = {"due": "2030-04-01T12:00", "closes": "2030-04-05T12:00", "late_penalty": 0.5}
    worked = WorkedClass(world, {}, **terms)
    longer = ExtensionSpec(due="2030-04-04T12:00")
    extensions.save(world.site, world.teacher.user, worked.id, worked.user_id(3), longer)
    for student, place, received in [
        (1, 1, "2030-03-26T09:00Z"),
        (1, 2, "2030-03-31T23:30Z"),  # The clocks have gone forward, so this is 1 April.
        (2, 1, "2030-04-02T10:00Z"),
        (3, 1, "2030-04-03T10:00Z"),
    ]:
        send(world, worked.instance(student, place), {"R": 1, "T": 1}, received)
    clock("2030-04-10T00:00Z")
    report = worked.read(worked.path)
    points = {p["at"]: counts(p, "started", "answered_all") for p in report["progress"]["points"]}
    assert list(points.items())[-5:] == [
        ("2030-03-31T00:00:00Z", [1, 0]),
        ("2030-03-31T23:00:00Z", [1, 0]),
        ("2030-04-01T23:00:00Z", [1, 1]),
        ("2030-04-02T23:00:00Z", [2, 1]),
        ("2030-04-03T23:00:00Z", [3, 1]),
    ]
    assert worked.who(worked.path, report["progress"]["late"]) == [2]
    first = report["problems"][0]
    assert (first["mean_score"], first["parts"][0]["mean_credit"]) == (approx(2.5 / 3), 1)
    # The due time is 6 days and 11 hours along an axis of 8 days and 23 hours.
    assert f'class="due" x1="{100 * 155 / 215:.2f}%"' in world.teacher.get(worked.path).text
    assert world.teacher.get(f"/assignments/{worked.id}").text.count("<strong>Extended") == 1


@sqlite_only
def test_only_those_who_can_still_answer_are_stuck(world, clock):
    clock("2030-01-01T00:00Z")
    twice = ([{"R": 2}, {"R": 3}], [])
    answers = {1: twice, 2: twice, 3: ([{"R": 2}], []), 4: twice}
    worked = WorkedClass(world, answers, attempts=2, due="2030-01-02T00:00")
    for student, terms in ((2, {"due": "2030-01-09T00:00"}), (4, {"extra_attempts": 1})):
        path = f"/assignments/{worked.id}/students/{worked.user_id(student)}/terms"
        world.teacher.api("PUT", path, json=terms)
    assert worked.who(worked.course_path, {"key": "stuck"}) == [1, 2]
    clock("2030-01-03T00:00Z")
    assert worked.who(worked.course_path, {"key": "stuck"}) == [2]


@sqlite_only
def test_pools_and_practice(world):
    pool = [{"type": "sum", "pool": "A"}] * 2
    pooled, practice = world.assign(problems=pool), world.assign("sum", practice=True)
    world.work()
    for each in world.teacher.instances(pooled):
        send(world, each["id"], {"R": 1})
    send(world, world.ada.instances(practice)[0]["id"], {"R": SUBTRACTED})
    report = world.teacher.api("GET", f"/assignments/{pooled}/statistics").json
    assert report["distribution"]["mean"] == 0.25
    assert sum(each["dealt"]["count"] for each in report["problems"]) == 2
    assert report["progress"]["points"][-1]["answered_all"]["count"] == 2
    assert world.teacher.get(f"/assignments/{pooled}").text.count("Not assigned") == 2
    overview = world.teacher.api("GET", f"/courses/{world.course}/statistics").json
    assert [each["id"] for each in overview["assignments"]] == [pooled]
    assert overview["topics"][0]["mean_score"] == 0.25
    assert [each["name"] for each in overview["mistakes"]] == [SUBTRACTED]


@sqlite_only
@pytest.mark.parametrize("type_name", ["widgets", "own-check"])
def test_answers_that_have_no_ratio(world, type_name):
    mine = world.problem(type_name)
    typed = {"one": "a", "grid": "5 | 10; 8"} if type_name == "widgets" else {"R": "a lot"}
    world.ada.submit(mine, **typed)
    path = f"/assignments/{mine['assignment']}/problems/1/statistics"
    unnamed = world.teacher.api("GET", path).json["unnamed"]
    assert counts(unnamed, "not_numbers", "scattered") == [1, int("grid" in typed)]
    assert "Choices, sketches and text" in world.teacher.get(path).text
    listed = world.teacher.get(f"{path}/students?figure=ratio").text
    assert ("grid: 5 (0.5 × the key)" if "grid" in typed else "R: a lot") in listed
