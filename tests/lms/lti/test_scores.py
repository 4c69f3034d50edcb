import threading
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from grader.accounts.users import locked, revoke_all_access
from grader.lms.lti import calls, score_sending
from grader.store.tables import Job, Problem, now
from grader.store.tables.lti import Context, Identity
from tests.support.lms import GRADES, INSTRUCTOR, SCOPE, listening, member, submit
from tests.support.world import sqlite_only

SCORES = "/items/link/scores"


def token(lms, platform, scope, deployment="1"):
    context = Context(platform=platform, deployment=deployment)
    return calls.Services(lms.site, context, 30).access_token(scope)


class Homework:
    """An assignment of two points, which the students have opened from the platform."""

    def __init__(self, lms, clock, *students, **terms):
        self.lms, self.clock, self.teacher = lms, clock, lms.world.teacher
        self.id = lms.world.assign(problems=[{"type": "sum", "points": 2}], **terms)
        lms.members += map(member, students)
        for student in students:
            lms.launch(student, assignment=self.id)
        self.wait()
        self.instances = dict(zip(students, self.teacher.instances(self.id), strict=True))

    def wait(self, seconds=5):
        self.lms.work(self.clock, seconds)

    def answer(self, student):
        instance = self.instances[student]
        keys = {name: part["key"] for name, part in instance["parts"].items()}
        assert self.teacher.submit(instance, **keys).status_code == 201

    def override(self, student, score):
        path = f"/instances/{self.instances[student]['id']}/override"
        reply = self.teacher.api("PUT", path, json={"score": score, "reason": "Seen on paper"})
        assert reply.status_code == 200, reply.text

    def states(self):
        scores = self.teacher.api("GET", f"/assignments/{self.id}/lms/scores").json["scores"]
        return {score["name"].lower(): score["state"] for score in scores}

    def page(self):
        return self.teacher.get(f"/assignments/{self.id}/lms").text


@pytest.fixture
def homework(lms, course, clock):
    return lambda *students, **terms: Homework(lms, clock, *students, **terms)


@sqlite_only
def test_a_score_goes_back_by_itself_and_the_latest_wins(lms, homework):
    work = homework("cy", "di")
    for score in (0.1, 0.2, 0.75):
        work.override("cy", score)
    assert work.states() == {"cy": "waiting", "di": "unattempted"}
    work.wait()
    (sent,) = lms.scores
    assert sent.pop("timestamp")
    assert sent == {
        "userId": "cy",
        "scoreGiven": 1.5,
        "scoreMaximum": 2,
        "activityProgress": "Submitted",
        "gradingProgress": "FullyGraded",
    }
    work.answer("di")
    work.wait()
    assert lms.gradebook() == {"cy": 1.5, "di": 2}
    assert work.states() == {"cy": "sent", "di": "sent"}
    work.override("cy", None)
    work.wait(3600)
    assert lms.gradebook() == {"cy": None, "di": 2}
    assert len(lms.scores) == 3
    assert lms.scores[-1]["scoreMaximum"] == 2  # Moodle's save_grade_item reads it regardless.
    assert lms.count(Job, Job.status != "done") == 0
    assert list(lms.tokens.values()).count(f"{SCOPE}score") == 1


@sqlite_only
def test_a_regrade_is_sent_and_canvas_is_told_that_it_is_no_new_attempt(lms, homework):
    lms.product = "canvas"
    work = homework("cy")
    work.answer("cy")
    work.wait()
    change = {"reason": "Worth more", "problems": [{"problem": 1, "points": 5}]}
    regrade = work.teacher.made(f"/assignments/{work.id}/regrades", json=change)["id"]
    work.wait()
    work.teacher.api("POST", f"/assignments/{work.id}/regrades/{regrade}/apply")
    work.wait()
    work.wait()
    first, second = lms.scores
    assert (second["scoreGiven"], second["scoreMaximum"]) == (5, 5)
    assert second["submission"] == first["submission"]
    extension = "https://canvas.instructure.com/lti/submission"
    assert (first.get(extension), second[extension]) == (None, {"new_submission": False})


