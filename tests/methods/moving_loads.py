"""Random decks under random moving loads."""

from itertools import accumulate, pairwise

from grader import Draw

KINDS = ("simple", "overhangs", "hinged", "cantilever", "floor beams", "continuous")


def deck(draw, kind):
    """Members may be either way round."""
    spans = {"simple": 1, "cantilever": 1, "continuous": 2}.get(kind, 3)
    places = accumulate((draw.number(3, 12, 1) for _ in range(spans)), initial=draw.choice((0, -2)))
    nodes = {name: [x, 0] for name, x in zip("ABCD", places, strict=False)}
    ends = [pair[:: draw.choice((1, 1, -1))] for pair in pairwise(nodes)]
    supports = {
        "simple": {"A": "pin", "B": "roller"},
        "overhangs": {"B": "pin", "C": "roller"},
        "hinged": {"A": "pin", "B": "roller", "D": "roller"},
        "cantilever": {draw.choice("AB"): "fixed"},
        "floor beams": {"A": "pin", "D": "roller"},
        "continuous": {"A": "pin", "B": "roller", "C": "roller"},
    }
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": {"".join(pair): {"ends": list(pair)} for pair in ends},
        "supports": supports[kind],
        "hinges": ["C"] if kind == "hinged" else [],
        "floor_beams": kind == "floor beams",
        "deck": list(nodes),
    }


def load(draw):
    count, udl = draw.integer(1, 5), draw.number(5, 60, 5)
    wheels = {
        "wheels": [draw.number(20, 120, 20) for _ in range(count)],
        "gaps": [draw.number(1, 4, 1) for _ in range(count - 1)],
        "travel": draw.choice(("left", "right", "both")),
    }
    short = {"udl": udl, "udl_length": draw.number(1, 9, 1)}
    behind = wheels | {"udl": udl, "udl_gap": draw.number(0, 3, 1)}
    pattern = {"udl": udl, "pattern": True}
    return draw.choice(
        (wheels, wheels, wheels, short, behind, behind | short, {"udl": udl}, pattern)
    )


def random_file(seed, kinds=KINDS):
    draw = Draw(seed)
    file = deck(draw, draw.choice(kinds))
    moving = {name: load(draw) for name in ("truck", "lane")[: draw.choice((1, 1, 2))]}
    member = draw.choice(list(file["members"]))
    length = abs(file["nodes"][member[0]][0] - file["nodes"][member[1]][0])
    standing = [{"member": member, "wy": -12}, {"member": member, "at": 2, "fy": -30}]
    find = {"under": list(moving), "extreme": draw.choice(("max", "min"))}
    find["with_loads"] = draw.choice((False, False, True))
    quantity, where = draw.choice(("moment", "moment", "shear")), draw.integer(1, 10)
    finds = {"E": find | {quantity: member, "at": draw.number(0, length, 1)}}
    wheeled = [each["wheels"] for each in moving.values() if "wheels" in each]
    if where == 1:
        finds = {"E": find | {"reaction": draw.choice(list(file["supports"])), "dof": "y"}}
    elif where <= 3:
        finds = {"E": find | {quantity: member, "at": "anywhere"}, "s": {"position_of": "E"}}
    elif where == 4 and len(wheeled) == 1:
        finds = {"E": find | {quantity: member, "wheel": draw.integer(1, len(wheeled[0]))}}
    return file | {"loads": standing[: draw.integer(1, 2)], "moving": moving, "find": finds}
