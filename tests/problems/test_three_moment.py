from typing import get_args

import pytest

from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    Settlement,
    Span,
)
from grader_structures.problems.indeterminate.three_moment import Arrangement, Givens, ThreeMoment
from tests.problems.helpers import drawn, keys, mark

# At B: 2(6/2 + 4)·M = -90·2(36 - 4)/6/2 - 20·4³/4 = -800.
BEAM = ContinuousBeam(
    spans=(Span(length=6, rigidity=2, point=90, at=2), Span(length=4, udl=20)),
    left="pinned",
    right="pinned",
)
# That adds 6·20 000·0.006(1/6 + 1/4) = 300 on the right.
SINKING = BEAM.model_copy(update={"settlement": Settlement(support="B", amount=6, ei=20_000)})


def solved(beam):
    return ThreeMoment().solve(Givens(beam=beam))


def test_three_equal_spans_have_the_tabulated_coefficients():
    beam = ContinuousBeam(spans=(Span(length=10, udl=1),) * 3, left="pinned", right="pinned")
    expected = {"M_B": -10, "M_C": -10, "R_A": 4, "R_B": 11, "R_C": 11, "R_D": 4}
    assert keys(solved(beam)) == pytest.approx(expected)


def test_a_support_that_sinks_hogs_less():
    assert keys(solved(BEAM))["M_B"] == pytest.approx(-800 / 14)
    assert keys(solved(SINKING))["M_B"] == pytest.approx(-500 / 14)


@pytest.mark.slow
@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("arrangement", get_args(Arrangement))
def test_the_equations_agree_with_the_solver(units, arrangement):
    for givens in drawn(ThreeMoment, 2, units=units, arrangements=(arrangement,)):
        question = ThreeMoment().question(givens)
        found = keys(question.solution())
        assert {name: question[name].value for name in found} == pytest.approx(found)


@pytest.mark.parametrize(
    ("beam", "part", "typed", "mistake"),
    [
        (BEAM, "M_B", -(600 + 320) / 14, "centroid-from-wrong-end"),
        (SINKING, "M_B", -(960 + 320 - 300) / 20, "rigidity-ignored"),
        (SINKING, "M_B", -1100 / 14, "settlement-sign"),
        (SINKING, "M_B", -800 / 14, "settlement-left-out"),
        (BEAM, "R_A", 60, "simple-reactions"),
        (BEAM, "R_A", 60 + 800 / 14 / 6, "moment-shear-reversed"),
    ],
)
def test_mistakes_are_named(beam, part, typed, mistake):
    assert mark(ThreeMoment, solved(beam), **{part: typed})[part].mistake == mistake


def test_reactions_follow_from_a_wrong_moment():
    verdicts = mark(ThreeMoment, solved(BEAM), M_B="36 hogging", R_A=54, R_C=31)
    assert [verdicts[name].credit for name in ("M_B", "R_A", "R_C")] == [0, 0.5, 0.5]


def test_a_moment_follows_from_a_wrong_one_by_either_equation():
    beam = ContinuousBeam(spans=(Span(length=10, udl=1),) * 3, left="pinned", right="pinned")
    for second in (-500 / 40 + 8 / 4, -500 / 10 + 8 * 4):  # At C, and at B.
        assert mark(ThreeMoment, solved(beam), M_B=-8, M_C=second)["M_C"].followed


def test_the_default_arrangements_all_take_two_equations():
    beams = [givens.beam for givens in drawn(ThreeMoment, 20)]
    assert {len(beam.supports) - len(beam.pins) for beam in beams} == {2}


def test_overhangs_settlement_and_differing_ei_can_be_turned_off():
    for givens in drawn(ThreeMoment, 10, overhangs=False, settlement=False, differing_ei=False):
        beam = givens.beam
        assert "overhang" not in (beam.left, beam.right)
        assert beam.settlement is None
        assert {span.rigidity for span in beam.spans} == {1}
