import pytest
from pydantic import ValidationError

from grader_structures import solve
from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    Settlement,
    Span,
    end_moment_finds,
)
from grader_structures.problems.indeterminate.slope_deflection import Givens, SlopeDeflection
from tests.problems.helpers import drawn, keys, mark

# Each span's FEM is 60. B sinking makes 6EIδ/L² = 50, so that EIθ stays zero at B.
SINKING = ContinuousBeam(
    spans=(Span(length=6, udl=20), Span(length=6, udl=20)),
    left="fixed",
    right="fixed",
    settlement=Settlement(support="B", amount=10, ei=30_000),
)
# At B: (4/4 + 3·2/6)·EIθ + 40 - 90 = 0.
PROPPED = ContinuousBeam(
    spans=(Span(length=4, point=80, at=2), Span(length=6, rigidity=2, udl=20)),
    left="fixed",
    right="pinned",
)
EVERY = ("two spans", "three spans", "four spans")


def solved(beam):
    return SlopeDeflection().solve(Givens(beam=beam))


def test_rotations_are_clockwise_and_times_the_plain_ei():
    found = keys(solved(PROPPED))
    assert [found[name] for name in ("EI_theta_B", "M_AB", "M_BA")] == pytest.approx(
        [25, -27.5, 65]
    )


def test_a_settlement_changes_the_end_moments_but_not_the_fixed_end_moments():
    found = keys(solved(SINKING))
    assert [found[name] for name in ("FEM_AB", "M_AB", "M_BA")] == pytest.approx([-60, -110, 10])


@pytest.mark.slow
@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("settlement", [True, False])
def test_the_equations_agree_with_the_solver(units, settlement):
    for givens in drawn(SlopeDeflection, 6, units=units, settlement=settlement, arrangements=EVERY):
        beam, solution = givens.beam, SlopeDeflection().solve(givens)
        found, loads = keys(solution), [e for e in solution.structure["loads"] if "dy" not in e]
        clamped = {
            "supports": dict.fromkeys(beam.supports, "fixed"),
            "loads": loads,
            "find": end_moment_finds(name[4:] for name in found if name.startswith("FEM")),
        }
        exact, ei = solve(solution.structure), beam.settlement.ei if settlement else 1
        exact |= {f"EI_theta_{n[3:]}": -ei * turn for n, turn in exact.items() if n[0] == "r"}
        exact |= {f"FE{name}": m for name, m in solve(solution.structure | clamped).items()}
        assert {name: exact[name] for name in found} == pytest.approx(found)
        assert bool(beam.settlement) == settlement


def test_the_structure_gives_the_end_moments():
    solution = solved(SINKING)
    assert solve(solution.structure)["M_AB"] == keys(solution)["M_AB"]


@pytest.mark.parametrize(
    ("beam", "part", "typed", "mistake"),
    [
        (SINKING, "M_BA", 110, "settlement-sign"),
        (SINKING, "M_BA", 60, "settlement-left-out"),
        (PROPPED, "EI_theta_B", 20 / (1 + 8 / 6), "pinned-end-clamped"),
        (PROPPED, "EI_theta_B", 50 / 1.5, "rigidity-ignored"),
        (PROPPED, "FEM_BC", -90, "wrong-fixed-end-formula"),
    ],
)
def test_mistakes_are_named(beam, part, typed, mistake):
    assert mark(SlopeDeflection, solved(beam), **{part: typed})[part].mistake == mistake


def test_a_wrong_fixed_end_moment_is_followed_through():
    verdicts = mark(SlopeDeflection, solved(PROPPED), FEM_BA=46, EI_theta_B=22, M_BA=68)
    assert [verdicts[name].credit for name in ("FEM_BA", "EI_theta_B", "M_BA")] == [0, 0.5, 0.5]


@pytest.mark.parametrize("option", ["arrangements", "ends", "parts"])
def test_empty_tick_boxes_are_refused(option):
    with pytest.raises(ValidationError, match=option):
        SlopeDeflection.options(**{option: ()})
