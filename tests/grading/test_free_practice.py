"""Practising a problem that is over, with new numbers."""

import pytest

from tests.support.world import sqlite_only

pytestmark = sqlite_only


def start(world, mine):
    return world.ada.api("POST", f"/instances/{mine['id']}/practice")


def close(world, mine):
    world.teacher.api("POST", f"/assignments/{mine['assignment']}/close")


def test_a_closed_problem_is_practised_with_feedback_and_no_score(world):
    mine = world.problem()
    page, standing = (
        f"/instances/{mine['id']}",
        f"/courses/{world.course}/students/{mine['user_id']}/standing",
    )
    assert "once it is finished" in start(world, mine).json["detail"]
    assert "new numbers" not in world.ada.get(page).text + world.ada.get(standing).text
    close(world, mine)
    assert "Practise with new numbers" in world.ada.get(page).text
    assert "with new numbers" in world.ada.get(standing).text
    first = world.ada.post(f"{page}/practice").location
    key = world.ada.api("GET", first).json["parts"]["R"]["key"]
    assert key != pytest.approx(mine["keys"]["R"], rel=0.009)
    assert "Correct." in world.ada.post(first, {"answer.R": key, "only": "R"}).text
    assert world.ada.api("GET", first).json["feedback"]["R"]["status"] == "correct"
    assert world.teacher.api("GET", page).json["score"] is None
    assert start(world, mine).json["answers"] == {}
    assert world.ada.post(first, {"answer.T": "1"}).status_code == 409


@pytest.mark.parametrize(("terms", "status"), [({}, 201), ({"feedback": "verdict"}, 409)])
def test_a_finished_problem_is_practised_without_its_solution_or_not_yet(world, terms, status):
    mine = world.problem(**terms)
    world.ada.submit(mine, **mine["keys"])
    reply = start(world, mine)
    assert reply.status_code == status
    if status == 201:
        assert (reply.json["solution"], "key" in reply.json["parts"]["R"]) == ([], False)
        page = world.ada.get(f"/instances/{mine['id']}/practice/{reply.json['number']}")
        assert (page.status_code, "Key:" in page.text) == (200, False)


def test_a_problem_with_no_other_numbers_is_not_practised(world):
    mine = world.problem("monotonous", solutions="never")
    close(world, mine)
    assert "no other numbers" in start(world, mine).json["detail"]


def test_the_instructor_turns_it_off_and_a_copy_keeps_that(world):
    mine, course = world.problem(), f"/courses/{world.course}"
    close(world, mine)
    world.teacher.post(f"{course}/settings", {"free_practice": "False"})
    assert "only the practice that its instructor sets" in start(world, mine).json["detail"]
    assert "free practice from on to off" in world.teacher.get(f"{course}/audit").text
    copy = world.teacher.made(f"{course}/copy", json={"title": "Next"})["id"]
    assert world.teacher.api("GET", f"/courses/{copy}").json["free_practice"] is False
