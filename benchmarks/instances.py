"""The CPU that it takes to make one instance: its draw, keys, working, figures and markup.

    python -m benchmarks.instances

It makes instances of every bundled type, and of a large problem for each method.
"""

import gc
import json
import statistics
import time
from collections.abc import Iterator
from typing import Any

from grader import ProblemType
from grader.plugin import child, registry

SEEDS = 20


def make(problem: ProblemType[Any, Any], seed: int) -> float:
    """Seconds of CPU."""
    start = time.process_time()
    child._build(problem.title, problem, seed, {})
    return time.process_time() - start


def frame(bays: int, storeys: int, *, gravity: bool = True, **member: float) -> dict[str, Any]:
    def node(i: int, j: int) -> str:
        return f"{'ABCDEFGHJ'[i]}{j}"

    grid = [(i, j) for i in range(bays + 1) for j in range(storeys + 1)]
    columns = [(node(i, j), node(i, j + 1)) for i, j in grid if j < storeys]
    beams = [(node(i, j), node(i + 1, j)) for i, j in grid if i < bays and j]
    loads: list[Any] = [{"node": node(0, j + 1), "fx": "w"} for j in range(storeys)]
    loads += [{"member": a + b, "wy": "-w"} for a, b in beams if gravity]
    return {
        "nodes": {node(i, j): [6 * i + i * i / 2, 4 * j] for i, j in grid},
        "members": {a + b: {"ends": [a, b], **member} for a, b in (*columns, *beams)},
        "supports": {node(i, 0): "fixed" for i in range(bays + 1)},
        "loads": loads,
        "find": {"M": {"end_moment": "A0A1", "node": "A0"}, "R": {"reaction": "B0", "dof": "y"}},
    }


def beam(spans: int, find: dict[str, Any]) -> dict[str, Any]:
    names = "ABCDEFGHJ"[: spans + 1]
    members = {a + b: {"ends": [a, b], "EI": 9e4} for a, b in zip(names, names[1:], strict=False)}  # noqa: RUF007
    loads = [{"member": name, **load} for name in members for load in _SPAN_LOADS]
    return {
        "nodes": {name: [6 * i + i * i / 2, 0] for i, name in enumerate(names)},
        "members": members,
        "supports": dict.fromkeys(names, "roller") | {"A": "pin"},
        "deck": list(names),
        "moving": {"truck": {"wheels": ["w", 80, 80], "gaps": [2, 1.5]}},
        "loads": loads,
        "find": {"value": find},
    }


def truss(panels: int) -> dict[str, Any]:
    nodes = {f"L{i}": [4 * i, 0] for i in range(panels + 1)}
    nodes |= {f"U{i}": [4 * i + 2, 3] for i in range(panels)}
    bars = [(f"L{i}", end) for i in range(panels) for end in (f"L{i + 1}", f"U{i}")]
    bars += [(f"U{i}", f"L{i + 1}") for i in range(panels)]
    bars += [(f"U{i}", f"U{i + 1}") for i in range(panels - 1)]
    return {
        "nodes": nodes,
        "members": {a + b: {"ends": [a, b], "kind": "bar", "EA": 2e5} for a, b in bars},
        "supports": {"L0": "pin", f"L{panels}": "roller"},
        "loads": [{"node": f"L{i}", "fy": "-w"} for i in range(1, panels)],
        "find": {"F": {"axial": "U2L3"}, "sag": {"displacement": "L3", "dof": "y"}},
    }


_SPAN_LOADS = ({"wy": "-w"}, {"at": 2, "fy": -40})


def large_files() -> Iterator[tuple[str, dict[str, Any]]]:
    sag = {"deflection": "AB", "at": "anywhere", "extreme": "min"}
    yield from ((name, beam(1, sag)) for name in ("integration", "moment-area", "conjugate-beam"))
    yield from ((name, truss(6)) for name in ("joints", "sections", "virtual-work", "castigliano"))
    yield "force", frame(1, 1)
    yield "three-moment", beam(6, {"reaction": "C", "dof": "y"})
    yield from ((name, frame(2, 2)) for name in ("slope-deflection", "moment-distribution"))
    yield "stiffness", frame(1, 2, EI=2e4, EA=1e6)
    yield "muller-breslau", beam(3, {"moment": "BC", "at": 3, "extreme": "max", "under": "truck"})
    yield "plastic", frame(2, 2, Mp=300) | {"find": {"factor": {"collapse": True}}}
    yield from ((name, frame(3, 3, gravity=False)) for name in ("portal", "cantilever"))


def main() -> None:
    gc.set_threshold(child.GC_THRESHOLD)
    typical = {}
    for name in sorted(registry.names()):
        problem = registry.load(name)
        make(problem, SEEDS)  # This imports what the type needs.
        typical[name] = statistics.mean(make(problem, seed) for seed in range(SEEDS))
    usual = statistics.mean(typical.values())
    large = {}
    for method, file in large_files():
        drawn = {"w": {"from": 5, "to": 40, "step": 0.5}}
        keys = {"units": "kN-m", "method": method, "working": True, "random": drawn}
        problem = registry.load_file(json.dumps(keys | file))
        large[f"file, {method}"] = statistics.median(make(problem, seed) for seed in range(1, 6))
    for name, seconds in {**typical, **large, "mean of the bundled types": usual}.items():
        print(f"{name:32}{1000 * seconds:7.0f} ms{seconds / usual:6.1f} x")


if __name__ == "__main__":
    main()
