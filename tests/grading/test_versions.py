"""A student's statement, figure, keys and solution always come from one version."""

import re

import pytest
from sqlalchemy import select

from grader.authoring import trials
from grader.store.tables import Content, Instance
from tests.grading.test_regrades import dry_run, moves, regrade
from tests.support.problem_files import draft, revise, stored
from tests.support.world import Person, sqlite_only

pytestmark = pytest.mark.slow

FIRST = """\
title = "Beam"
statement = "A beem carries {P} kN."
units = "kN-m"
random.P = { from = 20, to = 90, step = 1 }
nodes = { A = [0, 0], B = [10, 0] }
members.AB = { ends = ["A", "B"], EI = 20000 }
supports = { A = "pin", B = "roller" }
loads = [{ member = "AB", at = 2, fy = "-P" }]
find.R = { reaction = "A", dof = "y" }
find.M = { moment = "AB", at = 5 }
"""
MOVED = FIRST.replace("at = 2", "at = 4")
SAG = FIRST + 'find.d = { deflection = "AB", at = 5 }\n'
LABELLED = FIRST.replace('dof = "y"', 'dof = "y", label = "Reaction at B"')
AGAIN = {"problems": [{"problem": 1, "solve_again": True}]}
OFFER = {"problems": [{"problem": 1, "solve_again": True, "offer_new": True}]}


@pytest.fixture(autouse=True)
def short_trials(monkeypatch):
    monkeypatch.setattr(trials, "SEEDS", 2)


def published(world, text=FIRST, **settings):
    file = stored(world, text)
    return world.problem(file["type"], **settings) | {"file": file}


def fix(world, mine, text, base=1):
    revise(world.teacher, mine["file"], text, base)
    world.work()
    state = world.teacher.api("GET", f"{mine['file']['path']}/versions/{base + 1}").json
    assert state["status"] == "passed", state


def contents(world):
    """Each student's current file version and content. Reading them here opens nothing."""
    query = select(Instance.file_version, Content.__table__).join(Content).where(~Instance.retired)
    with world.site.db.read() as session:
        return session.execute(query.order_by(Instance.user_id)).all()


def is_whole(world, row, text):
    """Whether all of the content is what this text makes of its givens."""
    made = world.site.types.rework("file", 0, {"text": text}, row.givens).model_dump(mode="json")
    return all(getattr(row, n) == made[n] for n in ("parts", "question", "steps", "structure"))


def cases(report):
    return {each["case"]: each["students"] for each in report["cases"]}


CHANGED = {
    "load": (FIRST, MOVED, "its loads"),
    "section": (FIRST, FIRST.replace("at = 5", "at = 6"), "its sections"),
    "stiffness shown": (SAG, SAG.replace("20000", "30000"), "the structure"),
    "units": (FIRST, FIRST.replace("kN-m", "kip-ft"), "the structure"),
    "renamed": (FIRST, FIRST.replace("find.R", "find.R_A"), "now asks for R_A"),
    "added": (FIRST, FIRST + 'find.S = { reaction = "B", dof = "y" }', "now asks for S"),
    "removed": (FIRST, FIRST.replace("find.R", "# "), "no longer asks for R"),
    "other support": (FIRST, FIRST.replace('reaction = "A"', 'reaction = "B"'), "key of R"),
    "new value": (FIRST, FIRST.replace("at = 2", 'at = "a"') + "random.a = [3, 4]", "random"),
}


@sqlite_only
@pytest.mark.parametrize(("first", "second", "why"), CHANGED.values(), ids=CHANGED)
def test_a_changed_question_reaches_only_those_who_have_not_begun(world, first, second, why):
    mine = published(world, first)
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 1
    before = contents(world)[0]
    fix(world, mine, second)
    report = regrade(world, mine, **AGAIN)
    assert (cases(report), moves(report), report["faults"]) == ({"kept": 1, "new": 1}, [], {})
    assert why in report["cases"][0]["reason"]
    ada, bo = contents(world)
    assert (ada, ada.file_version, bo.file_version) == (before, 1, 2)
    assert is_whole(world, bo, second)


SAME = {
    "wording": (FIRST, FIRST.replace("beem", "beam"), 1),
    "label": (LABELLED, LABELLED.replace("Reaction at B", "Force at A"), 1),
    "stiffness not shown": (FIRST, FIRST.replace("20000", "30000"), 1),
    "key": (LABELLED, LABELLED.replace('reaction = "A"', 'reaction = "B"'), 0.5),
}


