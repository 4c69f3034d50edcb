"""Laws that every linear structure obeys, on seeded random frames."""

import copy
import math
from random import Random

import numpy as np
import pytest

from grader_structures.mechanics import matrices
from tests.mechanics.builders import analyse, frame, length_of, loads

pytestmark = pytest.mark.parametrize("seed", range(18))
QUANTITIES = ("axial", "shear", "moment", "deflection")


def random_frame(seed):
    rng = Random(seed)
    return rng, frame(rng, rigid=(0, 0.6, 1)[seed % 3])


def responses(file, names=None):
    """Reactions, displacements and diagrams, as one array for each kind."""
    analysis, names = analyse(file), names or file
    found = {}
    for dof in ("x", "y", "rz"):
        found[f"reaction {dof}"] = [analysis.reaction(node, dof) for node in names["supports"]]
        found[f"move {dof}"] = [analysis.displacement(node, dof) for node in names["nodes"]]
    for quantity in QUANTITIES:
        found[quantity] = [
            [analysis.diagram(name, quantity).at(s * length_of(file, name)) for s in (0, 0.5, 1)]
            for name in names["members"]
        ]
    return {kind: np.array(values) for kind, values in found.items()}


def assert_same(first, second, tolerance=1e-8):
    for kind, values in first.items():
        scale = abs(values).max() + 1e-4
        np.testing.assert_allclose(second[kind], values, 0, tolerance * scale, err_msg=kind)


def point_forces(file):
    """(x, y, fx, fy, mz) of every load; Simpson's rule is exact for the spread ones."""
    for load in file["loads"]:
        if "node" in load:
            yield *file["nodes"][load["node"]], load["fx"], load["fy"], load["mz"]
            continue
        first, second = (
            np.array(file["nodes"][n]) for n in file["members"][load["member"]]["ends"]
        )
        axis = (second - first) / math.dist(first, second)
        if "at" in load:
            yield *(first + load["at"] * axis), load["fx"], load["fy"], load["mz"]
            continue
        width = load["to"] - load["from"]
        for share, weight in ((0, 1), (0.5, 4), (1, 1)):
            force = [np.interp(share, [0, 1], load[w]) * weight * width / 6 for w in ("wx", "wy")]
            yield *(first + (load["from"] + share * width) * axis), *force, 0


def test_equilibrium(seed):
    _, file = random_frame(seed)
    analysis = analyse(file)
    reactions = [
        (*file["nodes"][node], *(analysis.reaction(node, dof) for dof in ("x", "y", "rz")))
        for node in file["supports"]
    ]
    x, y, fx, fy, mz = np.array([*reactions, *point_forces(file)]).T
    assert [fx.sum(), fy.sum(), (mz + x * fy - y * fx).sum()] == pytest.approx([0] * 3, abs=1e-8)


def test_maxwell_betti(seed):
    rng, file = random_frame(seed)
    node, dof = rng.choice(list(file["nodes"])), rng.choice(["x", "y", "rz"])
    name = rng.choice([n for n, member in file["members"].items() if "kind" not in member])
    at = rng.random() * length_of(file, name)
    cos, sin = analyse(file).structure.members[name].axis
    on_node = {"node": node, {"x": "fx", "y": "fy", "rz": "mz"}[dof]: 1}
    on_member = {"member": name, "at": at, "fx": -sin, "fy": cos}
    there = analyse({**file, "loads": [on_node]}).diagram(name, "deflection").at(at)
    back = analyse({**file, "loads": [on_member]}).displacement(node, dof)
    assert there == pytest.approx(back, rel=1e-8, abs=1e-14)


def test_superposition(seed):
    rng, file = random_frame(seed)
    sinking = [{"node": node, "dx": 0.01} for node in ["N00"] if seed % 3 == 0]
    more = [*loads(rng, file), *sinking]
    first, second = responses(file), responses({**file, "loads": more})
    both = responses({**file, "loads": [*file["loads"], *more]})
    assert_same(both, {kind: first[kind] + second[kind] for kind in both})


