import json
import re
from functools import cache
from random import Random

import pytest

from grader import Rules
from grader.answers import kind_of
from grader.answers.follow_through import EarlierAnswers
from grader.answers.mistakes import FREE_BODY_MISTAKES
from tests.problem_files.helpers import ROOT, SPAN, build, refusal, span
from tests.problem_files.test_bodies import FRAME, TRUSS

PAGE = (ROOT / "docs" / "reference" / "free-body-diagrams.md").read_text("utf-8")
BEAM = SPAN | {"loads": [*SPAN["loads"], {"member": "AB", "wy": [0, -6], "from": 4}]}
SLOPING = SPAN | {
    "supports": {"A": "pin", "B": {"incline": 30}},
    "loads": [{"member": "AB", "at": 4, "fx": 30, "fy": -40}],
}
BODIES = {
    "beam": (BEAM, "whole"),
    "left": (BEAM, {"cut": "AB", "at": 3, "keep": "A"}),
    "sloping": (SLOPING, "whole"),
    "frame": (FRAME, "whole"),
    "member": (FRAME, {"member": "BC"}),
    "rafter": (FRAME, {"cut": "CD", "at": 3, "keep": "D"}),
    "corner": (FRAME, {"joint": "B"}),
    "joint": (TRUSS, {"joint": "B"}),
    "section": (TRUSS, {"cut": ["BC", "BD", "AD"], "keep": "A"}),
}
PIN = "A: unknown right; A: unknown up"
SUPPORTS = f"{PIN}; B: unknown up"
RIGHT = f"{SUPPORTS}; P1: 10 kN down"
CUT = "S: unknown right; S: unknown up; S: unknown clockwise"
SECTION = f"{PIN}; B: 30 kN down; BC: unknown right; BD: unknown up; AD: unknown 36.9 deg"
MEMBER = "B: unknown right; B: unknown up; B: unknown clockwise; C: unknown right; C: unknown up"
SLOPE = f"{PIN}; B: unknown 120 deg"


def asking(file, body):
    return json.dumps(file | {"find": {"body": {"free_body": body}}})


def own_cut(bar="BC", file=TRUSS, body=None):
    find = {"free_body": body or {"cut": ["BC", "BD", "AD"], "keep": "A"}, "any_cut_for": bar}
    return json.dumps(file | {"find": {"body": find}})


@cache
def part(name):
    if name == "own cut":
        return build(own_cut()).parts[0]
    return build(asking(*BODIES[name])).parts[0]


def mark(name, text, earlier=None):
    return kind_of(part(name)).check(text, earlier or EarlierAnswers(Rules()))


def told(name, text):
    mark(name, text, earlier := EarlierAnswers(Rules()))
    return {term.id: term for term in earlier.terms(part(name).about)}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("beam", RIGHT),
        ("beam", "P1: 10 kN down\nB: unknown down;  A : unknown  left; A: unknown down;"),
        ("beam", f"{RIGHT}; w1: 18 | 4"),
        ("beam", f"{RIGHT}; w1: -6*6/2 kN | 4000 mm"),
        ("left", f"{PIN}; {CUT}"),
        ("sloping", f"{SLOPE}; P1: 50 kN 306.9 deg"),
        ("sloping", f"{SLOPE}; P1: 30 kN right; P1: 40 kN down"),
        ("member", MEMBER),
        ("rafter", f"D: unknown left; D: unknown up; {CUT}"),
        ("section", SECTION),
        ("joint", "B: 30 kN down; AB: unknown left; BC: unknown left; B: unknown up"),
    ],
)
def test_right_diagrams(name, text):
    verdict = mark(name, text)
    assert (verdict.status, verdict.credit) == ("correct", 1), verdict.message


