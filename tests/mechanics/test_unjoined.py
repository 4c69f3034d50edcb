"""A node that only looks joined is pointed out wherever a structure is solved."""

import json
import math
from random import Random

import pytest

from grader_structures import StructureError, solve
from grader_structures.mechanics import parse
from grader_structures.mechanics.unjoined import MOST_WARNINGS, unjoined_nodes
from tests.mechanics.test_command import run


def structure(nodes, members, kind="beam", **more):
    members = {name: {"ends": list(name), "kind": kind} for name in members.split()}
    return {"units": "kN-m", "nodes": nodes, "members": members, "supports": {"A": "pin"}} | more


def warned(*arguments):
    return unjoined_nodes(parse(structure(*arguments)))


PROPPED = structure(
    {"A": [0, 0], "B": [8, 0], "C": [4, 0], "D": [4, -3]},
    "AB DC",
    supports={"A": "pin", "B": "roller", "D": "fixed"},
    loads=[{"member": "AB", "wy": -10}],
    find={"R": {"reaction": "A", "dof": "y"}},
)
ON_THE_BEAM = "nodes.C: C lies on the member AB, but is not joined to it"


def test_the_command_warns_and_still_solves(tmp_path):
    report = tmp_path / "report.html"
    done = run(tmp_path, json.dumps(PROPPED), "--json", "--report", report, name="beam.json")
    reply = json.loads(done.stdout)
    assert (done.exit_code, reply["results"]["R"]["value"]) == (0, pytest.approx(40))
    for text in (done.stderr, *reply["warnings"], report.read_text("utf-8")):
        assert ON_THE_BEAM in text
    assert len(reply["warnings"]) == 1


def test_an_unstable_structures_refusal_names_the_node():
    with pytest.raises(StructureError, match=f"unstable.*{ON_THE_BEAM}"):
        solve(PROPPED | {"supports": {"A": "pin", "D": "fixed"}})


@pytest.mark.parametrize("seed", range(20))
def test_a_node_on_a_sloping_member_is_found_though_it_was_rounded(seed):
    chance = Random(seed)
    length, angle, share = (
        chance.uniform(4, 30),
        chance.uniform(0, 6.28),
        chance.uniform(0.05, 0.95),
    )
    end = [length * math.cos(angle), length * math.sin(angle)]
    on = [round(share * each, 2) for each in end]
    nodes = {"A": [0, 0], "B": end, "C": on, "D": [on[0] - end[1], on[1] + end[0]]}
    assert [each[: len(ON_THE_BEAM)] for each in warned(nodes, "AB CD")] == [ON_THE_BEAM]
    assert warned(nodes, "AC CB CD") == []
    beside = [on[0] - end[1] / 50, on[1] + end[0] / 50]
    assert warned(nodes | {"C": beside}, "AB CD") == []


def test_two_nodes_at_one_point_are_named_once():
    nodes = {"A": [0, 0], "B": [4, 0], "C": [4, 0], "D": [8, 0]}
    (warning,) = warned(nodes, "AB CD")
    assert warning.startswith("nodes.C: B and C are at one point")
    assert warned(nodes | {"C": [4.005, 0]}, "AB BC CD") == []


def test_crossing_diagonals_and_bars_that_pass_in_space_are_fine():
    square = {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]}
    assert warned(square, "AB BC CD DA AC BD", "bar") == []
    space = {"A": [0, 0, 0], "B": [4, 0, 0], "C": [2, 0, 1], "D": [2, 3, 1]}
    assert warned(space, "AB CD", "bar") == []
    assert len(warned(space | {"C": [2, 0, 0]}, "AB CD", "bar")) == 1


def test_the_warnings_are_limited():
    nodes = {"A": [0, 0], "B": [99, 0]} | {f"N{x}": [x, 0] for x in range(1, 40)}
    members = {f"m{x}": {"ends": [f"N{x}", f"N{x + 1}"]} for x in range(1, 39)}
    mapping = structure(nodes, "AB")
    mapping["members"] |= members
    assert len(unjoined_nodes(parse(mapping))) == MOST_WARNINGS
