"""Stricter fairness than the conformance kit asks, on the three types with the most options."""

import re
from typing import get_args

import pytest

from grader import NumberPart, TablePart
from grader.answers import GENERAL_MISTAKES
from grader.answers.formulas import parse_routes
from grader.answers.kinds.table.part import table_text
from grader.plugin.markup import block
from grader_structures.problems.indeterminate import moment_distribution
from grader_structures.problems.indeterminate.moment_distribution import MomentDistribution
from grader_structures.problems.moving_loads.absolute_maximum_moment import AbsoluteMaximumMoment
from grader_structures.problems.trusses.truss_influence import TrussInfluence
from tests.problems.helpers import cells, drawn, keys, mark, variants

TYPES = {
    "absolute-maximum-moment": AbsoluteMaximumMoment,
    "moment-distribution": MomentDistribution,
    "truss-influence": TrussInfluence,
}
EVERY_BEAM = get_args(moment_distribution.Arrangement)
SETTINGS = {
    "wheels": (AbsoluteMaximumMoment, {}),
    "wheels-us": (AbsoluteMaximumMoment, {"units": "US", "fewest_wheels": 2, "most_wheels": 8}),
    "beam": (MomentDistribution, {}),
    "beam-us": (MomentDistribution, {"units": "US", "arrangements": EVERY_BEAM, "table": True}),
    "truss": (TrussInfluence, {}),
    "truss-us": (TrussInfluence, {"units": "US", "sketch": True, "zero_force_members": True}),
}
SEEDS = 24

every_type = pytest.mark.parametrize("kind", TYPES.values(), ids=TYPES)


@pytest.fixture(params=SETTINGS)
def sample(request):
    kind, options = SETTINGS[request.param]
    return kind, variants(kind, SEEDS, **options)


def numbers_in(text):
    return [float(number) for number in re.findall(r"(?<![\w{.])\d+(?:\.\d+)?(?!EI|[\d.])", text)]


def words_in(svg):
    texts = re.findall(r"<text.*?</text>", svg)
    return " ; ".join(re.sub(r"<.*?>", "", text) for text in texts)


@pytest.mark.slow
def test_no_key_is_lost_in_its_scale(sample):
    for made in sample[1]:
        for part in made.solution.parts:
            if isinstance(part, NumberPart):
                assert 0.01 * part.scale < abs(part.key) < 3 * part.scale, part.name


@pytest.mark.slow
def test_working_to_four_figures_all_the_way_earns_full_marks(sample):
    kind, made = sample
    for each in made:
        working, answers = {}, {}
        for part in each.solution.parts:
            boxes = cells(part) if isinstance(part, TablePart) else {}
            for box in boxes.values() or ([part] if isinstance(part, NumberPart) else []):
                routes = parse_routes(box.follows)
                exact = {name: key for name, (key, _) in working.items()}
                for route in routes:
                    assert route.value(exact) == pytest.approx(box.key, rel=1e-7, abs=1e-9)
                rounded = {name: value for name, (_, value) in working.items()}
                value = routes[0].value(rounded) if routes else box.key
                working[box.name] = box.key, float(f"{value:.4g}")
            if boxes:
                typed = {place: str(working[cell.name][1]) for place, cell in boxes.items()}
                answers[part.name] = table_text(part, typed)
            elif isinstance(part, NumberPart):
                answers[part.name] = working[part.name][1]
        assert {v.status for v in mark(kind, each.solution, **answers).values()} == {"correct"}


@pytest.mark.slow
@every_type
def test_every_listed_mistake_occurs_and_every_variant_has_two(kind):
    met = set()
    for each in variants(kind, SEEDS):
        names = {mistake.name for part in each.solution.parts for mistake in part.mistakes}
        assert len(names) >= 2
        met |= names
    assert met == set(kind.mistakes)
    assert met.isdisjoint(GENERAL_MISTAKES)


@pytest.mark.slow
def test_nothing_that_a_student_sees_holds_a_key(sample):
    for made in sample[1]:
        shown, parts = made.shown, made.solution.parts
        statement = re.sub(r"(?m)^\d\. ", "", shown.statement)
        hints = [m.hint for part in parts for m in getattr(part, "mistakes", ())]
        texts = [statement, shown.description, words_in(shown.figure), *hints]
        seen = numbers_in(" ".join([*texts, *(part.label for part in parts)]))
        for name, key in keys(made.solution).items():
            assert all(n != pytest.approx(abs(key), rel=0.005) for n in seen), name


def test_the_description_has_every_number_that_the_figure_is_drawn_from(sample):
    for made in sample[1]:
        told = {*numbers_in(made.shown.description)}
        derivable = told | {round(a - b, 6) for a in told for b in told} | {*range(1, 9)}
        assert {*numbers_in(words_in(made.shown.figure))} <= derivable


@pytest.mark.slow
def test_all_the_maths_is_typeset(sample):
    for made in sample[1][:6]:
        for text in [made.shown.statement, *(step.text for step in made.solution.steps)]:
            assert not re.search(r"[$\\|]|\*\*", re.sub(r"<.*?>", "", block(text)))


@every_type
def test_default_parts_are_numbers_but_for_the_critical_wheel(kind):
    for made in variants(kind, SEEDS):
        others = {part.name for part in made.solution.parts if not isinstance(part, NumberPart)}
        assert others <= {"critical_wheel"}


@pytest.mark.slow
@every_type
def test_any_part_can_be_asked_alone_or_left_out(kind):
    everything, whole = kind.options().parts, variants(kind, SEEDS)[1]
    names = []
    for group in everything:
        alone, rest = (
            kind().solve(drawn(kind, 2, parts=parts)[1])
            for parts in ([group], [other for other in everything if other != group])
        )
        assert keys(alone) | keys(rest) == keys(whole.solution)
        names += [part.name for part in alone.parts]
    assert names == list(whole.parts)