@pytest.mark.slow
@sqlite_only
def test_canvas_counts_an_attempt_in_a_new_column_and_none_for_a_clearing(lms, homework):
    """Its ScoresController takes every score for a new submission unless it is told."""
    lms.product = "canvas"
    work = homework("cy", "di")
    work.answer("cy")
    work.override("di", 1)
    work.wait()
    claim = {"scope": [f"{SCOPE}score"], "lineitem": f"{lms.address}/items/new?type_id=7"}
    lms.launch("cy", assignment=work.id, **{GRADES: claim})
    work.override("di", None)
    work.wait()
    told = [score.get("https://canvas.instructure.com/lti/submission") for score in lms.scores]
    assert told == [None, {"new_submission": False}] * 2


@pytest.mark.slow
@pytest.mark.parametrize("returns_by", ["launch", "sync"])
def test_a_student_who_returns_to_the_platform_gets_their_grade_back(lms, homework, returns_by):
    """Moodle's enrol_user recovers old grades only if it is asked to."""
    work = homework("cy")
    work.answer("cy")
    work.wait()
    sync, cy = f"/courses/{lms.world.course}/lms/sync", lms.members.pop()
    work.teacher.post(sync)
    work.wait(3600)
    lms.grades.clear()
    lms.members.append(cy)
    lms.launch("cy") if returns_by == "launch" else work.teacher.post(sync)
    work.wait()
    work.wait()
    assert lms.gradebook() == {"cy": 2}


@sqlite_only
def test_someone_whom_the_platform_has_twice_is_graded_in_both_cells(lms, homework):
    work = homework("cy", "di")
    with lms.site.db.write() as session:
        same = update(Identity).where(Identity.subject == "di")
        session.execute(same.values(user_id=work.instances["cy"]["user_id"]))
    work.answer("cy")
    work.wait()
    assert lms.gradebook() == {"cy": 2, "di": 2}


def test_a_grade_is_not_cleared_because_its_account_was_shut(lms, homework):
    work = homework("cy")
    work.answer("cy")
    work.wait()
    with lms.site.db.write() as session:
        revoke_all_access(session, locked(session, work.instances["cy"]["user_id"]))
    submit(lms.launch("cy", assignment=work.id))
    work.teacher.post(f"/assignments/{work.id}/lms")
    work.wait(3600)
    assert lms.count(Identity, Identity.user_id == work.instances["cy"]["user_id"]) == 0
    assert lms.gradebook() == {"cy": 2}


@sqlite_only
@pytest.mark.parametrize("ahead", [-55, 55])
def test_a_token_is_got_from_a_platform_whose_clock_is_a_little_out(lms, ahead):
    """Canvas's JwtValidator refuses what is dated ahead, has expired, or is 5 minutes old."""
    lms.ahead, lms.checks_times = timedelta(seconds=ahead), True
    assert token(lms, lms.platform, "a") in lms.tokens


def test_a_change_during_a_send_waits_its_turn_and_is_not_lost(lms, homework):
    work = homework("cy")
    work.override("cy", 0.25)

    def meanwhile():
        work.override("cy", 0.5)
        work.wait(4)  # A second worker takes the new job while the first is still sending.
        assert len(lms.asked(SCORES)) == 1

    lms.script[SCORES] = [meanwhile]
    work.wait()
    work.wait()
    assert [score["scoreGiven"] for score in lms.scores] == [0.5, 1]


@sqlite_only
def test_scores_within_one_second_have_stamps_that_moodle_takes(lms, homework, monkeypatch):
    monkeypatch.setattr("grader.grading.passback.GATHER", timedelta())
    work = homework("cy")
    for score in (0.1, 0.2, 0.3):
        work.override("cy", score)
        work.wait(0)
    assert [score["scoreGiven"] for score in lms.scores] == [0.2, 0.4, 0.6]
    assert len(lms.asked(SCORES)) == 3


@sqlite_only
@pytest.mark.parametrize("product", ["canvas", "moodle"])
def test_a_platform_whose_clock_is_ahead_still_gets_the_score(lms, homework, product):
    work = homework("cy")
    lms.product, lms.ahead = product, timedelta(seconds=90)
    lms.grades[SCORES, "cy"] = now() + timedelta(seconds=80), 0
    work.answer("cy")
    work.wait()
    assert lms.gradebook() == {"cy": 2}


@sqlite_only
def test_an_outage_is_waited_out_as_long_as_the_platform_asks(lms, homework):
    work = homework("cy", "di")
    lms.script[SCORES] = [(429, b"Slow down", {"Retry-After": "600"}), (503, b"<html>", {})]
    work.override("cy", 0.25)
    work.wait()
    assert "The LMS answered 429: Slow down" in work.page()
    work.override("cy", 0.5)
    work.answer("di")
    work.wait(590)
    assert len(lms.asked(SCORES)) == 1
    work.wait(11)
    work.wait(9)
    assert len(lms.asked(SCORES)) == 2
    assert "answered 503: Service Unavailable" in work.page()
    work.wait(30)
    assert lms.gradebook() == {"cy": 1, "di": 2}
    assert "answered" not in work.page()


