import math
from functools import cache
from typing import get_args

import pytest
from pydantic import ValidationError

from grader import Draw
from grader_structures import solve
from grader_structures.methods.notation import UNITS
from grader_structures.problems.bridges.arches import (
    Arch,
    MovingUdl,
    MovingWheels,
    StandingLoads,
    UnitLoad,
)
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


def on_the_curve(givens, names, structure):
    """The solver's value for each part, on the curved rib."""
    arch, find = givens.arch, {}
    member, at = arch.locate(arch.section)
    places = {"crown": arch.span / 2, "section": arch.section}
    places |= {"left": arch.section - 1e-5, "right": arch.section + 1e-5}
    for name in names:
        letter, _, case = name.partition("_")
        quantity = {"M": "moment", "N": "axial", "Q": "shear"}.get(letter)
        find[name] = {quantity: member, "at": at} if quantity else {"reaction": "A", "dof": "x"}
        if case in places:
            find[name]["unit_load_at"] = places[case]
        elif case in ("max", "min"):
            find[name] |= {"under": "live", "extreme": "min" if letter == "N" else case}
    file = structure | arch.rib(UNITS[givens.units]) | {"deck": list("ACB"), "find": find}
    return {name: -value if name[0] == "N" else value for name, value in solve(file).items()}


@pytest.mark.slow
@pytest.mark.parametrize("arrangement", get_args(Arrangement))
def test_the_keys_agree_with_the_solver_on_the_curve(arrangement):
    for givens in drawn(ThreeHingedArch, 6, arrangements=(arrangement,), most_wheels=4):
        solution = ThreeHingedArch().solve(givens)
        found = {name: key for name, key in keys(solution).items() if name[0] in "HMNQ"}
        assert found == pytest.approx(on_the_curve(givens, found, solution.structure), rel=1e-4)


def test_an_extreme_follows_from_a_wrong_thrust():
    # With 30 at D and 10 at 17 from A, H is 23 and y is 15.
    found = keys(solved(WHEELS))
    typed = {"H_max": 1.1 * found["H_max"], "M_max": found["M_max"] - 0.1 * 15 * 23}
    assert mark(ThreeHingedArch, solved(WHEELS), **typed)["M_max"].credit == 0.5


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

    def levers(loads, span, x):
        start, end = loads.cover(span)
        spread = (loads.udl * (min(end, x) - start), x - (start + min(end, x)) / 2)
        return [
            each
            for each, at in ((spread, start), ((loads.point, x - loads.at), loads.at))
            if at < x
        ]

    for seed, units in [(101, "US"), (183, "US"), (396, "SI")]:
        options = Options(units=units, arrangements=("standing loads",))
        givens = ThreeHingedArch().generate(Draw(seed), options)
        arch, loads = givens.arch, givens.loading
        reaction = rounded(
            sum(p * arm for p, arm in levers(loads, arch.span, arch.span)) / arch.span
        )
        to_crown = sum(p * arm for p, arm in levers(loads, arch.span, arch.span / 2))
        thrust = rounded((reaction * arch.span / 2 - to_crown) / arch.rise)
        shear = reaction - sum(p for p, _ in levers(loads, arch.span, arch.section))
        radial = shear * rounded(math.cos(arch.angle)) - thrust * rounded(math.sin(arch.angle))
        assert mark(ThreeHingedArch, ThreeHingedArch().solve(givens), Q_D=radial)["Q_D"].credit == 1


def test_the_printed_reaction_gives_the_printed_moment():
    arch = Arch(span=200, rise=41, section=176)
    loading = StandingLoads(udl=1.4, half="left", point=16, at=132)
    text = ThreeHingedArch().solve(Givens(units="US", arch=arch, loading=loading)).steps[-2].text
    assert r"176 \times 110.44 - 126 \times 140 - 44 \times 16" in text
    assert r"- 98.63 \times 17.3184 = {-614.7" in text  # 1093.44 - 1708.11
