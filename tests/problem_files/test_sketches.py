"""Diagrams, influence lines and deflected shapes that a file asks for."""

import json

import pytest

from grader import Draw, Rules
from grader.answers import check_parts, key_text, kind_of
from grader.plugin import child, help_checks, inspection
from grader_structures.problem_file import load
from grader_structures.problems.beams.beam_diagrams import BeamDiagrams, Options
from tests.methods.decks import random_deck
from tests.methods.structures import random_file
from tests.problem_files.helpers import ROOT, SPAN, build, plain, refusal, span

DIAGRAMS = {name: {"diagram": name} for name in ("axial", "shear", "moment")}
UNIFORM = [{"member": "AB", "wy": -2}]
# A pin at A and a roller at D. The right column runs upward, against the others.
PORTAL = {
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
    "members": {name: {"ends": list(name)} for name in ("AB", "BC", "DC")},
    "supports": {"A": "pin", "D": "roller"},
    "loads": [{"node": "B", "fx": 9}, {"member": "BC", "at": 2, "fy": -30}],
}
TWO_SPANS = {
    "nodes": {"A": [0, 0], "B": [8, 0], "C": [16, 0]},
    "members": {"AB": {"ends": ["A", "B"]}, "CB": {"ends": ["C", "B"]}},
    "supports": {"A": "pin", "B": "roller", "C": "roller"},
    "loads": [{"member": name, "wy": -2} for name in ("AB", "CB")],
    "deck": ["A", "B", "C"],
}


def asking(entry, **changes):
    return build(span(**changes | {"find": {"S": entry}}))


def verdict(variant, text, **earlier):
    return check_parts(variant.parts, {**earlier, "S": text}, Rules())["S"]


@pytest.mark.parametrize(
    ("entry", "changes", "key"),
    [
        ({"diagram": "shear"}, {}, "6; 6 > -4; -4 | straight; straight"),
        ({"diagram": "moment"}, {"members": {"AB": {"ends": ["B", "A"]}}}, "0; 24; 0"),
        ({"diagram": "moment"}, {"loads": UNIFORM}, "0; 25; 0 | up; up"),
        ({"diagram": "axial"}, {"loads": [{"member": "AB", "at": 4, "fx": 5}]}, "5; 5 > 0; 0"),
        ({"diagram": "moment"}, TWO_SPANS, "0; -16; 0 | up; up"),
        ({"diagram": "shear", "members": ["CB"]}, TWO_SPANS, "10; -6"),
        ({"diagram": "moment"}, PORTAL, "0; 36; 36; 64; 0; 0; 0"),
        ({"diagram": "shear"}, PORTAL, "9; 9; 14; 14 > -16; -16; 0; 0"),
        ({"diagram": "axial", "members": ["DC", "AB"]}, PORTAL, "-16; -16; -14; -14"),
        (
            {"influence_line": {"shear": "AB", "at": "2 * 2"}},
            {"deck": ["A", "B"]},
            "0; -.4 > .6; 0",
        ),
        (
            {"influence_line": {"moment": "AB", "at": 8}},
            TWO_SPANS,
            "0; -0.75; 0; -0.75; 0 | down; down; down; down",
        ),
        ({"diagram": "moment", "place_stations": True}, {}, "0; 4: 24; 0"),
        ({"diagram": "moment", "place_stations": True}, PORTAL, "0; 36; 36; 2: 64; 0; 0; 0"),
        (
            {"influence_line": {"moment": "AB", "at": 4}, "place_stations": True},
            {"deck": ["A", "B"]},
            "0; 4: 2.4; 0",
        ),
        ({"deflected_shape": True}, {}, "0; -7; 0 | down; down"),
        (
            {"deflected_shape": True},
            TWO_SPANS,
            "0; -1; 0; -1; 0 | down; down_then_up; up_then_down; down",
        ),
    ],
)
def test_the_diagram_that_is_worked_by_hand_is_right(entry, changes, key):
    variant = asking(entry, **changes)
    assert [(part.name, part.kind) for part in variant.parts] == [("S", "sketch")]
    assert verdict(variant, key).status == "correct"
    assert any(step.title.startswith(("Draw the", "Sketch the")) for step in variant.steps)


