import math
from functools import cache
from typing import get_args

import pytest
from pydantic import ValidationError

from grader import Draw
from grader_structures import solve
from grader_structures.methods.arches.cables import Kind
from grader_structures.problems.bridges.suspension_bridge import Givens, Options, SuspensionBridge
from grader_structures.problems.bridges.suspensions import Bridge, Member
from tests.problems.helpers import drawn, keys, mark
from tests.problems.worked_examples import answers, expected_values

EXAMPLES = {
    "suspension-400ft": Givens(
        units="US",
        bridge=Bridge(panels=10, panel=40, depth=30, sag=40),
        member=Member(kind="diagonal", left=2),
        udl=5,
    ),
    "suspension-320ft": Givens(
        units="US",
        bridge=Bridge(panels=16, panel=20, depth=30, sag=30),
        member=Member(kind="top chord", left=3),
        udl=3,
    ),
}


@cache
def solved(name):
    return SuspensionBridge().solve(EXAMPLES[name])


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        (
            "suspension-400ft",
            {
                "H_peak": "H_at_200",
                "hanger_peak": "hanger_at_200",
                "hanger_max": "hanger_max",
                "ordinate_left": "diagonal_at_80",
                "F_max": "diagonal_max",
                "F_min": "diagonal_min",
            },
        ),
        (
            "suspension-320ft",
            {
                "hanger_peak": "hanger_at_160",
                "hanger_max": "hanger_max",
                "F_max": "top_chord_max",
                "F_min": "top_chord_min",
            },
        ),
    ],
)
def test_worked_examples(name, parts):
    found, expected = keys(solved(name)), expected_values(name)
    assert [found[part] for part in parts] == pytest.approx([expected[n] for n in parts.values()])
    assert answers(name, solved(name).structure) == pytest.approx(expected)


def test_the_largest_tension_is_that_of_the_smooth_cable():
    found = keys(solved("suspension-400ft"))
    assert found["H_peak"] * found["T_max"] / found["H_max"] == pytest.approx(2.6926, abs=5e-5)
    assert found["T_max"] == pytest.approx(2692.6, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("kind", get_args(Kind))
def test_the_sketch_and_the_keys_agree_with_the_solver(kind):
    for givens in drawn(SuspensionBridge, 3, arrangements=(kind,), sketch=True):
        solution = SuspensionBridge().solve(givens)
        (sketch,) = (part for part in solution.parts if part.kind == "sketch")
        find = {s.label: {"axial": givens.bar.name, "unit_load_at": s.x} for s in sketch.stations}
        ordinates = {station.label: station.ordinate for station in sketch.stations}
        assert ordinates == pytest.approx(solve(solution.structure | {"find": find}), abs=1e-8)
        exact = solve(solution.structure)
        assert {name: keys(solution)[name] for name in exact} == pytest.approx(exact)


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("T_max", 2500, "h-as-largest-tension"),
        ("hanger_max", 5, "hanger-per-length"),
        ("ordinate_left", -1 / 3, "hanger-relief-left-out"),
        ("F_max", 100, "shear-as-bar-force"),
        ("F_max", 0, "whole-span-loaded"),
    ],
)
def test_mistakes(part, typed, mistake):
    verdicts = mark(SuspensionBridge, solved("suspension-400ft"), **{part: typed})
    assert verdicts[part].mistake == mistake


@pytest.mark.parametrize("panels", range(8, 17, 2))
@pytest.mark.parametrize("kind", get_args(Kind))
@pytest.mark.parametrize("units", ["SI", "US"])
def test_every_size_has_each_kind_of_member(units, kind, panels):
    options = {"fewest_panels": panels, "most_panels": panels, "arrangements": (kind,)}
    (givens,) = drawn(SuspensionBridge, 1, units=units, **options)
    assert (givens.bridge.panels, givens.member.kind) == (panels, kind)


def test_a_range_with_no_even_number_is_refused():
    with pytest.raises(ValidationError, match="even number"):
        Options(fewest_panels=9, most_panels=9)


@pytest.mark.parametrize("seed", [134, 370, 464])
def test_a_slope_from_drops_rounded_to_four_figures_still_earns_the_marks(seed):
    options = Options(arrangements=("diagonal", "vertical"), most_panels=16)
    givens = SuspensionBridge().generate(Draw(seed), options)
    bridge, bar, typed = givens.bridge, givens.bar, {}
    near, far = (float(f"{bridge.drop(bar.cut + n):.4g}") for n in (0, 1))
    times = -1 if bar.kind == "vertical" else math.hypot(bar.panel, bar.depth) / bar.depth
    for name, joint in bar.turns.items():
        shear, pull = (joint > bar.left) - joint / bar.panels, joint * bar.panel / (2 * bar.sag)
        typed[name] = times * (shear - pull * (far - near) / bar.panel)
    verdicts = mark(SuspensionBridge, SuspensionBridge().solve(givens), **typed)
    assert [verdict.credit for verdict in verdicts.values()] == [1, 1, 1]


def test_the_statement_says_where_the_hangers_pull():
    # A vertical's force depends on which of its ends the hanger holds.
    assert "holds a top joint" in SuspensionBridge().present(EXAMPLES["suspension-400ft"]).statement
