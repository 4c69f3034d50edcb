import math
import random
from pathlib import Path

import pytest

from grader import Draw
from grader.plugin import registry
from tests.methods.helpers import each_worked, values, worked
from tests.problems.helpers import keys, mark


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


def test_the_least_moment_in_a_semicircle_lies_thirty_degrees_up():
    find = {"M": {"moment": "AC", "at": "anywhere", "extreme": "min"}, "x": {"position_of": "M"}}
    found = values(worked(semicircle({"wy": -2, "projected": True}, find), "equilibrium"))
    assert found == pytest.approx({"M": -2 * 25 / 8, "x": 5 - 5 * math.cos(math.pi / 6)})


def test_the_moment_in_a_parabola_changes_sign_between_a_load_and_the_crown():
    file = semicircle({}, {"x": {"zero": "moment", "member": "AC"}})
    file["members"] = {
        name: {"ends": list(name), "curve": "parabola", "through": [x, 3.75]}
        for name, x in (("AC", -2.5), ("CB", 2.5))
    }
    places = (("AC", 2, -10), ("CB", 0, -4), ("CB", 3, -5))
    file["loads"] = [{"member": name, "at": at, "fy": fy} for name, at, fy in places]
    # R_A = 11 and H = 5, so M = 20 + x - 5 (2 x - x² / 5), which is (x - 4)(x - 5).
    assert values(worked(file, "equilibrium")) == pytest.approx({"x": 4})


@pytest.fixture(scope="module")
def example():
    """The manual's. R_A is 180 and H is 120; at X the height is 10/3 and the slope is 2/3."""
    page = Path(__file__).parents[2] / "docs/reference/methods/arches.md"
    problem = registry.load_file(page.read_text("utf-8").split("```")[1].removeprefix("toml"))
    return problem, problem.solve(problem.generate(Draw(0), problem.options()))


def test_the_manuals_example(example):
    found, root = keys(example[1]), math.sqrt(13)
    expected = {"N": -560 / root, "V": 60 / root, "M": 180, "x": 6, "angle_X": 33.69007}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("N", -99.85, "component-left-out"),
        ("V", -44.38, "sine-and-cosine"),
    ],
)
def test_mistakes(example, part, typed, mistake):
    problem, solution = example
    assert mark(lambda: problem, solution, **{part: typed})[part].mistake == mistake


def test_the_forces_follow_from_a_wrong_angle(example):
    problem, solution = example
    marks = mark(lambda: problem, solution, angle_X=30, V=100 * math.cos(math.pi / 6) - 60)
    assert marks["V"].credit == 0.5
