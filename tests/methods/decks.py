"""Random structures with a deck, which ask for influence ordinates of every kind of effect."""

import random
from itertools import pairwise

from tests.methods.structures import random_file, random_frame


def hinged_beam(seed):
    """Mostly determinate, with members either way round, springs and sometimes floor beams."""
    pick = random.Random(seed)
    layout = pick.choice(["fsHsf", "FHs", "FHHss", "ssHHss", "fss", "Ff", "fFf", "sHsHsHF", "snns"])
    layout = layout[:: pick.choice([1, -1])].replace("fsHsf", "fssHsf")
    names, x, nodes = "ABCDEFGH"[: len(layout)], pick.choice([0, -3.3]), {}
    for name in names:
        nodes[name], x = [x, 1], round(x + pick.choice([2, 3.1, 5, 8]), 6)
    kinds = {"s": pick.choice(["pin", {"holds": ["x"], "springs": {"y": 900}}]), "F": "fixed"}
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": {
            a + b: {"ends": [a, b][:: pick.choice([1, 1, -1])]} for a, b in pairwise(names)
        },
        "supports": {
            n: kinds[kind] for n, kind in zip(names, layout, strict=True) if kind in kinds
        },
        "hinges": [n for n, kind in zip(names, layout, strict=True) if kind == "H"],
    }


def arch(seed):
    pick = random.Random(seed)
    rib = {"curve": "parabola", "secant": True} if seed % 3 else {"curve": "circle"}
    return {
        "units": "kN-m",
        "nodes": {"A": [0, 0], "C": [10, 5], "B": [20, pick.choice([0, 1])]},
        "members": {
            "AC": {"ends": ["A", "C"], "through": [5, 3.75], **rib},
            "CB": {"ends": ["C", "B"][:: pick.choice([1, -1])], "through": [15, 3.75], **rib},
        },
        "supports": {"A": "pin", "B": "pin"},
        "hinges": pick.choice([["C"], ["C"], []]),
    }


def truss(seed):
    """A Pratt truss, perhaps with a sloping chord, an overhang or one redundant."""
    pick = random.Random(seed)
    count, extra = pick.choice([4, 6]), pick.choice(["", "", "", "bar", "support"])
    nodes = {f"L{i}": [4 * i, 0] for i in range(count + 1)}
    rise = pick.choice([0, 0.75])
    nodes |= {f"U{i}": [4 * i, 3 + rise * min(i, count - i)] for i in range(1, count)}
    bars = [*pairwise(list(nodes)[: count + 1]), *pairwise(list(nodes)[count + 1 :])]
    bars += [(f"U{i}", f"L{i}") for i in range(1, count)]
    bars += [(f"U{i}", f"L{i + 1}") for i in range(1, count)] + [("L0", "U1")]
    bars += [("L1", "U2")] if extra == "bar" else []
    supports = {"L0": "pin", f"L{count - pick.choice([0, 0, 1])}": "roller"}
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": {a + b: {"ends": [a, b], "kind": "bar", "EA": 2e5} for a, b in bars},
        "supports": supports | ({"L2": "roller"} if extra == "support" else {}),
    }


def with_ordinates(file, seed, *, movements=False):
    """The deck runs along the top of a frame, and along the bottom of a truss."""
    pick, nodes = random.Random(seed), file["nodes"]
    by_height = sorted(nodes, key=lambda n: nodes[n][1], reverse="L0" in nodes)
    deck = sorted({nodes[n][0]: n for n in by_height}.values(), key=nodes.get)
    length = nodes[deck[-1]][0] - nodes[deck[0]][0]
    name, support = pick.choice([*file["members"]]), pick.choice([*file["supports"]])
    member = file["members"][name]
    (ax, ay), (bx, by) = (nodes[end] for end in member["ends"])
    size = abs(bx - ax) if "curve" in member else abs(complex(bx - ax, by - ay))
    share = pick.choice([0, 0.25, 0.5, 1])
    section = {"at": share * size, "side": pick.choice(["before", "after"])}
    effects = [{"reaction": support, "dof": "y"}, {"axial": name}]
    if file["supports"][support] in ("pin", "fixed"):
        effects.append({"reaction": support, "dof": "x"})
    if file["supports"][support] == "fixed":
        effects.append({"reaction": support, "dof": "rz"})
    if member.get("kind") != "bar":
        effects[1:2] = [{each: name, **section} for each in ("axial", "shear", "moment")]
        effects.append({"end_moment": name, "node": pick.choice(member["ends"])})
    if movements:
        effects = [{"displacement": pick.choice(deck), "dof": pick.choice("xy")}]
        effects += [{each: name, "at": share * size} for each in ("deflection", "slope")]
    here = min(max(ax + share * (bx - ax) - nodes[deck[0]][0], 0), length)
    places = [0, here, 0.13 * length, 0.47 * length, 0.81 * length, length]
    find = {
        f"y{i}_{j}": effect | {"unit_load_at": x}
        for i, effect in enumerate(pick.sample(effects, 1 if movements else 2))
        for j, x in enumerate(places)
    }
    return file | {"deck": deck, "floor_beams": pick.random() < 0.25, "loads": [], "find": find}


def random_deck(seed, **more):
    make = [hinged_beam, hinged_beam, random_file, random_frame, arch, truss][seed % 6]
    return with_ordinates(make(seed // 6), seed, **more)