@sqlite_only
@pytest.mark.parametrize(("first", "second", "score"), SAME.values(), ids=SAME)
def test_the_same_question_reaches_everyone_and_is_marked_again(world, first, second, score):
    mine = published(world, first)
    world.ada.submit(mine, **mine["keys"])
    givens = [row.givens for row in contents(world)]
    fix(world, mine, second)
    assert cases(regrade(world, mine, **AGAIN)) == {"same": 2}
    rows = contents(world)
    assert [(row.file_version, row.givens) for row in rows] == [(2, each) for each in givens]
    assert all(is_whole(world, row, second) for row in rows)
    assert world.teacher.instances(mine["assignment"])[0]["score"] == score


@sqlite_only
def test_a_new_range_gives_new_numbers_only_to_those_who_have_not_begun(world):
    mine = published(world)
    world.ada.get(f"/instances/{mine['id']}")
    fix(world, mine, FIRST.replace("from = 20, to = 90", "from = 200, to = 300"))
    assert cases(regrade(world, mine, **AGAIN)) == {"same": 1, "new": 1}
    assert [row.givens["P"] > 90 for row in contents(world)] == [False, True]


def test_work_on_paper_is_never_marked_against_the_new_question(world):
    world.enrol("email\ncy@example.edu")
    mine = published(world)
    _, bos, cys = world.teacher.instances(mine["assignment"])
    world.ada.get(f"/instances/{mine['id']}")
    world.teacher.get(f"/instances/{bos['id']}")
    fix(world, mine, MOVED)
    assert cases(dry_run(world, mine, **AGAIN)[1]) == {"offered": 1, "new": 2}
    assert cases(regrade(world, mine, **AGAIN)) == {"offered": 1, "new": 2}
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 1
    assert world.teacher.submit(bos, R=bos["parts"]["R"]["key"]).status_code == 409
    cy = Person(world, "cy@example.edu").api("GET", f"/instances/{cys['id']}").json
    assert ("4 m from A" in cy["description"], cy["file_version"]) == (True, 2)
    assert [row.file_version for row in contents(world)] == [1, 2, 2]


@sqlite_only
def test_a_held_answer_outlasts_the_removal_of_one_of_its_parts(world):
    mine = published(world, FIRST + 'find.d = { reaction = "B", dof = "y" }')
    page = f"/assignments/{mine['assignment']}"
    world.ada.submit(mine, R=mine["keys"]["R"] / 4)
    world.teacher.made(f"{page}/close")
    world.ada.submit(mine, d=1)
    world.ada.submit(mine, **mine["keys"])
    fix(world, mine, FIRST.replace('reaction = "A"', 'reaction = "B"'))
    assert cases(regrade(world, mine, **AGAIN))["answered"] == 1
    done = world.teacher.made(f"{page}/students/{mine['user_id']}/held-answers/accept")
    assert (done["accepted"], "no longer asks" in done["refusals"][0]) == (1, True)
    assert world.teacher.instances(mine["assignment"])[0]["score"] == 1


@sqlite_only
def test_a_printed_paper_counts_as_begun(world):
    mine = published(world)
    assert "beem" in world.teacher.get(f"/assignments/{mine['assignment']}/papers/sheets").text
    fix(world, mine, MOVED)
    assert cases(regrade(world, mine, **AGAIN)) == {"offered": 2}


