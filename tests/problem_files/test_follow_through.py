"""A later part earns its share when statics gives it from the student's own values."""

import json
import random

import pytest

from grader.answers import Rules, check_parts
from grader.answers.formulas import parse_routes
from grader_structures.mechanics import Analysis, StructureError, parse
from tests.methods.structures import random_file
from tests.problem_files.helpers import ROOT, build, span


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
    for text in (
        span(**clamped, find=ends),
        span(find={"R": up("A"), "again": up("A"), "zero": {"moment": "AB", "at": 10}}),
        span(deck=["A", "B"], find={"R": up("A"), "B": up("B") | {"unit_load_at": 3}}),
        span(find={"lambda": up("A"), "B": up("B")}),
    ):
        assert [part.follows for part in build(text).parts if part.follows] == []


CANTILEVER = span(
    supports={"A": "fixed"},
    loads=UNIFORM,
    find={"R": up("A"), "M_A": up("A", "rz"), "M": {"moment": "AB", "at": 4}},
)
SEVEN_METRES = span(
    nodes={"A": [0, 0], "B": [7, 0]},
    loads=[{"member": "AB", "wy": -10, "to": 6.5}, {"member": "AB", "at": 3, "fy": -40}],
    find={"A": up("A"), "B": up("B"), "M": {"moment": "AB", "at": 5}},
)
RING = span(
    nodes={"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
    members=members("AB", "BC", "CD", "AD"),
    hinges=["A", "B", "D"],
    supports={"A": "pin", "D": "roller"},
    loads=[{"node": "B", "fx": 12}, {"member": "BC", "wy": -6}],
    find={"V": {"shear": "BC", "at": 0}, "M": {"moment": "BC", "at": 2}},
)


@pytest.mark.parametrize(
    ("text", "typed", "later"),
    [
        (CANTILEVER, {"R": 20, "M_A": 120, "M": -120 + 20 * 4 - 16}, {"M"}),
        (SEVEN_METRES, {"A": 52, "B": 60, "M": 60 * 2 - 11.25}, {"M"}),
        (SEVEN_METRES, {"A": 52, "B": 60, "M": 52 * 5 - 125 - 80}, {"M"}),
        # From the right, the shear is zero 7 m from B, which is not the key's stretch.
        (SIMPLE, {"A": 12, "B": 24, "peak": 24 * 7 - 50 - 49}, {"peak"}),
        (RING, {"V": 13, "M": 13 * 2 - 12}, {"M"}),
    ],
    ids=["cantilever from its wall", "from the right", "from the left", "peak moved", "ring"],
)
def test_either_side_of_a_cut_is_a_route(text, typed, later):
    assert followed(text, **typed) == later


def test_a_guess_is_little_likelier_to_follow_than_to_be_right():
    pick, parts = random.Random(0), build(SIMPLE).parts
    verdicts = [
        verdict
        for _ in range(150)
        for typed in [{part.name: f"{part.key * pick.uniform(0.3, 3):.4g}" for part in parts}]
        for verdict in check_parts(parts, typed, Rules()).values()
    ]
    assert sum(verdict.credit for verdict in verdicts) / len(verdicts) < 0.02


@pytest.mark.slow
def test_some_route_holds_for_other_forces_that_balance_the_same_loads():
    """Other stiffnesses give other redundants, which are what a student who erred has."""
    moved = 0
    for seed in range(1, 40, 2):
        file, pick = random_file(seed), random.Random(seed)
        ends = {
            f"end{name}{node}": {"end_moment": name, "node": node}
            for name, member in file["members"].items()
            for node in member["ends"]
        }
        later = {n: find for n, find in file["find"].items() if "extreme" not in find}
        file["find"] = ends | dict(pick.sample(list(later.items()), len(later)))
        try:
            parts = build(json.dumps(file)).parts
        except StructureError:
            continue
        for member in file["members"].values():
            member["EI"] *= pick.uniform(0.2, 5)
        others = {name: result.value for name, result in Analysis(parse(file)).results().items()}
        for part in (p for p in parts if p.name in later and abs(others[p.name] - p.key) > 0.01):
            routes = [route.value(others) for route in parse_routes(part.follows)]
            assert pytest.approx(others[part.name], abs=1e-4) in routes, (seed, part.name)
            moved += 1
    assert moved > 40


def test_the_bars_of_a_redundant_truss_follow_from_the_redundant():
    file = json.loads(TRUSS) | {"supports": {"A": "pin", "B": "pin"}}
    file["nodes"]["D"] = [4, 0]
    file["members"] = members("AC", "BC", "DC", kind="bar", EA=1)
    file["supports"]["D"] = "pin"
    file["find"] = {"DC": {"axial": "DC"}, "AC": {"axial": "AC"}}
    assert followed(json.dumps(file), DC=-30, AC=-25) == {"AC"}


def test_the_example_of_a_beam_carries_its_first_reaction_to_every_part():
    _, *later = build((ROOT / "examples" / "beam.toml").read_text()).parts
    assert [parse_routes(part.follows)[0].names for part in later] == [{"R_A"}] * 3
