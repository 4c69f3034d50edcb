"""Who sees which dashboard, what a student is told, and the grids of scores."""

import csv
import gc
import io
import re
from contextlib import ExitStack
from weakref import WeakSet

import pytest
from flask import Flask
from pytest import approx
from sqlalchemy import select, update

from grader.store.tables import Problem
from grader.store.tables.problem_files import FileVersion
from grader.web import garbage_collection, paging
from tests.support import problem_files
from tests.support.statements import statements
from tests.support.worked_class import LOGINS, SUBTRACTED, WorkedClass, send, set_members
from tests.support.world import Person, sqlite_only


def staff_paths(world, assignment):
    dashboards = [
        f"/courses/{world.course}/statistics",
        f"/assignments/{assignment}/statistics",
        f"/assignments/{assignment}/problems/1/statistics",
    ]
    lists = [f"{path}/students" for path in dashboards]
    return [*dashboards, *lists, f"/courses/{world.course}/gradebook"]


def standing_path(world, person):
    return f"/courses/{world.course}/students/{person.user.id}/standing"


def statuses(person, path):
    return {person.get(path).status_code, person.api("GET", path).status_code}


@pytest.mark.slow
@sqlite_only
def test_dashboards_are_for_staff_and_a_standing_for_its_student_too(world):
    mine, other = world.problem("sum"), world.instructor("other@example.edu")
    world.enrol("email\nhelper@example.edu")
    set_members(world, ["helper@example.edu"], role="assistant")
    helper, own = Person(world, "helper@example.edu"), standing_path(world, world.ada)
    for path in (*staff_paths(world, mine["assignment"]), own):
        got = [statuses(each, path) for each in (world.teacher, helper, world.bo, other)]
        assert got == [{200}, {200}, {403}, {404}], path
    assert statuses(world.ada, own) == {200}
    assert statuses(world.teacher, standing_path(world, other)) == {404}
    elsewhere = world.assign("raises")
    world.work()
    assert statuses(world.teacher, f"/assignments/{elsewhere}/problems/1/statistics") == {404}
    for control in ("Close now", "Back to draft", "Try them again"):
        shown = [
            control in x.get(f"/assignments/{elsewhere}").text for x in (world.teacher, helper)
        ]
        assert shown == [True, False]
    overview = f"/courses/{world.course}/statistics"
    assert statuses(world.teacher, f"{overview}?section=Z") == {404}
    assert statuses(world.teacher, f"{overview}/students?figure=none") == {404}
    assert statuses(world.teacher, f"{overview}?section={'Z' * 1001}") == {422}
    assert gc.isenabled()


def test_views_that_overlap_do_not_keep_the_collector_paused():
    first, second = garbage_collection.collector_paused(), garbage_collection.collector_paused()
    with ExitStack() as longer:
        with first:
            longer.enter_context(second)
            assert not gc.isenabled()
        assert gc.isenabled()
    assert gc.isenabled()


@pytest.mark.parametrize(("large_seconds", "freed"), [(-1, True), (3600, False)])
def test_only_a_large_request_is_tidied_after(monkeypatch, large_seconds, freed):
    monkeypatch.setattr(garbage_collection, "LARGE_SECONDS", large_seconds)
    app, left = Flask(__name__), WeakSet()
    garbage_collection.install(app)

    @app.get("/")
    def page():
        def cycle():
            return cycle

        left.add(cycle)
        return "Made"

    with garbage_collection.collector_paused():
        assert app.test_client().get("/").text == "Made"
        assert (not left) == freed


@sqlite_only
def test_an_empty_course_and_a_draft_say_what_will_appear(world):
    draft = world.assign("sum", published=False)
    for path in (*staff_paths(world, draft), standing_path(world, world.ada)):
        assert 'class="empty"' in world.teacher.get(path).text, path


@pytest.mark.slow
def test_a_standing_leads_to_practice_and_to_the_students_own_work(world, clock):
    clock("2030-01-01T00:00Z")
    graded = world.assign("widgets", "sum", "sum", due="2030-01-02T00:00")
    practice = world.assign("widgets", "sum", practice=True)
    world.assign("sum", practice=True, due="2030-01-02T00:00")
    world.assign("sum", opens="2030-02-01T00:00")
    world.work()
    widgets, weak, strong = (each["id"] for each in world.ada.instances(graded))
    world.ada.submit({"id": widgets}, one="b", some="a, c", grid="10 | 20; 8")
    send(world, weak, {"R": SUBTRACTED})
    send(world, strong, {"R": 1, "T": 1})
    clock("2030-01-03T00:00Z")
    standing = world.ada.api("GET", standing_path(world, world.ada)).json
    (topic,) = standing["topics"]
    assert (topic["mean_score"], topic["needs_practice"]) == (approx(1.75 / 3), True)
    assert [each["instance_id"] for each in topic["attempted"]] == [weak, widgets, strong]
    offered = [each["id"] for each in reversed(world.ada.instances(practice))]
    assert [each["instance_id"] for each in topic["practice"]] == offered
    assert [each["title"] for each in standing["mistakes"]] == ["Subtracted the loads"]
    page = world.ada.get(standing_path(world, world.ada)).text
    for id_ in set(re.findall(r'href="/instances/(\d+)"', page)) | set(offered):
        assert world.ada.get(f"/instances/{id_}").status_code == 200
    (topic,) = world.teacher.api("GET", standing_path(world, world.bo)).json["topics"]
    assert (topic["mean_score"], len(topic["missed"])) == (None, 3)


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize(
    ("feedback", "answers"),
    [("after_close", ({"R": 1, "T": 1}, {"R": SUBTRACTED})), ("verdict", ({"R": 2}, {"R": -1}))],
)
def test_a_standing_does_not_depend_on_what_is_withheld(world, feedback, answers):
    assignment = world.assign("sum", feedback=feedback)
    world.assign("sum", practice=True)
    world.assign("widgets", minutes=30)
    world.assign("widgets", opens="2100-01-01T00:00")
    world.work()
    people = (world.ada, world.bo)
    for person, multiples in zip(people, answers, strict=True):
        send(world, person.instances(assignment)[0]["id"], multiples)

    def seen(person, viewer=None):
        path, viewer = standing_path(world, person), viewer or person
        page = viewer.get(path).text.partition("<h2>")[2]
        return re.sub(r'(instances/|"instance_id":)\d+', "", page + viewer.api("GET", path).text)

    assert seen(world.ada) == seen(world.bo)
    assert "Every widget" not in seen(world.ada)
    assert seen(world.ada, world.teacher) != seen(world.bo, world.teacher)
    world.teacher.confirm(f"/assignments/{assignment}/close")
    assert seen(world.ada) != seen(world.bo)


