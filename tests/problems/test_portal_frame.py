import pytest

from grader_structures import solve
from grader_structures.problems.frames.common import free_moment
from grader_structures.problems.frames.portal_frame import Givens, PortalFrame, half_frame
from grader_structures.problems.frames.portals import Portal
from grader_structures.problems.indeterminate.continuous_beams import Span, converged
from tests.problems.helpers import drawn, keys, mark
from tests.problems.worked_examples import expected_values

PLAIN = Portal(beam=Span(length=12, rigidity=3, udl=1), column=Span(length=4))
ARMED = Portal(
    beam=Span(length=12, rigidity=3),
    column=Span(length=4),
    cantilever=Span(length=3, point=5, at=3),
)
PINNED = PLAIN.model_copy(update={"feet": "pinned"})
LOADED = ARMED.model_copy(update={"beam": Span(length=12, rigidity=3, udl=3)})


def solved(portal):
    return PortalFrame().solve(Givens(portal=portal))


@pytest.mark.parametrize(
    ("name", "portal"), [("portal-symmetric", PLAIN), ("portal-with-cantilevers", ARMED)]
)
def test_worked_examples(name, portal):
    values, solution = expected_values(name), solved(portal)
    found = solve(solution.structure) | keys(solution)
    assert {name: found[name] for name in values} == pytest.approx(values)
    assert {f"M_{end}": m for end, m in converged(half_frame(portal)).items()} == pytest.approx(
        values
    )


@pytest.mark.parametrize("units", ["SI", "US"])
def test_the_half_frame_agrees_with_the_solver(units):
    for givens in drawn(PortalFrame, 15, units=units):
        frame, found = half_frame(givens.portal), keys(PortalFrame().solve(givens))
        hand = {f"M_{end}": moment for end, moment in converged(frame).items()}
        hand |= {f"FEM_{end}": moment.value for end, moment in frame.starts.items()}
        hand["M_mid"] = free_moment(givens.portal.beam) + hand["M_BC"]
        hand["DF_BA"] = -found["M_BA"] / (found["FEM_BC"] + found.get("FEM_BE", 0))
        assert {name: hand[name] for name in found} == pytest.approx(found)


@pytest.mark.parametrize(
    ("portal", "part", "typed", "mistake"),
    [
        (PLAIN, "DF_BA", 0.5, "stiffness-not-halved"),
        (PLAIN, "M_BA", 6, "stiffness-not-halved"),
        (PLAIN, "M_BA", 12 * 6 / 7, "rigidity-ignored"),
        (PLAIN, "M_AB", 0, "no-carry-over"),
        (PLAIN, "FEM_BC", -18, "wrong-fixed-end-formula"),
        (PLAIN, "M_mid", 18, "end-moments-left-out"),
        (PINNED, "M_BA", 8, "pinned-foot-clamped"),
        (LOADED, "M_BA", 24, "cantilever-left-out"),
        (LOADED, "DF_BA", 1 / (1.5 + 4 / 3), "cantilever-given-a-share"),
    ],
)
def test_mistakes_are_named(portal, part, typed, mistake):
    assert mark(PortalFrame, solved(portal), **{part: typed})[part].mistake == mistake


def test_a_wrong_factor_is_followed_through():
    verdicts = mark(PortalFrame, solved(PLAIN), DF_BA=0.6, M_BA=7.2, M_AB=3.6, M_mid=10.8)
    assert [verdicts[name].credit for name in ("M_BA", "M_AB", "M_mid")] == [0.5] * 3


def test_options_choose_the_frame_and_the_parts():
    options = {"arrangements": ("with cantilevers",), "feet": ("pinned",)}
    (givens,) = drawn(PortalFrame, 1, parts=("final moments",), **options)
    assert list(keys(PortalFrame().solve(givens))) == ["M_BA", "M_BC"]
