"""Times work near the solver's stated limits: python benchmarks/solver_limits.py"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import time
from collections.abc import Iterator
from itertools import product

import solver_work as work

from grader_structures import solve

TRAIN = {
    "wheels": [100 + i % 3 for i in range(200)],
    "gaps": [1 + i * 0.37 % 1 for i in range(199)],
}


def space_lattice(**stiffness: float) -> work.File:
    """Cubes with one diagonal on each face, pinned to the ground."""
    nodes = {str(point): list(point) for point in product(range(8), range(9), range(8))}
    steps = [step for step in product((0, 1), repeat=3) if sum(step) in (1, 2)]
    members = {
        name + other: {"ends": [name, other], "kind": "bar", **stiffness}
        for name, (x, y, z) in nodes.items()
        for dx, dy, dz in steps
        if (other := str((x + dx, y + dy, z + dz))) in nodes
    }
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": members,
        "supports": {name: "pin" for name, point in nodes.items() if not point[1]},
        "loads": [{"node": name, "fx": 1, "fy": -3} for name in nodes],
        "find": {name: {"axial": name} for name in members},
    }


def plastic_tower() -> work.File:
    tower = work.frame(1, storeys=20, bays=10, height=3.5, width=6)
    members = {name: {**member, "Mp": 300} for name, member in tower["members"].items()}
    return {**tower, "members": members, "find": {"factor": {"collapse": True}}}


def semicircle() -> work.File:
    return {
        "units": "kN-m",
        "nodes": {"A": [0, 0], "B": [20, 0]},
        "members": {"AB": {"ends": ["A", "B"], "curve": "circle", "through": [10, 10]}},
        "supports": {"A": "pin", "B": "pin"},
        "deck": ["A", "B"],
        "moving": {"truck": {"wheels": [35, 145, 145], "gaps": [4.3, 4.3]}},
        "find": {"M": {"moment": "AB", "at": "anywhere", "extreme": "max", "under": "truck"}},
    }


def cases() -> Iterator[tuple[str, work.File]]:
    yield "Truss of 2,997 bars", work.pratt_truss(1, panels=750)
    yield "Space lattice of 2,857 bars", space_lattice(EA=1e5)
    yield "The same, with no `EA`", space_lattice()
    truss = work.pratt_truss(1, panels=500)
    truss["deck"] = [f"L{i}" for i in range(501)]
    truss["find"] = {"N": {"axial": "U7L8", "extreme": "max", "under": "train"}}
    yield "200 wheels, one diagonal of a 500-panel truss", {**truss, "moving": {"train": TRAIN}}
    for span in (50, 300):
        beam = work.absolute_maximum(span / 10)
        title = f"200 wheels, absolute maximum moment on {span} m"
        yield title, {**beam, "moving": {"train": TRAIN}}
    yield (
        "The same, with a uniform load behind",
        {**beam, "moving": {"train": {**TRAIN, "udl": 50}}},
    )
    yield "Collapse of a 20-storey, 10-bay frame", plastic_tower()
    yield "3 wheels, absolute maximum moment on a semicircle", semicircle()


def main() -> None:
    solve(plastic_tower())  # Loads SciPy before any timing.
    print("| Work | CPU seconds |\n|---|--:|")
    for title, file in cases():
        start = time.process_time()
        solve(file)
        print(f"| {title} | {time.process_time() - start:.2f} |")


if __name__ == "__main__":
    main()
