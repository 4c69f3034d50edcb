"""Curved members agree with chains of short straight ones, and with closed forms."""

import cmath
import math
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from grader_structures import solve
from grader_structures.mechanics import MemberEffect, NodeEffect
from grader_structures.mechanics.unjoined import unjoined_nodes
from tests.mechanics import brute_force as slow
from tests.mechanics.builders import analyse, beam, bridge, curve, length_of, with_further_keys


def arch(shape, span, rise, supports="pin", **keys):
    file = beam(span, supports={"A": supports, "B": supports}, **keys)
    file["members"]["AB"] |= {"curve": shape, "through": [span / 2, rise]}
    return file


def random_arch(rng):
    """A curve AB, on a column at B. Its loads start and end at eighths of its run."""
    file = {
        "units": "kN-m",
        "nodes": {"A": [1, 2], "B": [9, rng.uniform(0, 4)], "C": [10, -3]},
        "members": {
            "AB": {
                "ends": rng.sample("AB", 2),
                "EI": 3e3,
                "release": rng.sample("AB", rng.randrange(3)),
            },
            "BC": {"ends": ["B", "C"], "EI": 5e3},
        },
        "supports": {"A": "fixed", "C": "fixed"},
    }
    with_further_keys(rng, file)
    curve(rng, file, "AB")
    if rng.random() < 0.5:
        file["members"]["AB"]["EA"] = 2e4

    def sizes(count):
        return [rng.uniform(-9, 9) for _ in range(count)]

    start, end = sorted(rng.sample(range(9), 2))
    loads = [
        dict(zip(("fx", "fy", "mz"), sizes(3), strict=True), at=rng.choice([0, 1, 2, 5, 8])),
        {"wx": sizes(2), "wy": sizes(3), "from": start, "to": end},
        {"wy": sizes(2), "projected": True},
        {"temperature": sizes(2), "misfit": 0.002},
    ]
    file["loads"] = [{"node": "A", "dx": 0.001}, *[{"member": "AB", **load} for load in loads]]
    return file


def points_on(file, count):
    """Points at even horizontal steps along AB, from the curve's own equation."""
    member = file["members"]["AB"]
    known = [file["nodes"][member["ends"][0]], member["through"], file["nodes"][member["ends"][1]]]
    xs, ys = np.array(known).T
    x = np.linspace(xs[0], xs[2], count + 1)
    c, b, a = np.polyfit(xs, ys, 2)
    if member["curve"] == "parabola":
        return x + 1j * (a + b * x + c * x * x)
    p, q, r = np.linalg.solve(np.array([2 * xs, 2 * ys, [1] * 3]).T, xs**2 + ys**2)
    return x + 1j * (q - np.sign(c) * np.sqrt(r + p * p + q * q - (x - p) ** 2))


