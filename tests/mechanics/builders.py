"""Seeded random structure files. Each builder takes a `random.Random`."""

import math
from itertools import pairwise

from grader_structures.mechanics import Analysis, parse


def analyse(file):
    return Analysis(parse(file))


def length_of(file, member):
    first, second = (file["nodes"][end] for end in file["members"][member]["ends"])
    curved = "curve" in file["members"][member]
    return abs(second[0] - first[0]) if curved else math.dist(first, second)


def with_further_keys(rng, file):
    """Every member gets `alpha`, `depth` and `Mp`, and most get `GA`."""
    for member in file["members"].values():
        member.update(alpha=1.2e-5, depth=rng.uniform(0.2, 0.6), Mp=rng.uniform(20, 90))
        if rng.random() < 0.7:
            member["GA"] = member.get("EI", 1) * rng.uniform(0.5, 5)
    return file


def curve(rng, file, name):
    """Makes a member an arch, or a sagging curve."""
    first, second = (complex(*file["nodes"][end]) for end in file["members"][name]["ends"])
    run = abs((second - first).real)
    rise = rng.choice([-1, 1, 1]) * rng.uniform(0.1, 0.25) * run
    shape = rng.choice(["parabola", "circle"]) if abs(second - first) < 1.2 * run else "parabola"
    through = first + (second - first) * rng.uniform(0.4, 0.6) + 1j * rise
    keys = {"curve": shape, "through": [through.real, through.imag], "secant": rng.random() < 0.3}
    file["members"][name] |= keys


def beam(*spans, supports=None, **keys):
    """A level beam with nodes A, B, ... and members AB, BC, ..., all of it deck."""
    names = "ABCDEFGH"[: len(spans) + 1]
    return {
        "units": "kN-m",
        "nodes": {name: [sum(spans[:i]), 0] for i, name in enumerate(names)},
        "members": {a + b: {"ends": [a, b]} for a, b in pairwise(names)},
        "supports": supports or {name: "roller" if name != "A" else "pin" for name in names},
        "deck": list(names),
        **keys,
    }


def frame(rng, *, rigid=0.0, plain=False):
    """A skewed frame with releases, braces and springs; `rigid` is the share without EA.

    Unless `plain`, some feet are inclined rollers.
    """
    bays, storeys = rng.randint(1, 2), rng.randint(1, 2)
    nodes = {
        f"N{i}{j}": [5 * i + rng.uniform(-1, 1), 4 * j + rng.uniform(-1, 1)]
        for i in range(bays + 1)
        for j in range(storeys + 1)
    }
    members = {}

    def join(first, second, **keys):
        ends = rng.sample([first, second], 2)
        members[first + second] = {"ends": ends, "EI": rng.uniform(1e3, 9e3), **keys}
        if rng.random() >= rigid:
            members[first + second]["EA"] = rng.uniform(1e4, 9e4)

    for j in range(1, storeys + 1):
        for i in range(bays + 1):
            join(f"N{i}{j - 1}", f"N{i}{j}")
        for i in range(bays):
            ends = [f"N{i}{j}", f"N{i + 1}{j}"]
            join(*ends, release=rng.sample(ends, rng.choice([0, 0, 1, 2])))
            for low, high in rng.sample([(i, i + 1), (i + 1, i)], rng.randint(0, 2)):
                join(f"N{low}{j - 1}", f"N{high}{j}", kind="bar")
    feet = ["fixed", "fixed", {"holds": ["x"], "springs": {"y": 900, "rz": 4000}}]
    feet += [] if plain else [{"incline": rng.uniform(-40, 40), "holds": ["rz"]}]
    supports = {f"N{i}0": rng.choice(feet) if i else "fixed" for i in range(bays + 1)}
    file = {"units": "kN-m", "nodes": nodes, "members": members, "supports": supports}
    return {**file, "loads": loads(rng, file)}


