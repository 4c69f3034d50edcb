"""Two launches by one newcomer, with the second forced into the middle of the first."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
from sqlalchemy import text

from grader.store.tables import Course, User
from grader.store.tables.lti import Context, Identity
from tests.support.servers import wait_for
from tests.support.statements import statements

# SQLite has one writer at a time, and each of its reads is a snapshot.
pytestmark = pytest.mark.parametrize("site", ["postgresql"], indirect=True)


def visit_of(lms, name):
    browser = lms.world.app.test_client()
    address = browser.post("/lti/launch", data=lms.answer(browser, lms.claims(name))).location
    return lambda: browser.get(address, follow_redirects=True).request.path


def interrupted(lms, name, step):
    """Where two launches arrive, if the second runs whole before that statement of the first.

    It is empty if the first has taken its lock by then.
    """
    first, second, arrived = visit_of(lms, name), visit_of(lms, name), []
    steps = count()

    def interrupt(_statement):
        if next(steps) == step and "FOR UPDATE" not in "".join(run):
            arrived.append(pool.submit(second).result())

    with ThreadPoolExecutor(1) as pool, statements(lms.site, interrupt) as run:
        path = first()
    return [path, *arrived] if arrived else []


def test_a_launch_that_ends_between_any_two_reads_of_another_does_not_stop_it(lms, course):
    users = lms.count(User)
    for step in count():
        if not (paths := interrupted(lms, f"new{step}", step)):
            break
        assert paths == [f"/courses/{course}"] * 2, step
    assert step > 5
    assert lms.count(User) == users + step + 1


def test_a_launch_that_waited_for_one_from_another_course_takes_its_account(lms, course):
    with lms.site.db.write() as session:
        session.add(other := Course(title="Other", timezone="UTC"))
        session.flush()
        place = {"course_id": other.id, "platform_id": lms.platform.id, "deployment": "1"}
        session.add(Context(key="other", title="T", **place))
        session.add(Identity(issuer=lms.address, subject="cy"))  # As a class list leaves them.
    users, second = lms.count(User), []

    def someone_waits():
        with lms.site.db.read() as session:
            return session.scalar(text("SELECT count(*) FROM pg_locks WHERE NOT granted"))

    def interrupt(statement):
        if statement.startswith("INSERT INTO users") and not second:
            second.append(pool.submit(lms.launch, "cy", context="other"))
            wait_for(someone_waits, "the second launch")

    with ThreadPoolExecutor(1) as pool, statements(lms.site, interrupt):
        pages = [lms.launch("cy"), second[0].result()]
    assert [page.request.path for page in pages] == [f"/courses/{course}", f"/courses/{other.id}"]
    assert lms.count(User) == users + 1