def test_reversing_every_member(seed):
    _, file = random_frame(seed)
    turned = copy.deepcopy(file)
    for member in turned["members"].values():
        member["ends"].reverse()
    for load in turned["loads"][1:]:
        length = length_of(file, load["member"])
        if "at" in load:
            load["at"] = length - load["at"]
        else:
            load["from"], load["to"] = length - load["to"], length - load["from"]
            load["wx"], load["wy"] = load["wx"][::-1], load["wy"][::-1]
    found = responses(turned)
    for quantity, sign in zip(QUANTITIES, (1, 1, -1, -1), strict=True):
        found[quantity] = sign * found[quantity][:, ::-1]
    assert_same(responses(file), found)


def test_splitting_a_member_at_its_load(seed):
    rng, file = random_frame(seed)
    load = file["loads"][1]
    name, at = load["member"], load["at"]
    file["loads"] = [load, *(w for w in file["loads"] if w.get("member") != name)]
    split = copy.deepcopy(file)
    whole = split["members"].pop(name)
    others = copy.deepcopy(split)
    first, second = (np.array(file["nodes"][end]) for end in whole["ends"])
    split["nodes"]["cut"] = list(first + (second - first) * at / length_of(file, name))
    for part, ends in (("near", [whole["ends"][0], "cut"]), ("far", ["cut", whole["ends"][1]])):
        release = [end for end in whole.get("release", []) if end in ends]
        split["members"][part] = {**whole, "ends": ends, "release": release}
    split["loads"][0] = {"node": "cut", **{key: load[key] for key in ("fx", "fy", "mz")}}
    assert_same(responses(file, others), responses(split, others))
    beyond = rng.random() * length_of(split, "far")
    for quantity in QUANTITIES:
        expected = analyse(file).diagram(name, quantity).at(at + beyond)
        assert analyse(split).diagram("far", quantity).at(beyond) == pytest.approx(expected, 1e-7)


def test_moving_the_origin(seed):
    _, file = random_frame(seed)
    nodes = {name: [x + 5e5, y - 3e5] for name, (x, y) in file["nodes"].items()}
    assert_same(responses(file), responses({**file, "nodes": nodes}), 1e-7)


@pytest.mark.parametrize(("force", "length"), [(1e3, 1e3), (1e9, 1e-6)])
def test_changing_units(seed, force, length):
    _, file = random_frame(seed)
    couple = force * length
    factors = dict.fromkeys(["at", "from", "to", "deflection", "move x", "move y"], length)
    factors |= dict.fromkeys(
        ["fx", "fy", "EA", "axial", "shear", "reaction x", "reaction y"], force
    )
    factors |= dict.fromkeys(["mz", "rz", "moment", "reaction rz"], couple)
    factors |= dict.fromkeys(["wx", "wy", "y"], force / length)
    factors |= {"EI": couple * length, **dict.fromkeys(file["nodes"], length)}

    def convert(value, key=None):
        if isinstance(value, dict):
            return {name: convert(item, name) for name, item in value.items()}
        if isinstance(value, list):
            return [convert(item, key) for item in value]
        return value if isinstance(value, str) else value * factors.get(key, 1)

    found = responses(convert(file))
    assert_same(responses(file), {kind: found[kind] / factors.get(kind, 1) for kind in found})


def test_rigid_members_are_the_limit_of_equal_stiffness(seed):
    rng = Random(seed)
    file = frame(rng, rigid=0.9)
    # Turning the whole structure about the origin is a settlement that rigid members allow.
    for node, support in file["supports"].items():
        x, y = file["nodes"][node]
        held = {"dx": -y / 500, "dy": x / 500, "rz": 1 / 500}
        file["loads"].append({"node": node, **({"dx": -y / 500} if "springs" in support else held)})

    def with_stiffness(stiffness):
        members = {name: {"EA": stiffness, **member} for name, member in file["members"].items()}
        return responses({**file, "members": members})

    # The error is a series in 1 / EA, so three values extrapolate to the limit.
    a, b, c = (with_stiffness(stiffness) for stiffness in (1e10, 2e10, 4e10))
    limit = {kind: (a[kind] - 6 * b[kind] + 8 * c[kind]) / 3 for kind in a}
    assert_same(responses(file), limit, 1e-6)


def test_sparse_and_dense_matrices_agree(seed, monkeypatch):
    _, file = random_frame(seed)
    dense = responses(file)
    monkeypatch.setattr(matrices, "LARGEST_DENSE", 0)
    assert_same(dense, responses(file))
