"""Temperature, misfit, shear strain, parabolic loads and slopes, each by a second route."""

import math
from random import Random

import pytest

from grader_structures import solve
from grader_structures.mechanics import Analysis, parse
from tests.mechanics.builders import analyse, beam, frame, length_of, truss, with_further_keys

SEEDS = range(12)


def node_values(analysis, dofs=("x", "y", "rz")):
    structure = analysis.structure
    movements = [analysis.displacement(node, dof) for node in structure.nodes for dof in dofs]
    return movements, [analysis.reaction(node, dof) for node in structure.supports for dof in dofs]


def pushes(file, name, force):
    """Node loads that pull a member's ends apart."""
    ends = file["members"][name]["ends"]
    first, second = (file["nodes"][end] for end in ends)
    axis = [(b - a) / length_of(file, name) for a, b in zip(first, second, strict=True)]
    return [
        {"node": node} | {f"f{d}": sign * force * c for d, c in zip("xyz", axis, strict=False)}
        for node, sign in zip(ends, (-1, 1), strict=True)
    ]


@pytest.mark.parametrize("seed", SEEDS)
def test_temperature_and_misfit_move_a_frame_as_their_equivalent_loads_do(seed):
    rng = Random(seed)
    file = with_further_keys(rng, frame(rng))
    name = rng.choice([n for n, member in file["members"].items() if "kind" not in member])
    member, length = file["members"][name], length_of(file, name)
    top, bottom, misfit = rng.uniform(-30, 30), rng.uniform(-30, 30), rng.uniform(-1e-3, 1e-3)
    force = member["EA"] * (member["alpha"] * (top + bottom) / 2 + misfit / length)
    couple = member["EI"] * member["alpha"] * (bottom - top) / member["depth"]
    strains = [{"member": name, "temperature": [top, bottom]}, {"member": name, "misfit": misfit}]
    couples = [
        {"member": name, "at": 0, "mz": -couple},
        {"member": name, "at": length, "mz": couple},
    ]
    heated = analyse(file | {"loads": strains})
    loaded = analyse(file | {"loads": pushes(file, name, force) + couples})
    for ours, theirs in zip(node_values(heated), node_values(loaded), strict=True):
        assert ours == pytest.approx(theirs, abs=1e-11)
    at = length / 3
    for quantity, locked in {"axial": force, "moment": couple, "deflection": 0, "slope": 0}.items():
        expected = loaded.diagram(name, quantity).at(at) - locked
        assert heated.diagram(name, quantity).at(at) == pytest.approx(expected, abs=1e-11)
    along = loaded.axial_displacement(name).at(at)
    assert heated.axial_displacement(name).at(at) == pytest.approx(along)


@pytest.mark.parametrize("seed", range(4))
def test_a_heated_bar_in_space(seed):
    file = truss(Random(seed), 3)
    name, bar = list(file["members"].items())[-1]
    bar["alpha"] = 1e-5
    heated = analyse(file | {"loads": [{"member": name, "temperature": 40}]})
    loaded = analyse(file | {"loads": pushes(file, name, bar["EA"] * 4e-4)})
    for ours, theirs in zip(node_values(heated, "xyz"), node_values(loaded, "xyz"), strict=True):
        assert ours == pytest.approx(theirs, abs=1e-11)


def test_rigid_members_that_all_grow_alike_take_no_force():
    corners = {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]}
    names = ["AB", "BC", "CD", "AD", "AC", "BD"]
    file = {
        "units": "kN-m",
        "nodes": corners,
        "members": {name: {"ends": list(name), "kind": "bar", "alpha": 1e-5} for name in names},
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"member": name, "temperature": 50} for name in names],
        "find": {"N": {"axial": "AC"}, "up": {"displacement": "C", "dof": "y"}},
    }
    assert solve(file) == {"N": 0, "up": pytest.approx(1.5e-3)}


def test_a_fixed_beam_stays_straight_when_one_face_is_warmer():
    file = beam(7, supports={"A": "fixed", "B": "fixed"})
    file["members"]["AB"] |= {"EI": 9000, "alpha": 1.1e-5, "depth": 0.3}
    analysis = analyse(file | {"loads": [{"member": "AB", "temperature": [-15, 15]}]})
    assert analysis.diagram("AB", "moment").at(2) == pytest.approx(-9.9)
    assert analysis.diagram("AB", "deflection").largest_magnitude() == 0


@pytest.mark.parametrize("release", [[], ["B"]], ids=["roller", "release"])
def test_a_propped_beam_with_shear_strain(release):
    length, bending, shear, w, drop, couple = 3, 2000, 4000, 10, 0.01, 7
    file = beam(length, supports={"A": "fixed", "B": "roller"})
    file["members"]["AB"] |= {"EI": bending, "GA": shear, "release": release}
    file["loads"] = [
        {"member": "AB", "wy": -w},
        {"member": "AB", "at": 1, "mz": couple},
        {"node": "B", "dy": -drop},
    ]
    sag = w * length**4 / 8 / bending + w * length**2 / 2 / shear - couple * 2.5 / bending
    prop = (sag - drop) / (length**3 / 3 / bending + length / shear)
    analysis = analyse(file)
    assert analysis.reaction("B", "y") == pytest.approx(prop)
    # The section at a fixed end does not turn, although the axis slopes there.
    assert analysis.diagram("AB", "slope").at(0) == 0
    assert analysis.diagram("AB", "deflection").at(length) == pytest.approx(-drop)