def loads(rng, file):
    def size():
        return rng.uniform(-20, 20)

    node = rng.choice(list(file["nodes"]))
    chosen = [{"node": node, "fx": size(), "fy": size(), "mz": size()}]
    beams = [name for name, member in file["members"].items() if member.get("kind") != "bar"]
    for name in rng.choices(beams, k=3):
        at, start, end = (length_of(file, name) * rng.uniform(0.05, 0.95) for _ in range(3))
        chosen.append({"member": name, "at": at, "fx": size(), "fy": size(), "mz": size()})
        extent = {"from": min(start, end), "to": max(start, end)}
        chosen.append({"member": name, "wx": [size(), size()], "wy": [size(), size()], **extent})
    return chosen


def truss(rng, dimensions):
    """Each new node is tied to one more of the earlier nodes than it needs."""
    nodes, members = {}, {}
    for index in range(dimensions + rng.randint(2, 6)):
        earlier = rng.sample(list(nodes), min(index, dimensions + 1)) if index >= dimensions else []
        nodes[f"N{index}"] = [rng.uniform(0, 10) for _ in range(dimensions)]
        for other in earlier:
            bar = {"ends": [other, f"N{index}"], "kind": "bar", "EA": rng.uniform(1e4, 9e4)}
            members[f"{other}N{index}"] = bar
    keys = ["fx", "fy", "fz"][:dimensions]
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": members,
        "supports": {f"N{index}": "pin" for index in range(dimensions)},
        "loads": [{"node": node, **{key: rng.uniform(-9, 9) for key in keys}} for node in nodes],
    }


def bridge(rng, *, further=False):
    """A deck on whole-number stations, so that wheels often reach two jumps at once.

    It may slope, overhang, have a hinge or floor beams, and have members drawn right to left.
    With `further`, members may be curved and have shear strain.
    """
    file = beam(*[rng.randint(2, 6) for _ in range(rng.randint(1, 4))])
    names = file["deck"]
    if rng.random() < 0.5:
        for point in file["nodes"].values():
            point[1] = rng.uniform(-1.5, 1.5)
    for member in file["members"].values():
        member.update(ends=rng.sample(member["ends"], 2), EI=rng.uniform(1, 5))
        if rng.random() < 0.3:
            member["EA"] = rng.uniform(5, 50)
    if further:
        for name in with_further_keys(rng, file)["members"]:
            if rng.random() < 0.5:
                curve(rng, file, name)
    held = sorted(rng.sample(names, rng.randint(1, len(names))))
    kinds = ["roller", "pin", {"incline": 20}, {"springs": {"y": 0.5}}]
    file["supports"] = {node: rng.choice(kinds) for node in held}
    hinged = len(held) > 2 and rng.random() < 0.4
    file["supports"][held[0]] = "fixed" if len(held) == 1 or hinged else "pin"
    file["hinges"] = held[1:2] if hinged else []
    file["floor_beams"] = rng.random() < 0.2
    file["loads"] = [load for load in loads(rng, file)[1:] if rng.random() < 0.5]
    file["moving"] = {
        "wheels": _wheels(rng),
        "trailing": {**_wheels(rng), "udl": 6, "udl_gap": rng.randint(0, 2)},
        "short": {**_wheels(rng), "udl": 9, "udl_gap": 1, "udl_length": rng.randint(1, 5)},
        "patch": {"udl": 7, "udl_length": rng.choice([1, 3, 60]), "travel": _travel(rng)},
        "endless": {"udl": 4, "travel": _travel(rng)},
        "lane": {"udl": 5, "pattern": True},
    }
    return file


def _wheels(rng):
    count = rng.randint(1, 4)
    return {
        "wheels": [rng.randint(5, 40) for _ in range(count)],
        "gaps": [rng.randint(1, 5) for _ in range(count - 1)],
        "travel": _travel(rng),
    }


def _travel(rng):
    return rng.choice(["left", "right", "both"])
