"""Bars that go slack, held to a trial of every set of them."""

from itertools import combinations
from random import Random

import numpy as np
import pytest

from grader_structures import StructureError, solve
from tests.mechanics.builders import analyse, truss

SIGNS = {"tension": 1, "compression": -1}


def braced(panels, loads, **keys):
    """A truss of 4 by 3 panels, each with two diagonals that carry only tension."""
    nodes = {f"{row}{i}": [4 * i, y] for i in range(panels + 1) for row, y in (("L", 0), ("U", 3))}
    bars = [(f"L{i}", f"U{i}") for i in range(panels + 1)]
    bars += [(f"{a}{i}", f"{b}{i + 1}") for i in range(panels) for a in "LU" for b in "LU"]
    members = {a + b: {"ends": [a, b], "kind": "bar", **keys} for a, b in bars}
    for a, b in bars:
        if a[0] != b[0] and a[1:] != b[1:]:
            members[a + b]["only"] = "tension"
    supports = {"L0": "pin", f"L{panels}": "roller"}
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": members,
        "supports": supports,
        "loads": loads,
    }


def forces(analysis, names):
    members = analysis.structure.members
    return [analysis.diagram(name, "axial").at(0) if name in members else 0 for name in names]


def by_trial(file):
    """The forces for the first set of slack bars that fits, or None if none does."""
    signs = {name: SIGNS[bar["only"]] for name, bar in file["members"].items() if "only" in bar}
    plain = {n: {k: v for k, v in bar.items() if k != "only"} for n, bar in file["members"].items()}
    misfits = {load["member"]: load["misfit"] for load in file["loads"] if "misfit" in load}

    def gap(analysis, name):
        ends = plain[name]["ends"]
        first, second = (np.array(file["nodes"][end]) for end in ends)
        start, end = (
            np.array([analysis.displacement(n, d) for d in "xyz"[: len(first)]]) for n in ends
        )
        return misfits.get(name, 0) - (end - start) @ (second - first) / np.linalg.norm(
            second - first
        )

    for slack in (each for count in range(len(signs) + 1) for each in combinations(signs, count)):
        members = {name: bar for name, bar in plain.items() if name not in slack}
        loads = [load for load in file["loads"] if load.get("member") not in slack]
        try:
            analysis = analyse(file | {"members": members, "loads": loads})
        except StructureError:
            continue
        amounts = dict(zip(signs, forces(analysis, signs), strict=True))
        amounts |= {name: gap(analysis, name) for name in slack}
        if all(signs[name] * amount > -1e-12 for name, amount in amounts.items()):
            return forces(analysis, plain)
    return None


def random_truss(seed):
    rng = Random(seed)
    file = truss(rng, 2 + seed % 2)
    for name in rng.sample(list(file["members"]), 4):
        file["members"][name]["only"] = rng.choice(list(SIGNS))
        if seed % 3 == 0:
            file["loads"].append({"member": name, "misfit": rng.uniform(-2e-3, 2e-3)})
    return file


@pytest.mark.parametrize("seed", range(24))
def test_random_trusses(seed):
    file = random_truss(seed)
    expected = by_trial(file)
    if expected is None:
        with pytest.raises(StructureError, match=r"members\.N\d+N\d+: .* slack .* unstable"):
            analyse(file)
    else:
        assert forces(analyse(file), file["members"]) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("seed", [1, 2, 4, 5, 7, 8, 10, 832, 863, 874])
def test_bars_without_ea_act_as_equal_stiff_ones(seed):
    file = random_truss(seed)

    def outcome():
        try:
            return forces(analyse(file), file["members"])
        except StructureError:
            return [0]

    for bar in file["members"].values():
        bar["EA"] = 1
    expected = outcome()
    for bar in file["members"].values():
        del bar["EA"]
    assert outcome() == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("keys", [{}, {"EA": 1e5}], ids=["rigid", "elastic"])
def test_counters_make_a_pratt_truss(keys):
    analysis = analyse(braced(4, [{"node": f"U{i}", "fy": -12} for i in (1, 2, 3)], **keys))
    assert analysis.slack == ("L0U1", "L1U2", "U2L3", "U3L4")
    assert forces(analysis, ["U0L1", "U1L2", "L1U2"]) == pytest.approx([30, 10, 0])
    assert analysis.indeterminacy == 0


def test_a_panel_with_no_shear_has_forces_but_is_loose():
    file = braced(1, [{"node": "U0", "fy": -9}, {"node": "U1", "fy": -9}], EA=1e4)
    file["find"] = {name: {"axial": name} for name in ("L0U0", "L0U1", "U0L1")}
    file["find"]["drop"] = {"displacement": "U0", "dof": "y"}
    assert list(solve(file).values()) == pytest.approx([-9, 0, 0, -0.0027])
    with pytest.raises(StructureError, match=r"find\.sway: .* no single value"):
        solve(file | {"find": {"sway": {"displacement": "U0", "dof": "x"}}})


@pytest.mark.parametrize(("push", "slack"), [(1, ()), (40, ("U0L1",))])
def test_prestress_keeps_a_counter_working_until_the_load_undoes_it(push, slack):
    loads = [{"node": "U0", "fx": push}, {"member": "U0L1", "misfit": -0.001}]
    file = braced(1, loads, EA=1e5)
    analysis = analyse(file)
    assert analysis.slack == slack
    assert forces(analysis, file["members"]) == pytest.approx(by_trial(file))


def test_a_rigid_tie_may_be_too_long_but_not_too_short():
    def with_misfit(amount):
        return braced(1, [{"node": "U0", "fx": -8}, {"member": "U0L1", "misfit": amount}])

    analysis = analyse(with_misfit(0.004))
    assert analysis.displacement("U0", "x") == pytest.approx(-0.005)
    assert analysis.axial_displacement("L0U1").at(5) == pytest.approx(-0.004)
    with pytest.raises(StructureError, match=r"loads\[1\]: the misfit of U0L1 .* EA"):
        analyse(with_misfit(-0.004))
