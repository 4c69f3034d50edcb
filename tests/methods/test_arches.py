import math
import random

import pytest

from tests.methods.helpers import each_worked, values, worked


def random_arch(seed):
    """Three-hinged, tied, simply supported or a cantilever, with every kind of load."""
    pick = random.Random(seed)
    a, b, h = pick.randint(6, 14), pick.randint(6, 14), pick.randint(3, 6)
    shape, is_regular = pick.choice(["parabola", "circle"]), pick.random() < 0.6
    radius, up = (a * a + h * h) / (2 * h), pick.choice([1, 1, 1, -1])
    b = min(a, b)

    def point(x):
        drop = h * (x / a) ** 2 if shape == "parabola" else radius - math.sqrt(radius**2 - x * x)
        return [x, up * (h - drop)]

    nodes = {"A": point(-a), "C": point(0 if is_regular else 1), "B": point(b)}
    members, loads, find = {}, [], {}
    for name, middle in (("AC", -a / 2), ("CB", b / 2)):
        x, y = point(middle)
        members[name] = {
            "ends": list(name)[:: pick.choice([1, -1])],
            "curve": shape,
            "through": [x, y if is_regular else y - up * 0.1],
        }
        size, other = pick.randint(5, 40), pick.randint(-20, 20)
        kinds = [
            {"wy": -size, "projected": True},
            {"wy": [other, -size], "projected": True, "from": 1, "to": 4},
            {"wy": -size},
            {"wy": [other, -size, 0], "wx": [0, size], "from": 0.5},
            {"wx": size, "projected": True},
            {"wx": [size, other], "projected": True, "to": 3},
            {"at": 2, "fy": -size, "fx": other},
            {"at": 3.5, "mz": size},
        ]
        loads += [{"member": name} | each for each in pick.sample(kinds, 2)]
        for quantity in ("axial", "shear", "moment"):
            at, side = pick.choice([0, 2, 2.5, 3.5]), pick.choice(["before", "after"])
            find[quantity + name] = {quantity: name, "at": at, "side": side}
            extreme = pick.choice(["max", "min"])
            find[f"top{quantity}{name}"] = {quantity: name, "at": "anywhere", "extreme": extreme}
        find[f"where{name}"] = {"position_of": f"topmoment{name}"}
    kind = pick.choice(["hinged", "hinged", "tied", "simple", "cantilever"])
    supports = {"A": "pin", "B": "pin" if kind == "hinged" else "roller"}
    if kind == "tied":
        members["tie"] = {"ends": ["A", "B"], "kind": "bar", "EA": 1000}
    return {
        "units": "kN-m",
        "nodes": nodes,
        "members": members,
        "supports": {"A": "fixed"} if kind == "cantilever" else supports,
        "hinges": ["C"] if kind in ("hinged", "tied") else [],
        "loads": loads,
        "find": find | {"H": {"reaction": "A", "dof": "x"}},
    }


def semicircle(load, find):
    """Of radius 5, with three hinges."""
    leg = 5 / math.sqrt(2)
    return {
        "units": "kN-m",
        "nodes": {"A": [-5, 0], "C": [0, 5], "B": [5, 0]},
        "members": {
            name: {"ends": list(name), "curve": "circle", "through": [x, leg]}
            for name, x in (("AC", -leg), ("CB", leg))
        },
        "supports": {"A": "pin", "B": "pin"},
        "hinges": ["C"],
        "loads": [{"member": name} | load for name in ("AC", "CB")],
        "find": find,
    }


@pytest.mark.slow
def test_every_load_on_a_curve_is_worked():
    found = list(each_worked(map(random_arch, range(8)), "equilibrium"))
    assert len(found) >= 6
    assert not any(working.missing for _, working in found)


def test_the_thrust_of_a_semicircle_under_its_own_weight():
    file = semicircle({"wy": -2}, {"H": {"reaction": "A", "dof": "x"}})
    assert values(worked(file, "equilibrium")) == pytest.approx({"H": 10 * (math.pi / 2 - 1)})
