"""The structures that are timed. Each takes a factor that changes its numbers on every call."""

from itertools import pairwise
from typing import Any

File = dict[str, Any]

WHEELS = (100.0, 100.0, 80.0, 120.0)
GAPS = (0.8, 1.2, 1.0)


def _beam(spans: list[float], factor: float) -> File:
    names = "ABCD"[: len(spans) + 1]
    return {
        "units": "kN-m",
        "nodes": {name: [sum(spans[:i]) * factor, 0] for i, name in enumerate(names)},
        "members": {a + b: {"ends": [a, b], "EI": 1e4 * factor} for a, b in pairwise(names)},
        "supports": {name: "pin" if name == "A" else "roller" for name in names},
    }


def _with_train(file: File, factor: float) -> File:
    """The train travels one way, as that is all that PyCBA's `run_vehicle` does."""
    train = {"wheels": [w * factor for w in WHEELS], "gaps": list(GAPS), "travel": "right"}
    return {**file, "deck": list(file["nodes"]), "moving": {"train": train}}


def continuous_beam(factor: float) -> File:
    file = _beam([6, 8, 6], factor)
    file["loads"] = [{"member": name, "wy": -10 * factor} for name in file["members"]]
    file["find"] = {node: {"reaction": node, "dof": "y"} for node in file["supports"]}
    file["find"]["hogging"] = {"moment": "BC", "at": 0}
    file["find"]["sagging"] = {"moment": "BC", "at": "anywhere", "extreme": "max"}
    return file


def absolute_maximum(factor: float) -> File:
    find = {"moment": "AB", "at": "anywhere", "extreme": "max", "under": "train"}
    return {**_with_train(_beam([10], factor), factor), "find": {"max": find}}


def support_moment(factor: float) -> File:
    finds = {e: {"moment": "BC", "at": 0, "extreme": e, "under": "train"} for e in ("max", "min")}
    return {**_with_train(_beam([6, 8, 6], factor), factor), "find": finds}


def frame(factor: float, storeys: int, bays: int, height: float, width: float) -> File:
    """Fixed feet, a uniform load on each beam and a sideways load at each floor."""
    nodes = {
        f"N{i}_{j}": [i * width * factor, j * height]
        for j in range(storeys + 1)
        for i in range(bays + 1)
    }
    members, loads = {}, []
    section = {"EI": 4e4 * factor, "EA": 2e6}
    for j in range(1, storeys + 1):
        loads.append({"node": f"N0_{j}", "fx": 20 * factor})
        for i in range(bays + 1):
            members[f"C{i}_{j}"] = {"ends": [f"N{i}_{j - 1}", f"N{i}_{j}"], **section}
        for i in range(bays):
            members[f"B{i}_{j}"] = {"ends": [f"N{i}_{j}", f"N{i + 1}_{j}"], **section}
            loads.append({"member": f"B{i}_{j}", "wy": -10 * factor})
    supports = {f"N{i}_0": "fixed" for i in range(bays + 1)}
    finds = {f"{n}{dof}": {"reaction": n, "dof": dof} for n in supports for dof in ("x", "y", "rz")}
    finds["sway"] = {"displacement": f"N0_{storeys}", "dof": "x"}
    file = {"nodes": nodes, "members": members, "supports": supports, "loads": loads}
    return {"units": "kN-m", **file, "find": finds}


def pratt_truss(factor: float, panels: int) -> File:
    """Loaded at every lower node; the force in every bar is found."""
    nodes = {f"L{i}": [4.0 * i, 0.0] for i in range(panels + 1)}
    nodes |= {f"U{i}": [4.0 * i, 3 * factor] for i in range(1, panels)}
    bars = [("L0", "U1"), (f"U{panels - 1}", f"L{panels}")]
    bars += [(f"L{i}", f"L{i + 1}") for i in range(panels)]
    bars += [(f"L{i}", f"U{i}") for i in range(1, panels)]
    for i in range(1, panels - 1):
        bars.append((f"U{i}", f"U{i + 1}"))
        bars.append((f"U{i}", f"L{i + 1}") if i < panels / 2 else (f"L{i}", f"U{i + 1}"))
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": {a + b: {"ends": [a, b], "kind": "bar", "EA": 2e5} for a, b in bars},
        "supports": {"L0": "pin", f"L{panels}": "roller"},
        "loads": [{"node": f"L{i}", "fy": -10 * factor} for i in range(1, panels)],
        "find": {a + b: {"axial": a + b} for a, b in bars},
    }
