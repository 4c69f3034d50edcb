"""Tables that are worked by hand, with rounding at every step, earn their marks."""

import random
from typing import get_args

import pytest

from grader import Rules, TablePart, Tolerance
from grader.answers import check_parts
from grader_structures.problems.indeterminate.moment_distribution import (
    Arrangement,
    Givens,
    MomentDistribution,
)
from grader_structures.problems.influence_lines.influence_load_effect import InfluenceLoadEffect
from tests.problems.hand_student import HABITS, answers
from tests.problems.helpers import cells, drawn, variants

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def beams():
    options = {"arrangements": get_args(Arrangement)}
    givens = (g for u in ("SI", "US") for g in drawn(MomentDistribution, 16, units=u, **options))
    return [each.beam for each in givens]


@pytest.fixture(scope="module", params=[True, False], ids=["table", "separate parts"])
def problems(request, beams):
    solve = MomentDistribution().solve
    return [(beam, solve(Givens(beam=beam, table=request.param)).parts) for beam in beams]


def wrong(parts, typed, **rules):
    verdicts = check_parts(parts, typed, Rules(**rules))
    return {name: each for name, each in verdicts.items() if each.status != "correct"}


def test_textbook_rounding_earns_full_marks_in_any_order(problems):
    for beam, parts in problems:
        for habit in HABITS:
            typed = answers(beam, parts, habit)
            assert wrong(parts, typed) == {}, (beam, habit)
        typed = answers(beam, parts, HABITS[0])
        assert wrong(parts, {n: text for n, text in typed.items() if n.startswith("M_")}) == {}


def test_a_strict_tolerance_allows_no_such_rounding(problems):
    strict = Tolerance(value=0.009)
    lost = [wrong(parts, answers(b, parts, HABITS[0]), tolerance=strict) for b, parts in problems]
    assert sum(map(bool, lost)) >= 3


@pytest.mark.parametrize(
    "slip", ["no-carry-over", "stiffness-not-modified", "a-and-b-swapped", "settlement-sign"]
)
def test_a_mistake_at_hand_precision_is_caught_and_named(problems, slip):
    named = []
    for beam, parts in problems:
        typed = answers(beam, parts, HABITS[0], slip)
        if typed != answers(beam, parts, HABITS[0]):
            verdicts = wrong(parts, typed)
            assert verdicts, beam
            named.append(slip in {each.mistake for each in verdicts.values()})
    assert sum(named) > 0.8 * len(named)


def test_rounded_work_follows_through_from_a_wrong_factor(beams):
    for beam in beams:
        parts = MomentDistribution().solve(Givens(beam=beam, table=True)).parts
        typed = answers(beam, parts, HABITS[1], "stiffness-not-modified")
        details = check_parts(parts, typed, Rules())["table"].details
        assert {place[0] for place, status in details.items() if status == "incorrect"} <= {"0"}


def test_guesses_earn_next_to_nothing(problems):
    draw, credits = random.Random(1), []
    for _, parts in problems:
        size = parts[-1].scale

        def guess(count=1, size=size):
            return ";".join(f"{draw.uniform(-size, size):.1f}" for _ in range(count))

        typed = {p.name: guess(len(cells(p)) if p.name == "table" else 1) for p in parts}
        credits += [each.credit for each in check_parts(parts, typed, Rules()).values()]
    assert sum(credits) / len(credits) < 0.02


@pytest.mark.parametrize("units", ["SI", "US"])
def test_ordinates_of_two_decimals_earn_full_marks_and_so_do_their_totals(units):
    tables = 0
    for made in variants(InfluenceLoadEffect, 24, units=units):
        parts, typed, values = made.solution.parts, {}, {}
        for part in parts:
            if isinstance(part, TablePart):
                tables += 1
                ordinates = [round(cell.key, 2) for cell in cells(part).values()]
                typed[part.name], values = ";".join(map(str, ordinates)), part.rows[0].cells
                errors = [y - cell.key for y, cell in zip(ordinates, values, strict=True)]
            elif part.follows and values and "area" not in part.name:
                wheels = zip(made.givens.loads.wheels, errors, strict=True)
                total = part.key + sum(wheel.load * error for wheel, error in wheels)
                typed[part.name] = f"{total:.{1 if part.scale >= 5 else 2}f}"
        assert wrong(parts, typed) == {}
    assert tables
