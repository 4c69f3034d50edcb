import html
import json
import re
import time
from datetime import timedelta

import pytest
from click.testing import CliRunner
from jwcrypto.jwk import JWK

from grader.cli import main
from grader.lms.lti import platforms, signing_keys
from grader.store.tables import User, now
from grader.store.tables.lti import Context, Platform, SigningKey
from tests.support.lms import ASSISTANT, CLAIM, DEEP, INSTRUCTOR, submit
from tests.support.world import sqlite_only

TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"


@pytest.fixture
def admin(world):
    person = world.instructor("admin@example.edu")
    with world.site.db.write() as session:
        session.get_one(User, person.user.id).is_admin = True
    return person


def pick(lms, role=INSTRUCTOR, **settings):
    told = {"deep_link_return_url": f"{lms.address}/back?a=1", "accept_types": ["ltiResourceLink"]}
    claims = {f"{CLAIM}message_type": "LtiDeepLinkingRequest", f"{CLAIM}resource_link": None}
    claims[f"{CLAIM}target_link_uri"] = None  # As in the example of Deep Linking 2.0.
    return lms.launch(
        "teacher", role, **claims, **{f"{DEEP}deep_linking_settings": told | settings}
    )


def picked(lms, page, **form):
    reply = submit(page, f"{page.request.path}/picked", **form)
    found = re.search(r'name="JWT" value="([^"]+)"', reply.text)
    return reply, found and lms.verify(found[1], lms.address)


@sqlite_only
def test_deep_linking_returns_assignments_with_their_columns(lms, course):
    graded, practice = lms.world.assign("sum", "sum"), lms.world.assign("sum", practice=True)
    page = pick(lms, accept_multiple=True, data="opaque")
    reply, claims = picked(lms, page, assignment=[graded, practice])
    assert f'action="{lms.address}/back?a=1"' in reply.text
    assert f"form-action 'self' {lms.address};" in reply.headers["Content-Security-Policy"]
    assert (claims["iss"], claims[f"{DEEP}data"]) == (lms.client_id, "opaque")
    assert claims[f"{CLAIM}message_type"] == "LtiDeepLinkingResponse"
    assert claims["iat"] <= time.time() - 60  # Canvas's JwtValidator allows 30 s of lead.
    first, second = claims[f"{DEEP}content_items"]
    assert first == {
        "type": "ltiResourceLink",
        "title": "Week 1",
        "url": f"http://localhost/lti/launch?assignment={graded}",
        "custom": {"assignment": str(graded)},
        "lineItem": {"label": "Week 1", "scoreMaximum": 2, "resourceId": f"assignment-{graded}"},
    }
    assert "lineItem" not in second
    _, claims = picked(lms, pick(lms), assignment=graded, cancel="")
    assert (claims[f"{DEEP}content_items"], f"{DEEP}data" in claims) == ([], False)


@sqlite_only
def test_deep_linking_refuses_what_it_should(lms, course):
    ours = lms.world.assign("sum")
    other = lms.world.teacher.made("/courses/1/assignments", json={"title": "Other"})["id"]
    for chosen in ([other], [ours, ours], ["x"]):
        assert picked(lms, pick(lms), assignment=chosen)[0].status_code == 422
    assert pick(lms, [INSTRUCTOR, ASSISTANT]).status_code == 403
    assert "allows no tool links" in pick(lms, accept_types=["file"]).text
    assert "is not among" in pick(lms, deep_link_return_url="javascript:alert(1)").text
    page = pick(lms)
    assert page.browser.post(f"{page.request.path}/picked").status_code == 400


@sqlite_only
def test_a_link_to_a_draft_or_a_deleted_one_is_explained_and_can_be_mended(lms, course):
    world = lms.world
    draft, other = world.assign("sum", published=False), world.assign("sum", title="Week 2")
    assert "not made that assignment available" in lms.launch("cy", assignment=draft).text
    assert world.teacher.post(f"/assignments/{draft}/delete").status_code == 303
    assert "not made that assignment available" in lms.launch("cy", assignment=draft).text
    page = lms.launch("teacher", INSTRUCTOR, assignment=draft)
    assert "is not in this course" in page.text
    choose = re.search(r'action="(/courses/[^"]+)"', page.text)[1]
    foreign = world.teacher.made("/courses/1/assignments", json={"title": "Other"})["id"]
    assert submit(page, choose, assignment=foreign).status_code == 404
    submit(page, choose, assignment=other)
    assert lms.launch("cy", assignment=draft).request.path == f"/assignments/{other}"
    submit(page, f"{choose}/forget")
    trail = lms.world.teacher.get(f"/courses/{lms.world.course}/audit").text
    assert all(text in trail for text in ("which gets its scores", "which gets no more scores"))
    assert "No assignment is linked" in world.teacher.get(f"/courses/{course}/lms").text


