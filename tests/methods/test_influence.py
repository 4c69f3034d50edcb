"""Influence lines: closed forms, random decks, refusals, and marking the working."""

from collections import Counter
from itertools import pairwise

import pytest

from grader_structures.conventions import Conventions
from grader_structures.methods.influence.lines import BY_UNIT_LOAD, line_in
from grader_structures.methods.working import UnsuitedError
from grader_structures.problems.influence_lines.influence_beam import InfluenceBeam
from grader_structures.questions.question import Question
from tests.methods.decks import arch, random_deck, truss
from tests.methods.helpers import each_worked, values, worked
from tests.problems.helpers import mark

METHOD = "muller-breslau"


def beam(supports, find, hinges=(), **places):
    return {
        "units": "kN-m",
        "nodes": {name: [x, 0] for name, x in places.items()},
        "members": {a + b: {"ends": [a, b]} for a, b in pairwise(places)},
        "supports": supports,
        "hinges": list(hinges),
        "deck": list(places),
        "find": find,
    }


def two_spans(**find):
    return beam({"A": "pin", "B": "roller", "C": "roller"}, find, A=0, B=10, C=20)


def simple(**find):
    return beam({"A": "pin", "B": "roller"}, find, A=0, B=10, C=13)


def verdicts(file, *, working=False, **typed):
    question = Question(file, METHOD)
    for name in file["find"]:
        question.ask(name)
    return mark(InfluenceBeam, question.solution(working=working), **typed)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seeds", "asked"),
    [
        (range(42), {}),
        (range(60, 78), {"conventions": Conventions(end_moments="anticlockwise")}),
        (range(0, 72, 6), {"styles": frozenset([BY_UNIT_LOAD])}),
    ],
)
def test_random_decks_agree_with_the_solver(seeds, asked):
    files = [random_deck(seed, movements=seed % 7 == 6) for seed in seeds]
    done = Counter(not working.missing for _, working in each_worked(files, METHOD, **asked))
    assert done[True] > 0.7 * len(files)
    assert not done[False]


def test_the_lines_of_two_equal_spans():
    working = worked(
        two_spans(
            R={"reaction": "B", "dof": "y", "unit_load_at": 5},
            M={"moment": "AB", "at": 10, "unit_load_at": 5},
            V={"shear": "AB", "at": 2, "unit_load_at": 15},
        ),
        METHOD,
    )
    assert values(working) == pytest.approx({"R": 11 / 16, "M": -30 / 32, "V": -3 / 32})
    assert line_in(working, "R").area(0, 20).value == pytest.approx(1.25 * 10)


def test_the_line_of_a_deflection_is_the_deflected_shape():
    file = simple(d={"deflection": "AB", "at": 5, "unit_load_at": 2.5})
    assert values(worked(file, METHOD)) == pytest.approx({"d": -11 * 10**3 / 768})


def test_the_thrust_of_a_two_hinged_parabola():
    file = arch(1) | {"hinges": [], "deck": ["A", "C", "B"]}
    file["nodes"]["B"] = [20, 0]
    file["find"] = {"H": {"reaction": "A", "dof": "x", "unit_load_at": 4}}
    thrust = 5 / 8 * 20 / 5 * (0.2 - 2 * 0.2**3 + 0.2**4)
    assert values(worked(file, METHOD)) == pytest.approx({"H": thrust})


def test_floor_beams_cut_the_corner_off_a_line():
    file = simple(M={"moment": "AB", "at": 4, "unit_load_at": 12}) | {"floor_beams": True}
    assert [c.name for c in line_in(worked(file, METHOD), "M").corners] == ["A", "B", "C"]


def test_a_line_is_written_once():
    at = {f"y{x}": {"moment": "AB", "at": 4, "unit_load_at": x} for x in (1, 4, 7)}
    titles = [step.title for step in worked(simple(**at), METHOD).steps]
    assert titles == [
        f"{verb} the bending moment at X" for verb in ("Release", "Read the line for")
    ]


@pytest.mark.parametrize(
    ("file", "find", "reason"),
    [
        (arch(3) | {"hinges": []}, {"reaction": "A", "dof": "x"}, "no simple equation"),
        (arch(1), {"slope": "AC", "at": 3}, "within the curved member AC"),
        (truss(0), {"deflection": "L0L1", "at": 1}, "L0L1 is a bar"),
    ],
)
def test_what_is_refused(file, find, reason):
    deck = [node for node in file["nodes"] if node[0] != "U"]
    with pytest.raises(UnsuitedError, match=reason):
        worked(file | {"deck": deck, "find": {"y": find | {"unit_load_at": 2}}}, METHOD)


def test_a_shear_follows_from_a_reaction_and_a_moment_from_the_shear():
    file = simple(
        R={"reaction": "B", "dof": "y", "unit_load_at": 7},
        V={"shear": "AB", "at": 4, "unit_load_at": 7},
        M={"moment": "AB", "at": 4, "unit_load_at": 7},
    )
    found = verdicts(file, R=0.6, V=0.4, M=1.6)
    assert [each.followed for each in found.values()] == [False, True, True]
    assert not verdicts(file, R=0.7, V=0.4)["V"].followed


def test_an_ordinate_follows_from_the_peak_in_the_working():
    file = simple(M={"moment": "AB", "at": 4, "unit_load_at": 7})
    assert verdicts(file, working=True, M_X_X=3, M=1.5)["M"].followed


@pytest.mark.parametrize(
    ("file", "typed", "mistake"),
    [
        (simple(y={"shear": "AB", "at": 4, "unit_load_at": 2}), 0.8, "load-on-wrong-side"),
        (simple(y={"reaction": "B", "dof": "y", "unit_load_at": 13}), 1, "overhang-not-extended"),
        (two_spans(y={"reaction": "B", "dof": "y", "unit_load_at": 5}), 0.5, "line-drawn-straight"),
        (
            two_spans(y={"moment": "BC", "at": 0, "unit_load_at": 5}),
            -6.25,
            "deflection-not-divided",
        ),
    ],
)
def test_mistakes_are_named(file, typed, mistake):
    assert verdicts(file, y=typed)["y"].mistake == mistake


def test_a_pattern_load_on_a_line_with_no_kink_is_named():
    find = {"R": {"reaction": "A", "dof": "y", "under": "live", "extreme": "min"}}
    supports = {"A": "pin", "B": "roller", "D": "roller"}
    file = beam(supports, find, "C", A=0, B=6, C=9, D=12)
    file["moving"] = {"live": {"udl": 60, "pattern": True}}
    assert verdicts(file, R=-180)["R"].mistake == "no-kink-at-hinge"
