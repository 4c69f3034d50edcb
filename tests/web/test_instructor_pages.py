"""The slips that instructors make on their pages, and what they do there that the API does not."""

import csv
import html
import io
import re

from tests.support.world import sqlite_only

WEEK = {"due": "2030-02-08T17:00", "closes": "2030-02-15T17:00"}


def shown(response):
    return html.unescape(response.text)


def detail(world, assignment):
    return world.teacher.api("GET", f"/assignments/{assignment}").json


@sqlite_only
def test_a_tolerance_typed_without_its_kind_is_refused_and_kept(world):
    draft, live = world.assign("sum", published=False), world.assign("sum")
    marking = {"title": "T", "follow_through": "50", "reason": "R", "points": "1"}
    for path, field in [
        (f"{draft}/settings", "tolerance"),
        (f"{draft}/problems/1", "tolerance.R"),
        (f"{live}/regrades", "tolerance"),
        (f"{live}/regrades", "1.tolerance.R"),
    ]:
        typed = marking | {"action": "save", f"{field}.kind": "", f"{field}.value": "7"}
        world.work()
        reply = world.teacher.post(f"/assignments/{path}", typed)
        assert reply.status_code == 422, path
        assert "whether the tolerance 7 is" in reply.text
        assert f'name="{field}.value" value="7"' in reply.text


@sqlite_only
def test_a_draft_says_why_it_cannot_be_published_before_the_button_is_pressed(world):
    pool = [{"type": "sum", "pool": "A", "points": points} for points in (1, 2)]
    for terms, cause in [
        ({"problems": pool}, "must have equal points"),
        ({"due": "2020-01-01T12:00"}, "due time has passed"),
    ]:
        page = world.teacher.get(f"/assignments/{world.assign('sum', published=False, **terms)}")
        assert (cause in page.text, "/publish" in page.text) == (True, False)
    pool[0]["points"] = 2
    page = world.teacher.get(f"/assignments/{world.assign(problems=pool, published=False)}")
    assert "/publish" in page.text
    assert "Each student gets 1 problem, for 2 points." in page.text


@sqlite_only
def test_terms_that_will_not_do_what_they_seem_to_are_pointed_out(world):
    penalty = "The late penalty needs a due time, and a later closing time."
    never = "With no due time, students see no {} until you close it yourself."
    for terms, cautions in [
        (WEEK | {"late_penalty": 0.2}, []),
        ({"due": WEEK["due"], "late_penalty": 0.2}, [penalty]),
        ({"closes": WEEK["due"], "late_penalty": 0.2}, [penalty]),
        (
            WEEK | {"due": "2020-01-01T12:00"},
            ["Its due time has passed, so every answer will be late."],
        ),
        ({}, [never.format("solutions")]),
        ({"feedback": "after_close"}, [never.format("marks")]),
        ({"feedback": "verdict", "solutions": "never"}, [never.format("hints")]),
        ({"practice": True}, []),
    ]:
        page = world.teacher.get(f"/assignments/{world.assign('sum', published=False, **terms)}")
        assert re.findall(r'<p class="notice">(.*)</p>', page.text) == cautions, terms
    settings = f"/assignments/{world.assign('sum', due=WEEK['due'])}/settings"
    assert penalty in world.teacher.post(settings, {"late_penalty": 5}, follow_redirects=True).text


@sqlite_only
def test_a_published_problem_can_be_looked_at_and_not_changed(world):
    live = world.assign(problems=[{"type": "sum", "points": 3}])
    path = f"/assignments/{live}/problems/1"
    for page in ("", "/settings"):
        assert f'href="{path}"' in world.teacher.get(f"/assignments/{live}{page}").text
    page = world.teacher.post(path, {"action": "another", "seed": "4"}).text
    assert "variant 5" in page and 'name="points" value="3"' in page
    assert "<fieldset disabled>" in page and 'value="save"' not in page
    assert world.teacher.post(path, {"action": "save", "points": "9"}).status_code == 422
    assert world.teacher.get(f"/assignments/{live}/problems/new/sum").status_code == 409
    assert detail(world, live)["points"] == 3


@sqlite_only
def test_a_new_assignment_can_start_from_one_of_the_same_course(world):
    pool = [{"type": "sum", "pool": "A", "points": 2}] * 3
    terms = {"problems": pool, "pools": {"A": 2}, "marking": {"follow_through": 0.25}}
    model = world.assign(**WEEK, **terms, attempts=5)
    form = {"title": "Week 2", "like": model}
    made = int(world.teacher.post(f"/courses/{world.course}", form).location.rpartition("/")[2])
    differs = {"id": made, "title": "Week 2", "published": False, "due": None, "closes": None}
    assert detail(world, made) == detail(world, model) | differs

    other = world.instructor("other@example.edu")
    theirs = other.made("/courses", json={"title": "Theirs"})["id"]
    for like in (model, 999, "x", 2**40):
        assert other.post(f"/courses/{theirs}", form | {"like": like}).status_code == 422
    assert other.api("GET", f"/courses/{theirs}/assignments").json["items"] == []