@sqlite_only
def test_a_score_that_may_have_arrived_is_put_right_though_the_points_return(lms, homework):
    work = homework("cy")
    work.override("cy", 0.5)
    work.wait()
    work.override("cy", 1)
    lms.script[SCORES] = [(504, b"", {})]
    work.wait()
    work.override("cy", 0.5)
    work.wait(10)
    assert [score["scoreGiven"] for score in lms.scores] == [1, 1]


@sqlite_only
def test_a_refused_score_holds_up_no_other_and_can_be_sent_again(lms, homework):
    work = homework("cy", "di")
    lms.script[SCORES] = [(422, {"message": "User is <not> a student"}, {})]
    work.answer("cy")
    work.answer("di")
    work.wait()
    work.wait(3600)
    assert work.states() == {"cy": "failed", "di": "sent"}
    assert "User is &lt;not&gt; a student" in work.page()
    assert "1 failed" in work.teacher.get(f"/courses/{lms.world.course}/lms").text
    work.teacher.post(f"/assignments/{work.id}/lms")
    work.wait()
    assert [score["userId"] for score in lms.scores] == ["di", "cy"]
    again = work.teacher.api(
        "POST", f"/assignments/{work.id}/lms/scores", json={"everything": True}
    )
    assert again.status_code == 202
    work.wait()
    assert len(lms.scores) == 4
    trail = work.teacher.get(f"/courses/{lms.world.course}/audit").text
    assert trail.count("all scores sent to the LMS again") == 1


@sqlite_only
def test_points_for_a_dropped_problem_wait_until_the_assignment_opens(lms, course, clock):
    opens = (now() + timedelta(hours=1)).isoformat()
    pool = {"problems": [{"type": "sum", "pool": "p"}] * 2, "pools": {"p": 2}}
    assignment = lms.world.assign(opens=opens, **pool)
    with lms.site.db.write() as session:
        session.execute(update(Problem).filter_by(position=0).values(dropped=True))
    lms.members.append(member("cy"))
    lms.launch("cy", assignment=assignment)
    lms.work(clock, 3000)
    assert lms.scores == []
    lms.work(clock, 700)
    assert lms.gradebook() == {"cy": 1}


@sqlite_only
def test_a_large_class_is_sent_by_several_jobs_with_a_renewed_token(lms, homework, monkeypatch):
    monkeypatch.setattr(score_sending, "MAX_BATCH", 2)
    work = homework("cy", "di", "eve")
    lms.script[SCORES] = [None, lms.tokens.clear]
    for student in work.instances:
        work.answer(student)
    work.wait()
    assert lms.gradebook() == {"cy": 2, "di": 2, "eve": 2}


@sqlite_only
def test_a_withheld_score_waits_for_that_students_close(lms, homework):
    due = now() + timedelta(hours=1)
    work = homework("cy", "di", feedback="after_close", due=due.isoformat())
    path = f"/assignments/{work.id}/students/{work.instances['di']['user_id']}/terms"
    later = {"due": (due + timedelta(hours=1)).isoformat()}
    assert work.teacher.api("PUT", path, json=later).status_code == 200
    work.answer("cy")
    work.answer("di")
    work.wait(3000)
    assert (lms.scores, work.states()) == ([], {"cy": "withheld", "di": "withheld"})
    work.wait(700)
    assert lms.gradebook() == {"cy": 2}
    work.wait(3600)
    assert lms.gradebook() == {"cy": 2, "di": 2}


@sqlite_only
def test_practice_sends_nothing(lms, homework):
    work = homework("cy", practice=True)
    work.answer("cy")
    work.wait(3600)
    assert lms.asked(SCORES) == []
    assert work.teacher.post(f"/assignments/{work.id}/lms").status_code == 409