@pytest.mark.slow
@sqlite_only
@pytest.mark.parametrize("type_name", ["no-module", "since-removed"])
def test_a_type_that_has_gone_breaks_no_dashboard(world, type_name):
    mine = world.problem()
    send(world, mine["id"], {"R": SUBTRACTED})
    with world.site.db.write() as session:
        session.execute(update(Problem).values(type=type_name))
    for path in staff_paths(world, mine["assignment"]):
        assert statuses(world.teacher, path) == {200}
    standing = world.ada.api("GET", standing_path(world, world.ada)).json
    assert (standing["topics"][0]["topic"], standing["mistakes"][0]["title"]) == (
        "Other",
        SUBTRACTED,
    )


@pytest.mark.slow
@sqlite_only
def test_an_instructors_own_problem_has_a_topic_and_mistakes(world):
    assignment = world.assign(problem_files.stored(world)["type"])
    world.work()
    for each in world.teacher.instances(assignment):
        send(world, each["id"], {"R": -1})
    for path in staff_paths(world, assignment):
        assert statuses(world.teacher, path) == {200}
    standing = world.ada.api("GET", standing_path(world, world.ada)).json
    assert standing["topics"][0]["topic"] == "Beams"
    assert [len(each["work"]) for each in standing["mistakes"]] == [1]
    with world.site.db.write() as session:
        version = session.scalars(select(FileVersion)).one()
        version.survey = {key: value for key, value in version.survey.items() if key != "topic"}
    standing = world.ada.api("GET", standing_path(world, world.ada)).json
    assert standing["topics"][0]["topic"] == "The course's own problems"


@pytest.mark.slow
@sqlite_only
def test_the_gradebook_is_paged_and_searched_and_agrees_with_its_export(world, monkeypatch):
    worked, path = WorkedClass(world), f"/courses/{world.course}/gradebook"
    first = worked.read(path, limit=4)
    rows = (
        first["items"]
        + worked.read(
            first["next"].partition("/v1")[2].partition("?")[0], after=first["items"][-1]["id"]
        )["items"]
    )
    assert [row["user_id"] for row in rows] == [worked.user_id(n) for n in range(1, 8)]
    assert [row["points"] for row in rows] == [2, 1.25, 1, 0.75, 1, 0.25, None]
    header, *exported = csv.reader(io.StringIO(world.teacher.api("GET", f"{path}.csv").text))
    total = next(index for index, name in enumerate(header) if name.startswith("Total"))
    assert [float(r[total]) if r[total] else None for r in exported] == [r["points"] for r in rows]

    set_members(world, LOGINS[4:6], section='<b> & "B"')
    monkeypatch.setattr(paging, "PAGE_SIZE", 3)
    for grid in (path, f"/assignments/{worked.id}"):

        def shown(query, grid=grid):
            page = world.teacher.get(f"{grid}?{query}").text
            assert "<b>" not in page
            return "".join(re.findall(r'standing"><bdi>Sample s(\d)<', page))

        assert [shown(f"page={n}") for n in (1, 2, 3, 99, 0, "x")] == [
            "123",
            "456",
            "7",
            "7",
            "123",
            "123",
        ]
        assert (shown("section=A&page=2"), shown("search=s5"), shown("search=zz")) == ("4", "5", "")
        assert shown("section=%3Cb%3E+%26+%22B%22") == "56"
        assert "section=A&amp;page=2" in world.teacher.get(f"{grid}?section=A").text


@pytest.mark.slow
@sqlite_only
def test_a_pages_queries_do_not_grow_with_the_class(world):
    assignment = world.assign("sum", "sum")
    paths = [*staff_paths(world, assignment), f"/assignments/{assignment}"]
    paths += [standing_path(world, world.ada), f"{paths[5]}?figure=ratio"]

    def queries():
        world.work()
        for each in world.teacher.instances(assignment):
            if each["score"] is None:
                world.teacher.api(
                    "PUT",
                    f"/assignments/{assignment}/students/{each['user_id']}/terms",
                    json={"extra_attempts": 1},
                )
                send(world, each["id"], {"R": SUBTRACTED, "T": 2})
        found = {}
        for path in paths:
            with statements(world.site) as run:
                assert world.teacher.get(path).status_code == 200
                world.teacher.api("GET", path)
            # The platforms are read every so often, whatever the page.
            found[path] = sum("lti_platforms" not in each for each in run)
        return found

    few = queries()
    world.enrol("\n".join(["email", *LOGINS]))
    assert queries() == few