def test_an_offer_takes_nothing_away_and_the_better_score_counts(world):
    mine = published(world, attempts=2)
    page, take = f"/instances/{mine['id']}", f"/instances/{mine['id']}/variants"
    world.ada.submit(mine, R=mine["keys"]["R"], M=1)
    fix(world, mine, MOVED)
    done = regrade(world, mine, **AGAIN)["id"]
    report = world.teacher.get(f"/assignments/{mine['assignment']}/regrades/{done}").text
    assert "They are not offered the new one." in report
    assert world.ada.api("POST", take).status_code == 403
    assert "From a problem file, version 1" in world.teacher.get(page).text
    assert "version 1 (the assignment now has version 2)" in world.teacher.get(page).text
    form = world.teacher.get(f"/assignments/{mine['assignment']}/regrades").text
    assert "It has version 2 of its file." in form and "Version 1 is kept by 1 student" in form

    assert cases(regrade(world, mine, **OFFER)) == {"offered": 1, "same": 1}
    assert "Take the corrected problem" in world.ada.get(page).text
    assert "It has been corrected" in world.ada.get(f"/assignments/{mine['assignment']}").text
    assert world.ada.api("GET", page).json["attempts_left"]["M"] == 1
    assert world.ada.submit(mine, M=2).json["score"] == 0.5
    new = world.ada.made(take)
    world.work()
    assert world.ada.api("POST", take).status_code == 409
    assert world.ada.api("POST", f"/instances/{new['id']}/variants").status_code == 403
    trail = world.teacher.get(f"/courses/{world.course}/audit").text
    assert trail.count("took the corrected problem 1") == 1
    assert ", version 2," in world.teacher.get(f"/instances/{new['id']}").text
    assert world.ada.submit(new, M=1).json["score"] == 0.5
    assert moves(regrade(world, mine, **AGAIN)) == []
    keys = {part["name"]: part["key"] for part in contents(world)[0].parts}
    assert world.ada.submit(new, **keys).json["score"] == 1


@sqlite_only
@pytest.mark.parametrize(
    ("words", "factor", "case"),
    [(" Work in order.", 7, "same"), (" Add 12345 kN.", 7, "kept"), ("", -1, "kept")],
)
def test_an_upgraded_type_may_redraw_and_reword_while_it_fixes_a_key(world, words, factor, case):
    mine = world.problem("beam-deflection")
    name, key = next(iter(mine["keys"].items()))
    with world.site.db.write() as session:  # As an earlier release stored it.
        content = session.get_one(Content, mine["id"])
        first, *others = content.parts
        first = first | {"key": factor * key, "label": f"In other words: {first['label']}"}
        content.parts = [first, *(part | {"follows": None} for part in others)]
        statement = content.question["statement"] + words
        content.question = {"statement": statement, "figure": "<svg/>", "description": "A beam."}
    world.ada.submit(mine, **{name: factor * key})
    report = regrade(world, mine, **AGAIN)
    assert (report["cases"][0]["case"], bool(moves(report))) == (case, case == "same")


@sqlite_only
def test_reports_take_in_students_with_different_versions(world):
    mine = published(world)
    world.ada.submit(mine, R=1, M=mine["keys"]["M"])
    second = FIRST.replace("find.R", "find.S").replace("at = 2", 'at = "a"') + "random.a = [3, 4]"
    fix(world, mine, second)
    regrade(world, mine, **AGAIN)
    world.bo.submit(world.bo.instances(mine["assignment"])[0], S=1)
    assignment = f"/assignments/{mine['assignment']}"
    assert world.teacher.get(f"{assignment}/statistics").status_code == 200
    problem = world.teacher.api("GET", f"{assignment}/problems/1/statistics").json
    assert problem["labels"].keys() == {"R", "S", "M"}
    export = f"/courses/{world.course}/export?by=part&assignment={mine['assignment']}"
    assert world.teacher.api("GET", export).status_code == 200


@sqlite_only
def test_a_draft_says_that_its_file_has_a_newer_version(world):
    file = stored(world, FIRST)
    path = f"/assignments/{draft(world.teacher, world.course, file).json['id']}"
    assert "is newer" not in world.teacher.get(path).text
    fix(world, {"file": file}, MOVED)
    hint = "Problem 1 has version 1 of its file, and version 2 is newer."
    assert hint in world.teacher.get(path).text
    (problem,) = world.teacher.api("GET", path).json["problems"]
    assert (problem["file_version"], problem["newer_version"]) == (1, 2)
    assert world.teacher.made(f"{path}/publish")["warnings"] == [hint]
    assert re.search("version 1 .* version 2 is newer", world.teacher.get(f"{path}/regrades").text)


@sqlite_only
def test_a_dry_run_of_an_older_version_is_run_again(world):
    mine = published(world)
    fix(world, mine, MOVED)
    path, _ = dry_run(world, mine, **OFFER)
    fix(world, mine, MOVED.replace("beem", "beam"), base=2)
    refusal = world.teacher.api("POST", f"{path}/apply")
    assert (refusal.status_code, "now has a version 3" in refusal.json["detail"]) == (409, True)
    repeat = world.teacher.api("GET", path).json["repeated_by"]
    changes = world.teacher.api("GET", f"{path.rpartition('/')[0]}/{repeat}").json["changes"]
    assert (changes[0], len(changes)) == ("problem 1: version 3 of its file", 3)
