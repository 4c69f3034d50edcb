"""Random structures that stretch, shear, settle and get warm. Some are unstable."""

import random

from grader_structures.mechanics import MemberEffect, NodeEffect
from tests.methods.structures import random_file, random_frame

STEEL = {"alpha": 1.2e-5, "depth": 0.4}


def random_truss(seed):
    """Two or three panels, some cross-braced, on two or three supports."""
    pick = random.Random(seed)
    panels, rise = pick.choice([2, 3]), pick.choice([3, 4])
    nodes = {f"L{i}": [4 * i, 0] for i in range(panels + 1)}
    nodes |= {f"U{i}": [4 * i, rise + i % 2] for i in range(panels + 1)}
    pairs = [(f"L{i}", f"U{i}") for i in range(panels + 1)]
    for i in range(panels):
        pairs += [(f"{c}{i}", f"{c}{i + 1}") for c in "LU"]
        pairs += [(f"L{i}", f"U{i + 1}"), (f"U{i}", f"L{i + 1}")][: pick.choice([1, 1, 2])]
    areas = pick.choice([[2e5], [2e5, 3e5]])
    members = {
        a + b: {"ends": [a, b][:: pick.choice([1, -1])], "kind": "bar", "EA": pick.choice(areas)}
        for a, b in pairs
    }
    supports = {"L0": "pin", f"L{panels}": pick.choice(["roller", "pin", {"incline": 30}])}
    supports |= pick.choice([{}, {}, {"L1": "roller"}])
    loads = [{"node": "U1", "fx": pick.randint(5, 30), "fy": -pick.randint(10, 60)}]
    find = {"F": {"axial": pick.choice([*members])}, "R": {"reaction": "L0", "dof": "y"}}
    keys = {"nodes": nodes, "members": members, "supports": supports}
    return {"units": "kN-m", **keys, "loads": loads, "find": find}


def random_arch(seed):
    """Pinned, fixed, tied or on a roller; a parabola or a circle, and either way round."""
    pick = random.Random(seed)
    arch = {"ends": ["A", "B"][:: pick.choice([1, -1])], "EI": 9e4, "through": [10, 5]}
    arch |= {"curve": pick.choice(["parabola", "circle"]), "secant": pick.random() < 0.5}
    members = {"AB": arch}
    first, second = pick.choice(["pin pin", "fixed fixed", "fixed pin", "pin roller"]).split()
    if second == "roller" and pick.random() < 0.5:
        members["tie"] = {"ends": ["A", "B"], "kind": "bar", "EA": 4e5}
    loads = [
        {"member": "AB"} | load
        for load in pick.sample(
            [
                {"at": 6, "fy": -40, "fx": 9},
                {"wy": -8, "projected": True, "to": 12},
                {"wy": [0, -9, -2], "projected": True},
                {"wy": -3, "wx": [2, 0], "from": 4},
                {"at": 15, "mz": 30},
            ],
            2,
        )
    ]
    return {
        "units": "kN-m",
        "nodes": {"A": [0, 0], "B": [20, pick.choice([0, 2])]},
        "members": members,
        "supports": {"A": first, "B": second},
        "loads": loads,
        "find": {"H": {"reaction": "A", "dof": "x"}, "M": {"moment": "AB", "at": 7}},
    }


