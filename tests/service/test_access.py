import re

import pytest

from tests.support.sample_types import SOLUTION_WORDS
from tests.support.world import post_form

PUBLIC = {"static", "healthz", "api.openapi", "sign_in.sign_in", "sign_in.set_password"}
ANYONE_SIGNED_IN = {("GET", "courses.home"), ("GET", "api.list_courses")}
INSTRUCTORS = {
    ("POST", "courses.home"),
    ("POST", "api.create_course"),
    *(("GET", f"gallery.{view}") for view in ("gallery", "thumbnail", "show", "attempt")),
    *(("POST", f"gallery.{view}") for view in ("attempt", "echo")),
}
THE_CLASS = {
    ("GET", "courses.course"),
    ("GET", "assignments.assignment"),
    ("GET", "api.list_assignments"),
    ("GET", "api.list_instances"),
}
ITS_STUDENT = {
    ("GET", "problem.problem"),
    ("POST", "problem.answer"),
    ("POST", "problem.echo"),
    ("GET", "api.get_instance"),
    ("GET", "api.list_submissions"),
    ("POST", "api.submit"),
}
BODIES = {
    "api.create_course": {"title": "C"},
    "api.create_assignment": {"title": "A"},
    "api.submit": {"answers": {"R": "1"}},
}


def routes(world, mine):
    """Every route that is not public, aimed at Ada's problem."""
    values = {
        "course_id": world.course,
        "assignment_id": mine["assignment"],
        "instance_id": mine["id"],
        "user_id": world.ada.user.id,
        "problem_id": 1,
        "type_name": "sum",
        "name": "R",
        "move": "remove",
    }
    for rule in world.app.url_map.iter_rules():
        if rule.endpoint not in PUBLIC | {"sign_in.sign_out"}:
            path = rule.build({name: values[name] for name in rule.arguments})[1]
            for method in rule.methods - {"HEAD", "OPTIONS"}:
                yield method, rule.endpoint, path


def status(person, method, endpoint, path):
    if endpoint.startswith("api."):
        path = path.removeprefix("/api/v1")
        return person.api(method, path, json=BODIES.get(endpoint)).status_code
    form = {"title": "T", "answer.R": "2", "pasted": "email\nnew@example.edu"}
    return (person.get(path) if method == "GET" else person.post(path, form)).status_code


def test_every_route_is_for_the_courses_instructors_unless_listed_here(world):
    mine = world.problem()
    allowed = {
        world.ada: ANYONE_SIGNED_IN | THE_CLASS | ITS_STUDENT,
        world.bo: ANYONE_SIGNED_IN | THE_CLASS,
        world.instructor("other@example.edu"): ANYONE_SIGNED_IN | INSTRUCTORS,
    }
    for person, theirs in allowed.items():
        for method, endpoint, path in routes(world, mine):
            got = status(person, method, endpoint, path)
            expected = (200, 201, 303) if (method, endpoint) in theirs else (403, 404)
            assert got in expected, (person.login, method, path)


def test_every_route_needs_sign_in_and_every_form_its_csrf_token(world):
    stranger = world.app.test_client()
    for method, endpoint, path in routes(world, world.problem()):
        if endpoint.startswith("api."):
            assert stranger.open(path, method=method).status_code == 401
            assert world.teacher.browser.open(path, method=method).status_code == 401
            continue
        response = stranger.get(path) if method == "GET" else post_form(stranger, path)
        assert response.location.startswith("/sign-in"), path
        if method == "POST":
            assert world.teacher.browser.post(path).status_code == 400, path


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
    world.teacher.post(f"/assignments/{mine['assignment']}/close")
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
    world.teacher.post(f"/courses/{world.course}/people", {"instructor": other.login})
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
