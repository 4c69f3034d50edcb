"""The approximate methods keep to equilibrium and to their assumptions, and give their own keys."""

import json
import random
from itertools import accumulate, pairwise

import pytest
from click.testing import CliRunner

from grader_structures.command import solve
from grader_structures.conventions import Conventions
from grader_structures.methods.working import UnsuitedError
from grader_structures.problem_file import load
from grader_structures.problem_file.line_numbers import ProblemFileError
from tests.methods.helpers import values, worked
from tests.problem_files.helpers import build, plain


def building(bays, heights, feet="fixed", loads=(), setback=0, pick=None):
    """Node A0 is the left foot, and B1 is on the first floor of the next column."""
    xs, ys = [0, *accumulate(bays)], [0, *accumulate(heights)]
    nodes = {
        f"{'ABCDEF'[i]}{j}": [x, y]
        for i, x in enumerate(xs)
        for j, y in enumerate(ys)
        if j < 2 or i >= setback
    }
    pairs = [(n, f"{n[0]}{int(n[1]) + 1}") for n in nodes]
    pairs += [(n, f"{chr(ord(n[0]) + 1)}{n[1]}") for n in nodes if n[1] != "0"]
    members = {
        a + b: {"ends": [a, b][:: pick.choice([1, -1]) if pick else 1]}
        for a, b in pairs
        if b in nodes
    }
    supports = {node: feet for node in nodes if node[1] == "0"}
    keys = {"nodes": nodes, "members": members, "supports": supports, "loads": list(loads)}
    return {"units": "kN-m", **keys}


def every_force(file):
    find = {}
    for name, member in file["members"].items():
        find[f"N{name}"] = {"axial": name, "at": 0} if "kind" not in member else {"axial": name}
        if "kind" not in member:
            find[f"V{name}"] = {"shear": name, "at": 0}
            find |= {f"M{name}{n}": {"end_moment": name, "node": n} for n in member["ends"]}
    for node, kind in file["supports"].items():
        for dof in {"fixed": ("x", "y", "rz"), "pin": "xy", "roller": "y"}[kind]:
            find[f"R{dof}{node}"] = {"reaction": node, "dof": dof}
    return file | {"find": find}


def assert_balanced(file, found, clockwise=1):
    """Every joint and every member, from the answers alone. Members carry uniform loads."""
    at = {node: complex(*place) for node, place in file["nodes"].items()}
    force = {n: complex(found.get(f"Rx{n}", 0), found.get(f"Ry{n}", 0)) for n in at}
    turn = {node: found.get(f"Rrz{node}", 0) for node in at}
    for each in (each for each in file["loads"] if "node" in each):
        force[each["node"]] += complex(each.get("fx", 0), each.get("fy", 0))
    for name, member in file["members"].items():
        first, second = member["ends"]
        run = at[second] - at[first]
        weight = 1j * abs(run) * sum(e["wy"] for e in file["loads"] if e.get("member") == name)
        on_first = complex(-found[f"N{name}"], found.get(f"V{name}", 0)) * run / abs(run)
        on_second = -on_first - weight
        moments = [-clockwise * found.get(f"M{name}{node}", 0) for node in (first, second)]
        swing = (run.conjugate() * (on_second + weight / 2)).imag
        assert sum(moments) + swing == pytest.approx(0, abs=1e-7)
        for node, own, moment in zip((first, second), (on_first, on_second), moments, strict=True):
            force[node] -= own
            turn[node] -= moment
    assert max(map(abs, [*force.values(), *turn.values()])) < 1e-7


def random_building(seed, method):
    pick = random.Random(seed)
    bays = [pick.choice([4, 6, 7.5]) for _ in range(pick.randint(1, 3))]
    heights = [pick.choice([3, 4.5]) for _ in range(pick.randint(1, 3))]
    feet = "fixed" if method == "inflection-points" else pick.choice(["fixed", "pin"])
    file = building(bays, heights, feet, setback=pick.randrange(len(bays)), pick=pick)
    has_areas = pick.random() < 0.5
    for name, member in file["members"].items():
        if name[0] == name[2]:
            member |= {"EA": pick.choice([1e5, 2.5e5])} if has_areas else {}
        elif method == "inflection-points":
            file["loads"].append({"member": name, "wy": -pick.randint(0, 30)})
        elif pick.random() < 0.7:
            file["loads"].append({"node": name[:2], "fx": pick.randint(-10, 40)})
    return every_force(file)


