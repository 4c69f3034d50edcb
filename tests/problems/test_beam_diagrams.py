from itertools import pairwise
from typing import get_args

import pytest

from grader import Rules
from grader.answers import kind_of
from grader_structures.mechanics import Analysis, parse
from grader_structures.problems.beams.beam_areas import walk
from grader_structures.problems.beams.beam_diagrams import BeamDiagrams, Givens
from grader_structures.problems.beams.beam_statics import reactions_of
from grader_structures.problems.beams.loaded_beams import Beam, Load, Support
from grader_structures.problems.beams.random_beams import Arrangement
from tests.problems.helpers import mark, variants

# The reactions are 40 kN and 30 kN. The stations are at 0, 4, 6, 8 and 10 m.
BEAM = Beam(
    length=10,
    supports=(Support(kind="pin", at=0), Support(kind="roller", at=10)),
    loads=(
        Load(kind="uniform", size=7.5, at=0, to=4),
        Load(kind="point", size=40, at=8),
        Load(kind="couple", size=-80, at=6),
    ),
)
CURVED = "| bulges_up; straight; straight; straight"


@pytest.fixture(scope="module")
def solution():
    return BeamDiagrams().solve(Givens(beam=BEAM))


def test_diagrams_drawn_by_hand_are_right(solution):
    verdicts = mark(
        BeamDiagrams,
        solution,
        shear_diagram="0 > 40; 10; 10; 10 > -30; -30 > 0",
        moment_diagram=f"0; 102; 120 > 40; 60; 0 {CURVED}",
        M_peak=120,
    )
    assert {verdict.status for verdict in verdicts.values()} == {"correct"}


@pytest.mark.parametrize(
    ("part", "answer", "mistake"),
    [
        ("shear_diagram", "40; 10; 10; 10; 10", "jump-missed"),
        ("shear_diagram", "40; 10; 10; 10; -30", "jump-missed"),
        ("shear_diagram", "-40; -10; -10; -10 > 30; 30", "wrong-sign"),
        ("shear_diagram", "40; 20; 10; 10; -30", None),
        ("moment_diagram", f"0; 100; 120; 140; 80 {CURVED}", "jump-missed"),
        ("moment_diagram", f"0; 100; 40; 60; 0 {CURVED}", "jump-missed"),
        (
            "moment_diagram",
            f"0; -100; -120 > -40; -60; 0 {CURVED.replace('up', 'down')}",
            "moment-on-wrong-side",
        ),
        ("M_peak", "120 hogging", "moment-on-wrong-side"),
    ],
)
def test_mistakes_are_named(solution, part, answer, mistake):
    verdict = mark(BeamDiagrams, solution, **{part: answer})[part]
    assert (verdict.status, verdict.mistake) == ("incorrect", mistake)


def test_a_named_mistake_earns_the_share_that_the_instructor_gives_it(solution):
    rules = Rules(mistake_credit={"jump-missed": 0.9})
    verdicts = BeamDiagrams().check(solution.parts, {"shear_diagram": "40; 10; 10; 10; 10"}, rules)
    assert verdicts["shear_diagram"].credit == 0.9


@pytest.mark.parametrize("closing", [0, -155])
def test_sketches_follow_through_from_wrong_reactions(solution, closing):
    sketches = {
        "shear_diagram": "24,5; -5,5; -5,5; -5,5 > -45,5; -45,5",
        "moment_diagram": f"0; 38; 27 > -53; -64; {closing} {CURVED}",
    }
    for reaction, credit in (("24,5", 0.5), ("24500 N", 0.5), ("30", 0), ("40", 0), ("?", 0)):
        answers = sketches | {"R_A": reaction}
        verdicts = BeamDiagrams().check(solution.parts, answers, Rules(decimal_mark=","))
        assert [verdicts[name].credit for name in sketches] == [credit, credit]
        assert verdicts["shear_diagram"].followed == bool(credit)


def test_sketches_follow_through_from_the_right_hand_end(solution):
    sketches = {
        "shear_diagram": "45; 15; 15; 15 > -25; -25",
        "moment_diagram": f"0; 70; 100 > 20; 50; 0 {CURVED}",
    }
    verdicts = mark(BeamDiagrams, solution, R_A=40, R_B=25, **sketches)
    assert all(verdicts[name].followed for name in sketches)


def test_the_course_may_draw_sagging_below_the_axis(solution):
    below, givens = BeamDiagrams().under({"moment_side": "tension"}), Givens(beam=BEAM)
    parts = {part.name: part for part in below.solve(givens).parts}
    assert [parts[f"{each}_diagram"].positive_down for each in ("shear", "moment")] == [False, True]
    assert parts["moment_diagram"].stations == solution.parts[3].stations
    assert "sagging moment below" in below.present(givens).statement
    assert "drawn below it" in parts["moment_diagram"].mistakes[0].hint


@pytest.mark.slow
@pytest.mark.parametrize("arrangement", get_args(Arrangement))
def test_areas_agree_with_the_solver_and_shapes_with_the_areas(arrangement):
    for made in variants(BeamDiagrams, 8, arrangements=(arrangement,), units="US"):
        beam = made.givens.beam
        stretches = walk(beam, reactions_of(beam))
        for action in ("shear", "moment"):
            part = made.parts[f"{action}_diagram"]
            pairs = zip(stretches, pairwise(part.stations), part.shapes, strict=True)
            for stretch, (left, right), shape in pairs:
                ends = (left.ordinate if left.after is None else left.after, right.ordinate)
                assert stretch.ends(action) == pytest.approx(ends, abs=1e-8)
                rise = round(stretch.value(action, stretch.length / 2) - sum(ends) / 2, 8)
                assert shape == ("bulges_up" if rise > 0 else "bulges_down" if rise else "straight")


@pytest.mark.slow
def test_the_keys_curves_are_the_solvers():
    curved = 0
    for made in variants(BeamDiagrams, 24, arrangements=get_args(Arrangement)):
        beam, analysis = made.givens.beam, Analysis(parse(made.solution.structure))
        for action in ("shear", "moment"):
            kind = kind_of(made.parts[f"{action}_diagram"])
            assert not kind.has_guessed_curves()
            for (start, end), curve in zip(pairwise(beam.points), kind.key_curves(), strict=True):
                for step, ordinate in enumerate(curve[1:-1], 1):
                    member, at = beam.locate(start + (end - start) * step / (len(curve) - 1))
                    true = analysis.diagram(member, action).at(at, "before")
                    assert ordinate == pytest.approx(true, abs=1e-5)
                    curved += 1
    assert curved
