"""A later part earns its share when statics gives it from the student's own values."""

import json
import random

import pytest

from grader.answers import Rules, check_parts
from grader.answers.formulas import parse_formula
from grader_structures.mechanics import Analysis, StructureError, parse
from grader_structures.problem_file import follow_through
from tests.problem_files.helpers import ROOT, build, span
from tests.problem_files.test_by_hand import random_file


def up(node, dof="y"):
    return {"reaction": node, "dof": dof}


def members(*names, **more):
    return {name: {"ends": list(name), **more} for name in names}


def followed(text, **typed):
    verdicts = check_parts(build(text).parts, {n: str(v) for n, v in typed.items()}, Rules())
    return {name for name, verdict in verdicts.items() if verdict.followed}


PEAK = {"moment": "AB", "at": "anywhere", "extreme": "max"}
UNIFORM = [{"member": "AB", "wy": -2}]
SIMPLE = span(
    loads=[*UNIFORM, {"member": "AB", "at": 8, "fy": -10}],
    find={
        "A": up("A"),
        "B": up("B"),
        "V": {"shear": "AB", "at": 3},
        "M": {"moment": "AB", "at": 3},
        "peak": PEAK,
    },
)
THREE_HINGED = span(
    nodes={"A": [0, 0], "B": [0, 4], "C": [5, 4], "D": [10, 4], "E": [10, 0]},
    members=members("AB", "BC", "CD", "DE"),
    hinges=["C"],
    supports={"A": "pin", "E": "pin"},
    loads=[{"node": "C", "fy": -40}, {"node": "B", "fx": 10}],
    find={"Ey": up("E"), "Ay": up("A"), "Ex": up("E", "x"), "Ax": up("A", "x")},
)
TRUSS = span(
    nodes={"A": [0, 0], "B": [8, 0], "C": [4, 3]},
    members=members("AB", "BC", "AC", kind="bar"),
    loads=[{"node": "C", "fy": -60}],
    find={"R": up("A"), "AC": {"axial": "AC"}, "AB": {"axial": "AB"}},
)
CONTINUOUS = span(
    nodes={"A": [0, 0], "B": [10, 0], "C": [20, 0]},
    members=members("AB", "BC"),
    supports={"A": "pin", "B": "roller", "C": "roller"},
    loads=UNIFORM,
    find={"M": {"end_moment": "AB", "node": "B"}, "B": up("B"), "A": up("A"), "peak": PEAK},
)
INCLINED = span(supports={"A": "pin", "B": {"incline": 45}}, find={"y": up("B"), "x": up("B", "x")})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "typed"),
    [
        (SIMPLE, {"A": 14, "B": 30 - 14, "V": 14 - 6, "M": 14 * 3 - 9, "peak": 14**2 / 4}),
        # With this reaction the shear changes sign under the point load.
        (SIMPLE, {"A": 20, "peak": 20 * 8 - 64}),
        (THREE_HINGED, {"Ey": 28, "Ay": 12, "Ex": -28 * 5 / 4, "Ax": 35 - 10}),
        (TRUSS, {"R": 36, "AC": -60, "AB": 48}),
        (TRUSS, {"AC": -75, "AB": 60}),
        (CONTINUOUS, {"M": 20, "B": 10 + 2 * 20 / 10, "A": 10 - 20 / 10, "peak": 8**2 / 4}),
        (INCLINED, {"y": 5, "x": -5}),
    ],
    ids=range(7),
)
def test_a_slip_is_carried_and_a_second_slip_is_not(text, typed):
    first, *later = typed
    assert followed(text, **typed) == set(later)
    for name in later:
        assert name not in followed(text, **typed | {name: 1.1 * typed[name]})
    assert first not in followed(text, **typed)


def test_a_wrong_method_earns_nothing():
    assert not followed(SIMPLE, A=14, B=14, V=14, M=14 * 3, peak=14 * 5 - 25)


def test_what_statics_does_not_give_follows_from_nothing():
    clamped = {"supports": {"A": "fixed", "B": "fixed"}}
    ends = {name: {"end_moment": "AB", "node": name} for name in "AB"}
    sag = {"deflection": "AB", "at": 4}
    for text in (
        span(**clamped, find=ends),
        span(find={"R": up("A"), "again": up("A"), "sag": sag, "zero": {"moment": "AB", "at": 10}}),
        span(deck=["A", "B"], find={"R": up("A"), "B": up("B") | {"unit_load_at": 3}}),
        span(find={"lambda": up("A"), "B": up("B")}),
    ):
        assert [part.follows for part in build(text).parts if part.follows] == []


@pytest.mark.slow
def test_every_formula_holds_for_other_forces_that_balance_the_same_loads():
    """Other stiffnesses give other redundants, which are what a student who slipped has."""
    moved = 0
    for seed in range(60):
        file, pick = random_file(seed), random.Random(seed)
        file["find"] |= {f"H{node}": up(node, "x") for node in file["supports"]}
        file["find"] = dict(pick.sample(list(file["find"].items()), len(file["find"])))
        try:
            analysis = Analysis(parse(file))
        except StructureError:
            continue
        found = follow_through.formulas(analysis, analysis.structure.finds)
        for member in file["members"].values():
            member["EI"] *= pick.uniform(0.2, 5)
        keys = {name: result.value for name, result in analysis.results().items()}
        others = {name: result.value for name, result in Analysis(parse(file)).results().items()}
        for name, formula in found.items():
            assert parse_formula(formula).value(others) == pytest.approx(others[name], abs=1e-4)
            moved += abs(others[name] - keys[name]) > 0.01
    assert moved > 100


def test_the_bars_of_a_redundant_truss_follow_from_the_redundant():
    file = json.loads(TRUSS) | {"supports": {"A": "pin", "B": "pin"}}
    file["nodes"]["D"] = [4, 0]
    file["members"] = members("AC", "BC", "DC", kind="bar", EA=1)
    file["supports"]["D"] = "pin"
    file["find"] = {"DC": {"axial": "DC"}, "AC": {"axial": "AC"}}
    assert followed(json.dumps(file), DC=-30, AC=-25) == {"AC"}


def test_the_example_of_a_beam_carries_its_first_reaction_to_every_part():
    _, *later = build((ROOT / "examples" / "beam.toml").read_text()).parts
    assert [parse_formula(part.follows).names for part in later] == [{"R_A"}] * 3
