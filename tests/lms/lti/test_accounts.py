"""Who can open an account once it has been matched, linked or promoted."""

import io

import pytest

from grader.accounts.users import add_user
from grader.store.tables import User
from tests.lms.lti.test_class_lists import ADA, decide, enrolled, status
from tests.support.lms import ASSISTANT, INSTRUCTOR, give_password, member, submit
from tests.support.world import sqlite_only


def ada(lms):
    with lms.site.db.read() as session:
        return session.get_one(User, lms.world.ada.user.id)


def match(lms, clock, **told):
    """The instructor says that the platform's `someone` is the class list's Ada."""
    lms.members += [member("someone", **{"name": "Ada Sample"} | told)]
    lms.link_course()
    lms.work(clock)
    assert decide(lms, *status(lms)["to_match"]).status_code == 200


def test_a_match_does_not_outlast_the_operators_promotion(lms, clock):
    match(lms, clock)
    assert "ada@example.edu" in lms.launch("someone").text
    add_user(lms.site, "ada@example.edu", instructor=True)
    page = lms.launch("someone")
    assert "Welcome" in page.text
    assert "ada@example.edu" in submit(page, **give_password(lms.site, ada(lms).id)).text


@sqlite_only
@pytest.mark.parametrize(("email", "kept"), [("Ada@example.edu", True), ("eve@example.edu", False)])
def test_an_instructor_of_the_platform_keeps_no_login_but_its_email(lms, email, kept):
    """Or the operator and colleagues, who go by the login, would raise its holder further."""
    page = lms.launch("someone", INSTRUCTOR, email=email)
    assert "Link" in submit(page, **give_password(lms.site, ada(lms).id)).text
    assert (ada(lms).is_instructor, ada(lms).sign_in_name) == (
        True,
        email.lower() if kept else None,
    )


@sqlite_only
@pytest.mark.parametrize(("email", "doubted"), [("ada@example.edu", False), (None, True)])
def test_a_mailbox_that_only_a_class_list_gave_is_in_doubt_for_staff(lms, clock, email, doubted):
    match(lms, clock, email=email)
    lms.launch("someone", [INSTRUCTOR, ASSISTANT])
    assert (enrolled(lms, "assistant"), ada(lms).email_amended) == (["Ada Sample"], doubted)


@sqlite_only
def test_an_assistants_password_ends_too_when_the_platform_raises_them(lms, clock):
    match(lms, clock, **ADA)
    lms.launch("someone", [INSTRUCTOR, ASSISTANT])
    give_password(lms.site, ada(lms).id)
    lms.launch("someone", INSTRUCTOR, context="own", **ADA)
    assert (ada(lms).is_instructor, ada(lms).password_hash) == (True, None)


def test_two_classmates_cannot_share_an_account(lms):
    lms.link_course()
    proof = give_password(lms.site, ada(lms).id)
    assert submit(lms.launch("ada"), **proof).status_code == 200
    second = submit(lms.launch("cy"), **proof)
    assert (second.status_code, "already someone else" in second.text) == (422, True)


@pytest.mark.slow
@pytest.mark.parametrize("role", ["Learner", INSTRUCTOR])
def test_a_match_opens_no_course_of_anothers(lms, role):
    world, new = lms.world, {"title": "Theirs", "timezone": "UTC"}
    theirs = submit(submit(lms.launch("colleague", INSTRUCTOR, context="theirs")), **new)
    path = theirs.request.path
    submit(lms.launch("someone", role, context="theirs", **ADA))
    lms.link_course()
    submit(lms.launch("someone", **ADA))
    assert decide(lms, *status(lms)["to_match"]).status_code == 200
    assert world.ada.get(path).status_code == 404
    assert lms.launch("someone", **ADA).browser.get(path).status_code == 200
    assert enrolled(lms) == ["Ada Sample", "Bo Sample"]


@sqlite_only
def test_an_import_warns_of_doubles_once_the_course_is_linked(lms):
    def warns(name):
        form = {"file": (io.BytesIO(b"email\neve@example.edu\n"), "class.csv")}
        page = lms.world.teacher.post(f"/courses/{lms.world.course}/class-list", form)
        assert "1 to add" in page.text
        data, path = f"email\n{name}@example.edu\n", f"/courses/{lms.world.course}/roster"
        replies = [
            lms.world.teacher.made(each, data=data) for each in (f"{path}/preview", path, path)
        ]
        told = [page.text, *(" ".join(reply.get("notes", [])) for reply in replies)]
        return ["will be in the course twice" in text for text in told]

    assert warns("cy") == [False] * 4
    lms.link_course()
    assert warns("di") == [True, True, True, False]
