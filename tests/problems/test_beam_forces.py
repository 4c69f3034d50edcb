from typing import get_args

import pytest
from pydantic import ValidationError

from grader_structures.problems.beams.beam_areas import peak, walk
from grader_structures.problems.beams.beam_forces import BeamForces, Givens, Options
from grader_structures.problems.beams.beam_statics import Cut, reactions_of
from grader_structures.problems.beams.loaded_beams import Beam, Load, Support
from grader_structures.problems.beams.random_beams import Arrangement
from tests.problems.helpers import drawn, keys, mark, variants
from tests.problems.worked_examples import expected_values


def simple(length, *loads):
    supports = (Support(kind="pin", at=0), Support(kind="roller", at=length))
    return Beam(length=length, supports=supports, loads=loads)


def point(size, at):
    return Load(kind="point", size=size, at=at)


EXAMPLES = {
    "shear-patch-and-point": (
        simple(7, Load(kind="uniform", size=80, at=1, to=4), point(90, 5)),
        3,
    ),
    "shear-three-loads": (simple(12, point(70, 2), point(60, 5), point(50, 8)), 6),
}
# A 54 kN triangle with its centroid 4 m from A, and a clockwise couple.
MIXED = simple(9, Load(kind="rising", size=18, at=0, to=6), Load(kind="couple", size=45, at=8))


@pytest.mark.parametrize("name", EXAMPLES)
def test_worked_examples(name):
    beam, section = EXAMPLES[name]
    expected = expected_values(name)["V"]
    solution = BeamForces().solve(Givens(beam=beam, section=section))
    assert keys(solution)["V_X"] == pytest.approx(expected)


def test_a_triangle_and_a_couple_by_hand():
    found = keys(BeamForces().solve(Givens(beam=MIXED, section=5)))
    zero_shear = (25 / 1.5) ** 0.5
    expected = {"R_A": 25, "R_B": 29, "V_X": -12.5, "M_X": 62.5, "M_peak": 50 / 3 * zero_shear}
    assert found == pytest.approx(expected)


def test_a_hinged_beam_by_hand():
    supports = (Support(kind="fixed", at=0), Support(kind="roller", at=10))
    loads = (Load(kind="uniform", size=10, at=0, to=10),)
    beam = Beam(length=10, supports=supports, hinge=4, loads=loads)
    found = keys(BeamForces().solve(Givens(beam=beam, section=6)))
    expected = {"R_B": 30, "M_A": 200, "R_A": 70, "V_X": 10, "M_X": 40, "M_peak": -200}
    assert found == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize("arrangement", get_args(Arrangement))
def test_equilibrium_agrees_with_the_solver(arrangement):
    options = {"arrangements": (arrangement,), "fewest_loads": 2, "most_loads": 4}
    for made in variants(BeamForces, 12, **options):
        beam, cut = made.givens.beam, Cut(made.givens.beam, made.givens.section)
        found = reactions_of(beam)
        hand = {"V_X": cut.shear.value(found), "M_X": cut.moment.value(found)}
        hand["M_peak"] = peak(walk(beam, found)).moment
        assert found | hand == pytest.approx(keys(made.solution))


@pytest.mark.parametrize(
    ("part", "value", "mistake"),
    [
        ("R_A", 37, "resultant-at-wrong-point"),
        ("R_A", 31, "resultant-at-wrong-point"),
        ("R_A", 55, "triangle-not-halved"),
        ("R_A", 35, "couple-sign"),
        ("R_A", 29, "reactions-swapped"),
        ("M_X", 71, "resultant-before-cutting"),
        ("M_peak", -16, "wrong-peak"),
    ],
)
def test_mistakes_are_named(part, value, mistake):
    solution = BeamForces().solve(Givens(beam=MIXED, section=5))
    assert mark(BeamForces, solution, **{part: value})[part].mistake == mistake


def test_a_load_left_out_is_named():
    beam, section = EXAMPLES["shear-three-loads"]
    solution = BeamForces().solve(Givens(beam=beam, section=section))
    assert mark(BeamForces, solution, V_X=40)["V_X"].mistake == "load-left-out"


def test_a_wrong_reaction_is_carried_even_to_the_place_of_zero_shear():
    solution = BeamForces().solve(Givens(beam=MIXED, section=5))
    verdicts = mark(BeamForces, solution, R_A=13.5, R_B=40.5, V_X=-24, M_X=5, M_peak=27)
    assert [name for name, each in verdicts.items() if not each.followed] == ["R_A"]


def test_options_choose_the_loads():
    options = {"loads": ("point", "couple"), "fewest_loads": 2, "most_loads": 4}
    made = drawn(BeamForces, 12, arrangements=("simple",), **options)
    assert {len(givens.beam.loads) for givens in made} == {2, 3, 4}
    for givens in made:
        assert sorted(load.kind for load in givens.beam.loads)[:2] == ["couple", "point"]


@pytest.mark.parametrize(
    ("options", "reason"),
    [({"loads": ["couple"]}, "room for one couple"), ({"fewest_loads": 4}, "cannot be more")],
)
def test_impossible_options_are_refused(options, reason):
    with pytest.raises(ValidationError, match=reason):
        Options(**options)


@pytest.mark.parametrize(("kind", "run", "height"), [("rising", 2, 6), ("falling", 4, 12)])
def test_the_solution_finds_the_height_of_a_triangle_that_it_cuts(kind, run, height):
    beam = simple(9, Load(kind=kind, size=18, at=0, to=6), point(30, 8))
    text = BeamForces().solve(Givens(beam=beam, section=2)).steps[1].text
    assert rf"18 \times \frac{{{run}}}{{6}} = {height}\ " in text


def test_a_coefficient_of_one_is_not_written():
    beam = simple(10, Load(kind="uniform", size=1, at=0, to=8), point(1, 9))
    assert "$$4.9 - t = 0" in BeamForces().solve(Givens(beam=beam, section=2)).steps[-1].text
