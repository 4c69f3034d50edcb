import re
import socket
import ssl
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from email import message_from_bytes, policy
from ipaddress import ip_address

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from sqlalchemy import select

from grader.accounts import smtp
from grader.settings import Settings
from grader.store.tables import Base, now
from tests.support.people import (
    BOTH,
    browser_at,
    claim,
    join_code,
    link_for,
    listed,
    other_course,
    people_path,
    register,
    sign_in,
)
from tests.support.servers import free_port
from tests.support.world import post_form, sqlite_only

ADDRESS = "http://grader.example.edu"
SENDER = "Structural Grader <grader@example.edu>"


class Mailbox:
    """Takes every message, or answers with `refusal` and quotes the link as a spam filter may."""

    def __init__(self):
        self.messages, self.refusal = [], None

    async def handle_DATA(self, _server, _session, envelope):
        message = message_from_bytes(envelope.content, policy=policy.default)
        found = re.search(rf"(?<={ADDRESS})/\S+", message.get_content())
        message.recipients, message.link = envelope.rcpt_tos, found and found[0]
        self.messages.append(message)
        return f"{self.refusal} Not wanted: {message.link}" if self.refusal else "250 OK"


@contextmanager
def mail_server(**options):
    box = Mailbox()
    server = Controller(box, "127.0.0.1", free_port(), server_hostname="localhost", **options)
    server.start()
    box.place = f"127.0.0.1:{server.port}"
    try:
        yield box
    finally:
        server.stop()


@pytest.fixture
def box(world):
    with mail_server() as box:
        mail = {"smtp_url": f"smtp+plain://{box.place}", "mail_from": SENDER, "url": ADDRESS}
        world.site.settings = world.site.settings.model_copy(update=mail)
        yield box


def mail_links(world, **body):
    reply = world.teacher.api(
        "POST", f"{people_path(world)}/mail", {"Host": "forged.example"}, json=body
    )
    assert reply.status_code == 202, reply.text
    return reply.json["queued"]


def reset(world, login):
    reply = post_form(browser_at(world), "/reset-password", {"login": login}, follow_redirects=True)
    world.work()
    return reply.status_code, re.sub(r'value="[^"]*"', "", reply.text)


def everything_stored(world):
    with world.site.db.read() as session:
        return str([session.execute(select(t)).all() for t in Base.metadata.tables.values()])


@sqlite_only
def test_a_student_is_told_by_mail_when_someone_else_has_their_link(world, box):
    link = link_for(world, world.ada.user.id).removeprefix(ADDRESS)
    world.teacher.get(link)
    world.teacher.post(link, BOTH)
    world.work()
    (warning,) = box.messages
    assert (warning.recipients, warning.link) == ([world.ada.login], "/reset-password")
    assert warning.get_content().count("by someone signed in as teacher@example.edu") == 2
    assert mail_links(world, user_id=world.ada.user.id) == 1
    world.work()
    assert post_form(browser_at(world), box.messages[1].link, BOTH).status_code == 303
    world.work()
    assert len(box.messages) == 2


def test_links_are_mailed_once_and_never_stored(world, box):
    title = "Statik für =?utf-8?q?a=0ABcc:_x?= {link}\u2028 alle"
    world.teacher.post(f"/courses/{world.course}/settings", {"title": title, "timezone": "UTC"})
    world.enrol("username\nno-email")
    assert (mail_links(world), mail_links(world)) == (2, 0)
    world.work()
    ada, bo = box.messages
    assert (ada.recipients, bo.recipients) == ([world.ada.login], [world.bo.login])
    assert (ada["From"], ada["Bcc"], title in ada.get_content()) == (SENDER, None, True)
    assert ada["Subject"].startswith("Set your password for Statik für")
    assert ada.link.rpartition("/")[2] not in everything_stored(world)
    assert listed(world, "search=ada")[0]["mail"]["status"] == "sent"
    statuses = [post_form(browser_at(world), ada.link, BOTH).status_code for _ in range(2)]
    assert statuses == [303, 404]