def test_only_a_course_that_nobody_else_has_been_in_can_be_deleted(world):
    teacher, original = world.teacher, world.assign("sum")
    copy = teacher.made(f"/courses/{world.course}/copy", json={"title": "By mistake"})["id"]
    (draft,) = teacher.api("GET", f"/courses/{copy}/assignments").json["items"]
    teacher.made(f"/assignments/{draft['id']}/publish")
    teacher.made(f"/assignments/{draft['id']}/regrades", json={"reason": "R"})
    teacher.made(f"/courses/{copy}/join-code")
    assert "Delete course" in teacher.get(f"/courses/{copy}/settings").text
    assert teacher.post(f"/courses/{copy}/settings", {"delete": ""}).status_code == 303
    world.work()
    assert [each["id"] for each in teacher.api("GET", "/courses").json["items"]] == [world.course]

    for student in (world.ada, world.bo):
        teacher.api("DELETE", f"/courses/{world.course}/people/{student.user.id}")
    settings = f"/courses/{world.course}/settings"
    assert "Delete course" not in teacher.get(settings).text
    assert teacher.post(settings, {"delete": ""}).status_code == 409
    assert detail(world, original)["published"]


@sqlite_only
def test_the_scores_show_whose_clock_is_running(world, clock):
    clock("2030-02-01T10:00Z")
    quiz = world.assign("sum", minutes=20)
    world.ada.made(f"/assignments/{quiz}/start")
    for time, state in [
        ("10:20", "Sitting until Fri 1 Feb 2030, 10:20 UTC"),
        ("10:21", "Began Fri 1 Feb 2030, 10:00 UTC"),
    ]:
        clock(f"2030-02-01T{time}Z")
        page = world.teacher.get(f"/assignments/{quiz}").text
        assert re.findall(r"<small>((?:Sitting|Began).*?)</small>", page) == [state]


@sqlite_only
def test_the_scores_download_is_what_the_page_shows(world):
    world.enrol("Email,Section\nada@example.edu,A\nbo@example.edu,B")
    world.assign("sum", title="Another")
    mine = world.problem()
    world.ada.submit(mine, **mine["keys"])
    page = shown(world.teacher.get(f"/assignments/{mine['assignment']}?section=A"))
    assert "Ada Sample" in page and "Bo Sample" not in page
    file = world.teacher.get(re.search(r'href="([^"]+)">Download CSV', page)[1])
    _, *rows = csv.reader(io.StringIO(file.text))
    assert [row[5:] for row in rows] == [["A", "1", "1", "1", "100"]]


@sqlite_only
def test_the_audit_trail_names_students_and_narrows_to_one(world):
    live = world.assign("sum")
    for student, attempts in ((world.ada, 1), (world.bo, 2), (world.ada, 3)):
        path = f"/assignments/{live}/students/{student.user.id}"
        world.teacher.post(path, {"extra_attempts": attempts})
    everyone = world.teacher.get(f"/courses/{world.course}/audit").text
    hers = re.search(r'href="([^"]+)"><bdi>Ada Sample', everyone)[1]
    newest = shown(world.teacher.get(f"{hers}&limit=1"))
    older = world.teacher.get(re.search(r'href="([^"]+)">Older', newest)[1]).text
    assert re.findall(r"Extra attempts: from . to (.)", newest + older) == ["3", "1"]


@sqlite_only
def test_a_blank_title_is_refused_in_plain_words(world):
    assert "Title must not be blank." in world.teacher.post("/", {"title": " "}).text


@sqlite_only
def test_settings_saved_from_an_older_tab_undo_nothing(world):
    live = world.assign("sum", **WEEK)
    page = world.teacher.get(f"/assignments/{live}/settings").text
    older = dict(re.findall(r'name="(\w+_shown)" value="([^"]*)"', page))
    older |= {name.removesuffix("_shown"): text for name, text in older.items()}
    newer = {"title": "Renamed", "attempts": 9, "late_penalty": 0.1, "keep": "last"}
    expected = world.teacher.api("PATCH", f"/assignments/{live}", json=newer).json
    world.teacher.post(f"/assignments/{live}/settings", older | {"solutions": "never"})
    assert detail(world, live) == expected | {"solutions": "never"}


@sqlite_only
def test_a_dry_runs_corrections_can_be_taken_up_again(world):
    live = world.problem()["assignment"]
    typed = {"reason": "Too tight", "follow_through": "30", "1.points": "4"}
    typed |= {"1.tolerance.R.kind": "relative", "1.tolerance.R.value": "5", "1.solve_again": "on"}
    report = world.teacher.post(f"/assignments/{live}/regrades", typed).location
    world.work()
    link = re.search(r'href="([^"]+)">Edit the changes', world.teacher.get(report).text)[1]
    page = world.teacher.get(link).text
    for name in ("reason", "follow_through", "1.points", "1.tolerance.R.value"):
        assert f'name="{name}" value="{typed[name]}"' in page
    assert 'name="1.solve_again" checked' in page and "<details open>" in page
    assert detail(world, live)["points"] == 1
