"""Hints, practice steps and similar problems: who may open them, and what they cost."""

import re

import pytest

from grader.grading import help_building
from grader.store.tables import Content
from grader.testing import assert_conforms
from tests.support.world import sqlite_only


def ask(world, mine, part="R", kind="hint", **more):
    body = {"part": part, "kind": kind, **more}
    return world.ada.api("POST", f"/instances/{mine['id']}/help", json=body)


def offers(world, mine):
    return world.ada.api("GET", f"/instances/{mine['id']}/help").json["parts"]


def score(world, mine):
    return world.teacher.api("GET", f"/instances/{mine['id']}").json["score"]


def change(world, mine, **settings):
    return world.teacher.api("PATCH", f"/assignments/{mine['assignment']}", json=settings)


def regrade(world, mine):
    route = f"/assignments/{mine['assignment']}/regrades"
    body = {"reason": "R", "problems": [{"problem": 1, "solve_again": True}]}
    made = world.teacher.made(route, json=body)["id"]
    world.work()
    assert world.teacher.api("POST", f"{route}/{made}/apply").status_code < 300
    world.work()


@sqlite_only
def test_help_is_off_unless_the_assignment_was_made_on_the_pages(world):
    mine = world.problem("helpful")
    world.ada.submit(mine, R=1)
    assert offers(world, mine) == {}
    assert ask(world, mine).json["detail"] == "This assignment offers no help."
    made = world.teacher.post(f"/courses/{world.course}", {"title": "New"}).location
    settings = world.teacher.api("GET", made).json
    assert [settings[name] for name in ("help", "help_after", "help_cost")] == ["after_tries", 1, 0]


@sqlite_only
@pytest.mark.parametrize(
    "strict", [{"minutes": 30}, {"feedback": "verdict"}, {"feedback": "after_close"}]
)
def test_a_time_limit_or_feedback_that_is_held_back_turns_help_off(world, strict):
    mine = {"assignment": world.assign("helpful", help="always")}
    assert "Help must be off" in change(world, mine, help="always", **strict).json["detail"]
    assert change(world, mine, **strict).json["help"] == "off"


@sqlite_only
def test_each_part_offers_help_after_its_own_wrong_tries_or_its_last_attempt(world):
    mine = world.problem("helpful", help="after_tries", help_after=2)
    for text in ("1", "1", "nonsense"):
        world.ada.submit(mine, R=text)
    assert "after 1 more wrong try" in ask(world, mine).json["detail"]
    world.ada.submit(mine, R=2, T=2)
    assert ask(world, mine).status_code == 200
    assert ask(world, mine, "T").status_code == 409
    change(world, mine, attempts=1)
    assert ask(world, mine, "T").status_code == 200


@sqlite_only
def test_hints_open_one_at_a_time_and_stay_open(world):
    mine = world.problem("helpful", help="always")
    page = f"/instances/{mine['id']}"
    assert "Both push" not in world.ada.get(page).text
    for _ in range(2):
        assert world.ada.post(f"{page}/help", {"open": "R hint 1"}).location == f"{page}#hint-R-1"
    text = world.ada.get(page).text
    assert "Both push" in text
    assert "Hint 2" not in text
    assert 'value="R hint 2"' in text
    assert 'value="T steps"' not in text
    assert ask(world, mine, hint=2).json["parts"]["R"]["next_hint"] is None
    assert ask(world, mine, hint=3).json["detail"] == "This part has no more hints."
    change(world, mine, help="off")
    assert len(offers(world, mine)["R"]["hints"]) == 2
    assert ask(world, mine, kind="steps").status_code == 409


@sqlite_only
def test_a_hint_that_gives_a_key_is_never_shown(world):
    mine = world.problem("helpful", help="always")
    hints = ask(world, mine, "T").json["parts"]["T"]["hints"]
    assert [hint["html"] for hint in hints] == ["<p>Multiply.</p>\n"]


@pytest.mark.slow
def test_the_kit_reports_that_hint(sandbox):
    with pytest.raises(AssertionError, match="the help of T: hint 1 shows the key of R"):
        assert_conforms("helpful", seeds=1)


