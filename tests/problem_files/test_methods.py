"""What a file's `method` and `working` do to its question."""

import json

import pytest

from grader.answers import Rules, check_parts
from grader.grading.question_changes import compare
from grader.plugin import registry
from tests.problem_files.helpers import build, span

PROPPED = {"supports": {"A": "fixed", "B": "roller"}, "method": "force", "working": True}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"method": "moment distribution"}, "moment-distribution"),
        ({"method": "joints"}, "the method of joints cannot be used"),
        ({"method": "slope-deflection"}, "determinate"),
        ({"method": "plastic"}, "method"),
        ({"method": "stiffness", "redundants": [{"axial": "AB"}]}, "force"),
        ({"working": "yes"}, "true or false"),
    ],
)
def test_a_bad_choice_is_refused_with_its_cause(keys, cause):
    with pytest.raises(ValueError, match=cause):
        registry.load_file(span(**keys))


def test_other_redundants_make_another_question():
    find = {"V": {"shear": "AB", "at": 2}}
    old, new = (
        build(span(**PROPPED, find=find, redundants=[{"reaction": "A", "dof": dof}]))
        for dof in ("y", "rz")
    )
    renamed = [part.model_copy(update={"key": 2 * part.key}) for part in old.parts]
    assert not compare(old, new, is_file=True).same_question
    rekeyed = new.model_copy(update={"parts": tuple(renamed)})
    assert not compare(old, rekeyed, is_file=True).same_question


def test_a_small_movement_keeps_its_tolerance_beside_long_distances():
    find = {"tip": {"deflection": "AB", "at": "anywhere", "extreme": "min"}}
    members = {"AB": {"ends": ["A", "B"], "EI": 90000}}
    parts = build(span(method="moment-area", working=True, members=members, find=find)).parts
    small = [part for part in parts[:-1] if part.unit == "m" and 0 < abs(part.key) < 0.1]
    assert small
    for part in small:
        assert (
            check_parts([part], {part.name: f"{1.05 * part.key}"}, Rules())[part.name].credit == 0
        )


@pytest.mark.parametrize("wheels", [[100, 40], [40, 100]])
def test_of_two_mirror_sections_the_nearer_is_asked(wheels):
    peak = {"moment": "AB", "at": "anywhere", "extreme": "max", "under": "truck"}
    text = span(
        deck=["A", "B"],
        moving={"truck": {"wheels": wheels, "gaps": [3.5], "travel": "both"}},
        find={"M": peak, "x": {"position_of": "M"}},
    )
    variant = build(json.dumps(json.loads(text) | {"loads": []}))
    assert variant.parts[1].key == pytest.approx(5 - 0.5)
    assert "nearest" in variant.parts[1].label
    assert "What is not worked" not in [step.title for step in variant.steps]
