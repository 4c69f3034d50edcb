"""Structures to draw, and ways to read a figure back."""

import re
from xml.etree import ElementTree

TRUCK = {"wheels": [100, 100, 80, 120], "gaps": [0.8, 1.2, 1.0]}


def beam(span=10, **extra):
    return {
        "units": "kN-m",
        "nodes": {"A": [0, 0], "B": [span, 0]},
        "members": {"AB": {"ends": ["A", "B"]}},
        "supports": {"A": "pin", "B": "roller"},
        **extra,
    }


def pratt(panels):
    lower = {f"L{i}": [4 * i, 0] for i in range(panels + 1)}
    upper = {f"U{i}": [4 * i, 5] for i in range(1, panels)}
    pairs = [(f"L{i}", f"L{i + 1}") for i in range(panels)]
    pairs += [(f"U{i}", f"L{i}") for i in range(1, panels)]
    pairs += [("L0", "U1"), (f"U{panels - 1}", f"L{panels}")]
    for i in range(1, panels - 1):
        pairs.append((f"U{i}", f"U{i + 1}"))
        pairs.append((f"U{i}", f"L{i + 1}") if i < panels / 2 else (f"L{i}", f"U{i + 1}"))
    return {
        "units": "kN-m",
        "nodes": lower | upper,
        "members": {a + b: {"ends": [a, b], "kind": "bar", "EA": 2e6} for a, b in pairs},
        "supports": {"L0": "pin", f"L{panels}": "roller"},
        "loads": [{"node": f"L{i}", "fy": -10} for i in range(1, panels)],
        "deck": list(lower),
        "moving": {"truck": TRUCK},
        "find": {"F": {"axial": "U1L2", "extreme": "max", "under": "truck"}},
    }


def tower(storeys, bays):
    def name(storey, line):
        return f"{chr(65 + line)}{storey}"

    grid = [(storey, line) for storey in range(storeys + 1) for line in range(bays + 1)]
    columns = [(name(s - 1, c), name(s, c)) for s, c in grid if s]
    floors = [(name(s, c - 1), name(s, c)) for s, c in grid if s and c]
    return {
        "units": "kN-m",
        "nodes": {name(s, c): [6 * c, 3.5 * s] for s, c in grid},
        "members": {a + b: {"ends": [a, b], "EI": 8e4, "EA": 4e6} for a, b in columns + floors},
        "supports": {name(0, c): "fixed" for c in range(bays + 1)},
        "loads": [{"member": a + b, "wy": -12} for a, b in floors]
        + [{"node": name(s, 0), "fx": 15} for s in range(1, storeys + 1)],
    }


def long_train(wheels):
    train = {"wheels": [200 + 10 * (k % 4) for k in range(wheels)], "gaps": [1.8] * (wheels - 1)}
    find = {"M": {"moment": "AB", "at": "anywhere", "extreme": "max", "under": "train"}}
    return beam(120, deck=["A", "B"], moving={"train": train}, find=find)


def figures_in(page):
    return re.findall(r"<svg.*?</svg>", page, re.DOTALL)


def labels(svg):
    """Each label's words and its place, with y down the page."""
    texts = ElementTree.fromstring(svg).iterfind(".//{*}text")
    return [("".join(t.itertext()), float(t.get("x")), float(t.get("y"))) for t in texts]


def words(svg):
    return [text for text, _, _ in labels(svg)]


def every_sign():
    """A frame with each kind of support, joint and load."""
    return {
        "units": "kN-m",
        "nodes": {"A": [0, 0], "B": [0, 4], "C": [4, 6], "D": [8, 4], "E": [8, 0], "F": [12, 4]},
        "members": {
            "AB": {"ends": ["A", "B"]},
            "BC": {"ends": ["B", "C"]},
            "DC": {"ends": ["D", "C"]},
            "ED": {"ends": ["E", "D"], "EA": 1e5},
            "DF": {"ends": ["D", "F"], "release": ["D"], "EA": 1e5},
        },
        "hinges": ["C"],
        "supports": {
            "A": {"holds": ["x", "y"], "springs": {"rz": 500}},
            "E": "fixed",
            "F": ["x", "rz"],
        },
        "loads": [
            {"member": "BC", "wy": -3, "projected": True},
            {"member": "DC", "wy": -3, "projected": True},
            {"member": "AB", "wx": [4, 0]},
            {"member": "ED", "at": 2.5, "fx": -8},
            {"member": "DF", "at": 2, "fy": -15},
            {"node": "E", "dy": -0.01},
        ],
    }


def stacked_loads():
    return beam(
        loads=[
            {"member": "AB", "wy": -5},
            {"member": "AB", "wy": [-2, -12], "from": 1, "to": 5},
            {"member": "AB", "wy": [6, -6], "from": 6, "to": 9},
            {"member": "AB", "at": 5.5, "fy": -40, "fx": 10},
            {"node": "A", "mz": -25},
        ]
    )