@sqlite_only
def test_the_page_offers_no_mail_to_those_without_an_email(world, box):
    world.enrol("username\nno-email")
    page = world.teacher.get(people_path(world)).text
    assert ("Mail the links" in page, "No mail can reach 1 of them" in page) == (True, True)
    for person in (world.ada, world.bo):
        claim(world, person.login)
    assert "Mail the links" not in world.teacher.get(people_path(world)).text


@sqlite_only
def test_a_mended_email_can_be_mailed_at_once(world, box):
    for address in ("typo@example.edu", "cy@example.edu"):
        world.enrol(f"Name,Email,ID\nCy Sample,{address},7")
        (cy,) = listed(world, "search=cy")
        assert (cy["mail"], mail_links(world, user_id=cy["id"])) == (None, 1)
        world.work()
    assert [browser_at(world).get(each.link).status_code for each in box.messages] == [404, 200]


def test_a_failure_is_tried_again_and_shown_without_its_link(world, box, clock):
    def fate():
        world.work()
        return listed(world, "search=ada")[0]["mail"]

    box.refusal = 451
    mail_links(world, user_id=world.ada.user.id)
    assert fate()["error"] == "The mail server answered 451: Not wanted: /set-password/…"
    assert browser_at(world).get(box.messages[0].link).status_code == 404
    for hour in range(1, 11):
        assert fate()["status"] == "waiting"
        clock((now() + timedelta(hours=hour)).isoformat())
    assert (fate()["status"], len(box.messages)) == ("failed", 11)
    box.refusal = 554
    mail_links(world, user_id=world.ada.user.id)
    assert (fate()["status"], len(box.messages)) == ("failed", 12)
    assert "answered 554" in world.teacher.get(f"{people_path(world)}?show=unmailed").text
    box.refusal = None
    mail_links(world, user_id=world.ada.user.id)
    assert (fate()["status"], fate()["error"]) == ("sent", None)


def test_a_reset_tells_nobody_who_has_an_account_and_is_limited(world, box, clock):
    clock(now().isoformat())  # Each page carries the time.
    for expected in (200, 200, 200, 429):
        known, unknown = reset(world, "ADA@example.edu"), reset(world, "no\0body@example.edu")
        assert (known, known[0]) == (unknown, expected)
    assert [message.recipients for message in box.messages] == [[world.ada.login]] * 3
    assert post_form(browser_at(world), box.messages[0].link, BOTH).status_code == 303
    assert sign_in(browser_at(world), world.ada.login).status_code == 303
    reset(world, world.bo.login)
    assert browser_at(world).get(box.messages[-1].link).status_code == 200
    clock((now() + timedelta(hours=2)).isoformat())
    assert browser_at(world).get(box.messages[-1].link).status_code == 404


@sqlite_only
def test_without_mail_the_page_says_whom_to_ask(world):
    page = browser_at(world).get("/reset-password").text
    assert ("Ask your instructor" in page, "<form" in page) == (True, False)
    assert world.teacher.api("POST", f"{people_path(world)}/mail", json={}).status_code == 409


@sqlite_only
def test_confirming_an_email_takes_both_the_mailbox_and_the_account(world, box):
    cy = browser_at(world)
    register(cy, join_code(world), "cy@example.edu")
    reset(world, "cy@example.edu")
    (mail,) = box.messages
    assert post_form(browser_at(world), mail.link).location.startswith("/sign-in")
    assert world.ada.post(mail.link).status_code == 404
    assert cy.get(mail.link.replace("confirm-email", "set-password")).status_code == 404
    assert [post_form(cy, mail.link).status_code for _ in range(2)] == [303, 404]
    _, course = other_course(world, "email\ncy@example.edu")
    assert cy.get(f"/courses/{course}").status_code == 200


@sqlite_only
def test_confirming_takes_no_address_from_an_account_made_meanwhile(world, box):
    cy = browser_at(world)
    register(cy, join_code(world), "cy@example.edu")
    world.work()
    _, course = other_course(world, "email\ncy@example.edu")
    assert post_form(cy, box.messages[0].link).status_code == 409
    assert cy.get(f"/courses/{course}").status_code == 404


