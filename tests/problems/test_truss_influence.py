from typing import get_args

import pytest
from pydantic import ValidationError

from grader_structures import solve
from grader_structures.methods.notation import UNITS
from grader_structures.problems.trusses.influence_parts import Loading
from grader_structures.problems.trusses.sections import section_through
from grader_structures.problems.trusses.truss_influence import Givens, Options, TrussInfluence
from grader_structures.problems.trusses.trusses import BarKind, Form, idle_bars, truss_of
from tests.problems.helpers import drawn, keys, mark, variants
from tests.problems.worked_examples import expected_values, worked_example

PRATT = {"form": "Pratt through", "panels": 6, "panel": 3, "depth": 4}
PRATT["loading"] = Loading(dead=5, live=30, point=20)
WARREN = {"form": "Warren deck", "panels": 5, "panel": 4, "depth": 3}
WARREN["loading"] = Loading(dead=0, live=25, point=0)
PRATT_PARTS = {"at_3": "ordinate_left", "at_6": "ordinate_right", "max": "F_max"}
WITH_EXTRAS = {"units": "US", "sketch": True, "zero_force_members": True}


def solved(example, member, **more):
    return TrussInfluence().solve(Givens(units="SI", member=member, **example, **more))


def test_the_pratt_example_and_its_hand_slips():
    example = worked_example("pratt-influence")
    for name, value in example["values"].items():
        member, quantity = name.split("_", 1)
        assert keys(solved(PRATT, member))[PRATT_PARTS[quantity]] == pytest.approx(value, rel=1e-6)
    for name, slip in example["hand_slips"].items():
        member, quantity = name.split("_", 1)
        (verdict,) = mark(
            TrussInfluence, solved(PRATT, member), **{PRATT_PARTS[quantity]: slip}
        ).values()
        assert verdict.mistake == "multiplied-by-slope"


def test_the_warren_example():
    for name, value in expected_values("warren-deck-influence").items():
        member, extreme = name.split("_")
        key = keys(solved(WARREN, member))[f"F_{extreme}"]
        assert key == pytest.approx(value, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("form", get_args(Form))
def test_sections_agree_with_the_solver_for_every_bar_that_they_cut(form):
    truss = truss_of(form, 6, 3.5, 4)
    cuts = [cut for bar in truss.bars if (cut := section_through(truss, bar))]
    assert len(cuts) >= 14
    find, by_hand = {}, {}
    for cut in cuts:
        for joint in truss.deck:
            name = f"{cut.bar}_{joint}"
            find[name] = {"axial": cut.bar, "unit_load_at": truss.deck_position(joint)}
            by_hand[name] = cut.ordinate(joint)
    found = solve({**truss.structure(UNITS["SI"]), "find": find})
    assert by_hand == pytest.approx(found, abs=1e-9)


@pytest.mark.parametrize("options", [{}, WITH_EXTRAS])
def test_areas_agree_with_the_solver(options):
    for made in variants(TrussInfluence, 24, **options):
        line, key = made.givens.section.influence_line(), keys(made.solution)
        most, least = (made.givens.loading.terms(line, sign) for sign in (1, -1))
        assert [most[0], sum(most), sum(least)] == pytest.approx(
            [key["F_dead"], key["F_max"], key["F_min"]], rel=1e-9
        )


def test_the_sketch_has_an_ordinate_at_each_joint_of_the_deck():
    sketch = solved(PRATT, "U1L2", sketch=True).parts[2]
    assert [station.x for station in sketch.stations] == [0, 3, 6, 9, 12, 15, 18]
    shears = [0, -1 / 6, 4 / 6, 3 / 6, 2 / 6, 1 / 6, 0]
    assert [s.ordinate for s in sketch.stations] == pytest.approx([v / 0.8 for v in shears])


@pytest.mark.parametrize("form", ["Pratt through", "Pratt deck"])
@pytest.mark.parametrize("panels", [4, 6, 8])
def test_inspection_finds_every_bar_that_carries_nothing(form, panels):
    truss = truss_of(form, panels, 3.5, 4)
    frame = {**truss.structure(UNITS["SI"]), "find": {b: {"axial": b} for b in truss.bars}}
    for joint in truss.deck[1:-1]:
        forces = solve(frame | {"loads": [{"node": joint, "fy": -1}]})
        assert {*idle_bars(truss, [joint])} == {b for b, f in forces.items() if abs(f) < 1e-9}


def test_the_zero_force_choice_offers_every_idle_bar_and_some_that_are_not():
    for made in variants(TrussInfluence, 24, **WITH_EXTRAS):
        part = made.parts["zero_force_members"]
        assert {*part.key} == {*idle_bars(made.givens.section.truss, [made.givens.zero_force_load])}
        assert 0 < len(part.key) < len(part.choices)


@pytest.mark.parametrize("form", get_args(Form))
@pytest.mark.parametrize("kind", get_args(BarKind))
@pytest.mark.parametrize("units", ["SI", "US"])
def test_every_layout_is_drawn_or_refused(form, kind, units):
    for panels in range(4, 9):
        options = {"trusses": [form], "members": [kind], "units": units}
        options |= {"fewest_panels": panels, "most_panels": panels}
        pratt = "Pratt" in form
        if (pratt and panels % 2) or (kind == "vertical" and not (pratt and panels >= 6)):
            with pytest.raises(ValidationError, match="no truss fits"):
                Options(**options)
            continue
        for givens in drawn(TrussInfluence, 3, **options):
            assert (givens.form, givens.panels) == (form, panels)
            assert givens.section.truss.kind(givens.member) == kind


def test_loading_the_negative_area_is_named():
    # The whole deck gives 35 × 5.625, and the point load 20 × 5/6.
    verdict = mark(TrussInfluence, solved(PRATT, "U1L2"), F_max=213.5)["F_max"]
    assert verdict.mistake == "opposite-area-loaded"


def test_wrong_ordinates_are_followed_through():
    # Ordinates of −0.25 and 1 give areas of −0.45 and 7.2.
    answers = {"ordinate_left": -0.25, "ordinate_right": 1, "F_dead": 33.75, "F_max": 269.75}
    verdicts = mark(TrussInfluence, solved(PRATT, "U1L2"), **answers)
    assert [verdict.followed for verdict in verdicts.values()] == [False, False, True, True]


def test_compression_may_be_typed_as_a_letter():
    verdicts = mark(TrussInfluence, solved(PRATT, "U1U2"), F_dead="45 kN C")
    assert verdicts["F_dead"].status == "correct"