@sqlite_only
def test_a_course_copied_in_the_lms_can_be_copied_here_and_its_links_follow(lms, course):
    first, second = lms.world.assign("sum"), lms.world.assign("sum", title="Week 2")
    page = lms.launch("teacher", INSTRUCTOR, context="next", assignment=first)
    assert "A copy of <bdi>Linked" in page.text
    page = submit(page, original=course, copy_title="Next term", days=364)
    assert page.request.path == f"/assignments/{second + 1}"
    page = lms.launch("teacher", INSTRUCTOR, context="next", link="two", assignment=second)
    assert page.request.path == f"/assignments/{second + 2}"
    student = lms.launch("cy", context="next", assignment=first).browser
    assert student.get(f"/assignments/{first}").status_code == 404


@sqlite_only
def test_the_pages_are_for_administrators_and_the_courses_instructors(lms, course):
    world, assignment = lms.world, lms.world.assign("sum")
    for path in ("", "/1", "/1/remove", "/key"):
        assert world.teacher.post(f"/platforms{path}", lms.fields).status_code == 403
    assert world.teacher.get("/platforms").status_code == 403
    ends = ("sync", "matches", "1/unlink", "links/1", "links/1/forget")
    posts = [f"/assignments/{assignment}/lms", *(f"/courses/{course}/lms/{end}" for end in ends)]
    for page in (lms.launch("cy"), submit(lms.launch("di", [INSTRUCTOR, ASSISTANT]))):
        assert {submit(page, path).status_code for path in posts} == {403}
        assert page.browser.get(f"/courses/{course}/lms").status_code == 403
        assert page.browser.get(posts[0]).status_code == 403
    assert {world.ada.post(path).status_code for path in posts} == {404}
    assert world.teacher.post("/courses/1/lms/1/unlink").status_code == 404
    assert world.teacher.post("/courses/1/lms/sync").status_code == 409


def test_a_platform_is_registered_changed_and_removed_by_page(lms, course, admin):
    form = lms.fields | {"deployments": "1 2", "addresses": "https://lms.example.edu/home"}
    for change, words in [
        ({}, "registered with that client ID already"),
        ({"token_url": "http://lms.example.edu/token"}, "Access token URL must be an address"),
        ({"addresses": "https://a.example;script-src"}, "Other addresses must be an address"),
        ({"client_id": " "}, "Client ID must be filled in."),
    ]:
        reply = admin.post("/platforms", form | change)
        assert (reply.status_code, words in reply.text) == (422, True)
    assert "cannot change" in admin.post("/platforms/1", form | {"issuer": "other"}).text
    assert admin.post("/platforms/1", form).status_code == 303
    assert 'value="https://lms.example.edu"' in admin.get("/platforms/1").text
    lms.launch("cy")
    users = lms.count(User)
    admin.post("/platforms/1/remove")
    assert (lms.count(Platform), lms.count(Context), lms.count(User)) == (0, 0, users)
    admin.post("/platforms", form | {"deployments": ""})
    assert "One of your courses" in lms.launch("teacher", INSTRUCTOR).text
    other = lms.launch("teacher", INSTRUCTOR, **{f"{CLAIM}deployment_id": "2"})
    assert other.status_code == 403


@sqlite_only
def test_a_keys_id_is_its_standard_thumbprint(site):
    """Platforms remember the ID, so an upgrade must not change it."""
    (key,) = signing_keys.published(site)
    expected = JWK.from_pem(key.public.encode()).export_public(as_dict=True)
    assert signing_keys.key_set(site) == {"keys": [expected | {"alg": "RS256", "use": "sig"}]}


@sqlite_only
def test_a_rotated_key_stays_published_for_a_while(lms, admin, clock):
    def published():
        found = lms.world.app.test_client().get("/lti/jwks").json["keys"]
        assert all(key.keys() == {"kty", "n", "e", "kid", "alg", "use"} for key in found)
        return [key["kid"] for key in found]

    (old,) = published()
    admin.post("/platforms/key")
    new, kept = published()
    assert kept == old != new
    assert lms.count(SigningKey, SigningKey.private.is_not(None)) == 1
    clock((now() + timedelta(days=8)).isoformat())
    assert published() == [new]


