"""Trusses of the textbooks' kinds, and random ones."""

import math
from random import Random


def truss(nodes, bars, supports, loads, asked=None):
    """`bars` are pairs of names. Every bar is asked, unless some are named."""
    pairs = [bar.split("-") if "-" in bar else [*bar] for bar in bars.split()]
    members = {a + b: {"ends": [a, b], "kind": "bar", "EA": 1e5} for a, b in pairs}
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": members,
        "supports": supports,
        "loads": [
            {"node": node, **dict(zip(("fx", "fy", "fz"), force, strict=False))}
            for node, force in loads.items()
        ],
        "find": {bar: {"axial": bar} for bar in (asked.split() if asked else members)},
    }


def pratt(asked=None, heights=(3, 3, 3, 3, 3)):
    """Six panels of 4 m: A to G below, and H to L above B to F."""
    nodes = {name: [4 * n, 0] for n, name in enumerate("ABCDEFG")}
    nodes |= {name: [4 * n + 4, heights[n]] for n, name in enumerate("HIJKL")}
    bars = "AB BC CD DE EF FG HI IJ JK KL AH LG BH CI DJ EK FL HC ID DK EL"
    loads = {"B": (0, -30), "I": (0, -60), "E": (0, -90)}
    return truss(nodes, bars, {"A": "pin", "G": "roller"}, loads, asked)


def k_truss(asked=None):
    """A cantilever of three panels, from a wall on the right."""
    nodes = {f"{r}{n}": [4 * n, y] for n in range(4) for r, y in (("L", 0), ("U", 6))}
    nodes |= {f"M{n}": [4 * n, 3] for n in range(3)}
    bars = " ".join(
        f"L{n}-L{n + 1} U{n}-U{n + 1} L{n}-M{n} M{n}-U{n} M{n}-U{n + 1} M{n}-L{n + 1}"
        for n in range(3)
    )
    loads = {"L0": (0, -30), "L1": (0, -60)}
    return truss(nodes, bars, {"L3": "pin", "U3": "pin"}, loads, asked)


def compound(asked=None):
    """One triangle is held within another by three bars."""
    nodes = {"A": [0, 0], "B": [12, 0], "C": [6, 9], "D": [4, 2], "E": [8, 3], "F": [5, 5]}
    loads = {"F": (0, -40), "C": (10, 0)}
    return truss(nodes, "AB BC CA DE EF FD AD BE CF", {"A": "pin", "B": "roller"}, loads, asked)


def complex_truss(asked=None):
    """A ring of six bars, with three that cross."""
    nodes = {"A": [0, 0], "B": [0, 4], "C": [4, 7], "D": [8, 4], "E": [8, 0], "F": [4, 1]}
    bars = "AB BC CD DE EF FA AD BE CF"
    return truss(nodes, bars, {"A": "pin", "E": "roller"}, {"C": (20, 0)}, asked)


def three_hinged(asked=None):
    nodes = {"A": [0, 0], "B": [0, 4], "C": [3, 2], "D": [6, 6]}
    nodes |= {"E": [9, 3], "F": [12, 4], "G": [12, 1]}
    loads = {"B": (10, -20), "D": (0, -30)}
    return truss(nodes, "AB AC BC BD CD DE DF EF EG FG", {"A": "pin", "G": "pin"}, loads, asked)


def counters(asked=None):
    file = pratt(asked)
    for bar in ("CJ", "ID", "JE", "DK"):
        file["members"][bar] = {"ends": [*bar], "kind": "bar", "EA": 1e5, "only": "tension"}
    return file


def tripod():
    nodes = {"A": [3, 0, 0], "B": [-2, 0, 2], "C": [-1, 0, -3], "D": [0, 4, 1]}
    return truss(nodes, "AD BD CD", {node: [*"xyz"] for node in "ABC"}, {"D": (5, -40, 8)})


def random_truss(seed):
    """A named kind, bent and turned; or a simple truss that grows a joint at a time."""
    random = Random(seed)
    kinds = [pratt, k_truss, compound, complex_truss, three_hinged, counters, _grown, _grown]
    kind = kinds[seed % len(kinds)]
    file = _grown(random, random.choice([2, 3])) if kind is _grown else kind()
    nodes, members, supports = file["nodes"], file["members"], file["supports"]
    axes = "xyz"[: len(next(iter(nodes.values())))]
    if len(axes) == 2:
        for node in random.sample(list(nodes), random.choice([0, 0, 2, 5])):
            nodes[node] = [each + random.choice([-0.5, 0, 0.25, 0.75]) for each in nodes[node]]
        if random.random() < 0.25:
            cos, sin = math.cos(angle := random.uniform(-1, 1)), math.sin(angle)
            file["nodes"] = {
                n: [x * cos - y * sin, x * sin + y * cos] for n, (x, y) in nodes.items()
            }
        for node in (node for node, held in supports.items() if held == "roller"):
            supports[node] = random.choice(["roller", {"incline": 30}, {"incline": -20}])
    for member in members.values():
        member["ends"] = member["ends"][:: random.choice([1, -1])]
    file["loads"] = [
        {"node": node, f"f{axis}": random.choice([-60, -25, -10, 15])}
        for node in random.sample(list(nodes), random.randint(1, 3))
        for axis in {"y": None, random.choice(axes): None}
    ]
    asked = random.sample(list(members), random.choice([1, 3, len(members)]))
    file["find"] = {f"F_{bar}": {"axial": bar} for bar in asked}
    if random.random() < 0.5:
        file["find"]["R"] = {"reaction": random.choice(list(supports)), "dof": "y"}
    return file


def _grown(random, size):
    names = "ABCDEFGHIJ"[: random.randint(5, 10 if size == 2 else 7)]
    nodes = {
        name: [2 * n, *(random.randint(0, 2) + 3 * (n % (k + 2) == 1) for k in range(size - 1))]
        for n, name in enumerate(names)
    }
    bars = [a + b for n, b in enumerate(names) for a in names[max(0, n - size) : n]]
    supports = {"A": "pin", random.choice(names[2:]): "roller"}
    if size == 3:
        supports = {"A": ["x", "y", "z"], "B": ["y", "z"], random.choice(names[2:]): ["y"]}
    return truss(nodes, " ".join(bars), supports, {})