def as_chain(file, count):
    """The same structure with AB made of `count` straight members."""
    curved, points = file["members"]["AB"], points_on(file, count)
    names = [curved["ends"][0], *[f"P{i}" for i in range(1, count)], curved["ends"][1]]
    nodes = file["nodes"] | {n: [p.real, p.imag] for n, p in zip(names, points, strict=True)}
    members, loads = {"BC": file["members"]["BC"]}, file["loads"][:1]
    point, spread, projected, strain = file["loads"][1:]
    for i, ends in enumerate(pairwise(names)):
        name, step = f"m{i}", points[i + 1] - points[i]
        member = {key: curved[key] for key in ("EI", "EA", "GA", "alpha", "depth") if key in curved}
        member["EI"] *= abs(step) / abs(step.real) if curved["secant"] else 1
        members[name] = member | {
            "ends": ends,
            "release": [n for n in curved["release"] if n in ends],
        }
        misfit = strain["misfit"] * abs(step) / abs(points[-1] - points[0])
        loads.append(strain | {"member": name, "misfit": misfit})
        places = 8 * np.array([i, i + 0.5, i + 1]) / count
        if places[0] == point["at"] or places[2] == point["at"] == 8:
            loads.append(point | {"member": name, "at": abs(step) if point["at"] == 8 else 0})
        for load in (spread, projected):
            start, end = load.get("from", 0), load.get("to", 8)
            if start < places[1] < end:
                part = {"member": name, "projected": "projected" in load}
                for key in load.keys() & {"wx", "wy"}:
                    given = load[key]
                    line = np.polyfit(np.linspace(start, end, len(given)), given, len(given) - 1)
                    part[key] = np.polyval(line, places).tolist()
                loads.append(part)
    return file | {"nodes": nodes, "members": members, "loads": loads}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_curve_is_the_limit_of_a_chain(seed):
    file = random_arch(Random(seed))
    before, _, after = points_on(file, 80_000)[29_999:30_002]
    tangent = (after - before) / abs(after - before)

    def reactions(analysis):
        return [analysis.reaction(node, dof) for node in "AC" for dof in ("x", "y", "rz")]

    def of_chain(count):
        chain, index = analyse(as_chain(file, count)), 3 * count // 8
        axial, shear, moment, slope = (
            chain.diagram(f"m{index}", q).at(0) for q in ("axial", "shear", "moment", "slope")
        )
        force = (
            complex(-axial, shear) * complex(*chain.structure.members[f"m{index}"].axis) / tangent
        )
        move = 1e3 * complex(*[chain.displacement(f"P{index}", dof) for dof in "xy"]) / tangent
        forces = [*reactions(chain), -force.real, force.imag, moment]
        return np.array([*forces, 1e3 * slope, move.imag, move.real])

    analysis = analyse(file)
    ours = reactions(analysis) + [analysis.diagram("AB", q).at(3) for q in slow.QUANTITIES[:3]]
    ours += [1e3 * analysis.diagram("AB", q).at(3) for q in ("slope", "deflection")]
    ours.append(1e3 * analysis.axial_displacement("AB").at(3))
    limit = (4 * of_chain(64) - of_chain(32)) / 3
    assert ours == pytest.approx(limit, abs=2e-6 * abs(limit).max())


@pytest.mark.parametrize("supports", ["pin", "fixed"])
def test_a_parabola_under_a_level_load_has_no_moment_at_all(supports):
    loads = [{"member": "AB", "wy": -3, "projected": True}]
    analysis = analyse(arch("parabola", 40, 7, supports, loads=loads))
    assert analysis.reaction("A", "x") == pytest.approx(600 / 7, rel=1e-11)
    assert analysis.reaction("A", "rz") == 0
    for quantity in ("moment", "shear", "deflection", "slope"):
        assert analysis.diagram("AB", quantity).largest_magnitude() == 0


@pytest.mark.parametrize("ends", ["AB", "BA"])
def test_a_semicircle_up_to_its_vertical_ends(ends):
    file = arch("circle", 10, 5, loads=[{"member": "AB", "at": 5, "fy": -10}])
    file["members"]["AB"]["ends"] = list(ends)
    analysis, thrust, sense = analyse(file), 10 / math.pi, 1 if ends == "AB" else -1
    axial, shear, moment = (analysis.diagram("AB", q) for q in ("axial", "shear", "moment"))
    for x in (0, 1e-4, 0.01, 0.7, 4.9):
        y = math.sqrt(x * (10 - x))
        assert moment.at(x) == pytest.approx(sense * (5 * x - thrust * y), rel=1e-9)
        assert axial.at(10 - x) == pytest.approx(x - 5 - thrust * y / 5, rel=1e-9)
    assert (shear.at(0), moment.at(10)) == (pytest.approx(-sense * thrust), 0)
    zero = 10 * thrust**2 / (25 + thrust**2)
    assert moment.sign_changes() == pytest.approx([zero, 10 - zero], rel=1e-9)
    size = math.hypot(5, thrust)
    least = (5 - 25 / size, sense * 5 * (5 - size))
    assert moment.extreme("min" if sense > 0 else "max") == pytest.approx(least, rel=1e-8)
    assert (moment.corners, len(moment.key_points())) == ((0, 5, 10), 6)


