"""What a student's own pages tell them."""

import html
import re
from pathlib import Path

import grader.web
from tests.answers.helpers import mark, number
from tests.support.world import sqlite_only


@sqlite_only
def test_the_course_lists_what_is_due_soonest_first(world, clock):
    times = {
        "oldest": {"due": "2030-01-01T00:00Z"},
        "undated": {},
        "later": {"due": "2030-03-01T00:00Z"},
        "unopened": {"opens": "2030-02-02T00:00Z", "due": "2030-02-03T00:00Z"},
        "sooner": {"due": "2030-02-09T00:00Z"},
        "missed": {"due": "2030-01-20T00:00Z"},
        "late": {"due": "2030-01-30T00:00Z", "closes": "2030-04-01T00:00Z"},
    }
    names = {str(world.problem(**terms)["assignment"]): name for name, terms in times.items()}
    clock("2030-02-01T00:00Z")
    page = world.ada.get(f"/courses/{world.course}").text
    found = re.findall(r'<h2>(.*?)</h2>|href="/assignments/(\d+)"', page)
    assert [heading or names[link] for heading, link in found] == [
        *["Open", "late", "sooner", "later", "undated"],
        *["To come", "unopened"],
        *["Past", "missed", "oldest"],
    ]
    assert (page.count("Not started"), page.count("Not attempted")) == (4, 2)


@sqlite_only
def test_a_closed_problem_offers_no_attempts(world, clock):
    path = f"/instances/{world.problem(due='2030-01-01T00:00Z')['id']}"
    for time, is_open in [("2029-12-31T00:00Z", True), ("2030-01-02T00:00Z", False)]:
        clock(time)
        page = world.ada.get(path).text
        assert ["attempts left" in page, "How to answer" in page] == [is_open, is_open]


def test_the_help_s_examples_are_read():
    folder = Path(grader.web.__file__).parent / "templates"
    texts = [
        (folder / name).read_text("utf-8") for name in ("parts/help.html", "kinds/number.html")
    ]
    examples = re.findall(
        "<kbd>(.*?)</kbd>", html.unescape("".join(texts)).replace("{{ over }}", "EI")
    )
    signs = ("tension", "sagging", "up", "right", "clockwise")
    parts = [
        *[number(1)] * 4,
        number(1, "kN"),
        number(1, "ft"),
        *[number(1)] * 4,
        *[number(1, "m", over="EI", over_unit="kN*m^3")] * 2,
        *[number(1, sign=sign) for sign in signs for _ in range(2)],
    ]
    assert [mark(part, text).reading for part, text in zip(parts, examples, strict=True)] == [
        *["-42.5", "2400", "0.375", "14.1421356237", "1.5 kN", "12.5 ft"],
        *["17.3205080757", "17.3205080757", "0.0871557427477", "0.479425538604"],
        *["120 /EI"] * 2,
        *["12", "-12"] * 5,
    ]