def test_a_sketch_follows_from_a_wrong_reaction_at_either_end():
    find = {name: {"reaction": name, "dof": "y"} for name in "AB"} | {"S": {"diagram": "moment"}}
    variant = build(span(find=find))
    for text in ("0; 28; 10", "0; 30; 0"):
        marked = verdict(variant, text, A="7", B="5")
        assert (marked.followed, marked.credit) == (True, Rules().follow_through)
    assert verdict(variant, "0; 33; 0", A="7", B="5").credit == 0


def test_a_frame_follows_from_a_wrong_reaction_and_names_its_members():
    find = {"H": {"reaction": "A", "dof": "x"}, "S": {"diagram": "moment"}}
    variant = build(span(**PORTAL, find=find))
    marked = verdict(variant, "0; 40; 36; 10; 0; 0; 0", H="-10")
    assert marked.details == {"0": "followed", "2": "incorrect", "3": "incorrect", "5": "correct"}
    assert "From B to 2 m on BC, the size is off." in marked.message
    assert verdict(variant, "0; -36; -36; -64; 0; 0; 0").mistake == "moment-on-wrong-side"


@pytest.mark.parametrize(
    ("changes", "side", "is_below"),
    [
        ({}, "usual", False),
        ({}, "tension", True),
        (PORTAL, "usual", True),
        (PORTAL, "compression", False),
    ],
)
def test_moments_are_drawn_on_the_courses_side(changes, side, is_below):
    text = span(**changes, find=DIAGRAMS)
    variant = child._build("file", load(text).under({"moment_side": side}), 0, {"text": text})
    assert [part.positive_down for part in variant.parts] == [False, False, is_below]


def test_a_section_has_a_letter_that_the_label_explains():
    variant = asking({"influence_line": {"shear": "AB", "at": 4}}, deck=["A", "B"])
    assert variant.parts[0].label.endswith("S is on AB, 4 m from A.")
    assert verdict(variant, "0; 0.6 > -0.4; 0").mistake == "jump-sign"


def test_a_load_that_does_not_break_the_diagram_needs_no_station():
    loads = [*SPAN["loads"], {"member": "AB", "at": 7, "mz": 10}]
    (part,) = asking({"diagram": "shear", "place_stations": True}, loads=loads).parts
    assert [(each.x, each.hidden) for each in part.stations] == [(0, False), (4, True), (10, False)]
    assert kind_of(part).outline()["stations"] == [("A", 0), ("B", 10)]


def test_a_fixed_portal_sways_and_its_columns_bend_both_ways():
    fixed = {"supports": {"A": "fixed", "D": "fixed"}, "loads": PORTAL["loads"][:1]}
    variant = asking({"deflected_shape": True}, **PORTAL | fixed)
    shapes = " | up; up_then_down; down; up; up; up_then_down"
    assert verdict(variant, "0; -1; -2; 0; 0; 0; 0; -5; -5" + shapes).status == "correct"
    assert verdict(variant, "0; -1; -2; 0; 0; 0; 0; 5; 5" + shapes).credit == pytest.approx(4 / 6)
    backwards = " | down; down_then_up; up; down; down; down_then_up"
    assert verdict(variant, "0; -1; -2; 0; 0; 0; 0; -1; -2" + backwards).mistake == "bent-backwards"


@pytest.mark.parametrize(
    "entry", [{"deflected_shape": True}, {"influence_line": {"deflection": "AB", "at": 5}}]
)
def test_a_sketch_of_a_movement_states_the_stiffness(entry):
    changes = {"members": {"AB": {"ends": ["A", "B"], "EI": 4000}}, "deck": ["A", "B"]}
    assert "EI = 4000" in plain(asking(entry, **changes).question.statement)


def test_the_manuals_example_builds():
    page = (ROOT / "docs" / "reference" / "sketches.md").read_text("utf-8")
    variant = build(page.split("```toml")[1].split("```")[0])
    assert key_text(variant.parts[1]).startswith("0; 36; 36; 2: 64; 0; 0; 0 |")


