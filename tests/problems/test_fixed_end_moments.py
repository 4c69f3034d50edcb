import pytest
from pydantic import ValidationError

from grader_structures.mechanics import parse
from grader_structures.methods.displacement import built_in
from grader_structures.problems.beams.loaded_beams import Beam, Load, Support
from grader_structures.problems.indeterminate.continuous_beams import Settlement
from grader_structures.problems.indeterminate.fixed_end_moments import (
    FixedEndMoments,
    Givens,
    Options,
)
from tests.methods.helpers import values
from tests.problems.helpers import keys, mark, variants
from tests.problems.worked_examples import expected_values


def solved(*loads, settlement=None):
    walls = (Support(kind="fixed", at=0), Support(kind="fixed", at=6))
    beam = Beam(length=6, supports=walls, loads=loads)
    return FixedEndMoments().solve(Givens(beam=beam, settlement=settlement))


CENTRAL, OFF_CENTRE = (Load(kind="point", size=30, at=at) for at in (3, 2))
UNIFORM, RISING = (Load(kind=kind, size=12, at=0, to=6) for kind in ("uniform", "rising"))
SINKING = Settlement(support="B", amount=10, ei=20000)


@pytest.mark.parametrize(
    ("name", "loads", "settlement"),
    [("centre-load", [CENTRAL], None), ("udl", [UNIFORM], None), ("sinking", [], SINKING)],
)
def test_worked_examples(name, loads, settlement):
    expected = expected_values(f"fixed-beam-{name}")
    found = keys(solved(*loads, settlement=settlement))
    assert {each: found[each] for each in expected} == pytest.approx(expected)


def test_a_triangle_by_hand():
    expected = {"M_AB": -14.4, "M_BA": 21.6, "R_A": 0.3 * 36, "R_B": 0.7 * 36}
    assert keys(solved(RISING)) == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize(("at_once", "units"), [(1, "SI"), (2, "US"), (3, "SI")])
def test_zero_rotations_and_the_tables_agree_with_the_solver(at_once, units):
    for made in variants(FixedEndMoments, 20, at_once=at_once, units=units):
        file, found = made.solution.structure, keys(made.solution)
        causes = list(built_in.causes(parse(file)))
        assert len(causes) == at_once
        assert values(FixedEndMoments().question(made.givens).working) == pytest.approx(found)
        tabulated = [sum(cause.moments[i].value for cause in causes) for i in (0, 1)]
        assert tabulated == pytest.approx([found["M_AB"], found["M_BA"]])


@pytest.mark.parametrize(
    ("loads", "settlement", "part", "value", "mistake"),
    [
        ([UNIFORM], None, "M_BA", 54, "simple-span-moment"),
        ([UNIFORM], None, "M_BA", 6, "span-not-squared"),
        ([CENTRAL], None, "M_AB", -45, "simple-span-moment"),
        ([CENTRAL], None, "M_AB", -33.75, "far-end-pinned"),
        ([OFF_CENTRE], None, "M_AB", -13.33, "a-and-b-swapped"),
        ([OFF_CENTRE], None, "R_A", 20, "simple-reactions"),
        ([RISING], None, "M_AB", -21.6, "a-and-b-swapped"),
        ([], SINKING, "M_AB", -16.67, "far-end-pinned"),
        ([], SINKING, "M_AB", -33333, "settlement-unit"),
        ([CENTRAL], SINKING, "M_AB", 10.83, "settlement-sign"),
    ],
)
def test_mistakes_are_named(loads, settlement, part, value, mistake):
    solution = solved(*loads, settlement=settlement)
    assert mark(FixedEndMoments, solution, **{part: value})[part].mistake == mistake


def test_reactions_follow_from_the_moments():
    verdicts = mark(FixedEndMoments, solved(OFF_CENTRE), M_AB=-13.33, M_BA=26.67, R_A=17.78)
    assert verdicts["R_A"].followed


def test_two_point_loads_at_once_are_refused():
    with pytest.raises(ValidationError, match="at most one point load"):
        Options(arrangements=["central load", "off-centre load"], at_once=2)
