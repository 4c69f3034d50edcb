"""The kit passes a sound type, and finds each kind of fault."""

from functools import partial

import pytest

from grader import Cell, Mistake, NumberPart, Row, SketchPart, Station, TablePart
from grader.answers import Rules, check_parts
from grader.plugin import inspection, labels, markup
from grader.plugin.records import RenderedQuestion, RenderedStep, Variant
from grader.testing import assert_conforms

SLIP = Mistake(name="slip", hint="Look again.", value=50)


def sketch(wrong):
    stations = (Station(x=0, label="A", ordinate=0), Station(x=1, label="B", ordinate=1))
    mistake = Mistake(name="drawn", hint="", value=wrong)
    return SketchPart(name="line", label="", stations=stations, mistakes=(mistake,))


def table(wrong):
    cell = Cell(key=8, mistakes=(Mistake(name="filled", hint="", value=wrong),))
    rows = (Row(label="", cells=(Cell(key=2), cell)),)
    return TablePart(name="t", label="", columns=("a", "b"), rows=rows)


def made(parts=(), givens=None, statement="A load of 12.5 kN.", figure=None, step="", **part):
    first = NumberPart(**{"name": "R", "label": "R", "key": 123.456, "mistakes": (SLIP,)} | part)
    return Variant(
        version=1,
        givens=givens or {"load": 12.5, "count": 7},
        parts=(first, *parts),
        question=RenderedQuestion(statement=statement, figure=figure, description=""),
        steps=(RenderedStep(title="", html=markup.block(step), figure=None),),
        structure=None,
        own_check=False,
    )


def faults(**changes):
    variant = made(**changes)
    mark = partial(check_parts, variant.parts, rules=Rules())
    return " ".join(fault for check in inspection.CHECKS for fault in check(variant, mark))


def svg(body):
    return f'<svg viewBox="0 0 200 100">{body}</svg>'


def test_a_sound_variant_has_no_faults():
    assert faults(step="$x^2$", parts=[sketch("0; 2"), table(4)]) == ""


def test_the_mistakes_of_sketches_and_cells_are_counted():
    variant = made(parts=[sketch("0; 2"), table(4)])
    assert inspection.mistake_names(variant) == {"slip", "drawn", "filled"}


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"givens": {"load": 1 / 3}}, "not a round number"),
        ({"givens": {"loads": [12.5, 7.5]}}, "7.5 is in neither"),
        ({"key": 0}, "zero and has no scale"),
        ({"key": 0.1, "scale": 100}, "nearly zero"),
        ({"key": 50.2}, "slip is marked correct"),
        ({"parts": [sketch("0; 1.02")]}, "line: the mistake drawn is marked correct"),
        ({"parts": [table(8.01)]}, "t, cell 0,1: the mistake filled is marked correct"),
        ({"statement": "12.5 kN gives 123.5."}, "shows 123.5, the key of R"),
        ({"figure": svg('<text x="9" y="50">123</text>')}, "shows 123, the key of R"),
        ({"figure": svg("")}, "no description"),
        ({"figure": svg('<text x="190" y="50">long words</text>')}, "leaves the figure"),
        ({"step": r"$\nosuchthing{x}$"}, "not typeset"),
        (
            {"parts": [NumberPart(name="d", label="d", key=0.456, follows="R - 123")]},
            "d leaves its tolerance",
        ),
    ],
)
def test_each_fault_is_found(change, fault):
    assert fault in faults(**change)


@pytest.mark.parametrize(
    ("kind", "value"), [("absolute", 0.001), ("figures", 6), ("relative", 1e-6)]
)
def test_a_strict_tolerance_is_tried_with_the_figures_that_it_needs(kind, value):
    assert not faults(tolerance={"kind": kind, "value": value})


@pytest.mark.parametrize(
    ("second", "collides"),
    [
        ('<text x="60" y="52">BB</text>', True),
        ('<text x="110" y="50">BB</text>', False),
        ('<text x="110" y="50" text-anchor="end" font-size="30">BB</text>', True),
        ('<g transform="translate(60 50)"><text>BB</text></g>', True),
        ('<text x="60" y="80">BBBBB</text>', False),
        ('<text x="60" y="80" transform="rotate(-90 60 80)">BBBBB</text>', True),
    ],
)
def test_labels_are_placed_by_anchor_size_and_transform(second, collides):
    found = list(labels.errors(svg(f'<text x="50" y="50">AAAAA</text>{second}')))
    assert [" overlaps " in fault for fault in found] == ([True] if collides else [])


@pytest.mark.slow
def test_a_sound_type_conforms(sandbox):
    assert_conforms("sum", seeds=20, options={"unit": "kip"})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("raises", "Seed 0: raises failed in solve"),
        ("unseeded", "another problem when built again"),
        ("monotonous", "Only 1 of 10 variants differ"),
        ("monotonous", "subtracted has no title"),
        ("own-check", "R: the key, typed as"),
    ],
)
def test_a_faulty_type_does_not(sandbox, name, fault):
    with pytest.raises(AssertionError, match=fault):
        assert_conforms(name, seeds=10)