@pytest.mark.parametrize("seed", SEEDS)
def test_slopes_and_deflections_obey_the_reciprocal_theorem(seed):
    rng = Random(seed)
    file = with_further_keys(rng, frame(rng, rigid=0.3))
    one, other = rng.choices([n for n, m in file["members"].items() if "kind" not in m], k=2)
    here, there = (length_of(file, name) * rng.random() for name in (one, other))
    turned = analyse(file | {"loads": [{"member": one, "at": here, "mz": 1}]})
    cos, sin = turned.structure.members[other].axis
    pushed = analyse(file | {"loads": [{"member": other, "at": there, "fx": -sin, "fy": cos}]})
    slope = pushed.diagram(one, "slope").at(here)
    assert slope == pytest.approx(turned.diagram(other, "deflection").at(there), abs=1e-15)


@pytest.mark.parametrize("seed", range(4))
def test_a_parabolic_load_is_the_limit_of_short_straight_ones(seed):
    rng = Random(seed)
    file = with_further_keys(rng, frame(rng))
    name = next(iter(file["members"]))
    wx, wy = ([rng.uniform(-9, 9) for _ in range(3)] for _ in "xy")
    common = {"member": name, "projected": seed % 2 == 0}

    def at(values, t):
        start, middle, end = values
        return start * (1 - t) * (1 - 2 * t) + 4 * middle * t * (1 - t) + end * t * (2 * t - 1)

    def values(loads):
        # The point load puts a break within the spread one.
        analysis = analyse(file | {"loads": [*loads, {"member": name, "at": 1.1, "fy": 1}]})
        return [
            analysis.diagram(name, q).at(1.5) for q in ("axial", "shear", "moment", "deflection")
        ]

    def in_steps(count):
        steps = [(i / count, (i + 1) / count) for i in range(count)]
        return values(
            common
            | {"from": 0.5 + 1.5 * a, "to": 0.5 + 1.5 * b}
            | {"wx": [at(wx, a), at(wx, b)], "wy": [at(wy, a), at(wy, b)]}
            for a, b in steps
        )

    limit = [(4 * fine - rough) / 3 for rough, fine in zip(in_steps(30), in_steps(60), strict=True)]
    whole = common | {"from": 0.5, "to": 2, "wx": wx, "wy": wy}
    assert values([whole]) == pytest.approx(limit, rel=1e-6)


def test_zeros_and_positions():
    loads = [{"member": "AB", "wy": -12}]
    file = beam(6, supports={"A": "fixed", "B": "fixed"}, loads=loads)
    file["find"] = {
        "second": {"zero": "moment", "member": "AB", "nth": 2},
        "shear": {"zero": "shear", "member": "AB"},
        "sag": {"deflection": "AB", "at": "anywhere", "extreme": "min"},
        "where": {"position_of": "sag"},
        "steepest": {"slope": "AB", "at": "anywhere", "extreme": "max"},
        "apart": {"formula": "2 * (second - where)", "unit": "m"},
    }
    root = math.sqrt(3)
    expected = [3 + root, 3, -40.5, 3, 12 * root, 2 * root]
    assert list(solve(file).values()) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("quantity", "loads", "places"),
    [
        ("shear", [{"at": 2, "fy": -5}], [2]),
        ("shear", [{"at": 2, "fy": -5}, {"at": 4, "fy": -5}], [2]),
        ("moment", [{"at": 2.5, "mz": 5}], [2.5]),
        ("moment", [{"at": 2, "fy": -5}, {"at": 4, "fy": 5}, {"at": 3, "fx": 1}], [3]),
        ("moment", [{"wy": -2}, {"at": 3, "fy": 6}], []),
        ("moment", [{"wy": -2}, {"at": 0, "mz": 9}, {"at": 6, "mz": -9}], []),
    ],
    ids=["jump", "stretch of zeros", "couple", "at a break", "touch at a load", "smooth touch"],
)
def test_only_a_change_of_sign_is_a_zero(quantity, loads, places):
    analysis = analyse(beam(6, loads=[{"member": "AB", **load} for load in loads]))
    assert analysis.diagram("AB", quantity).sign_changes() == pytest.approx(places)


def test_the_position_of_an_extreme_under_moving_loads():
    file = beam(12, moving={"truck": {"wheels": [40, 80], "gaps": [3], "travel": "right"}})
    peak = {"moment": "AB", "at": "anywhere", "extreme": "max", "under": "truck"}
    assert solve(file | {"find": {"M": peak, "x": {"position_of": "M"}}})["x"] == pytest.approx(5.5)


def test_a_long_chain_of_formulas_and_given_values():
    finds = {"f0": {"formula": "L", "unit": "m"}}
    finds |= {f"f{i + 1}": {"formula": f"(f{i} + f{i}) / 2 + 1"} for i in range(1200)}
    analysis = Analysis(parse(beam(6, find=finds), {"L": 6}))
    assert analysis.result(analysis.structure.finds["f1200"]).value == 1206
