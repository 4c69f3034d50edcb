"""Members without EA that brace one another, in numbers and nearly in line."""

import tracemalloc
from itertools import combinations

import numpy as np
import pytest
from scipy.spatial import Delaunay

from grader_structures import solve
from grader_structures.mechanics import matrices
from tests.mechanics.builders import beam


@pytest.mark.parametrize(("dimensions", "count"), [(2, 12), (3, 12), (2, 200), (3, 100)])
def test_a_mesh_of_rigid_bars_shares_load_as_equal_bars_do(dimensions, count):
    points = np.random.default_rng(count).uniform(0, 50, (count, dimensions))
    cells = Delaunay(points).simplices.tolist()
    pairs = sorted({pair for cell in cells for pair in combinations(sorted(cell), 2)})
    members = {f"{a}-{b}": {"ends": [str(a), str(b)], "kind": "bar"} for a, b in pairs}
    file = {
        "units": "kN-m",
        "nodes": {str(i): point for i, point in enumerate(points.tolist())},
        "members": members,
        "supports": dict.fromkeys("012", "pin"),
        "loads": [{"node": str(i), "fx": 0.3, "fy": -1} for i in range(count)],
        "find": {name: {"axial": name} for name in members},
    }
    elastic = {name: {**member, "EA": 1} for name, member in members.items()}
    assert solve(file) == pytest.approx(solve({**file, "members": elastic}), rel=1e-8, abs=1e-9)


@pytest.mark.slow
def test_the_longest_beam_with_a_pin_at_every_node():
    file = {
        "units": "kN-m",
        "nodes": {str(i): [4 * i, 0] for i in range(3001)},
        "members": {str(i): {"ends": [str(i), str(i + 1)]} for i in range(3000)},
        "supports": {str(i): "pin" for i in range(3001)},
        "loads": [{"member": "7", "at": 1, "fx": 8}],
        "find": {node: {"reaction": node, "dof": "x"} for node in "6789"},
    }
    tracemalloc.start()
    try:
        assert solve(file) == pytest.approx({"6": 0, "7": -6, "8": -2, "9": 0})
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("largest_dense", [matrices.LARGEST_DENSE, 0])
@pytest.mark.parametrize("rise", [1e-2, 1e-4, 1e-6, 1e-7, 1e-8])
def test_a_very_flat_arch_beside_a_braced_span(rise, largest_dense, monkeypatch):
    monkeypatch.setattr(matrices, "LARGEST_DENSE", largest_dense)
    file = beam(2, 2, 1, 3, supports=dict.fromkeys("ACE", "pin"))
    file["nodes"]["B"][1] = rise
    file["loads"] = [{"node": "B", "fy": -10}, {"node": "D", "fx": 8}]
    file["find"] = {node: {"reaction": node, "dof": "x"} for node in "AE"}
    assert solve(file) == pytest.approx({"A": 10 / rise, "E": -2}, rel=1e-6)
