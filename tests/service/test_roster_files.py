import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.course import exports, roster
from grader.course.roster import Person
from grader.errors import InvalidError

FOLDER = Path(__file__).with_name("rosters")
FILES = sorted(path for path in FOLDER.iterdir() if path.suffix != ".expected")
PLAIN = "First name,Last name,Email,Student ID\nZoë,de Sample,z@example.edu,007\n"
ZOE = [Person("Zoë", "de Sample", "z@example.edu", None, "007")]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_exports_of_learning_systems(path):
    read = [asdict(person) for person in roster.read(path.read_bytes())]
    expected = json.loads(path.with_suffix(".expected").read_text(encoding="utf-8"))
    assert [{k: v for k, v in person.items() if k != "line"} for person in read] == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_however_it_was_saved(encoding, separator, line_end):
    text = PLAIN.replace(",", separator).replace("\n", line_end)
    assert roster.read(text.encode(encoding)) == ZOE


@pytest.mark.parametrize(
    "text",
    [
        "sep=,\nClass list, autumn\n\n" + PLAIN + ",,,\n",
        PLAIN + PLAIN,
        PLAIN.replace("007", '="007"'),
        PLAIN.replace("007", "'007").replace("de S", "de\u00a0S").replace("ë", "e\u0308"),
        "Name,E-mail address,student_no\nZoë de Sample,Z@Example.edu,007",
        'Student,Email,ID\n"de Sample, Zoë", z@example.edu ,007',
        "Matrikelnummer;Name;Vorname;E-Mail-Adresse\n007;de Sample;Zoë;z@example.edu",
    ],
)
def test_however_it_was_laid_out(text):
    assert roster.read(text.encode()) == ZOE


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"Email\n", "no students"),
        (b"Colour,Size\nred,3", "needs a header row"),
        ("Name,Email\n李明,a@example.edu".encode("gbk"), "known encoding"),
        ("Name,Email\nИван,a@example.edu".encode("cp1251"), "known encoding"),
        ("Name,Email\nZoë,a@example.edu\n".encode() + b"\xe9,b@example.edu", "known encoding"),
        (b"PK\x03\x04....", "workbook"),
        (b"Email\n\na@example.edu\nnonsense", "Line 4: 'nonsense' is not an email"),
        (b"Name,Email\nA,a@example.edu\nB,a@example.edu", "Line 3: .* also on line 2"),
        (b"Name,Email\nA,", "Line 2: it has no email"),
        (b"Name,Email\nSample, Ada,a@example.edu", "Line 2: it has 3 cells"),
        (b'Email,Name\na@example.edu,"A\nb@example.edu,B', "Line 2: .*quotation mark"),
        (b'Email,Note\na@example.edu,"A\nb@example.edu,B', "Line 2: .*quotation mark"),
        (b"Email\n" + b"a@example.edu\n" * (roster.MAX_STUDENTS + 1), "at most 20,000"),
        (b"x" * (roster.MAX_BYTES + 1), "at most 10 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_list_is_refused_with_its_cause(data, cause):
    with pytest.raises(InvalidError, match=cause):
        roster.read(data)


names = st.from_regex(r"[A-Za-zÀ-öα-ω李][a-z'\",; -]{0,8}[a-z]", fullmatch=True).map(
    lambda name: " ".join(name.split())
)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(names, names), min_size=1, max_size=5))
def test_our_own_export_reads_back(pairs):
    people = [Person(*pair, f"s{n}@example.edu", None, f"{n:04}") for n, pair in enumerate(pairs)]
    rows = [[p.family, p.given, p.email, p.username, p.student_id] for p in people]
    assert roster.read(exports.spreadsheet([exports.IDENTITY, *rows]).encode()) == people


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.sampled_from([b"", b"Name,Email,Username\n"]), st.binary(max_size=80))
def test_any_bytes_give_students_or_a_refusal(header, rest):
    with suppress(InvalidError):
        assert all(p.email or p.username or p.student_id for p in roster.read(header + rest))