def test_odd_names_stay_text_and_the_solver_stands_in_for_the_working():
    nodes, supports = {"<b>*": [0, 0], "B$": [10, 0]}, {"<b>*": "pin", "B$": "roller"}
    members = {"AB": {"ends": list(nodes)}}
    variant = asking({"diagram": "moment"}, nodes=nodes, supports=supports, members=members)
    assert verdict(variant, "0; 24; 0").status == "correct"
    assert "From <b>* to 4 m, the size is off. From 4 m to B$," in verdict(variant, "0;1;0").message
    assert "found by computer" in plain(variant.steps[0].html)


def test_an_approximate_method_gives_its_own_diagram():
    pinned = {"supports": {"A": "fixed", "D": "fixed"}, "loads": PORTAL["loads"][:1]}
    variant = asking({"diagram": "moment", "members": ["AB"]}, **PORTAL | pinned, method="portal")
    assert [each.ordinate for each in variant.parts[0].stations] == pytest.approx([-9, 9])


@pytest.mark.parametrize(
    ("entry", "changes", "cause"),
    [
        ({"diagram": "torque"}, {}, "find.S.diagram"),
        ({"diagram": "shear", "members": ["AC"]}, {}, "find.S.members"),
        ({"diagram": "shear", "members": []}, {}, "at least one member"),
        ({"diagram": "shear"}, {"loads": []}, "no loads"),
        ({"diagram": "shear", "place_stations": "yes"}, {}, "find.S.place_stations"),
        ({"influence_line": {"shear": "AB", "at": 1}}, {}, "needs a deck"),
        ({"influence_line": "shear"}, TWO_SPANS, "find.S.influence_line"),
        ({"influence_line": {"at": 1}}, TWO_SPANS, "exactly one of"),
        ({"influence_line": {"shear": "AB", "at": "anywhere"}}, TWO_SPANS, "one section"),
        ({"deflected_shape": False}, {}, "expected true"),
        ({"deflected_shape": True}, {"loads": [{"node": "A", "fy": -1}]}, "nothing moves"),
    ],
)
def test_what_cannot_be_sketched_is_refused_with_its_cause(entry, changes, cause):
    assert cause in str(refusal(span(**changes | {"find": {"S": entry}})))


def test_beam_diagrams_lets_students_place_the_stations():
    kind = BeamDiagrams()
    given, placed = (
        kind.solve(kind.generate(Draw(3), Options(place_stations=each))).parts[-2]
        for each in (False, True)
    )
    assert len(kind_of(placed).outline()["stations"]) == 2 < len(given.stations)
    first, *inner, last = key_text(given).split(" | ")[0].split("; ")
    added = [f"{each.x}: {text}" for each, text in zip(given.stations[1:], inner, strict=False)]
    text = "; ".join([first, *added, last]) + " | " + "; ".join(given.shapes)
    assert check_parts([placed], {placed.name: text}, Rules())[placed.name].credit == 1


def check_sketches(file):
    """Keys earn full marks, mistakes get their names, and the help shows no diagram."""
    text = json.dumps(file)
    helped = child._helped("file", load(text), 0, {"text": text}, None)
    variant = helped.variant
    for check in (inspection.keys_earn_full_marks, inspection.mistakes_get_their_names):
        errors = list(check(variant, lambda typed: check_parts(variant.parts, typed, Rules())))
        assert not errors, errors
    assert not list(inspection.maths_is_typeset(variant, None))
    assert not (errors := list(help_checks.errors(helped))), errors
    return helped


def test_a_station_at_the_middle_of_a_curve_has_its_help():
    helped = check_sketches(SPAN | {"loads": UNIFORM, "find": {"S": {"diagram": "moment"}}})
    assert "take moments about the cut" in plain(helped.help["S"].hints[0].html)


def with_sketches(file, seed):
    placed = {name: entry | {"place_stations": bool(seed % 2)} for name, entry in DIAGRAMS.items()}
    reaction = {"reaction": next(iter(file["supports"])), "dof": "y"}
    return file | {"find": {"R": reaction, **placed, "shape": {"deflected_shape": True}}}


def with_lines(file, seed):
    finds = [{k: v for k, v in f.items() if k != "unit_load_at"} for f in file["find"].values()]
    lines = {"influence_line": finds[-1], "place_stations": bool(seed % 2)}
    return file | {"find": file["find"] | {"line": lines}}


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 5])
def test_random_structures_can_be_sketched(seed):
    check_sketches(with_sketches(random_file(seed), seed))
    check_sketches(with_lines(random_deck(seed), seed))