@sqlite_only
def test_an_email_that_an_instructor_adds_later_is_no_way_into_a_shared_account(world, box):
    world.enrol("username\ncy1")
    cy = claim(world, "cy1")
    world.enrol("username,email\ncy1,mailbox@example.edu")
    reset(world, "cy1")
    other_course(world, "username\ncy1")
    reset(world, "cy1")
    (earlier,) = box.messages
    assert browser_at(world).get(earlier.link).status_code == 404
    post_form(cy, "/account/confirm-email")
    world.work()
    post_form(cy, box.messages[-1].link)
    reset(world, "cy1")
    assert post_form(browser_at(world), box.messages[-1].link, BOTH).status_code == 303


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=Sample")
    day, today = timedelta(days=1), datetime.now(UTC)
    draft = x509.CertificateBuilder(name, name, key.public_key(), 1, today - day, today + day)
    own = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    signed, pem = (
        draft.add_extension(own, False).sign(key, hashes.SHA256()),
        serialization.Encoding.PEM,
    )
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path = tmp_path_factory.mktemp("mail") / "server.pem"
    path.write_bytes(signed.public_bytes(pem) + private)
    return path


def send(url, to="ada@example.edu", sender=SENDER):
    smtp.send(Settings(smtp_url=url, mail_from=sender, url=ADDRESS), to, "Sample", "Text")


@pytest.mark.filterwarnings("ignore:Session.login_data")
@pytest.mark.parametrize(("scheme", "option"), [("smtp", "tls_context"), ("smtps", "ssl_context")])
def test_the_server_must_prove_its_name_before_it_hears_the_password(
    certificate, monkeypatch, scheme, option
):
    def authenticate(_server, _session, _envelope, _mechanism, given):
        heard.append(tuple(given))
        return AuthResult(success=True)

    heard, context = [], ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate)
    options = {option: context, "authenticator": authenticate, "auth_require_tls": False}
    with mail_server(**options) as box:
        url = f"{scheme}://me%40example.edu:p%2Fw@{box.place}"
        with pytest.raises(smtp.MailError, match="CERTIFICATE_VERIFY_FAILED"):
            send(url)
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        with pytest.raises(smtp.MailError, match="mismatch"):
            send(url.replace("127.0.0.1", "localhost"))
        send(url)
    assert (heard, len(box.messages)) == ([(b"me@example.edu", b"p/w")], 1)


def test_what_cannot_be_sent_safely_is_not_sent():
    with mail_server() as box:
        plain = f"smtp+plain://{box.place}"
        for arguments, cause in [
            ((f"smtp://{box.place}",), "STARTTLS"),
            ((f"smtp+plain://me:hush@{box.place}",), "unencrypted"),
            ((f"smtp://me:hush/x@{box.place}",), "not the URL"),
            ((f"smtps+plain://{box.place}",), "not the URL"),
            ((plain, "ada@example.edu", None), "GRADER_MAIL_FROM"),
            *(
                ((plain, to), "cannot be addressed")
                for to in ("a(b)@x.edu", "a:b@x.edu", "a@[x", "=?utf-8?q?b?=@x.edu")
            ),
        ]:
            with pytest.raises(smtp.MailError, match=cause) as refusal:
                send(*arguments)
            assert refusal.value.permanent and "hush" not in str(refusal.value)
        send(plain, "o'neil+1@example.edu")
        send(plain, "zoë@example.edu")
    assert [m.recipients for m in box.messages] == [["o'neil+1@example.edu"], ["zoë@example.edu"]]


def test_a_silent_server_is_given_up_on(monkeypatch):
    monkeypatch.setattr(smtp, "SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(smtp.MailError) as fault:
        send(f"smtp+plain://127.0.0.1:{silent.getsockname()[1]}")
    assert ("timed out" in str(fault.value), fault.value.permanent) == (True, False)
