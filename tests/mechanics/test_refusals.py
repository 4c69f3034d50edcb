"""Every bad file is refused with its cause and its place."""

import copy
import math
from random import Random

import pytest

from grader_structures import StructureError, solve
from grader_structures.mechanics import matrices
from tests.mechanics.builders import beam

GOOD = beam(
    6,
    4,
    loads=[
        {"member": "AB", "at": 2, "fy": -5},
        {"member": "BC", "wy": [-1, -2], "from": 1, "to": 3, "projected": True},
        {"node": "B", "dy": -0.01, "mz": 2},
    ],
    supports={"A": "pin", "B": ["y"], "C": {"incline": 10, "springs": {"rz": 5}}},
    hinges=[],
    floor_beams=False,
    moving={
        "truck": {"wheels": [10, 20], "gaps": [1], "udl": 2, "udl_gap": 1, "udl_length": 3},
        "lane": {"udl": 3, "pattern": True},
    },
    find={
        "R": {"reaction": "A", "dof": "y"},
        "M": {"moment": "AB", "at": 3, "extreme": "max", "under": ["truck"], "with_loads": True},
        "V": {"shear": "AB", "at": 1, "side": "before", "unit_load_at": 1},
        "W": {"moment": "AB", "wheel": 1, "extreme": "max", "under": "truck"},
        "E": {"end_moment": "BC", "node": "B"},
    },
)
FURTHER = {
    "units": "kN-m",
    "nodes": {"A": [0, 0], "B": [8, 0], "C": [12, 0]},
    "members": {
        "AB": {"ends": ["A", "B"], "curve": "circle", "through": [4, 2], "secant": True, "Mp": 5},
        "BC": {"ends": ["B", "C"], "alpha": 1e-5, "depth": 0.4, "GA": 9, "Mp": 7},
        "tie": {"ends": ["A", "B"], "kind": "bar", "only": "tension", "alpha": 1e-5},
    },
    "supports": {"A": "pin", "B": "roller", "C": "roller"},
    "deck": ["A", "B"],
    "loads": [
        {"member": "AB", "wy": [0, -3, -1]},
        {"member": "BC", "temperature": [5, 20]},
        {"member": "tie", "misfit": 0.01},
    ],
    "find": {
        "M": {"moment": "AB", "at": "anywhere", "extreme": "max"},
        "x": {"position_of": "M"},
        "z": {"zero": "shear", "member": "AB", "nth": 1},
        "s": {"slope": "AB", "at": 1},
        "c": {"collapse": True},
        "f": {"formula": "M / x", "unit": "kN"},
    },
}
GONE = object()


def changed(path, value, good=GOOD):
    file = entry = copy.deepcopy(good)
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        entry = entry[key]
    if value is GONE:
        del entry[last]
    else:
        entry[last] = value
    return file