@sqlite_only
def test_the_commands(lms):
    def grader(*words):
        environment = {"GRADER_DATA": str(lms.site.settings.data), "GRADER_DATABASE_URL": None}
        return CliRunner().invoke(main, ["lti", *words], env=environment)

    urls = [f"--{use}-url=https://lms.example.edu/{use}" for use in ("auth", "token", "jwks")]
    added = grader("add", "--issuer", "https://lms.example.edu", "--client-id", "7", *urls)
    assert "/lti/jwks" in added.output
    assert grader("change", "2", "--deployment", "a", "--deployment", "b").exit_code == 0
    assert grader("remove", "1").exit_code == 0
    (listed,) = json.loads(grader("list", "--json").output)
    assert (listed["name"], listed["deployments"]) == ("lms.example.edu", ["a", "b"])
    assert "/lti/register/" in grader("invite", "https://lms.example.edu").output
    for words in (["remove", "1"], ["invite", "lms"], ["add", "--issuer", "x"]):
        assert grader(*words).exit_code == 2
    assert grader("rotate-key", "--withdraw").exit_code == 0
    assert lms.count(SigningKey) == 1


def configuration(lms, **changes):
    found = {
        "issuer": f"{lms.address}/moodle",
        "authorization_endpoint": f"{lms.address}/auth",
        "token_endpoint": f"{lms.address}/token",
        "jwks_uri": f"{lms.address}/jwks",
        "registration_endpoint": f"{lms.address}/register",
        "https://purl.imsglobal.org/spec/lti-platform-configuration": {},
    }
    lms.script["/moodle/configuration"] = [(200, found | changes, {})]
    return {
        "openid_configuration": f"{lms.address}/moodle/configuration",
        "registration_token": "t",
    }


@sqlite_only
def test_an_invited_platform_registers_itself_once(lms, admin):
    page = admin.post("/platforms", {"address": "http://localhost:1"})
    link, browser = re.search(r"/lti/register/\w+", page.text)[0], lms.world.app.test_client()
    assert "not for a browser" in browser.get(link).text
    for changes, words in [
        ({"issuer": "https://canvas.instructure.com"}, "is not at that address"),
        ({"issuer": f"{lms.address}/mood"}, "is not at that address"),
        ({"token_endpoint": "http://lms.example.edu/"}, "token_endpoint"),
    ]:
        reply = browser.get(link, query_string=configuration(lms, **changes))
        assert (reply.status_code, words in html.unescape(reply.text)) == (422, True)
    assert lms.asked("/register") == []
    registered = {"client_id": "new", TOOL: {"deployment_id": "9"}}
    lms.script["/register"] = [(400, b"invalid_scope", {}), (201, registered, {})]
    assert "invalid_scope" in browser.get(link, query_string=configuration(lms)).text
    reply = browser.get(link, query_string=configuration(lms))
    assert "<h1 data-registered>" in reply.text
    assert "http://localhost:1" in reply.headers["Content-Security-Policy"]
    call = lms.asked("/register")[-1]
    assert call.headers["Authorization"] == "Bearer t"
    assert json.loads(call.body)["redirect_uris"] == ["http://localhost/lti/launch"]
    made = platforms.registered(lms.site, None)[-1]
    assert (made.client_id, made.deployments) == ("new", ["9"])
    assert browser.get(link, query_string=configuration(lms)).status_code == 404


@sqlite_only
@pytest.mark.parametrize(("product", "audience"), [("canvas", None), ("other", "sso.example")])
def test_canvas_is_asked_for_tokens_at_its_token_url(lms, product, audience):
    """Its SecurityController gives a host; its ClientCredentialsProvider expects the URL."""
    told = {TOOL.replace("tool", "platform"): {"product_family_code": product}}
    link = platforms.invite(lms.site, None, platforms.InvitationSpec(address=lms.address))
    lms.script["/register"] = [(200, {"client_id": "new"}, {})]
    asked = configuration(lms, authorization_server="sso.example", **told)
    assert lms.world.app.test_client().get(link, query_string=asked).status_code == 200
    assert platforms.registered(lms.site, None)[-1].audience == audience


@sqlite_only
def test_registration_calls_nobody_without_a_fitting_invitation(lms, clock):
    browser, asked = lms.world.app.test_client(), configuration(lms)
    link = platforms.invite(lms.site, None, platforms.InvitationSpec(address="https://lms.example"))
    assert browser.get("/lti/register/guess", query_string=asked).status_code == 404
    assert "not a public https address" in browser.get(link, query_string=asked).text
    clock((now() + timedelta(days=8)).isoformat())
    assert browser.get(link, query_string=asked).status_code == 404
    assert lms.calls == []
