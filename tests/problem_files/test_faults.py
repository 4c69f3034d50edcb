"""A fault is named, at its line, in an instructor's words."""

import copy
import json
import re
import tomllib

import pytest

from grader_structures.problem_file import load
from grader_structures.problem_file.line_numbers import ProblemFileError
from tests.problem_files.helpers import BEAM, build, changed, refusal, span

FAULTS = [
    ('"kN-m"', '"kN-m', 3, "not valid TOML"),
    ("title", "titel", 1, "did you mean 'title'"),
    ("{L}", "{l}", 2, "{l} is not a drawn value; did you mean 'L'"),
    ('"It spans {L} m."', "'''\nOne.\nTwo $x = {b}$.\n'''", 4, "{b} is not a drawn value"),
    ("It spans {L} m.", "$\\frac{a}{b}$", 2, "use single quotes"),
    ("It spans {L} m.", "$\\sigma$", 2, "use single quotes"),
    ("a < L - 1", "a < l - 1", 4, "unknown name 'l'; did you mean 'L'"),
    ("a < L - 1", "a > L + 5", 4, "'a > L + 5' was never met in"),
    ('"a < L - 1"', '"a < 3",\n"a > 3"', 4, "never met together with the other"),
    ("a < L - 1", "a - L", 4, "where a condition"),
    ('["L", 0]', '["L +", 0]', 5, "nodes.B[0]: 'L +' is unfinished"),
    ('["A", "B"]', '[\n"A",\n"C"]', 8, "unknown node 'C'"),
    ('B = "roller"', 'B = "roler"', 7, "expected one of fixed, pin, roller"),
    ('A = "pin"', 'A = "roller"', 7, "unstable"),
    ('"-w"', '"9**9**9"', 9, "larger than the limit"),
    ('"-w"', '"w / (L - L)"', 9, "divides by zero"),
    ('["L", 0]', "[L, 0]", 5, "expressions go in quotes"),
    ("w = [", 'require = ["a > 1"]\nw = [', 16, "above the first [table]"),
    ("R = {", 'statement = "Find R."\nR = {', 19, "above the first [table]"),
    ("fy = -17", "Fy = -17", 10, "did you mean 'fy'"),
    ('at = "a"', 'at = "a + L"', 10, "(with L = "),
    ("step = 0.5", "step = 1e-9", 14, "more steps than the limit of 1,000,000"),
    ("step = 0.5", "step = 0", 14, "must be positive"),
    ("step = 0.5", "stepp = 0.5", 14, "did you mean 'step'"),
    ("to = 12", "to = 2", 14, "'from' (6) is above 'to' (2)"),
    ("to = 8", 'to = "a"', 15, "cannot depend on itself"),
    ("[7, 9, 11, 13]", "[]", 16, "one or more choices"),
    ("[7, 9, 11, 13]", "[7, nan]", 16, "finite"),
    ("w = [", '"w 2" = [', 16, "a name is a letter"),
    ("w = [", "or = [", 16, "has a meaning already"),
    ('dof = "y"', 'dof = "y", lable = "R"', 19, "did you mean 'label'"),
    ('dof = "y"', 'dof = "y", points = 0', 19, "must be above 0"),
    ('dof = "y"', 'dof = "y", tolerance = 2', 19, "0.01 means 1 %"),
    ('"L / 2"', '"anywere"', 20, "did you mean 'anywhere'"),
    ('moment = "AB"', 'moment = "BA"', 20, "unknown member 'BA'"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("old", "new", "line", "words"), FAULTS, ids=[f[1] for f in FAULTS])
def test_a_fault_is_found_at_its_line(old, new, line, words):
    error = refusal(changed(old, new))
    assert words in str(error)
    assert error.line == line


def test_lines_in_tables_arrays_of_tables_and_quoted_keys():
    text = """# a = ["
units = "kN-m"
statement = \"\"\"
[[loads]] # \\" = {
\"\"\"
[nodes]
A = [0, 0]
"B.1" = [6.5, 0]
[members.'A: B']
ends = ["A", "B.1"]
[supports]
A = "fixed"
[[loads]]
node = "B.1"
fy = -1
[[loads]]
member = "A: B"
wy = -2
[find.R]
reaction = "A"
dof = "y"
"""
    assert build(text).parts[0].key == pytest.approx(14)
    for old, new, line in [
        ("6.5", '"x"', 8),
        ('"B.1"]', '"B"]', 10),
        ('A = "fixed"', 'A = "fixed"\nZ = "pin"', 13),
        ("wy = -2", "wy = -2\nform = 1", 19),
        ("wy = -2", "wy = true", 18),
        ('dof = "y"', "", 19),
    ]:
        assert refusal(changed(old, new, text)).line == line
        assert refusal(changed(old, new, text).replace("\n", "\r\n")).line == line


def test_lines_in_json():
    text = json.dumps(tomllib.loads(BEAM), indent=1)
    for old, new in [('"-w"', '"-q"'), ('"dof"', '"dif"'), ('"kN-m"', "kN"), ('"fy"', '"at"')]:
        assert refusal(changed(old, new, text)).line == text[: text.index(old)].count("\n") + 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ("#" * 100_001, "limit of 100,000 characters"),
        ("a = " + "[" * 30 + "]" * 30, "nested"),
        ("a = " + "[" * 9000 + "]" * 9000, "nested"),
        ('{"a":' * 9000 + "1" + "}" * 9000, "nested"),
        ("a = " + "9" * 5000, "thousands of digits"),
        (span(find={}), "at least one thing to find"),
        (span(nodes={f"N{n}": [n, 0] for n in range(201)}), "nodes: too many entries"),
        (span(moving={"t": {"wheels": [1] * 101}}), "wheels: too many entries"),
        (span(statement="x" * 10_001), "limit of 10,000 characters"),
        (span(title="\ud800"), "unprintable"),
        (span(random={f"v{n}": [1] for n in range(51)}), "random: too many entries"),
        (span(require=["1 > 2"]), "'1 > 2' was never met"),
    ],
    ids=range(13),
)
def test_limits(text, words):
    assert words in str(refusal(text))


def _places(tree, path=()):
    for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
        yield (*path, key)
        if isinstance(value, dict | list):
            yield from _places(value, (*path, key))


@pytest.mark.slow
@pytest.mark.parametrize("junk", [None, True, "?", -1e31, [[]], {"x": {}}], ids=str)
def test_junk_anywhere_is_refused_plainly(junk):
    file = tomllib.loads(BEAM)
    file["find"]["R"] |= {"label": "R", "points": 2, "tolerance": {"kind": "figures", "value": 3}}
    for *path, last in _places(file):
        entry = spoilt = copy.deepcopy(file)
        for step in path:
            entry = entry[step]
        entry[last] = junk
        try:
            load(json.dumps(spoilt, indent=1))
        except ProblemFileError as error:
            assert error.line, error
            assert not re.search(r"Error|\.py", str(error))
        else:
            assert junk == "?"
            assert last in ("title", "statement", "label")
