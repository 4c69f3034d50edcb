"""The mistakes and follow-through of the bundled types' sketches."""

from typing import get_args

import pytest

from grader import ProblemType, SketchPart
from grader.answers import validate_parts
from grader_structures.problems.beams.beam_diagrams import BeamDiagrams
from grader_structures.problems.beams.random_beams import Arrangement
from grader_structures.problems.influence_lines import influence_beam, influence_hinged_beam
from grader_structures.problems.influence_lines.influence_beam import InfluenceBeam
from grader_structures.problems.influence_lines.influence_hinged_beam import InfluenceHingedBeam
from grader_structures.problems.influence_lines.lettered_beams import (
    MOMENT,
    SHEAR,
    Beam,
    Point,
    on_two_supports,
)
from grader_structures.problems.trusses import truss_influence
from grader_structures.problems.trusses.influence_parts import Loading
from grader_structures.problems.trusses.truss_influence import TrussInfluence
from tests.problems.helpers import drawn, mark
from tests.problems.influence_helpers import effect

ORDINATES = ("ordinates", "ordinates at the section", "sketch")


@pytest.fixture(scope="module")
def solutions():
    overhanging = influence_beam.Givens(
        beam=on_two_supports("SI", span=10, section=4, left=2, right=3),
        effects=(effect("reaction", "A"), SHEAR, MOMENT),
        places=(-2, 13),
        parts=ORDINATES,
    )
    places = (("A", "pin", 0), ("B", "roller", 6), ("C", "hinge", 9), ("D", "roller", 12))
    hinged = influence_hinged_beam.Givens(
        beam=Beam(system="SI", points=tuple(Point(name=n, kind=k, x=x) for n, k, x in places)),
        effects=(effect("reaction", "A"),),
    )
    pratt = truss_influence.Givens(
        units="SI",
        form="Pratt through",
        panels=6,
        panel=3,
        depth=4,
        member="U1L2",
        loading=Loading(dead=5, live=30, point=20),
        sketch=True,
    )
    givens = {InfluenceBeam: overhanging, InfluenceHingedBeam: hinged, TrussInfluence: pratt}
    return {kind: kind().solve(each) for kind, each in givens.items()}


@pytest.mark.parametrize(
    ("kind", "part", "typed", "mistake"),
    [
        (InfluenceBeam, "V_line", "0.2; 0; 0.6 > -0.4; 0; -0.3", "jump-sign"),
        (InfluenceBeam, "V_line", "2.2; 2; 1.6 > 0.6; 0; -0.3", "jump-sign"),
        (InfluenceBeam, "V_line", "0; 0; -0.4 > 0.6; 0; 0", "overhang-not-extended"),
        (InfluenceBeam, "R_line", "1; 1; 0.6; 0; 0", "overhang-not-extended"),
        (InfluenceBeam, "M_line", "1.2; 0; 2.4; 0; 1.2", "overhang-not-extended"),
        (InfluenceHingedBeam, "R_line", "1; 0; -0.5; -1", "no-kink-at-hinge"),
        (TrussInfluence, "influence_line", "0; -.13; .53; .4; .27; .13; 0", "multiplied-by-slope"),
    ],
)
def test_mistakes_are_named(solutions, kind, part, typed, mistake):
    assert mark(kind, solutions[kind], **{part: typed})[part].mistake == mistake


@pytest.mark.parametrize(
    ("kind", "earlier", "part", "typed", "credit"),
    [
        (InfluenceBeam, {"R_1": 1.5}, "R_line", "1.5; 1; 0.6; 0; -0.3", 3.5 / 4),
        (InfluenceBeam, {"M_peak": 3}, "M_line", "-1.2; 0; 3; 0; -1.2", 3 / 4),
        (InfluenceBeam, {"V_left": -0.3, "V_right": 0.7}, "V_line", ".2;0;-.3>.7;0;-.3", 3 / 4),
        (TrussInfluence, {"ordinate_right": 1}, "influence_line", "0;-.21;1;.75;.5;.25;0", 3.5 / 6),
    ],
)
def test_a_line_follows_from_the_ordinates_given(solutions, kind, earlier, part, typed, credit):
    verdict = mark(kind, solutions[kind], **earlier, **{part: typed})[part]
    assert (verdict.followed, verdict.credit) == (True, pytest.approx(credit))
    assert not mark(kind, solutions[kind], **{part: typed})[part].followed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "options"),
    [
        (BeamDiagrams, {"arrangements": get_args(Arrangement)}),
        (BeamDiagrams, {"parts": ("shear diagram", "moment diagram")}),
        (InfluenceBeam, {}),
        (InfluenceBeam, {"parts": ORDINATES}),
        (InfluenceHingedBeam, {}),
        (TrussInfluence, {"sketch": True}),
        (TrussInfluence, {"sketch": True, "parts": ()}),
    ],
)
def test_formulas_give_the_keys_and_each_mistake_gets_its_name(kind, options):
    assert kind.check is ProblemType.check
    named = []
    for givens in drawn(kind, 8, **options):
        solution = kind().solve(givens)
        validate_parts(solution.parts)
        for part in (part for part in solution.parts if isinstance(part, SketchPart)):
            for mistake in part.mistakes:
                verdict = mark(kind, solution, **{part.name: mistake.value})[part.name]
                named.append(verdict.mistake == mistake.name)
    assert named
    assert all(named)
