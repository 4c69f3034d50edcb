"""A mock learning platform on loopback, as strict about timestamps as Canvas and Moodle are."""

import json
import re
import secrets
import threading
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from socketserver import ThreadingMixIn
from urllib.parse import parse_qsl, urlsplit

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from sqlalchemy import func, select

from grader.lms.lti import platforms, signing_keys
from grader.store import tables
from grader.store.tables.lti import SigningKey

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP = "https://purl.imsglobal.org/spec/lti-dl/claim/"
GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
MEMBERS = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/"
VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2/"
LEARNER, INSTRUCTOR = (f"{VOCABULARY}membership#{role}" for role in ("Learner", "Instructor"))
ASSISTANT = f"{VOCABULARY}membership/Instructor#TeachingAssistant"


@cache
def key(name):
    return rsa.generate_private_key(65537, 2048)


def pems(name):
    pem = serialization.Encoding.PEM
    private = serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    public = (
        key(name).public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)
    )
    return key(name).private_bytes(pem, *private).decode(), public.decode()


def member(subject, role=LEARNER, **told):
    return {"user_id": subject, "roles": [role], "name": subject.title(), **told}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.route, _, query = self.path.partition("?")
        self.query = dict(parse_qsl(query))
        status, document, headers = self.server.lms.serve(self)
        body = document if isinstance(document, bytes) else json.dumps(document).encode()
        self.send_response_only(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET


class _Server(ThreadingMixIn, HTTPServer):
    daemon_threads = True

    def handle_error(self, request, client_address):
        """A client that gives up on a reply is what some tests are about."""


@contextmanager
def listening():
    with _Server(("127.0.0.1", 0), _Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()


class Lms:
    """`script[route]` lists replies, or functions to call, that come before the usual reply."""

    def __init__(self, server, world, own="http://localhost"):
        server.lms, self.world, self.site, self.own = self, world, world.site, own
        self.address = f"http://127.0.0.1:{server.server_port}"
        self.client_id = secrets.token_hex(4)
        self.product, self.published, self.ahead = "moodle", ["first"], timedelta()
        self.members, self.page_size, self.columns = [member("teacher", INSTRUCTOR)], 100, []
        self.calls, self.script, self.tokens, self.scores, self.grades = [], {}, {}, [], {}
        self.checks_times, self.denied = False, set()
        private, public = pems("tool")
        with self.site.db.write() as session:
            session.add(SigningKey(private=private, public=public))

    def register(self, **changes):
        self.fields = {
            "name": "Sample LMS",
            "issuer": self.address,
            "client_id": self.client_id,
            "deployments": ["1"],
            "auth_url": f"{self.address}/auth",
            "token_url": f"{self.address}/token",
            "jwks_url": f"{self.address}/jwks?for={self.client_id}",
        } | changes
        self.platform = platforms.save(self.site, None, platforms.PlatformSpec(**self.fields))
        return self

    def asked(self, route):
        return [call for call in self.calls if call.route == route]

    def serve(self, call):
        self.calls.append(call)
        if steps := self.script.get(call.route):
            step = steps.pop(0)
            if reply := step() if callable(step) else step:
                return reply
        if not call.headers.get("User-Agent", "").startswith("structural-grader/"):
            return 403, "No User-Agent", {}
        if call.route == "/jwks":
            public = jwt.algorithms.RSAAlgorithm.to_jwk
            found = [public(key(n).public_key(), as_dict=True) | {"kid": n} for n in self.published]
            return 200, {"keys": found}, {}
        if call.route == "/token":
            return self._token(dict(parse_qsl(call.body)))
        scopes = self.tokens.get(call.headers.get("Authorization", "").removeprefix("Bearer "), "")
        if call.route == "/members" and "contextmembership" in scopes:
            return self._members(int(call.query.get("from", 0)))
        if call.route == "/items" and "lineitem" in scopes:
            return 200, self.columns, {}
        if call.route.endswith("/scores") and f"{SCOPE}score" in scopes:
            return self._score(call, json.loads(call.body))
        return 401, "Bad token", {}

    def verify(self, token, audience):
        """What the tool has signed, going by the keys that it publishes."""
        published = jwt.PyJWKSet.from_dict(signing_keys.key_set(self.site))
        found = published[jwt.get_unverified_header(token)["kid"]]
        return jwt.decode(token, found, ["RS256"], audience=audience)

    def _token(self, form):
        claims = self.verify(form["client_assertion"], f"{self.address}/token")
        theirs = time.time() + self.ahead.total_seconds()
        if self.checks_times and not theirs - 300 <= claims["iat"] <= theirs < claims["exp"]:
            return 400, {"error": "invalid_client"}, {}
        if form["scope"] in self.denied:
            return 400, {"error": "invalid_scope"}, {}
        token = f"{claims['sub']} {claims[f'{CLAIM}deployment_id']} {secrets.token_hex(4)}"
        self.tokens[token] = form["scope"]
        return 200, {"access_token": token, "token_type": "Bearer", "expires_in": 3600}, {}

    def _members(self, start):
        end, links = start + self.page_size, f'<{self.address}/members>; rel="first"'
        if end < len(self.members):
            links += f", <{self.address}/members?from={end}&tag=a,b>; rel=next"
        return 200, {"members": self.members[start:end]}, {"Link": links}

    def _score(self, call, score):
        media = call.headers["Content-Type"] == "application/vnd.ims.lis.v1.score+json"
        precise = re.fullmatch(r"[\d-]{10}T[\d:]{8}\.\d{3}\+00:00", score["timestamp"])
        if not (media and precise and call.query == {"type_id": "7"}):
            return 400, "Incorrect score", {}
        cell, stamp = (call.route, score["userId"]), datetime.fromisoformat(score["timestamp"])
        last = self.grades.get(cell, (datetime.min.replace(tzinfo=UTC),))[0]
        date = {"Date": format_datetime(tables.now() + self.ahead, usegmt=True)}
        if self.product == "canvas" and last > stamp:
            return 400, {"errors": {"message": "Provided timestamp before last updated"}}, date
        if self.product == "moodle" and last >= stamp.replace(microsecond=0):
            return 409, b"", date
        last = stamp.replace(microsecond=0) if self.product == "moodle" else stamp
        self.grades[cell] = last, score.get("scoreGiven")
        self.scores.append(score)
        return 200, b"", {}

    def gradebook(self, link="link"):
        route = f"/items/{link}/scores"
        return {who: points for (at, who), (_, points) in self.grades.items() if at == route}

    def claims(self, subject, role=LEARNER, context="course", link="link", assignment=None, **told):
        grades = {"scope": [f"{SCOPE}score", f"{SCOPE}lineitem.readonly"]}
        grades["lineitems"] = f"{self.address}/items"
        if assignment:
            grades["lineitem"] = f"{self.address}/items/{link}?type_id=7"
        return {
            "iss": self.address,
            "aud": self.client_id,
            "sub": subject,
            "iat": int(time.time()),
            "exp": int(time.time()) + 60,
            "name": subject.title(),
            f"{CLAIM}message_type": "LtiResourceLinkRequest",
            f"{CLAIM}version": "1.3.0",
            f"{CLAIM}deployment_id": "1",
            f"{CLAIM}target_link_uri": f"{self.own}/lti/launch",
            f"{CLAIM}roles": role if isinstance(role, list) else [role],
            f"{CLAIM}context": {"id": context, "title": "Structures in the LMS"},
            f"{CLAIM}resource_link": {"id": link if assignment else "menu", "title": "Homework"},
            f"{CLAIM}custom": {"assignment": str(assignment)} if assignment else {},
            f"{CLAIM}tool_platform": {"product_family_code": self.product},
            GRADES: grades,
            MEMBERS: {"context_memberships_url": f"{self.address}/members"},
        } | told

    def login(self, browser, headers=None, **changes):
        form = {"iss": self.address, "login_hint": "hint", "client_id": self.client_id}
        form |= {"target_link_uri": f"{self.own}/lti/launch"} | changes
        return browser.post("/lti/login", data=form, headers=headers)

    def answer(self, browser, claims, sign=None):
        """Log in, and return the form that the platform would have the browser post."""
        asked = dict(parse_qsl(urlsplit(self.login(browser).location).query))
        claims = {k: v for k, v in ({"nonce": asked["nonce"]} | claims).items() if v is not None}
        name = self.published[-1]
        token = sign(claims) if sign else jwt.encode(claims, key(name), "RS256", {"kid": name})
        return {"state": asked["state"], "id_token": token}

    def launch(self, *who, browser=None, **told):
        """The page at which a launch arrives, with its `browser`."""
        browser = browser or self.world.app.test_client()
        form = self.answer(browser, self.claims(*who, **told))
        page = browser.post("/lti/launch", data=form, follow_redirects=True)
        page.browser = browser
        return page

    def link_course(self, course=None, **told):
        """The world's instructor proves their account, and links a course of theirs."""
        page = self.launch("teacher", INSTRUCTOR, **told)
        if "Welcome" in page.text:
            page = submit(page, **give_password(self.site, self.world.teacher.user.id))
        return submit(page, course=course or self.world.course)

    def work(self, clock, seconds=5):
        """Move the clock on, and run the jobs that are then due."""
        clock((tables.now() + timedelta(seconds=seconds)).isoformat())
        self.world.work()

    def count(self, table, *conditions):
        with self.site.db.read() as session:
            return session.scalar(select(func.count()).select_from(table).where(*conditions))


def submit(page, path=None, **form):
    """Post a page's form, and return the page that follows."""
    token = re.search(r'name="csrf_token" value="([^"]+)"', page.text)[1]
    path, form = path or page.request.path, {"csrf_token": token} | form
    following = page.browser.post(path, data=form, follow_redirects=True)
    following.browser = page.browser
    return following


@cache
def _cheap_hash():
    from argon2 import PasswordHasher

    return PasswordHasher(time_cost=1, memory_cost=8, parallelism=1).hash("a long enough phrase")


def give_password(site, user_id):
    """Returns the form that signs the account in."""
    with site.db.write() as session:
        user = session.get_one(tables.User, user_id)
        user.password_hash = _cheap_hash()
        return {"login": user.login, "password": "a long enough phrase"}