@pytest.mark.slow
def test_the_cost_is_agreed_first_paid_once_and_the_same_everywhere(world):
    mine = world.problem("helpful", help="always", help_cost=0.2)
    assert "costs 20%" in ask(world, mine).json["detail"]
    assert ask(world, mine, agreed=0.1).status_code == 409
    assert not offers(world, mine)["R"]["used"]
    assert ask(world, mine, agreed=0.2).status_code == 200
    assert ask(world, mine, hint=2).status_code == 200
    assert ask(world, mine, kind="steps").status_code == 200
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == pytest.approx(0.95)
    regrade(world, mine)
    assert score(world, mine) == pytest.approx(0.95)
    assert "Score: 95" in world.ada.get(f"/instances/{mine['id']}").text
    course = f"/courses/{world.course}"
    assert ",0.95" in world.teacher.api("GET", f"{course}/gradebook.csv").text
    by_part = world.teacher.api("GET", f"{course}/export?by=part&assignment={mine['assignment']}")
    assert "0.25,0.75,-0.05,penalties,0.95" in by_part.text
    assert world.teacher.get(f"{course}/audit").text.count("agreed to pay 20%") == 1
    assert ask(world, mine, hint=2).json["parts"]["R"]["next_hint"] is None
    for cost, expected in ((0.1, 0.975), (0.9, 0.95), (0, 1)):
        change(world, mine, help_cost=cost)
        assert score(world, mine) == pytest.approx(expected)


@sqlite_only
def test_help_never_costs_an_answer_that_came_before_it(world):
    mine = world.problem("helpful", help="always", help_cost=1, keep="last")
    world.ada.submit(mine, T=300)
    ask(world, mine, "T", agreed=1)
    assert world.ada.submit(mine, R=100).json["score"] == 0.375  # T follows from it.
    assert world.ada.submit(mine, T=300).json["score"] == 0.375


@sqlite_only
def test_the_page_asks_before_it_charges_and_again_if_the_cost_has_risen(world):
    mine = world.problem("helpful", help="always", help_cost=0.1)
    path, form = f"/instances/{mine['id']}/help", {"open": "R steps"}
    assert 'name="agreed" value="0.1"' in world.ada.post(path, form).text
    change(world, mine, help_cost=0.3)
    assert 'name="agreed" value="0.3"' in world.ada.post(path, form | {"agreed": "0.1"}).text
    assert not offers(world, mine)["R"]["used"]
    assert world.ada.post(path, form | {"agreed": "0.3"}).location.endswith("/steps/R")


@sqlite_only
def test_steps_give_feedback_and_are_kept_but_use_no_attempt(world):
    mine = world.problem("helpful", help="always")
    path = f"/instances/{mine['id']}/steps/R"
    assert world.ada.get(path).status_code == 409
    ask(world, mine, kind="steps")
    assert "key" not in world.ada.api("GET", path).json["steps"]["half"]
    half = world.teacher.api("GET", path).json["steps"]["half"]["key"]
    wrong = {"answer.half": half * 1.5, "answer.more": half * 1.5 + 1}
    assert "follows correctly from an earlier answer that is wrong." in (
        world.ada.post(path, wrong).text
    )
    form, script = {"answer.half": half, "only": "half"}, {"HX-Request": "true"}
    news = world.ada.post(path, form, headers=script).text
    assert re.findall(r'class="verdict is-(\w+)', news) == ["correct", "incorrect"]
    assert f'value="{half}"' in world.ada.get(path).text
    assert "Read as 3" in world.ada.post(f"{path}/echo/more", {"answer.more": "1+2"}).text
    assert world.ada.api("POST", path, json={"answers": {"R": "1"}}).status_code == 422
    after = world.ada.api("GET", f"/instances/{mine['id']}").json
    assert (after["score"], after["attempts_left"]) == (None, {"R": 3, "T": 3})


@sqlite_only
def test_the_similar_problem_has_other_keys_stays_the_same_and_costs_each_open_part(world):
    mine = world.problem("helpful", help="always", help_cost=0.5)
    path = f"/instances/{mine['id']}/similar"
    assert world.ada.api("GET", path).status_code == 409
    assert "to R, T." in ask(world, mine, kind="similar").json["detail"]
    ask(world, mine, kind="similar", agreed=0.5)
    other = world.ada.api("GET", path).json
    assert other["parts"]["R"]["key"] != pytest.approx(mine["keys"]["R"], rel=0.009)
    assert ask(world, mine, "T", "similar").status_code == 200
    assert world.ada.api("GET", path).json == other
    assert "Add them, then treble" in world.ada.get(path).text
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 0.5


@sqlite_only
def test_help_that_does_not_exist_or_fails_costs_nothing(world):
    same = world.problem("monotonous", help="always", help_cost=0.5)
    for kind, cause in (("similar", "other answers"), ("hint", "no hints"), ("steps", "no steps")):
        assert cause in ask(world, same, kind=kind, agreed=1).json["detail"]
    assert 'name="open"' not in world.ada.get(f"/instances/{same['id']}").text
    failing = [{"type": "helpful", "options": {"unit": "kip"}}]
    broken = world.problem(problems=failing, help="always", help_cost=0.5)
    detail = ask(world, broken, agreed=1).json["detail"]
    assert detail == "This help could not be prepared. It cost you nothing."
    assert [world.ada.submit(each, **each["keys"]).json["score"] for each in (same, broken)] == [
        1,
        1,
    ]


