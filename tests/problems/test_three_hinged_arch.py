import math
from functools import cache
from typing import get_args

import pytest
from pydantic import ValidationError

from grader import Draw
from grader_structures import solve
from grader_structures.problems.bridges import arch_statics
from grader_structures.problems.bridges.arch_loads import (
    MovingUdl,
    MovingWheels,
    StandingLoads,
    UnitLoad,
)
from grader_structures.problems.bridges.arches import Arch
from grader_structures.problems.bridges.three_hinged_arch import (
    Arrangement,
    Givens,
    Options,
    ThreeHingedArch,
)
from tests.problems.helpers import drawn, keys, mark
from tests.problems.worked_examples import answers, expected_values

ARCH = Arch(span=100, rise=20, section=25)
WHEELS = MovingWheels(wheels=(10, 30), gaps=(8,))
STANDING = StandingLoads(udl=2, half="right", point=40, at=10)


@cache
def solved(loading, **more):
    return ThreeHingedArch().solve(Givens(units="US", arch=ARCH, loading=loading, **more))


def test_the_worked_example():
    expected = expected_values("three-hinged-arch")
    found = keys(solved(UnitLoad())) | keys(solved(WHEELS))
    names = {"H_crown": "H_at_50", "M_section": "Md_at_25", "M_crown": "Md_at_50"}
    names |= {"M_max": "Md_max", "M_min": "Md_min"}
    assert [found[part] for part in names] == pytest.approx([expected[n] for n in names.values()])
    structure = solved(WHEELS).structure
    structure = structure | {"moving": {"train": structure["moving"]["live"]}}
    assert answers("three-hinged-arch", structure) == pytest.approx(expected)


def test_the_values_that_depend_on_the_smooth_curve():
    found = keys(solved(UnitLoad()))
    ordinates = [found[f"{q}_{at}"] for q in "NQ" for at in ("left", "right", "crown")]
    assert ordinates == pytest.approx([0.4875, 0.8588, 1.3463, -0.4642, 0.4642, 0], abs=5e-5)
    assert (found["y_D"], found["angle"]) == pytest.approx((15, 21.801), abs=5e-4)


def on_a_tangent(givens, structure):
    """The solver's normal thrust and radial shear, with the member after D along the tangent."""
    arch, loading = givens.arch, givens.loading
    name, run = arch.after_section, 0.05 * arch.span
    nodes = structure["nodes"] | {
        "T": [arch.section + run, arch.height(arch.section) + run * arch.slope]
    }
    order = sorted(nodes, key=lambda node: nodes[node][0])
    members = {n: member for n, member in structure["members"].items() if n != name}
    members |= {"DT": {"ends": ["D", "T"]}, f"T{name[1]}": {"ends": ["T", name[1]]}}
    bent = structure | {"nodes": nodes, "members": members, "deck": order, "loads": []}
    if isinstance(loading, StandingLoads):
        start, end = loading.cover(arch.span)
        for member, (a, b) in ((n, (nodes[n[0]], nodes[n[1]])) for n in members):
            if start <= a[0] and b[0] <= end:
                bent["loads"].append({"member": member, "wy": -loading.udl, "projected": True})
            if a[0] <= loading.at < b[0]:
                at = math.dist(a, b) * (loading.at - a[0]) / (b[0] - a[0])
                bent["loads"].append({"member": member, "at": at, "fy": -loading.point})
    find = {}
    for letter, quantity in (("N", "axial"), ("Q", "shear")):
        for case in loading.cases(arch, letter):
            entry = find[case.name] = {quantity: "DT", "at": 0, **case.find}
            if case.name == "N_max":
                entry["extreme"] = "min"
            if case.name.endswith(("left", "right")):
                entry["unit_load_at"] += 1e-5 * (1 if case.name.endswith("right") else -1)
    return {n: -y if n[0] == "N" else y for n, y in solve(bent | {"find": find}).items()}


@pytest.mark.slow
@pytest.mark.parametrize("arrangement", get_args(Arrangement))
def test_the_hand_method_agrees_with_the_solver(arrangement):
    for givens in drawn(ThreeHingedArch, 6, arrangements=(arrangement,), most_wheels=4):
        arch, loading, solution = givens.arch, givens.loading, ThreeHingedArch().solve(givens)
        by_hand = {
            case.name: case.value(arch.effect(letter))
            for letter in "HMNQ"
            for case in loading.cases(arch, letter)
        }
        exact = solve(solution.structure) | on_a_tangent(givens, solution.structure)
        assert by_hand == pytest.approx(exact, rel=1e-4)
        assert {name: keys(solution)[name] for name in exact} == pytest.approx(exact, rel=1e-4)
        if isinstance(loading, StandingLoads):
            moment, _ = arch_statics.simple_beam(arch, loading, arch.section)
            thrust = arch_statics.thrust(arch, loading)
            assert thrust == pytest.approx(exact["H"])
            assert moment - thrust * arch.height(arch.section) == pytest.approx(exact["M_D"])


@pytest.mark.parametrize(
    ("loading", "part", "typed", "mistake"),
    [
        (STANDING, "M_D", 925, "hy-left-out"),
        (STANDING, "M_D", -525, "rise-as-height"),
        (STANDING, "N_D", 46.42, "sine-and-cosine"),
        (STANDING, "N_D", 67.31, "component-left-out"),
        (MovingUdl(udl=2), "M_max", 0, "whole-span-loaded"),
        (WHEELS, "M_max", 325, "one-direction-only"),
    ],
)
def test_mistakes(loading, part, typed, mistake):
    assert mark(ThreeHingedArch, solved(loading), **{part: typed})[part].mistake == mistake


def test_the_shear_sketch_jumps_at_the_section():
    solution = solved(UnitLoad(), parts=("radial shear",), sketch=True)
    verdicts = mark(ThreeHingedArch, solution, Q_line="0; -0.46 > 0.46; 0; 0")
    assert verdicts["Q_line"].status == "correct"


def test_a_sketch_of_nothing_is_refused():
    with pytest.raises(ValidationError, match="a sketch needs"):
        Options(parts=("geometry",), sketch=True)


def test_a_reaction_rounded_to_four_figures_still_earns_the_marks():
    def rounded(value):
        return float(f"{value:.4g}")

    for seed, units in [(101, "US"), (183, "US"), (396, "SI")]:
        options = Options(units=units, arrangements=("standing loads",))
        givens = ThreeHingedArch().generate(Draw(seed), options)
        arch, loads = givens.arch, givens.loading
        reaction = rounded(arch_statics.left_reaction(arch, loads))
        to_crown = sum(p * arm for p, arm in arch_statics.levers(arch, loads, arch.span / 2))
        thrust = rounded((reaction * arch.span / 2 - to_crown) / arch.rise)
        shear = reaction - sum(p for p, _ in arch_statics.levers(arch, loads, arch.section))
        radial = shear * rounded(math.cos(arch.angle)) - thrust * rounded(math.sin(arch.angle))
        assert mark(ThreeHingedArch, ThreeHingedArch().solve(givens), Q_D=radial)["Q_D"].credit == 1


def test_the_printed_reaction_gives_the_printed_moment():
    arch = Arch(span=200, rise=41, section=176)
    loading = StandingLoads(udl=1.4, half="left", point=16, at=132)
    text = ThreeHingedArch().solve(Givens(units="US", arch=arch, loading=loading)).steps[-1].text
    assert r"110.44 \times 176 - 140 \times 126 - 16 \times 44" in text
    assert "M_0 = 1093.44" in text