def test_a_semicircle_under_its_weight_wind_and_heat():
    def thrust(load):
        file = arch("circle", 10, 5, loads=[{"member": "AB", **load}])
        file["members"]["AB"] |= {"EI": 1e4, "alpha": 1e-5}
        analysis = analyse(file)
        return analysis.reaction("A", "x"), analysis.reaction("A", "y")

    assert thrust({"wy": -2}) == pytest.approx((5, 5 * math.pi), rel=1e-10)
    assert thrust({"wx": 2, "projected": True}) == pytest.approx((-10, -5), rel=1e-10)
    assert thrust({"temperature": 30}) == pytest.approx((12 / (25 * math.pi), 0), rel=1e-10)


def test_a_quarter_circle_cantilever():
    middle = cmath.rect(2, 2.2)
    file = beam(2, supports={"A": "fixed"}, loads=[{"node": "B", "fy": -3}])
    file["nodes"] = {"A": [-2, 0], "B": [0, 2]}
    file["members"]["AB"] |= {"curve": "circle", "through": [middle.real, middle.imag]}
    file["find"] = {dof: {"displacement": "B", "dof": dof} for dof in ("x", "y", "rz")}
    assert solve(file) == pytest.approx({"x": 12, "y": -6 * math.pi, "rz": -12}, rel=1e-11)


def test_a_semicircle_typed_to_four_figures_is_one():
    file = arch("circle", 10, 5, loads=[{"member": "AB", "at": 5, "fy": -10}])
    file["members"]["AB"]["through"] = [1.464, 3.536]
    assert analyse(file).reaction("A", "x") == pytest.approx(10 / math.pi, rel=1e-3)


def test_the_greatest_moment_in_a_three_hinged_arch():
    file = beam(10, 10, supports={"A": "pin", "C": "pin"}, hinges=["B"])
    file["nodes"]["B"][1] = 4
    file["members"]["AB"] |= {"curve": "parabola", "through": [5, 3]}
    file["members"]["BC"] |= {"curve": "parabola", "through": [15, 3]}
    file["moving"] = {"P": {"wheels": [9]}}
    peak = {"moment": "AB", "extreme": "max", "under": "P"}
    file["find"] = {
        "M": peak | {"at": "anywhere"},
        "x": {"position_of": "M"},
        "under": peak | {"wheel": 1},
    }
    root = math.sqrt(3)
    assert solve(file) == pytest.approx({"M": 10 * root, "x": 10 - 10 / root, "under": 10 * root})


def test_the_thrust_line_of_a_semicircle():
    line = analyse(arch("circle", 10, 5)).influence_line(NodeEffect("reaction", "A", "x"))
    for x in (0.001, 1.3, 5, 9.99):
        assert line.at(x) == pytest.approx(x * (10 - x) / 25 / math.pi, rel=1e-8)


@pytest.mark.parametrize("seed", range(16))
def test_influence_lines_agree_with_a_standing_load(seed):
    rng = Random(seed)
    file = bridge(rng, further=True)
    name = rng.choice(list(file["members"]))
    at, analysis = length_of(file, name) * rng.choice([0, 1, rng.random()]), analyse(file)
    lines = {q: analysis.influence_line(MemberEffect(q, name, at)) for q in slow.QUANTITIES}
    for start, end in pairwise(slow.stations(file)):
        place = rng.uniform(start, end)
        loaded = slow.solved(file, slow.wheel_loads(file, 1, place))
        for quantity, line in lines.items():
            expected = loaded.diagram(name, quantity).at(at)
            assert line.at(place) == pytest.approx(expected, rel=1e-8, abs=1e-9), quantity


def test_a_node_is_warned_of_on_the_curve_and_not_on_its_chord():
    file = arch("parabola", 8, 2)
    file["nodes"] |= {"C": [4, 0], "D": [2, 1.5]}
    file["supports"] |= {"C": "pin", "D": "pin"}
    assert [warning[:7] for warning in unjoined_nodes(analyse(file).structure)] == ["nodes.D"]
