"""A collapse factor is proved by a safe set of moments, and a mechanism that gives the same."""

import math
from random import Random

import numpy as np
import pytest

from grader_structures import StructureError
from tests.mechanics.builders import analyse, beam, curve, frame, loads, with_further_keys

pytestmark = pytest.mark.slow


def plastic(file, *strengths):
    for member, strength in zip(file["members"].values(), strengths, strict=True):
        member["Mp"] = strength
    return file


def work_of_loads(structure, mechanism):
    """By quadrature, for loads on nodes and forces on members."""
    on_nodes, _, points, spread, _ = structure.loads_by_kind
    work = 0
    for load in on_nodes:
        moved = mechanism.movements[load.node]
        work += load.fx * moved["x"] + load.fy * moved["y"] + load.mz * moved.get("rz", 0)
    forces = [(load.member, load.at, complex(load.fx, load.fy)) for load in points]
    for load in spread:
        member = structure.members[load.member]
        inner = [h.at for h in mechanism.hinges if load.start < h.at < load.end]
        stops = sorted([load.start, load.end, *inner])
        for start, width in zip(stops, np.diff(stops), strict=False):
            for node, weight in zip(*np.polynomial.legendre.leggauss(12), strict=True):
                at = start + width * (node + 1) / 2
                arc = 1 / abs(member.tangent(at).real) if member.curve else 1
                forces.append((load.member, at, load.intensity(at) * arc * weight * width / 2))
    for name, at, force in forces:
        work += (force.conjugate() * mechanism.movement(structure.members[name], at)).real
    return work


@pytest.mark.parametrize("seed", range(10))
def test_the_two_bounds_meet(seed):
    rng = Random(seed)
    file = with_further_keys(rng, frame(rng))
    file["members"] = {
        name: m for name, m in file["members"].items() if "kind" not in m or seed % 4 == 0
    }
    if seed % 2:
        curve(rng, file, "N01N11")
    file["loads"] = [load | {"mz": 0} if "at" in load else load for load in loads(rng, file)]
    analysis = analyse(file)
    structure, mechanism = analysis.structure, analysis.collapse()
    for name, moment in mechanism.moments.items():
        assert moment.largest_magnitude() <= structure.members[name].Mp * (1 + 1e-7)
    absorbed = 0
    for hinge in mechanism.hinges:
        strength = math.copysign(structure.members[hinge.member].Mp, hinge.rotation)
        assert mechanism.moments[hinge.member].at(hinge.at) == pytest.approx(strength)
        absorbed += strength * hinge.rotation
    assert mechanism.factor == pytest.approx(absorbed / work_of_loads(structure, mechanism))
    for member in structure.members.values():
        first, second = (mechanism.movement(member, at) for at in (0, member.length))
        if not member.curve:
            assert ((second - first) / member.tangent(0)).real == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_a_portal_collapses_by_the_weakest_of_its_mechanisms(seed):
    rng = Random(seed)
    column, girder, push, weight, a = (rng.uniform(1, 7) for _ in range(5))
    file = beam(4, 8, 4, supports={"A": "fixed", "D": "fixed"})
    file["nodes"] = {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]}
    file["loads"] = [{"node": "B", "fx": push}, {"member": "BC", "at": a, "fy": -weight}]
    del file["deck"]
    knee, turn = min(column, girder), 8 / (8 - a)
    factors = [
        (knee + girder) * turn / (weight * a),
        2 * (column + knee) / (4 * push),
        (2 * column + (knee + girder) * turn) / (4 * push + weight * a),
    ]
    found = analyse(plastic(file, column, girder, column)).collapse()
    assert found.factor == pytest.approx(min(factors), rel=1e-9)


@pytest.mark.parametrize(("force", "length"), [(1, 1), (1e9, 1e3), (1e-9, 1e-3)])
def test_the_hinges_of_a_propped_beam(force, length):
    supports = {"A": "fixed", "B": {"springs": {"y": 3}}}
    file = beam(8 * length, supports=supports, loads=[{"member": "AB", "wy": -force / length}])
    file["loads"].append({"node": "A", "dy": -0.1})
    found = analyse(plastic(file, 64 * force * length)).collapse()
    root = math.sqrt(2)
    assert found.factor == pytest.approx(6 + 4 * root, rel=1e-9)
    hinges = [value for hinge in found.hinges for value in (hinge.at / length, hinge.rotation)]
    assert hinges == pytest.approx([0, 1 - root, 8 * (2 - root), 1], rel=1e-4)


def test_a_large_frame_of_which_only_one_beam_collapses():
    rng = Random(1)
    nodes = {f"N{i}{j}": [6 * i, 4 * j] for i in range(7) for j in range(8)}
    columns = [(f"N{i}{j}", f"N{i}{j + 1}") for i in range(7) for j in range(7)]
    girders = [(f"N{i}{j}", f"N{i + 1}{j}") for i in range(6) for j in range(1, 8)]
    weights = {a + b: rng.uniform(8, 12) for a, b in girders}
    file = {
        "units": "kN-m",
        "nodes": nodes,
        "members": {a + b: {"ends": [a, b], "Mp": 90} for a, b in columns + girders},
        "supports": {f"N{i}0": "fixed" for i in range(7)},
        "loads": [{"member": name, "wy": -weight} for name, weight in weights.items()],
    }
    assert analyse(file).collapse().factor == pytest.approx(40 / max(weights.values()), rel=1e-9)


@pytest.mark.parametrize("other", [1e-3, 2, 1e9])
def test_only_the_loaded_span_collapses(other):
    file = beam(6, 6, loads=[{"member": "AB", "at": 3, "fy": -1}])
    factor = analyse(plastic(file, 3, other)).collapse().factor
    assert factor == pytest.approx((6 + min(3, other)) / 3, rel=1e-9)


def test_a_couple_turns_a_hinge_on_each_side_of_it():
    file = beam(
        6, supports={"A": "fixed", "B": "fixed"}, loads=[{"member": "AB", "at": 3, "mz": 5}]
    )
    found = analyse(plastic(file, 10)).collapse()
    assert found.factor == pytest.approx(4)
    assert [(h.at, h.side) for h in found.hinges] == [(3, "before"), (3, "after")]


@pytest.mark.parametrize(("only", "factor"), [("tension", 6), ("compression", 2)])
def test_a_slack_bar_is_no_prop(only, factor):
    file = plastic(beam(4, supports={"A": "fixed", "C": "pin"}), 4)
    file["nodes"]["C"] = [4, 3]
    file["members"]["BC"] = {"ends": ["B", "C"], "kind": "bar", "only": only}
    file["loads"] = [{"member": "AB", "at": 2, "fy": -1}]
    assert analyse(file).collapse().factor == pytest.approx(factor)


@pytest.mark.parametrize(
    ("keys", "load"),
    [
        ({}, {"node": "B", "fy": -1}),
        ({}, {"member": "AB", "wx": 1}),
        ({"EA": 1}, {"member": "AB", "misfit": 1}),
        ({"curve": "parabola", "through": [3, 2]}, {"member": "AB", "wy": -1, "projected": True}),
    ],
)
def test_loads_that_need_no_moment_never_cause_collapse(keys, load):
    file = plastic(beam(6, supports={"A": "pin", "B": "fixed"}, loads=[load]), 5)
    file["members"]["AB"] |= keys
    with pytest.raises(StructureError, match="no factor on the loads causes collapse"):
        analyse(file).collapse()
