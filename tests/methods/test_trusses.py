"""The methods of joints and of sections."""

import json
import math
from collections import Counter

import pytest

from grader.answers import Rules, check_parts
from grader_structures.methods.working import Equation, UnsuitedError
from grader_structures.questions import solution
from tests.methods import trusses
from tests.methods.helpers import each_worked, values, worked
from tests.problem_files.helpers import SPAN, build

SLOPED = (3, 4, 4.5, 4, 3)


def titles(working):
    return [step.title for step in working.steps]


def text(working):
    return "\n".join(step.text for step in solution.steps(working))


def unknowns(working):
    blocks = (block for step in working.steps for block in step.blocks)
    return [len(each.unknowns) for each in blocks if isinstance(each, Equation)]


def marks(file, **typed):
    parts = build(json.dumps(file | {"title": "Truss", "statement": "Find them."})).parts
    return check_parts(parts, {name: str(value) for name, value in typed.items()}, Rules())


@pytest.mark.slow
@pytest.mark.parametrize(("method", "start"), [("joints", 0), ("sections", 24), (None, 48)])
def test_random_trusses_agree_with_the_solver(method, start):
    files = map(trusses.random_truss, range(start, start + 24))
    done = Counter(w.method for _, w in each_worked(files, method) if not w.missing)
    assert done.total() >= 18
    assert set(done) == ({method} if method else {"joints", "sections"})


@pytest.mark.parametrize(
    ("asked", "method"), [("IJ ID CD", "sections"), ("AB AH", "joints"), (None, "joints")]
)
def test_the_shorter_method_is_used_and_named(asked, method):
    assert worked(trusses.pratt(asked)).method == method


def test_one_section_gives_its_three_bars():
    working = worked(trusses.pratt("IJ ID CD"), "sections")
    assert values(working) == pytest.approx({"IJ": -220, "ID": 5 / 0.6, "CD": 640 / 3})
    assert titles(working) == [
        "Find the reactions",
        "Cut a section",
        "Balance the part that is kept",
    ]
    assert set(unknowns(working)) == {1}
    assert r"-220\ \text{kN (C)}" in text(working)


def test_moments_are_taken_where_sloping_chords_meet():
    working = worked(trusses.pratt("HC", SLOPED), "sections")
    assert values(working) == pytest.approx({"HC": (95 * 8 - 30 * 12) / (0.6 * 16)})
    assert "O is 12 m left of B" in text(working).replace("\xa0", " ")


def test_a_k_truss_is_cut_through_four_bars_and_needs_no_reactions():
    working = worked(trusses.k_truss("U1U2 M1U2"), "sections")
    assert values(working) == pytest.approx({"U1U2": 30 * 4 / 6, "M1U2": 90 / 2 / 0.6})
    assert "Find the reactions" not in titles(working)
    assert set(unknowns(working)) == {1}


def test_joints_turn_to_a_section_only_in_a_compound_truss():
    assert titles(worked(trusses.compound(), "joints")).count("Cut a section") == 1
    assert "Cut a section" not in titles(worked(trusses.pratt(), "joints"))


def test_one_unknown_is_carried_round_a_complex_truss():
    working = worked(trusses.complex_truss(), "joints")
    assert "Keep $F_{AB}$ as an unknown" in text(working)
    assert "Together" not in text(working).partition("Solve it")[0]
    assert values(working)["AB"] == pytest.approx(9.375)


def test_a_bar_that_carries_nothing_is_seen_without_reactions():
    working = worked(trusses.pratt("FL"))
    assert titles(working) == ["Find the bars that carry nothing"]
    assert "EF and FG are in line at F" in text(working)


def test_a_hanger_that_only_carries_its_load_is_not_a_part():
    results = worked(trusses.pratt("HC"), "joints").results
    assert (results["F_BH"].value, results["F_BH"].marked) == (30, False)
    assert results["F_AH"].marked


def test_slack_counters_are_left_out_and_the_others_confirm_it():
    working = worked(trusses.counters("CJ"))
    assert values(working) == {"CJ": 0}
    assert "without DK and CJ" in text(working)
    assert text(working).count(r"8.333\ \text{kN (T)}") == 2


def test_a_tripod_is_worked_at_its_apex():
    file = trusses.tripod() | {"loads": [{"node": "D", "fy": -40}]}
    file["nodes"] = {"A": [3, 0, 0], "B": [-3, 0, 3], "C": [-3, 0, -3], "D": [0, 4, 0]}
    working = worked(file)
    leg = -10 * math.sqrt(34) / 4
    assert values(working) == pytest.approx({"AD": -25, "BD": leg, "CD": leg})
    assert titles(working) == ["Tabulate the projections", "Balance joint D"]


@pytest.mark.parametrize(
    ("file", "method", "reason"),
    [
        (SPAN, "joints", "not a truss"),
        (trusses.tripod(), "sections", "space truss is worked by joints"),
        (trusses.pratt() | {"supports": {"A": "pin", "G": "pin"}}, "joints", "to degree 1"),
    ],
)
def test_refusals_give_the_reason(file, method, reason):
    keys = ("units", "nodes", "members", "supports", "loads", "find")
    with pytest.raises(UnsuitedError, match=reason):
        worked({key: file[key] for key in keys}, method)


@pytest.mark.parametrize(
    ("method", "typed"),
    [
        ("joints", {"R_A": 102, "ID": 12 / 0.6}),
        ("sections", {"R_G": 80, "IJ": -(80 * 12 - 90 * 4) / 3}),
        ("sections", {"R_A": 100, "IJ": -(100 * 12 - 30 * 8 - 60 * 4) / 3}),
        ("sections", {"IJ": -200, "CD": 200 - 0.8 * 5 / 0.6}),
    ],
)
def test_any_joint_or_section_follows_through(method, typed):
    file = trusses.pratt("IJ ID CD") | {"method": method, "working": True}
    *_, last = typed
    assert marks(file, **typed)[last].followed
    assert not marks(file, **typed | {last: 1.5 * typed[last]})[last].followed


@pytest.mark.parametrize(
    ("bar", "typed", "mistake"),
    [
        ("HC", 65 / 0.8, "cosine-for-sine"),
        ("HC", 65, "component-only"),
        ("CD", 220, "wrong-moment-centre"),
        ("IJ", -85 * 12 / 3, "loads-left-off"),
    ],
)
def test_mistakes_are_named(bar, typed, mistake):
    file = trusses.pratt("HC IJ ID CD") | {"method": "sections"}
    assert marks(file, **{bar: typed})[bar].mistake == mistake
