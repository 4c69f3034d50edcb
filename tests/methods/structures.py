"""Random structures for the methods, as structure files. Some are unstable."""

import random


def random_file(seed):
    """A beam or a portal, with members either way round and every kind of load."""
    pick = random.Random(seed)
    if seed % 2:
        xs = [0, *sorted(pick.sample(range(2, 30, 2), pick.randint(1, 4)))]
        nodes = {f"n{i}": [x, 0] for i, x in enumerate(xs)}
        supports = {node: "roller" for node in nodes if pick.random() < 0.7}
        supports[pick.choice([*nodes])] = pick.choice(["pin", "fixed"])
    else:
        lean = pick.choice([0, 0, 1.5])
        nodes = {"A": [0, 0], "B": [lean, 4], "C": [7, 4], "D": [7, pick.choice([0, -1])]}
        supports = {
            "A": pick.choice(["pin", "fixed"]),
            "D": pick.choice(["pin", "fixed", "roller"]),
        }
    names = [*nodes]
    members = {
        a + b: {"ends": [a, b][:: pick.choice([1, -1])], "EI": pick.choice([9000, 9000, 20000])}
        for a, b in zip(names, names[1:], strict=False)  # noqa: RUF007
    }
    hinges = [node for node in names[1:-1] if pick.random() < 0.25]
    loads, find = [], {}
    for name, member in members.items():
        size, other = pick.randint(20, 90), pick.randint(-60, 60)
        loads += pick.sample(
            [
                {"member": name, "wy": -size, "projected": True},
                {"member": name, "wy": [other, -size]},
                {"member": name, "wx": [size, 0], "wy": other, "from": 0.5, "to": 1.75},
                {"member": name, "at": 1, "fx": other, "fy": -size},
                {"member": name, "at": 1.5, "mz": size},
                {"node": member["ends"][0], "fy": -size, "fx": other},
                {"node": member["ends"][1], "mz": 0 if member["ends"][1] in hinges else size},
            ],
            2,
        )
        for quantity in ("shear", "moment"):
            side, extreme = pick.choice(["before", "after"]), pick.choice(["max", "min"])
            find[f"{quantity}{name}"] = {
                quantity: name,
                "at": pick.choice([0, 1, 1.5]),
                "side": side,
            }
            find[f"peak{quantity}{name}"] = {quantity: name, "at": "anywhere", "extreme": extreme}
    moved = pick.choice([*supports])
    loads.append({"node": moved, "dy": -0.01, "rz": 0.002 if supports[moved] == "fixed" else 0.0})
    find |= {f"R{node}": {"reaction": node, "dof": "y"} for node in list(supports)[:2]}
    keys = {"nodes": nodes, "members": members, "supports": supports, "hinges": hinges}
    return {"units": "kip-ft", **keys, "loads": loads, "find": find}


def random_frame(seed):
    """Up to two bays and two storeys, with hinges, a gable, an overhang, a tie or a ring."""
    pick = random.Random(seed)
    bays, storeys = pick.choice([(1, 1), (1, 1), (2, 1), (1, 2)])
    names = iter("ABCDEFGHJKLMNPQ")
    grid = {(i, j): next(names) for i in range(bays + 1) for j in range(storeys + 1)}
    nodes = {name: [6 * i, 4 * j] for (i, j), name in grid.items()}
    pairs = [(name, grid[i, j + 1]) for (i, j), name in grid.items() if j < storeys]
    pairs += [(name, grid[i + 1, j]) for (i, j), name in grid.items() if i < bays and j]
    if pick.random() < 0.3:
        (first, last), ridge = pairs.pop(), next(names)
        nodes[ridge] = [nodes[first][0] + 2, nodes[first][1] + pick.choice([0, 1.5])]
        pairs += [(first, ridge), (ridge, last)]
    if pick.random() < 0.3:
        nodes[tip := next(names)] = [-2, 4]
        pairs.append((grid[0, 1], tip))
    if pick.random() < 0.2:
        pairs.append((grid[0, 0], grid[1, 0]))
    members = {
        a + b: {"ends": [a, b][:: pick.choice([1, -1])], "EI": pick.choice([9000, 20000])}
        for a, b in pairs
    }
    hinges = [node for node in nodes if pick.random() < 0.25]
    kinds = ["pin", "pin", "fixed", "roller", {"incline": 30}]
    supports = {grid[i, 0]: pick.choice(kinds[: 5 if i else 3]) for i in range(bays + 1)}
    loads, find = [{"node": grid[0, 1], "fx": pick.randint(5, 30)}], {}
    for name in pick.sample(list(members), 3):
        size = pick.randint(5, 40)
        loads.append(
            {"member": name}
            | pick.choice(
                [
                    {"wy": -size},
                    {"wx": [0, size], "projected": True, "wy": -3},
                    {"wy": [0, -size, -4]},
                    {"at": 0.5, "fy": -size, "fx": 7},
                    {"at": pick.choice([0, 1]), "mz": size},
                ]
            )
        )
        for quantity in ("axial", "shear", "moment"):
            find[quantity + name] = {quantity: name, "at": pick.choice([0, 0.5, 1.25])}
        find[f"peak{name}"] = {"moment": name, "at": "anywhere", "extreme": "max"}
        find[f"end{name}"] = {"end_moment": name, "node": pick.choice(members[name]["ends"])}
    find |= {f"R{node}": {"reaction": node, "dof": "y"} for node in supports}
    if pick.random() < 0.15:
        members["tie"] = {"ends": [grid[0, 0], grid[1, 1]], "kind": "bar", "EA": 50000}
    keys = {"nodes": nodes, "members": members, "supports": supports, "hinges": hinges}
    return {"units": "kN-m", **keys, "loads": loads, "find": find}