@sqlite_only
def test_a_variant_with_other_givens_but_a_key_within_tolerance_is_not_similar(world, monkeypatch):
    mine = world.problem(
        "helpful", help="always", marking={"tolerance": {"kind": "absolute", "value": 5000}}
    )
    monkeypatch.setattr(help_building, "MAX_SIMILAR_DRAWS", 2)
    assert "other answers" in ask(world, mine, kind="similar").json["detail"]


@sqlite_only
def test_statistics_list_who_used_help_on_which_part(world):
    mine = world.problem("helpful", help="always")
    ask(world, mine, hint=2)
    ask(world, mine, kind="similar")
    path = f"/assignments/{mine['assignment']}/statistics"
    used = world.teacher.api("GET", path).json["help"]
    kinds = ("students", "hints", "steps", "similar")
    assert [(p["name"], [p[k]["count"] for k in kinds]) for p in used["parts"]] == [
        ("R", [1, 1, 0, 1])
    ]
    assert "Help by part" in world.teacher.get(path).text
    listed = world.teacher.get(f"{path}/students?figure={used['parts'][0]['hints']['key']}").text
    assert "2 hints, the similar problem" in listed
    assert "Help used: 2 hints" in world.teacher.get(f"/instances/{mine['id']}").text


@sqlite_only
def test_copies_keep_the_settings_and_going_back_to_draft_drops_the_help(world):
    mine = world.problem("helpful", help="after_tries", help_after=2, help_cost=0.1)
    form = {"title": "Again", "like": mine["assignment"]}
    copy = world.teacher.api("GET", world.teacher.post(f"/courses/{world.course}", form).location)
    assert [copy.json[n] for n in ("help", "help_after", "help_cost")] == ["after_tries", 2, 0.1]
    change(world, mine, help="always")
    assert ask(world, mine, agreed=0.1).status_code == 200
    assert (
        world.teacher.api("POST", f"/assignments/{mine['assignment']}/withdraw").status_code < 300
    )


@sqlite_only
def test_the_similar_problem_is_the_most_alike_of_the_draws(world, monkeypatch):
    mine = world.problem("helpful", help="always")
    alike = world.site.types.build("helpful", 1, {})
    unlike = world.site.types.build("signed", 1, {})
    monkeypatch.setattr(help_building, "_others", lambda *_: iter([unlike, alike, unlike]))
    monkeypatch.setattr(help_building, "_CHOOSING_SECONDS", 3600)
    ask(world, mine, kind="similar")
    assert list(world.ada.api("GET", f"/instances/{mine['id']}/similar").json["parts"]) == [
        "R",
        "T",
    ]


@sqlite_only
def test_there_are_no_hints_for_a_question_that_its_type_no_longer_asks(world):
    mine = world.problem("helpful", help="always")
    with world.site.db.write() as session:
        content = session.get_one(Content, mine["id"])
        content.givens = content.givens | {"a": 5000.5}
    assert ask(world, mine).json["detail"] == "This part has no hints."


@sqlite_only
@pytest.mark.parametrize("kind", ["hint", "similar"])
def test_after_one_request_no_button_leads_nowhere(world, kind):
    mine = world.problem("monotonous", help="always", help_cost=0.5)
    ask(world, mine, kind=kind)
    page = world.ada.get(f"/instances/{mine['id']}").text
    assert 'name="open"' not in page
    assert "Help costs" not in page


@sqlite_only
def test_a_general_hint_is_free_but_the_steps_beside_it_are_not(world):
    mine = world.problem("helpful", help="always", help_cost=0.5)
    ask(world, mine)
    with world.site.db.write() as session:
        content = help_building.locked(session, mine["id"])
        content.parts = {name: each | {"general": True} for name, each in content.parts.items()}
    offer = ask(world, mine).json["parts"]["R"]
    assert (len(offer["hints"]), offer["next_hint"], offer["used"]) == (2, None, False)
    assert "costs 50%" in ask(world, mine, kind="steps").json["detail"]
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 1


@sqlite_only
def test_the_address_of_the_cost_page_leads_back_to_the_problem(world):
    page = f"/instances/{world.problem('helpful', help='always')['id']}"
    assert world.ada.get(f"{page}/help").location == page