def refusal(file):
    with pytest.raises(StructureError) as caught:
        solve(file)
    return str(caught.value)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("units", GONE, "the file: 'units' is missing"),
        ("units", "kN", "units: expected a force"),
        ("suports", {}, "unknown key 'suports'; did you mean 'supports'?"),
        ("title", "Beam", "'title' belongs to randomised problems"),
        ("find.R.points", 2, "find.R: 'points' belongs to randomised problems"),
        ("nodes.B", [math.nan, 0], "nodes.B: expected a finite number, not NaN"),
        ("nodes.B", [10**400, 0], "nodes.B: expected a finite number"),
        ("nodes.B", [6, True], "nodes.B: expected a number, not true"),
        ("nodes.B", [6, 0, 0], "nodes.B: has 3 coordinates"),
        ("nodes.B", [0, 0], "members.AB: has zero length"),
        ("nodes.\x1b", [1, 1], "nodes: a name is printable text"),
        ("members.AB.ends", ["A", "Q"], "members.AB.ends: unknown node 'Q'"),
        ("members.AB.EI", 0, "members.AB.EI: must be positive"),
        ("members.AB.EA", math.inf, "members.AB.EA: expected a finite number"),
        ("members.AB.release", ["C"], "members.AB.release: expected one of A, B"),
        ("members.AB.kind", "bar", "loads[0]: AB is a bar"),
        ("members.BA", {"ends": ["B", "A"]}, "deck: both AB and BA join A to B"),
        ("hinges", ["B"], "loads[2].mz: node B is a hinge"),
        ("supports.A", ["x", "z"], "supports.A: expected one of x, y, rz"),
        ("supports.C.holds", ["y"], "supports.C: incline already holds"),
        ("supports.C.holds", ["rz"], "supports.C: rz is both held and on a spring"),
        ("loads.0.at", 6.001, "loads[0].at: 6.001 is off member AB"),
        ("loads.0.at", GONE, "loads[0]: 'at' is missing"),
        ("loads.0.fy", "-w", "loads[0].fy: expected a number, not '-w'"),
        ("loads.1.to", 0.5, "loads[1]: on BC, 'from' (1) must be below"),
        ("loads", [{"member": "AB", "wy": 1}] * 1001, "loads[1000]: AB has more loads than"),
        ("loads.2.dx", 0.1, "loads[2].dx: no support holds B in x"),
        ("loads.2.fz", 1, "loads[2]: unknown key 'fz'"),
        ("deck", ["B", "A"], "deck: nodes go from left to right"),
        ("deck", GONE, "moving: moving loads need a deck"),
        ("moving.truck.gaps", [], "moving.truck.gaps: expected 1 for 2 wheels"),
        ("moving.truck.gaps", [1e9], "moving.truck: the gaps add up to over the limit"),
        ("moving.truck.wheels", [10, -2], "moving.truck.wheels[1]: must be positive"),
        ("moving.truck.wheels", [1] * 501, "501, where the limit is 500"),
        ("moving.lane.wheels", [1], "moving.lane (a pattern load): unknown key 'wheels'"),
        ("members", dict.fromkeys(map(str, range(3001))), "3,001, where the limit is 3,000"),
        ("find.R.moment", "AB", "find.R: expected exactly one of"),
        ("find.R.extreme", "max", "find.R: 'extreme' needs 'under'"),
        ("find.M.extreme", GONE, "find.M: 'extreme' is missing"),
        ("find.M.under", "bus", "find.M.under: unknown moving load 'bus'"),
        ("find.V.unit_load_at", 11, "find.V.unit_load_at: 11 is off the deck"),
        ("find.V.at", "anywhere", "find.V: 'unit_load_at' gives one ordinate"),
        ("find.W.wheel", 3, "find.W.wheel: expected a whole number from 1 to 2"),
        ("find.W.under", "lane", "find.W.wheel: exactly one of the loads"),
        ("find.E.node", "A", "find.E.node: expected one of B, C"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isprintable() else "",
)
def test_cause_and_place(path, value, message):
    assert message in refusal(changed(path, value))


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("members.AB.through", GONE, "members.AB: 'through' is missing"),
        ("members.AB.curve", GONE, "members.AB: 'through' and 'secant' need 'curve'"),
        ("members.AB.through", [9, 2], "members.AB.through: its x must lie between"),
        ("members.AB.through", [4, 0], "members.AB.through: is in line with the ends"),
        ("members.AB.through", [4, 5], "members.AB.through: the arc turns past the vertical"),
        ("members.AB.only", "tension", "members.AB.only: only a bar can go slack"),
        ("members.tie.curve", "circle", "members.tie.curve: a bar is straight"),
        ("members.BC.GA", 0, "members.BC.GA: must be positive"),
        ("members.BC.alpha", GONE, "loads[1].temperature: member BC needs 'alpha'"),
        ("members.BC.depth", GONE, "loads[1].temperature: member BC needs 'depth'"),
        (
            "members.BC.Mp",
            GONE,
            "find.c: collapse needs 'Mp' on every beam that bends; give it to BC",
        ),
        ("loads.1.member", "tie", "loads[1].temperature: tie is a bar, which does not bend"),
        ("loads.1.wy", 2, "loads[1]: unknown key 'wy'"),
        ("loads.0.wy", [1, 2, 3, 4], "loads[0].wy: expected a number, [start, end] or"),
        (
            "find.s.unit_load_at",
            2,
            "find.s: influence lines and moving loads need effects that add",
        ),
        ("find.x.position_of", "s", "find.x.position_of: 's' must be an earlier find"),
        ("find.f", {"position_of": "s"}, "find.f.position_of: 's' is not an extreme along"),
        ("find.z.nth", 9, "find.z: the shear changes sign only"),
        ("find.z.nth", 0.5, "find.z.nth: expected a whole number from 1"),
        ("find.z.member", "tie", "find.z.member: tie is a bar, which has no shear"),
        ("find.c.collapse", False, "find.c.collapse: expected true"),
        ("find.f.formula", "f + 1", "find.f.formula: 'f' is not an earlier find"),
        ("find.f.formula", "M / (x - x)", "find.f: the formula 'M / (x - x)' divides by zero"),
        ("find.f.formula", "open(M)", "find.f.formula: 'open(M)' has the unknown function"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.slow
def test_cause_and_place_for_the_further_keys(path, value, message):
    assert message in refusal(changed(path, value, FURTHER))


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_any_value_of_a_further_key_gives_finite_results_or_a_refusal():
    junk = [GONE, None, True, "A", [], {}, math.nan, 0, -1, 1e30, -1e30, 1e-30, 1e-300]
    for path in paths({key: FURTHER[key] for key in ("members", "loads", "find")}):
        for value in Random(path).sample(junk, 6):
            try:
                results = solve(changed(path, value, FURTHER))
            except StructureError as error:
                assert len(str(error)) < 400
            else:
                assert all(map(math.isfinite, results.values())), (path, value)


def paths(value, prefix=""):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield f"{prefix}{key}"
            yield from paths(value[key], f"{prefix}{key}.")


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("path", list(paths(GOOD)))
def test_any_value_anywhere_gives_finite_results_or_a_refusal(path):
    nested = []
    for _ in range(5000):
        nested = [nested]
    junk = [GONE, None, True, "", "A", [], {}, {1: 2}, nested, math.nan, 10**5000, 1j, b"A"]
    for value in [*junk, 0, -1, 1e30, -1e30, 1e-30, 1e-300]:
        try:
            results = solve(changed(path, value))
        except StructureError as error:
            assert len(str(error)) < 400
        else:
            assert all(map(math.isfinite, results.values()))


@pytest.mark.parametrize("file", [None, [], "units", 3])
def test_not_a_mapping(file):
    assert refusal(file).startswith("the file: expected a table")


def test_rotation_of_a_hinge():
    file = beam(4, 4, hinges=["B"], find={"turn": {"displacement": "B", "dof": "rz"}})
    assert refusal(file) == "find.turn: node B is a hinge, so it has no single rotation"


def test_settlement_that_rigid_members_forbid():
    loads = [{"node": "B", "dy": -0.01}, {"node": "C", "dx": 0.01}]
    file = beam(4, 4, supports={"A": "pin", "B": "roller", "C": "pin"}, loads=loads)
    assert refusal(file).startswith("loads[1]: the settlement of support C would change the length")
    assert "(AB, BC)" in refusal(file)


def test_an_extreme_that_would_take_too_long():
    train = {"wheels": [1] * 500, "gaps": [0.1] * 499}
    find = {"moment": "AB", "at": "anywhere", "extreme": "max", "under": "train"}
    assert "find.M: this extreme needs" in refusal(
        beam(60, moving={"train": train}, find={"M": find})
    )


MECHANISMS = {
    "nodes A, B, C can": beam(3, 4, supports=dict.fromkeys("ABC", "roller")),
    "node B can": beam(3, 4, supports={"A": "pin", "C": "pin"}, hinges=["B"]),
    "nodes C, D can": beam(3, 4, 2, supports={"A": "fixed", "B": "pin"}, hinges=["B"]),
    "nodes B, C can": beam(3, 4, supports={"A": "pin", "C": ["x"]}),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("largest_dense", [matrices.LARGEST_DENSE, 0])
@pytest.mark.parametrize("named", MECHANISMS)
@pytest.mark.parametrize("seed", range(8))
def test_mechanisms_at_any_slope_size_and_stiffness(seed, named, largest_dense, monkeypatch):
    monkeypatch.setattr(matrices, "LARGEST_DENSE", largest_dense)
    rng, file = Random(seed), copy.deepcopy(MECHANISMS[named])
    size, slope = 10 ** rng.uniform(-6, 6), 0 if named == "nodes B, C can" else rng.uniform(-2, 2)
    file["nodes"] = {n: [size * (x + 9), size * slope * x] for n, (x, _) in file["nodes"].items()}
    for member in file["members"].values():
        member.update({key: 10 ** rng.uniform(-9, 15) for key in ("EI", "EA")[: rng.randint(1, 2)]})
    assert f"unstable: {named} move" in refusal(file)
