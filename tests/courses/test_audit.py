"""Changes that bear on grades, outside an assignment's settings and regrades."""

from tests.support.world import sqlite_only


def trail(world):
    events = world.teacher.api("GET", f"/courses/{world.course}/audit").json["items"]
    return [(each["action"], each["detail"]) for each in events]


def save(world, **changes):
    form = {"title": "Structures", "timezone": "UTC", "decimal_mark": ""} | changes
    assert world.teacher.post(f"/courses/{world.course}/settings", form).status_code == 303


@sqlite_only
def test_a_deletion_stays_in_the_trail(world):
    assignment = world.assign("sum")
    world.teacher.confirm(f"/assignments/{assignment}/withdraw")
    world.teacher.post(f"/assignments/{assignment}/delete")
    assert trail(world)[-1] == ("delete", "Week 1: deleted")
    assert "Week 1: deleted" in world.teacher.get(f"/courses/{world.course}/audit").text


@sqlite_only
def test_a_change_of_the_course_is_recorded_once(world):
    before = trail(world)
    save(world)
    for _ in range(2):
        save(world, timezone="Asia/Tokyo", decimal_mark=",")
    detail = "Changed the time zone from UTC to Asia/Tokyo; decimal mark from either to comma"
    assert trail(world) == [*before, ("course", detail)]


def test_a_time_zone_that_changes_the_days_late_moves_the_score(world, clock):
    clock("2030-10-20T12:00Z")
    times = {"due": "2030-10-26T12:00", "closes": "2030-11-09T12:00"}
    mine = world.problem(late_penalty=0.1, late_per="day", **times)
    clock("2030-10-27T12:30Z")  # London's clocks have gone back, so that day has 25 hours.
    assert world.ada.submit(mine, **mine["keys"]).json["score"] == 0.8
    save(world, timezone="Europe/London")
    book = world.teacher.api("GET", f"/courses/{world.course}/gradebook").json
    assert book["items"][0]["points"] == 0.9
    assert trail(world)[-1][1].endswith("from 80% to 90%, because the time zone changed")


def test_an_answer_sent_for_a_student_is_recorded_once(world):
    mine = world.problem()
    before = trail(world)
    world.ada.submit(mine, R=1)
    for _ in range(2):
        world.teacher.submit(mine, {"Idempotency-Key": "k"}, **mine["keys"])
    detail = "Week 1: problem 1 answered for the student, from 0% to 100%"
    assert trail(world) == [*before, ("answer", detail)]