@pytest.mark.parametrize(
    ("name", "text", "mistake", "place", "words"),
    [
        ("beam", f"{RIGHT}; B: unknown left", "extra-reaction", "B", "roller cannot push along"),
        ("beam", f"{RIGHT}; A: unknown clockwise", "extra-reaction", "A", "lets the body turn"),
        ("beam", RIGHT.replace("A: unknown right;", ""), "missing-reaction", "A", "is missing"),
        ("beam", SUPPORTS, "missing-load", "P1", "At AB, 4 m from A: a load is missing"),
        ("beam", f"{SUPPORTS}; P1: unknown down", "missing-load", "P1", "known size"),
        ("beam", f"{SUPPORTS}; P1: 10 kN up", "wrong-load", "P1", "size and direction"),
        ("beam", f"{RIGHT}; P2: unknown up", "not-cut", "P2", "no support or cut"),
        ("beam", f"{RIGHT}; w1: 36 | 4", "resultant-size", "w1", "area"),
        ("beam", f"{RIGHT}; w1: 18 | 3", "resultant-place", "w1", "centroid"),
        ("left", f"{PIN}; {CUT}; P1: 10 kN down", "extra-load", "P1", "no such load"),
        ("left", f"{PIN}; S: unknown up; S: unknown left", "missing-at-cut", "S", "is missing"),
        ("sloping", f"{SLOPE}; P1: 40 kN down", "missing-load", "P1", "a load is missing"),
        ("sloping", f"{SUPPORTS}; P1: 50 kN 306.9 deg", "extra-reaction", "B", "roller"),
        ("member", f"{MEMBER}; C: unknown clockwise", "not-carried", "C", "hinge passes no moment"),
        ("section", f"{SECTION}; AB: unknown left", "not-cut", "AB", "this bar was not cut"),
        ("section", f"{SECTION}; BC: unknown up", "not-carried", "BC", "along its own line"),
        ("section", SECTION.replace("BD: unknown up;", ""), "missing-at-cut", "BD", "was cut"),
    ],
)
def test_a_fault_is_named_at_its_place(name, text, mistake, place, words):
    verdict = mark(name, text)
    assert (verdict.mistake, verdict.details) == (f"free-body-{mistake}", {place: "incorrect"})
    assert words in verdict.message
    assert 0 < verdict.credit < 1


def test_credit_is_the_share_that_is_right():
    assert mark("beam", SUPPORTS).credit == 3 / 4
    assert mark("beam", f"{RIGHT}; B: unknown left").credit == 4 / 5


@pytest.mark.parametrize(
    "text",
    [
        ";",
        "Z: unknown up",
        f"{RIGHT}; A: unknown down",
        f"{RIGHT}; w1: 18",
        f"{RIGHT}; w1: lots | 4",
        f"{RIGHT}; w1: 18 | 8",
        f"{RIGHT}; w1: 18 | 4; w1: 18 | 3",
    ],
)
def test_what_cannot_be_drawn_is_unreadable(text):
    assert mark("beam", text).status == "unreadable"


def test_later_parts_are_told_what_was_drawn():
    terms = told("beam", "A: unknown down; B: unknown up; B: unknown left; P1: 10 kN up; w1: 9 | 3")
    assert {name: (term.at, term.way, term.size) for name, term in terms.items()} == {
        "A_y": ((0, 0), (0, -1), None),
        "B_y": ((10, 0), (0, 1), None),
        "B_x": ((10, 0), (-1, 0), None),
        "load 1": ((4, 0), (0, 1), 10),
        "load 2": ((7, 0), (0, -1), 9),
    }


def test_other_components_are_right_and_keep_the_usual_names():
    text = f"D: unknown left; D: unknown up; {CUT}"
    assert mark("rafter", text).message == "Correct. In equations, use V and N."
    assert told("rafter", text).keys() == {"D_x", "D_y", "N", "V", "M"}


def test_what_is_offered_does_not_show_the_supports():
    fixed = BEAM | {"supports": {"A": "roller", "B": "fixed"}}
    other = build(asking(fixed, "whole")).parts[0]
    assert list(kind_of(other).outline()["arrows"].items()) == list(
        kind_of(part("beam")).outline()["arrows"].items()
    )