@sqlite_only
@pytest.mark.parametrize("scope", ["lineitem.readonly", "lineitem"])
def test_earlier_work_is_sent_once_a_column_is_found(lms, course, clock, scope):
    lms.denied = {f"{SCOPE}lineitem.readonly", f"{SCOPE}lineitem"} - {f"{SCOPE}{scope}"}
    lms.members.append(member("cy"))
    lms.launch("cy")
    assignment = lms.world.assign("sum")
    lms.work(clock)
    (instance,) = lms.world.teacher.instances(assignment)
    lms.world.teacher.submit(instance, **{n: p["key"] for n, p in instance["parts"].items()})
    column = {"id": f"{lms.address}/items/link/?type_id=7", "resourceLinkId": "link"}
    lms.columns = [{"id": "other"}, {"id": "blank", "resourceId": "", "resourceLinkId": ""}]
    lms.columns.append(column | {"resourceId": f"assignment-{assignment}"})
    lms.world.teacher.post(f"/courses/{course}/lms/sync")
    lms.work(clock)
    lms.work(clock)
    assert lms.gradebook() == {"cy": 1}


@sqlite_only
def test_nothing_is_sent_to_an_address_that_is_not_the_platforms(lms, homework):
    work = homework("cy")
    work.answer("cy")
    with listening() as stranger:
        stranger.lms, elsewhere = lms, f"http://127.0.0.1:{stranger.server_port}"
        lms.script[SCORES] = [(307, b"", {"Location": f"{elsewhere}{SCORES}"})]
        work.wait()
        assert "answered 307" in work.page()
        claim = {"scope": [f"{SCOPE}score"], "lineitem": f"{elsewhere}/items/link?type_id=7"}
        lms.launch("teacher", INSTRUCTOR, assignment=work.id, **{GRADES: claim})
        work.wait()
    assert f"{elsewhere} is not among" in work.page()
    assert len(lms.asked(SCORES)) == 1


@sqlite_only
def test_a_call_is_bounded_in_size_time_and_redirects(lms, monkeypatch):
    def get(seconds=30):
        with calls.Caller([lms.address], seconds) as caller:
            return caller.get(f"{lms.address}/jwks")

    monkeypatch.setattr(calls, "MAX_REPLY_BYTES", 2**20)
    again, release = (302, b"", {"Location": "/jwks"}), threading.Event()
    lms.script["/jwks"] = [again]
    assert get().json()["keys"]
    for script, seconds, words in [
        ([(200, bytes(2**20 + 1), {})], 30, "over 1 MB"),
        ([again] * 4, 30, "answered 302"),
        (
            [(302, b"", {"Location": lms.address.replace("127.0.0.1", "localhost")})],
            30,
            "not among",
        ),
        ([(200, b"short", {"Content-Length": 99})], 30, "could not be reached"),
        ([lambda: release.wait(30) and again], 0.05, "did not answer in time"),
    ]:
        lms.script["/jwks"] = script
        with pytest.raises(calls.CallError, match=words):
            get(seconds)
    release.set()


@sqlite_only
def test_tokens_are_kept_apart_by_client_scope_and_deployment(lms):
    """LTI Core 6.2.1: a platform may tie a token to the deployment that its request names."""
    first, second = lms.platform, lms.register(client_id=f"{lms.client_id}-second").platform
    wanted = [(first, "a", "1"), (second, "a", "1"), (first, "b", "1"), (first, "a", "2")]
    tokens = [token(lms, *each) for each in wanted * 2]
    assert tokens[:4] == tokens[4:]
    assert [(*t.split()[:2], lms.tokens[t]) for t in tokens[:4]] == [
        (platform.client_id, deployment, scope) for platform, scope, deployment in wanted
    ]
    lms.script["/token"] = [(400, {"error": "invalid_client"}, {}), (200, [], {})]
    for words in ("invalid_client", "holds no access token"):
        with pytest.raises(calls.CallError, match=words) as raised:
            token(lms, first, "c")
        assert raised.value.temporary


def test_unlinking_stops_the_scores_and_keeps_the_work(lms, homework):
    work = homework("cy")
    work.answer("cy")
    course = lms.world.course
    (linked,) = work.teacher.api("GET", f"/courses/{course}/lms").json["courses"]
    assert linked["links"][0]["scores"]["waiting"] == 1
    work.teacher.post(f"/courses/{course}/lms/{linked['id']}/unlink")
    work.wait(3600)
    with lms.site.db.read() as session:
        assert set(session.scalars(select(Job.status))) == {"done"}
    assert (lms.scores, lms.launch("cy").status_code) == ([], 409)
    lms.link_course(assignment=work.id)
    work.wait()
    work.wait()
    assert lms.gradebook() == {"cy": 2}
