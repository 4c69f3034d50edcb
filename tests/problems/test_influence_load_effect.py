import pytest
from pydantic import ValidationError

from grader_structures.problems.influence_lines import spans
from grader_structures.problems.influence_lines.influence_load_effect import (
    Givens,
    InfluenceLoadEffect,
    Options,
)
from grader_structures.problems.influence_lines.lettered_beams import on_two_supports
from grader_structures.problems.influence_lines.standing_loads import Loads, Patch, Wheel
from tests.problems.helpers import cells, drawn, keys, mark, variants
from tests.problems.worked_examples import expected_values

BEAM = on_two_supports("SI", span=20, section=8)
TRAIN = Loads(
    wheels=tuple(Wheel(x=x, load=150) for x in (5, 7, 9, 11)),
    patches=(Patch(ends=(12.5, 20), udl=60),),
)


def solved(loads=TRAIN, **more):
    return InfluenceLoadEffect().solve(Givens(beam=BEAM, loads=loads, **more))


def test_the_worked_example():
    assert keys(solved(parts=("totals",))) == pytest.approx(expected_values("standing-train"))


@pytest.mark.parametrize("patches", [1, 2])
def test_ordinates_and_areas_give_the_solvers_values(patches):
    for made in variants(InfluenceLoadEffect, 8, patches=patches, fewest_wheels=1, most_wheels=5):
        loads, found = made.givens.loads, keys(made.solution)
        for each in made.givens.effects:
            line, letter = spans.influence_line(made.givens.beam, each), each.letter
            ordinates = [cell.key for cell in cells(made.parts[f"{letter}_ordinates"]).values()]
            areas = [found[f"{letter}_area{n + 1}"] for n in range(patches)]
            assert ordinates == pytest.approx(loads.ordinates(line))
            assert areas == pytest.approx(loads.areas(line))
            assert found[letter] == pytest.approx(sum(loads.terms(line)))


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("V_ordinates", "-0.25; 0.65; 0.55; 0.45", "ordinate-from-wrong-side"),
        ("V", "144.375 + 150", "ordinate-from-wrong-side"),
        ("V", "150 * (0.25 + 0.35 + 0.55 + 0.45) + 84.375", "signs-ignored"),
        ("M", "150 * (3 + 4.2 + 4.4 + 3.6)", "patch-left-out"),
    ],
)
def test_mistakes_are_named(part, typed, mistake):
    assert mark(InfluenceLoadEffect, solved(), **{part: typed})[part].mistake == mistake


def test_a_patch_across_the_section_is_not_its_resultant():
    loads = Loads(wheels=(Wheel(x=2, load=100),), patches=(Patch(ends=(6, 14), udl=10),))
    verdict = mark(InfluenceLoadEffect, solved(loads), M_area1=8 * 4)["M_area1"]
    assert verdict.mistake == "patch-as-point-load"


def test_the_total_follows_from_a_wrong_area_when_ordinates_are_not_asked():
    verdicts = mark(InfluenceLoadEffect, solved(parts=("areas", "totals")), V_area1=2, V=180)
    assert verdicts["V"].credit == 0.5


def test_loads_keep_clear_of_each_other_and_stay_on_the_beam():
    for givens in drawn(InfluenceLoadEffect, 20, patches=2, most_wheels=5):
        first, last = givens.loads.patches
        places = [*first.ends, *(wheel.x for wheel in givens.loads.wheels), *last.ends]
        assert places == sorted(set(places))
        assert givens.beam.start <= places[0] < places[-1] <= givens.beam.end


def test_a_backward_range_of_wheels_is_refused():
    with pytest.raises(ValidationError, match="fewest wheels"):
        Options(fewest_wheels=5, most_wheels=2)


def test_a_short_patch_has_its_intensity_in_the_question():
    def shown(second):
        patches = (Patch(ends=(0, 6), udl=60), Patch(ends=(17, 20), udl=second))
        loads = Loads(wheels=(Wheel(x=11, load=100),), patches=patches)
        return InfluenceLoadEffect().present(Givens(beam=BEAM, loads=loads))

    assert "Each patch carries 60 kN/m." in shown(60).statement
    assert "Each patch" not in shown(35).statement
    assert "35 kN/m" in shown(35).figure


def test_leaving_out_the_patches_or_the_wheels_never_gives_the_key():
    for givens in drawn(InfluenceLoadEffect, 40, patches=2, units="US"):
        for each in givens.effects:
            terms = givens.loads.terms(spans.influence_line(givens.beam, each))
            for some in (terms[:-2], terms[-2:]):
                assert sum(some) != pytest.approx(sum(terms), rel=0.02)
