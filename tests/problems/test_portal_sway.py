from typing import get_args

import pytest

from grader_structures import solve
from grader_structures.problems.frames.portal_sway import Arrangement, Givens, Method, PortalSway
from grader_structures.problems.frames.portals import Portal
from grader_structures.problems.indeterminate.continuous_beams import Span
from tests.problems.helpers import drawn, keys, mark
from tests.problems.worked_examples import expected_values

# Held, it has 10.4, 20.8, -11.2 and -5.6 in its columns, which need 14.4/8 to the left.
EXAMPLE = Portal(beam=Span(length=8, point=32, at=2), column=Span(length=8))
PUSHED = EXAMPLE.model_copy(update={"push": 5.0})


def solved(portal, **givens):
    return PortalSway().solve(Givens(portal=portal, **givens))


@pytest.mark.parametrize("method", get_args(Method))
def test_worked_example(method):
    values, solution = expected_values("portal-sway"), solved(EXAMPLE, method=method)
    assert solve(solution.structure) | keys(solution) == pytest.approx(
        values
        | {"held_AB": 10.4, "held_BA": 20.8, "held_CD": -11.2, "held_DC": -5.6, "R": -1.8}
        | {"sway_AB": -7.2 * 4 / 7, "sway_BA": -7.2 * 3 / 7}
    )
    titles = " ".join(step.title for step in solution.steps)
    assert ("antisymmetric" in titles) == ("antisymmetric" in method)


@pytest.mark.slow
@pytest.mark.parametrize("feet", ["fixed", "pinned"])
@pytest.mark.parametrize("arrangement", get_args(Arrangement))
@pytest.mark.parametrize("units", ["SI", "US"])
def test_both_methods_agree_with_the_solver(units, arrangement, feet):
    for givens in drawn(PortalSway, 2, units=units, arrangements=(arrangement,), feet=(feet,)):
        for method in get_args(Method):
            solution = solved(givens.portal, method=method)
            file, found = solution.structure, keys(solution)
            supports, prop = {"C": {"holds": ["x"]}}, {"R": {"reaction": "C", "dof": "x"}}
            held = solve(
                file | {"supports": file["supports"] | supports, "find": file["find"] | prop}
            )
            exact = solve(file) | {"R": held.pop("R")}
            for name, moment in held.items():
                exact |= {f"held{name[1:]}": moment, f"sway{name[1:]}": exact[name] - moment}
            assert {name: exact[name] for name in found} == pytest.approx(found)


@pytest.mark.parametrize(
    ("portal", "part", "typed", "mistake"),
    [
        (EXAMPLE, "M_AB", 10.4, "sway-left-out"),
        (EXAMPLE, "M_AB", 10.4 + 7.2 * 4 / 7, "correction-reversed"),
        (EXAMPLE, "sway_BA", -3.6, "sway-not-distributed"),
        (PUSHED, "R", -1.2 - 5, "foot-moments-left-out"),
        (PUSHED, "R", -1.8, "sideways-load-left-out"),
        (EXAMPLE, "held_BA", 11.2, "a-and-b-swapped"),
        (EXAMPLE, "held_BA", 18, "no-carry-over"),
    ],
)
def test_mistakes_are_named(portal, part, typed, mistake):
    assert mark(PortalSway, solved(portal), **{part: typed})[part].mistake == mistake


def test_a_wrong_holding_force_is_followed_through():
    verdicts = mark(PortalSway, solved(EXAMPLE), R=-3.5, sway_AB=-8, M_AB=2.4, M_DC=-13.6)
    assert [verdicts[name].credit for name in ("sway_AB", "M_AB", "M_DC")] == [0.5] * 3