def braced(panels, loads, rises=None):
    """Panels 4 wide and 3 high, with L on the lower chord and U on the upper."""
    nodes = {f"L{i}": [4 * i, 0] for i in range(panels + 1)}
    nodes |= {f"U{i}": [4 * i, 3 + (rises[i] if rises else 0)] for i in range(panels + 1)}
    pairs = [(f"L{i}", f"U{i}") for i in range(panels + 1)]
    pairs += [
        (f"{a}{i}", f"{b}{j}") for i, j in pairwise(range(panels + 1)) for a in "LU" for b in "LU"
    ]
    members = {a + b: {"ends": [a, b], "kind": "bar"} for a, b in pairs}
    supports = {"L0": "pin", f"L{panels}": "roller"}
    keys = {"nodes": nodes, "members": members, "supports": supports, "loads": loads}
    return every_force({"units": "kN-m", **keys})


WIND = [{"node": "A2", "fx": 20}, {"node": "A1", "fx": 30}]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["portal", "cantilever", "inflection-points"])
def test_random_frames_are_in_equilibrium(method):
    for seed in range(4):
        file, sense = random_building(seed, method), ["clockwise", "anticlockwise"][seed % 2]
        working = worked(file, method, Conventions(end_moments=sense))
        assert not working.missing
        assert_balanced(file, values(working), 1 - 2 * (seed % 2))


@pytest.mark.parametrize("method", ["shared-diagonals", "tension-diagonals"])
def test_random_trusses_are_in_equilibrium(method):
    for seed in range(4):
        pick = random.Random(seed)
        loads = [
            {"node": n, "fx": pick.randint(-9, 9), "fy": -pick.randint(1, 30)} for n in ("U0", "L1")
        ]
        file = braced(seed % 3 + 1, loads, [pick.choice([0, 0, 1]) for _ in range(4)])
        working = worked(file, method)
        assert not working.missing
        assert_balanced(file, values(working))


def test_the_portal_method_gives_inner_columns_twice_the_shear():
    found = values(worked(every_force(building([8, 4], [6, 4], loads=WIND)), "portal"))
    # Shears of 5 and 12.5 give moments of 10 and 37.5, so 47.5 in the lower girders.
    expected = {"VA1A2": 5, "VB0B1": 25, "RrzA0": 37.5, "MA1B1A1": 47.5, "VB1C1": -23.75}
    expected |= {"NA0A1": 2.5 + 11.875, "RyC0": 5 + 23.75, "NA2B2": -15}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_the_cantilever_method_weighs_columns_by_area():
    file = building([6, 6], [4], "pin", [{"node": "A1", "fx": 33}])
    for name, area in {"A0A1": 2e5, "B0B1": 1e5, "C0C1": 1e5}.items():
        file["members"][name]["EA"] = area
    found = values(worked(every_force(file), "cantilever"))
    # The centroid is at 4.5, so the sum of A d² is 99, under a moment of 132.
    expected = {"NA0A1": 12, "NB0B1": -2, "NC0C1": -10, "MA1B1A1": 36, "RxA0": -9, "RxB0": -16.5}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("feet", ["fixed", "pin"])
def test_a_girder_under_gravity_has_the_usual_coefficients(feet):
    loads = [{"member": name, "wy": -10} for name in ("A1B1", "B1C1")]
    find = {
        "end": {"moment": "A1B1", "at": 0},
        "peak": {"moment": "A1B1", "at": "anywhere", "extreme": "max"},
        "zero": {"zero": "moment", "member": "B1C1"},
        "R": {"reaction": "B0", "dof": "y"},
    }
    working = worked(building([10, 6], [4], feet, loads) | {"find": find}, "inflection-points")
    assert values(working) == pytest.approx({"end": -45, "peak": 80, "zero": 0.6, "R": 80})


