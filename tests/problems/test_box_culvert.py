from typing import get_args

import pytest

from grader_structures import solve
from grader_structures.problems.frames.box_culvert import BoxCulvert, Givens, frame_of
from grader_structures.problems.frames.common import free_moment
from grader_structures.problems.frames.culverts import Arrangement, Culvert
from grader_structures.problems.indeterminate.continuous_beams import Span, converged
from tests.problems.helpers import drawn, keys, mark
from tests.problems.worked_examples import expected_values, worked_example

BURIED = Culvert(slab=Span(length=3, udl=4), wall=Span(length=3, udl=4), foot_pressure=10)
SQUEEZED = Culvert(slab=Span(length=4, udl=3), wall=Span(length=4))


def solved(culvert):
    return BoxCulvert().solve(Givens(culvert=culvert))


@pytest.mark.parametrize(
    ("name", "culvert"), [("box-buried", BURIED), ("box-top-and-bottom", SQUEEZED)]
)
def test_worked_examples(name, culvert):
    values, solution = expected_values(name), solved(culvert)
    find = {part: {"end_moment": "".join(sorted(part[2:])), "node": part[2]} for part in values}
    assert solve(solution.structure | {"find": find}) == pytest.approx(values)
    assert keys(solution)["M_BA"] == pytest.approx(values["M_BA"])


def test_the_slip_of_the_hand_solution_is_put_down_to_rounding():
    typed = worked_example("box-buried")["hand_slips"]["M_BA"]
    assert mark(BoxCulvert, solved(BURIED), M_BA=typed)["M_BA"].mistake == "rounded-early"


@pytest.mark.slow
@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("arrangement", get_args(Arrangement))
def test_the_half_or_quarter_frame_agrees_with_the_solver(units, arrangement):
    for givens in drawn(BoxCulvert, 4, units=units, arrangements=(arrangement,)):
        frame, found = frame_of(givens.culvert), keys(BoxCulvert().solve(givens))
        hand = {f"M_{end}": moment for end, moment in converged(frame).items()}
        hand |= {f"FEM_{end}": moment.value for end, moment in frame.starts.items()}
        hand["M_mid"] = free_moment(givens.culvert.slab) + hand["M_BC"]
        del found["DF_BA"]
        assert {name: hand[name] for name in found} == pytest.approx(found)


def test_the_factor_is_that_of_the_half_or_the_quarter_frame():
    assert [keys(solved(box))["DF_BA"] for box in (BURIED, SQUEEZED)] == pytest.approx([2 / 3, 0.5])


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("FEM_AB", -4.8, "triangle-moments-swapped"),
        ("FEM_BA", 5.7, "triangle-moments-swapped"),
        ("M_AB", -4.0125, "triangle-moments-swapped"),
        ("FEM_AB", -5.25, "pressure-averaged"),
        ("DF_BA", 0.5, "stiffness-not-halved"),
        ("M_BA", 1.5, "earth-pressure-left-out"),
        ("M_BA", 3.6, "no-carry-over"),
    ],
)
def test_mistakes_are_named(part, typed, mistake):
    assert mark(BoxCulvert, solved(BURIED), **{part: typed})[part].mistake == mistake


def test_wrong_fixed_end_moments_are_followed_through():
    verdicts = mark(BoxCulvert, solved(BURIED), FEM_AB=-7, FEM_BA=7, M_BA=5, M_AB=-5)
    assert [verdicts[name].credit for name in ("M_AB", "M_BA")] == [0.5, 0.5]
