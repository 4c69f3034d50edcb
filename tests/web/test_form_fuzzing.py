"""Odd text in each field of each page's forms, and in its address, gets a refusal and no fault."""

import os
import random
import re

from tests.support.furnished import furnish
from tests.web.test_routes import FORM, Visitor, routes

ODD = [
    "",
    "\0",
    "-1",
    "0",
    "9" * 30,
    "1e999",
    "nan",
    "²",
    "<b>'\"",
    "a" * 5000,
    "\U0001f600",
    "\r\n",
]
ODD += ["9999-12-31T23:59", "2030-02-30T10:00", "%", "1.5", "2147483648", "file:1", "a:b:c"]
ROUNDS = int(os.environ.get("FUZZ_EXAMPLES") or 3)
# These would take away what the other pages need.
SPARED = re.compile(r"sign.out|delete|drop|remove|unlink|forget|withdraw")


def fields(html):
    tags = re.findall(r"<(?:input|select|textarea|button)\b[^>]*>", html)
    named = ((re.search(r' name="([^"]+)"', t), re.search(r' value="([^"]*)"', t)) for t in tags)
    return {name[1]: value[1] if value else "1" for name, value in named if name}


def test_no_form_or_query_gets_a_server_error(world):
    chance, faults = random.Random(1), []
    pages = [each for each in routes(world.app, furnish(world)) if "/api/" not in each[2]]
    teacher, admin = Visitor(world.app, world.teacher), Visitor(world.app, world.admin)
    by_page, everything = {}, {}
    for method, endpoint, path in pages:
        if method == "GET":
            with (admin if re.match("admin|platforms", endpoint) else teacher).send(
                method, endpoint, path
            ) as reply:
                by_page[endpoint] = fields(reply.text)
            everything |= by_page[endpoint]
    everything |= dict.fromkeys(
        ("page", "after", "limit", "section", "figure", "next", "seed"), "1"
    )
    for method, endpoint, path in pages:
        who = admin if re.match("admin|platforms", endpoint) else teacher
        usual = FORM | ((method == "POST" and by_page.get(endpoint)) or everything)
        for _ in range(0 if SPARED.search(endpoint) else ROUNDS):
            odd = {name: chance.choice(ODD) for name in usual if chance.random() < 0.15}
            sent = (
                {"data": usual | odd | {"csrf_token": who.csrf}}
                if method == "POST"
                else {"query_string": odd}
            )
            with who.client.open(
                path.partition("?")[0], method=method, headers=who.cookie, **sent
            ) as reply:
                if reply.status_code >= 500:
                    faults.append(f"{method} {path}")
    assert not faults, sorted(set(faults))