@pytest.mark.parametrize("name", [*BODIES, "own cut"])
def test_mistakes_get_their_names_and_odd_answers_are_survived(name):
    kind, chance = kind_of(part(name)), Random(name)
    for _, mistake, text in kind.mistaken_answers():
        assert mark(name, text).mistake == mistake.name
    pieces = [*kind.offered, *kind.cut_entries, "w1: 3 | 1", "w1:", "w2: 1e400|\\", "::", "\x00|"]
    for _ in range(25):
        text = "; ".join(chance.sample(pieces, chance.randint(1, 5)))
        verdict = kind.check(text, EarlierAnswers(Rules()))
        assert verdict.status == "unreadable" or verdict.mistake in FREE_BODY_MISTAKES
        assert verdict.reading == kind.check(f"{text};", EarlierAnswers(Rules())).reading


AT_C = "BC: cut; CD: cut; C: keep; C: unknown up; BC: unknown left; CD: unknown 143.1 deg"
AT_B = "AB: cut; BD: cut; BC: cut; B: keep; AB: unknown left; BD: unknown up; BC: unknown right"
AT_A = f"AB: cut; AD: cut; A: keep; {PIN}; AB: unknown right; AD: unknown 36.9 deg"


@pytest.mark.parametrize(
    ("text", "status", "mistake", "credit"),
    [
        (f"BC: cut; BD: cut; AD: cut; B: keep; {SECTION}", "correct", None, 1),
        (AT_C, "correct", None, 1),
        (AT_C.replace("BC: unknown", "C: unknown"), "correct", None, 1),
        (f"{AT_C}; A: unknown up", "incorrect", "free-body-other-side", 3 / 4),
        (f"{AT_C}; B: 30 kN down", "incorrect", "free-body-extra-load", 3 / 4),
        (f"{AT_B}; B: 30 kN down", "incorrect", "free-body-poor-cut", 0.5),
        (AT_A, "incorrect", "free-body-poor-cut", 0.5),
        (AT_C.replace("CD: cut;", ""), "unreadable", None, 0),
        (AT_C.replace("C: keep;", ""), "unreadable", None, 0),
        (f"{AT_C}; A: keep", "unreadable", None, 0),
    ],
)
def test_any_cut_that_gives_the_force_is_right(text, status, mistake, credit):
    verdict = mark("own cut", text)
    assert (verdict.status, verdict.mistake, verdict.credit) == (status, mistake, credit)


def test_a_students_own_cut_is_known_to_later_parts_as_that_body():
    mark(
        "own cut", f"BC: cut; BD: cut; AD: cut; A: keep; {SECTION}", own := EarlierAnswers(Rules())
    )
    found = {term.id: (term.at, term.way) for term in own.terms(part("section").about)}
    assert found == {name: (t.at, t.way) for name, t in told("section", SECTION).items()}


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (own_cut("AB"), "must be a cut through AB"),
        (own_cut(body={"joint": "B"}), "too many other unknowns"),
        (own_cut(file=FRAME, body={"joint": "B"}), "only in a truss"),
    ],
)
def test_a_key_cut_that_will_not_do_is_refused(file, words):
    assert words in str(refusal(file))


def test_a_load_on_a_shared_joint_is_explained():
    assert part("member").note == "Joint B and its load are not part of this body."


def test_a_body_with_too_much_on_it_is_refused():
    loads = [{"member": "AB", "at": n / 4, "fy": -n} for n in range(1, 31)]
    error = refusal(span(loads=loads, find={"body": {"free_body": "whole"}}))
    assert re.search(r"find.body.* arrows to choose from, and the limit is 2000", str(error))


def test_the_manual():
    file, answer = (re.search(rf"```{name}\n(.*?)```", PAGE, re.S)[1] for name in ("toml", "text"))
    assert kind_of(build(file).parts[0]).check(answer, EarlierAnswers(Rules())).credit == 1
    assert re.findall(r"^\| `(free-body-.*?)`", PAGE, re.M) == list(FREE_BODY_MISTAKES)