def test_pinned_feet_give_a_thrust_only_where_it_balances():
    find = {"find": {"H": {"reaction": "A0", "dof": "x"}}}
    loads = [{"member": "A1B1", "wy": -10}]
    assert values(worked(building([10], [4], "pin", loads) | find, "inflection-points")) == {
        "H": pytest.approx(45 / 4)
    }
    loads = [{"member": "A1B1", "at": 3, "fy": -10}]
    with pytest.raises(UnsuitedError, match="on these pinned feet"):
        worked(building([10], [4], "pin", loads) | find, "inflection-points")


@pytest.mark.parametrize(
    ("method", "forces"),
    [("shared-diagonals", (-10, 10, 8)), ("tension-diagonals", (0, 20, 0))],
)
def test_crossed_diagonals_carry_the_panel_shear(method, forces):
    found = values(worked(braced(2, [{"node": "L1", "fy": -24}]), method))
    assert (found["NL0U1"], found["NU0L1"], found["NL0L1"]) == pytest.approx(forces)


def problem(method="portal", **changes):
    file = building([8, 4], [6, 4], loads=WIND) | {"find": {"M": {"reaction": "A0", "dof": "rz"}}}
    return json.dumps({"method": method, **file, **changes})


def test_a_problem_states_its_assumptions_and_shows_only_its_own_values():
    variant, exact = build(problem()), build(problem("stiffness"))
    assert variant.parts[0].key == pytest.approx(37.5)
    assert "twice the shear of an outer one" in plain(variant.question.statement)
    shown = [
        f"{exact.parts[0].key:.4g}" in plain(s.html) for s in (*variant.steps, exact.steps[-1])
    ]
    assert shown == [False] * len(variant.steps) + [True]
    wrong = {each.name: each.value for each in variant.parts[0].mistakes}
    assert wrong["equal-column-shears"] == pytest.approx(50)


def test_the_working_is_asked_in_tables_that_follow_through():
    parts = {part.name: part for part in build(problem(working=True)).parts}
    assert list(parts)[:3] == ["column_shears_2", "column_shears_1", "column_moments"]
    assert "-3*V_A0A1" in parts["column_moments"].rows[3].cells[0].follows


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"find": {"d": {"displacement": "A2", "dof": "x"}}}, "find.d: .* only forces"),
        ({"loads": [{"member": "A1B1", "wy": -3}]}, "only horizontal forces"),
        ({"hinges": ["C2"]}, "has a hinge"),
        ({"supports": {"A0": "fixed", "B0": "pin", "C0": "pin"}}, "differ in their height or"),
        ({"method": "inflection-points"}, "only vertical forces"),
        ({"method": "shared-diagonals"}, "not a plane truss"),
    ],
)
def test_what_it_cannot_give_is_refused(changes, cause):
    with pytest.raises(ProblemFileError, match=cause):
        load(problem(**changes))


def test_the_solve_command_says_that_its_values_are_not_the_keys(tmp_path):
    (file := tmp_path / "frame.json").write_text(problem())
    reply = CliRunner().invoke(solve, [str(file), "--json"])
    assert "not the keys of the portal method" in json.loads(reply.stdout)["warnings"][0]


def test_counters_are_slack_by_the_assumption():
    file = braced(2, [{"node": "L1", "fy": -24}])
    for name in ("L0U1", "U0L1", "L1U2", "U1L2"):
        file["members"][name]["only"] = "tension"
    found = values(worked(file, "tension-diagonals"))
    assert (found["NL0U1"], found["NU0L1"]) == pytest.approx((0, 20))
    assert_balanced(file, found)


def test_a_tower_on_two_pins_is_worked_from_the_top():
    file = braced(2, [{"node": "U2", "fy": -12}])
    del file["members"]["L0U0"]
    file = every_force(file | {"supports": {"L0": "pin", "U0": "pin"}})
    found = values(worked(file, "shared-diagonals"))
    assert (found["NU0L1"], found["NU0U1"], found["RyL0"]) == pytest.approx((10, 24, 6))