def flexible(seed, *, movements=True):
    """One of each kind in turn, with some of all that makes a structure move."""
    pick = random.Random(-seed)
    draw = [random_file, random_frame, random_truss, random_arch][seed % 4]
    file = draw(seed // 4)
    members, supports = file["members"], file["supports"]
    file["find"] = {name: find for name, find in file["find"].items() if "extreme" not in find}
    file["find"] = dict(pick.sample(list(file["find"].items()), 2))
    if pick.random() < 0.4:
        for member in members.values():
            member |= {"EA": 6e5} | ({} if "kind" in member else pick.choice([{}, {"GA": 8e4}]))
    name = pick.choice([*members])
    faces = 25 if "kind" in members[name] else [30, -10]
    members[name] |= {"alpha": STEEL["alpha"]} if "kind" in members[name] else STEEL
    extra = [
        {"member": name, "temperature": faces},
        {"member": name, "misfit": -0.004},
        {"node": pick.choice([*supports]), "dy": -0.006},
    ]
    file["loads"] += pick.sample(extra, pick.choice([0, 0, 1, 2]))
    if pick.random() < 0.3:
        node = pick.choice([*supports])
        supports[node] = pick.choice(
            [{"springs": {"y": 900}}, {"holds": ["x", "y"], "springs": {"rz": 5000}}]
        )
    if movements:
        name, quantity = pick.choice([*members]), pick.choice(["deflection", "slope"])
        dof = pick.choice(["x", "y"] if draw is random_truss else ["x", "y", "rz"])
        file["find"] |= {
            "move": {"displacement": pick.choice([*file["nodes"]]), "dof": dof},
            "along": {quantity: name, "at": pick.choice([0, 1, 1.5])},
            "most": {quantity: name, "at": "anywhere", "extreme": pick.choice(["max", "min"])},
        }
        if "curve" not in members[name]:
            file["find"]["where"] = {"position_of": "most"}
    return file


def with_slack_bars(seed):
    """A truss whose crossed diagonals only pull, or a beam with a stay and a prop."""
    pick = random.Random(seed)
    if seed % 2:
        file = random_truss(seed)
        for i in range(3):
            crossed = [f"L{i}U{i + 1}", f"U{i}L{i + 1}"]
            for name in crossed if file["members"].keys() >= {*crossed} else ():
                file["members"][name]["only"] = "tension"
        return file
    bar = {"kind": "bar", "EA": 3e4}
    return {
        "units": "kN-m",
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [7, 0], "T": [0, 3], "P": [7, -2]},
        "members": {
            "AB": {"ends": ["A", "B"], "EI": 9000},
            "BC": {"ends": ["B", "C"], "EI": 9000},
            "BT": {"ends": ["B", "T"], "only": "tension", **bar},
            "CP": {"ends": ["C", "P"], "only": "compression", **bar},
        },
        "supports": {"A": "fixed", "T": "pin", "P": "pin"},
        "loads": [
            {"member": "AB", "wy": pick.randint(-20, 20)},
            {"node": "C", "fy": pick.randint(-9, 9) + 0.5},
        ],
        "find": {"M": {"reaction": "A", "dof": "rz"}, "F": {"axial": "BT"}},
    }


def possible_redundants(structure):
    """Every reaction and bar, and the moments at the ends of each beam and within it."""
    found = [
        NodeEffect("reaction", node, dof)
        for node, support in structure.supports.items()
        for dof in (*support.holds, *support.springs, *("xy" if support.incline else ""))
    ]
    for name, member in structure.members.items():
        places = (0.0, 1.0, 1.5, member.length)
        bending = [MemberEffect("moment", name, at) for at in places]
        found += bending if member.bends else [MemberEffect("axial", name, 0.0)]
    return found


def hanging(seed):
    """A joint that hangs from three or four pins, so that cutting a bar leaves a pin alone."""
    pick = random.Random(seed)
    pins = dict(zip("ABCD"[: pick.choice([3, 4])], [[-4, 3], [0, 3], [3, 4], [6, 1]], strict=False))
    joint = [0, 0]
    if seed % 3 == 0 and len(pins) == 4:
        pins, joint = {name: [*at, n % 2 * 3] for n, (name, at) in enumerate(pins.items())}, [0] * 3
    return {
        "units": "kip-ft",
        "nodes": {**pins, "J": joint},
        "members": {f"{n}J": {"ends": [n, "J"], "kind": "bar", "EA": 4e4} for n in pins},
        "supports": dict.fromkeys(pins, "pin"),
        "loads": [{"node": "J", "fx": 5, "fy": -20}, {"node": pick.choice([*pins]), "dy": -0.002}],
        "find": {"R": {"reaction": "A", "dof": "y"}, "v": {"displacement": "J", "dof": "y"}},
    }
