"""What a student may learn of keys, drafts and others' accounts. `test_routes` walks the rest."""

import re
from itertools import pairwise

import pytest
from sqlalchemy import select

from grader.store.tables import Instance
from tests.support.people import other_course
from tests.support.sample_types import SOLUTION_WORDS


def everything_shown_to_ada(world, mine):
    instance, assignment = f"/instances/{mine['id']}", f"/assignments/{mine['assignment']}"
    replies = [
        world.ada.get(instance),
        world.ada.get(assignment),
        world.ada.post(f"{instance}/echo/R", {"answer.R": "1"}),
        world.ada.api("GET", instance),
        world.ada.api("GET", f"{instance}/submissions"),
        world.ada.api("GET", f"{assignment}/instances"),
    ]
    assert {reply.status_code for reply in replies} == {200}
    return "".join(reply.text for reply in replies)


def test_a_list_of_instances_holds_only_that_assignments_and_for_a_student_only_their_own(world):
    first, second = world.assign("sum"), world.assign("sum")
    other_course(world, b"email\nada@example.edu\n")
    assert [each["student"] for each in world.teacher.instances(first)] == [
        world.ada.login,
        world.bo.login,
    ]
    (own,) = world.bo.instances(second)
    assert own["id"] == world.teacher.instances(second)[1]["id"]


def released(world, mine):
    shown = everything_shown_to_ada(world, mine)
    numbers = [float(each) for each in re.findall(r"\d+\.\d+", shown)]
    signs = [
        SOLUTION_WORDS in shown,
        '"key"' in shown,
        any(abs(number - mine["keys"]["T"]) < 0.6 for number in numbers),
    ]
    assert len(set(signs)) == 1, signs
    assert "seed" not in shown
    return signs[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solutions", "once_finished", "once_closed"),
    [("after_close", False, True), ("when_finished", True, True), ("never", False, False)],
)
def test_keys_and_solutions_wait_for_their_release(world, solutions, once_finished, once_closed):
    mine = world.problem(attempts=1, solutions=solutions)
    assert not released(world, mine)
    world.ada.submit(mine, R=1)
    assert not released(world, mine)
    world.ada.submit(mine, T=1)
    assert released(world, mine) == once_finished
    world.teacher.confirm(f"/assignments/{mine['assignment']}/close")
    assert released(world, mine) == once_closed


def test_a_student_lists_only_their_own_instances_and_no_drafts(world):
    assignment, draft = world.assign("sum", "sum"), world.assign("sum", published=False)
    assert [each["student"] for each in world.bo.instances(assignment)] == [world.bo.login] * 2
    assert world.bo.get(f"/assignments/{draft}").status_code == 404
    listed = world.bo.api("GET", f"/courses/{world.course}/assignments").json["items"]
    assert [each["id"] for each in listed] == [assignment]


def test_roles_are_per_course(world):
    other = world.instructor("other@example.edu")
    world.enrol("email\nother@example.edu")
    mine = world.problem()
    (own,) = other.instances(mine["assignment"])
    assert "key" not in own["parts"]["R"]
    agreed = {"instructor": other.login, "agreed": other.user.id}
    world.teacher.post(f"/courses/{world.course}/people", agreed)
    assert "key" in other.instances(mine["assignment"])[0]["parts"]["R"]


def test_a_class_list_gives_no_way_into_someone_elses_account(world):
    other = world.instructor("other@example.edu")
    course = other.made("/courses", json={"title": "Mine"})["id"]
    other.made(f"/courses/{course}/roster", data=f"email\n{world.ada.login}\n{world.teacher.login}")
    for victim in (world.ada, world.teacher):
        assert other.post(f"/courses/{course}/people/{victim.user.id}/link").status_code == 403
    assert "/set-password/" not in other.post(f"/courses/{course}/people/links").text
    own = world.teacher.post(f"/courses/{world.course}/people/{world.ada.user.id}/link")
    assert "/set-password/" in own.text


def test_seeds_owe_nothing_to_ids(world):
    world.enrol("email\n" + "".join(f"s{n}@example.edu\n" for n in range(200)))
    world.assign("sum")
    with world.site.db.read() as session:
        seeds = session.scalars(select(Instance.seed).order_by(Instance.id)).all()
    steps = {later - earlier for earlier, later in pairwise(seeds)}
    assert len(set(seeds)) == len(steps) + 1 == 202
    assert all(40 < sum(seed >> bit & 1 for seed in seeds) < 162 for bit in range(53))
