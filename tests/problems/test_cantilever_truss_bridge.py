import pytest

from grader_structures import solve
from grader_structures.mechanics import Analysis, parse
from grader_structures.methods.notation import UNITS
from grader_structures.problems.bridges.cantilever_truss_bridge import CantileverTrussBridge, Givens
from grader_structures.problems.bridges.cantilever_trusses import Bridge, Half, JointLoad
from tests.problems.helpers import drawn, keys, mark


@pytest.fixture(scope="module")
def solution():
    bridge = Bridge(
        left=Half(anchor=3, arm=2, open_panel=True, hanger=True),
        suspended=4,
        right=Half(anchor=2, arm=2),
        panel=6,
        depth=8,
        loads=tuple(JointLoad(joint=n, force=p) for n, p in [(1, 300), (7, 120), (13, 200)]),
    )
    return CantileverTrussBridge().solve(Givens(units="SI", bridge=bridge))


def test_a_bridge_worked_by_hand(solution):
    reactions = {"R_A": 140, "R_B": 160, "R_C": 90, "R_D": 160, "R_E": 70}
    counts = {"unknowns": 7, "conditions": 4}
    assert keys(solution) == pytest.approx(counts | {"V_J": 90, "V_K": 30} | reactions)


@pytest.mark.slow
def test_the_hand_method_agrees_with_the_solver():
    seen = set()
    for givens in drawn(CantileverTrussBridge, 16):
        bridge, solution = givens.bridge, CantileverTrussBridge().solve(givens)
        structure = parse(solution.structure)
        unknowns = sum(len(support.holds) for support in structure.supports.values())
        by_hand = {"unknowns": unknowns, "conditions": unknowns - 3}
        by_hand |= solve(solution.structure)
        (load,) = (p for p in bridge.loads if bridge.tips["J"] < p.joint < bridge.tips["K"])
        by_hand["V_K"] = load.force * (load.joint - bridge.tips["J"]) / bridge.suspended
        by_hand["V_J"] = load.force - by_hand["V_K"]
        assert Analysis(structure).indeterminacy == 0
        assert keys(solution) == pytest.approx(by_hand)
        seen.add(unknowns - 3)
    assert seen >= {2, 3, 4}


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("conditions", 3, "condition-missed"),
        ("conditions", 2, "condition-missed"),
        ("unknowns", 5, "horizontal-reaction-missed"),
        ("V_J", 60, "suspended-load-halved"),
        ("R_D", 100, "suspended-reaction-left-out"),
        ("R_D", 130, "anchor-span-as-simple"),
    ],
)
def test_mistakes(solution, part, typed, mistake):
    assert mark(CantileverTrussBridge, solution, **{part: typed})[part].mistake == mistake


def test_a_reaction_follows_from_a_wrong_tip_force(solution):
    assert mark(CantileverTrussBridge, solution, V_K=40, R_E=60)["R_E"].credit == 0.5


def test_an_arrangement_sets_the_conditions():
    bridges = drawn(CantileverTrussBridge, 12, arrangements=("open panels and hanger",))
    assert {len(g.bridge.supports) + len(g.bridge.pins) - 3 for g in bridges} == {4, 5}


@pytest.mark.slow
def test_no_reaction_is_a_distance_that_the_description_prints():
    for bridge in (g.bridge for g in drawn(CantileverTrussBridge, 60, units="US")):
        places = {joint * bridge.panel for joint in bridge.supports.values()}
        places |= {load.joint * bridge.panel for load in bridge.loads}
        places |= {joint * bridge.panel for joint in bridge.tips.values()}
        structure = bridge.structure(UNITS["US"])
        find = {node: {"reaction": node, "dof": "y"} for node in structure["supports"]}
        reactions = solve(structure | {"find": find}).values()
        assert places.isdisjoint(round(abs(reaction), 6) for reaction in reactions)


def test_two_pins_take_no_thrust_because_of_the_hanger(solution):
    assert "the hanger passes no thrust, so there is no horizontal" in solution.steps[0].text
