"""Odd text in any field of a form, or in a page's address, is refused in plain words."""

import html
import os
import random
import re

import pytest

from grader.web import option_form
from tests.support.furnished import furnish
from tests.support.world import sqlite_only
from tests.web.test_routes import FORM, Visitor, routes

pytestmark = pytest.mark.slow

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


def fields(page):
    tags = re.findall(r"<(?:input|select|textarea|button)\b[^>]*>", page)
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


BAD = ["", "-1", "1.5", "x y", "nan", "9" * 30, "a" * 600, "2030-02-30T10:00"]
# Answers have their own messages, and one mistake's credit is like another's.
SKIPPED = re.compile(r"answer\.|credit\.(?!sign)")
JARGON = re.compile(
    r"[a-z]_[a-z]|Input should|should (be|have|match)|Field required|Extra inputs|Value error"
    r"|valid (integer|number|string|datetime)|unable to parse|JSON compliant"
    r"|(^|\. )[a-z][a-z0-9 ]*: "
)


def error_of(reply):
    """The error that a page shows, or nothing."""
    found = re.findall(
        r'class="notice bad" role="alert">([^<]*)|cannot be done</h1>\s*<p>([^<]*)', reply.text
    )
    return html.unescape(" ".join(map("".join, found)))


def filled_forms(page):
    """Each form of a page: its method, its address, and valid values for its visible fields."""
    for attributes, body in re.findall(r"<form\b([^>]*)>(.*?)</form>", page, re.DOTALL):
        action = re.search(r' action="([^"]+)"', attributes)
        values, visible = {}, []
        for tag, options in re.findall(
            r"(<input\b[^>]*>)|(<select\b.*?</select>)", body, re.DOTALL
        ):
            if not (name := re.search(r' name="([^"]+)"', tag or options)):
                continue
            given = re.search(r'value="([^"]*)" selected', options) or re.search(
                r' value="([^"]*)"', tag or options
            )
            value = html.unescape(given[1]) if given else "on"
            if "checkbox" not in tag or "checked" in tag:
                values.setdefault(name[1], []).append(value or ("1" if "required" in tag else ""))
            if "hidden" not in tag and "password" not in tag:
                visible.append(name[1])
        method = "POST" if 'method="post"' in attributes else "GET"
        yield method, action and html.unescape(action[1]), values, list(dict.fromkeys(visible))


@sqlite_only
def test_no_form_shows_a_field_name_or_a_validators_words(world):
    ids = furnish(world)
    problems = [{"type": "sum", "pool": "A"}, {"type": "sum", "pool": "A"}]
    draft = {"title": "Draft", "problems": problems}
    draft_id = world.teacher.made(f"/courses/{world.course}/assignments", json=draft)["id"]
    limits = {"due": "2100-01-01T10:00", "minutes": 30}
    world.teacher.api("PATCH", f"/assignments/{ids['assignment_id']}", json=limits)
    paths = [path for method, _, path in routes(world.app, ids) if method == "GET"]
    paths += [f"/assignments/{draft_id}{end}" for end in ("", "/settings", "/problems/new/sum")]
    fields_to_try = {}  # All are read first, because some posts are saved and change the pages.
    for path in (each for each in paths if not re.match("/(api|static|lti)/", each)):
        browser = (world.admin if path.startswith("/platforms") else world.teacher).browser
        for method, action, values, names in filled_forms(browser.get(path).text):
            for name in names:
                if "password" not in values and not SKIPPED.match(name):
                    form = browser, method, action or path.partition("?")[0], values
                    fields_to_try.setdefault((name, *names), form)
    errors = set()
    for (name, *_), (browser, method, address, values) in fields_to_try.items():
        for bad in BAD:
            sent = {"data" if method == "POST" else "query_string": values | {name: bad}}
            errors.add(error_of(browser.open(address, method=method, **sent)))
    assert not sorted(filter(JARGON.search, errors))
    assert {
        "Problem 1: Points must be more than 0.",
        "Attempts for each part must be a whole number.",
        "Late penalty must be from 0 to 100 %.",
        "Extra minutes must be at least 0.",
    } <= errors


@sqlite_only
def test_no_option_of_a_bundled_type_shows_a_field_name_or_a_validators_words(world):
    errors = set()
    for info in world.site.types.catalogue()[0]:
        path = f"/types/{info.name}"
        options = option_form.fields(info.options)
        usual = option_form.values(options, {}).to_dict(flat=False) | {"seed": "1"}
        for option in options:
            for bad in {"check": [], "number": ["x", "-1", "9999"]}.get(option.control, ["x", []]):
                reply = world.teacher.browser.get(path, query_string=usual | {option.field: bad})
                errors.add(error_of(reply))
    assert not sorted(filter(JARGON.search, errors))
    assert "Fewest loads must be a whole number." in errors


@sqlite_only
@pytest.mark.parametrize(
    ("problem", "path"),
    [
        ({"points": 0}, "problems 1 points: "),
        ({"options": {"fewest_loads": "x"}}, "fewest_loads: "),
    ],
)
def test_the_api_names_a_wrong_field_by_its_path(world, problem, path):
    body = {"title": "T", "problems": [{"type": "beam-forces", **problem}]}
    reply = world.teacher.api("POST", f"/courses/{world.course}/assignments", json=body)
    assert reply.status_code == 422
    assert path in reply.json["detail"]
