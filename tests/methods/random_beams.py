"""Random level beams with every kind of support and load. Some are unstable."""

import random
from itertools import pairwise


def random_beam(seed, *, continuous=False):
    """A `continuous` one has no hinge or spring, and asks for forces."""
    pick = random.Random(seed)
    xs = [0, *sorted(pick.sample(range(3, 24, 3), pick.randint(1, 4)))]
    names = pick.choice(["ABCDE", ["n1", "left end", "B'", "p_2", "7"]])
    nodes = {name: [x - 1.7, 2] for name, x in zip(names, xs, strict=False)}
    kinds = ["roller", "roller", "roller", "fixed"]
    if not continuous:
        kinds += [{"springs": {"y": 900}}, {"holds": ["rz"]}, {"incline": 20}]
    supports = {node: pick.choice(kinds) for node in nodes if pick.random() < 0.4 + continuous / 3}
    supports[anchor := pick.choice([*nodes])] = pick.choice(["pin", "fixed"])
    hinges = [node for node in [*nodes][1:-1] if pick.random() < 0.3 and not continuous]
    members, loads, find = {}, [], {}
    for index, pair in enumerate(pairwise(nodes)):
        name, size, other = f"m{index}", pick.randint(20, 90), pick.randint(-60, 60)
        members[name] = {
            "ends": [*pair][:: pick.choice([1, 1, -1])],
            "EI": pick.choice([9000, 9000, 20000]),
            "alpha": 1e-5,
            "depth": 0.4,
        }
        if not continuous and pick.random() < 0.1:
            members[name]["release"] = [pick.choice(pair)]
        loads += pick.sample(
            [
                {"member": name, "wy": -size},
                {"member": name, "wy": [other, -size]},
                {"member": name, "wy": [0, -size, other]},
                {"member": name, "wy": [other, -size, 5], "from": 0.3, "to": 2.1},
                {"member": name, "wy": -size, "from": 0.5, "to": 1.75},
                {"member": name, "at": pick.choice([0, 1]), "fy": -size},
                {"member": name, "at": pick.choice([0, 1.5]), "mz": size},
                {"member": name, "temperature": [-size, size]},
                {"node": pick.choice(pair), "fy": -size, "fx": other},
            ],
            2,
        )
        for quantity in ("moment", "shear") if continuous else ("deflection", "slope"):
            extreme = pick.choice(["max", "min"])
            find[f"{quantity}{index}"] = {quantity: name, "at": pick.choice([0, 1, 1.2, 3])}
            find[f"top{quantity}{index}"] = {quantity: name, "at": "anywhere", "extreme": extreme}
            if quantity == "deflection":
                find[f"where{index}"] = {"position_of": f"top{quantity}{index}"}
        if continuous:
            find[f"end{index}"] = {"end_moment": name, "node": pick.choice(pair)}
    if pick.random() < 0.4:
        turn = {"rz": 0.002} if supports[anchor] == "fixed" else {}
        loads.append({"node": anchor, "dy": -0.01, **turn})
    if continuous:
        find |= {f"R{n}": {"reaction": node, "dof": "y"} for n, node in enumerate(supports)}
        find["wall"] = {"reaction": anchor, "dof": "rz" if supports[anchor] == "fixed" else "y"}
    else:
        find["drop"] = {"displacement": pick.choice([*nodes]), "dof": "y"}
        find["turn"] = {"displacement": pick.choice([names[0], [*nodes][-1]]), "dof": "rz"}
    keys = {"nodes": nodes, "members": members, "supports": supports, "hinges": hinges}
    return {"units": pick.choice(["kN-m", "kip-ft"]), **keys, "loads": loads, "find": find}
