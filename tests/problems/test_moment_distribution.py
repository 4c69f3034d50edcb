from typing import get_args

import pytest

from grader.answers.kinds.table.part import table_text
from grader_structures import solve
from grader_structures.problems.indeterminate.continuous_beams import (
    BeamEnd,
    ContinuousBeam,
    Settlement,
    Span,
    distribution_of,
    end_moment_finds,
    final_moments,
    reactions,
    structure_of,
)
from grader_structures.problems.indeterminate.moment_distribution import (
    Arrangement,
    Givens,
    MomentDistribution,
)
from tests.problems.helpers import cells, drawn, keys, mark, variants
from tests.problems.worked_examples import expected_values

TWO = (Span(length=12, point=4, at=6), Span(length=12, udl=1))
THREE = tuple(Span(length=length, udl=3) for length in (6, 8, 6))
PROPPED = (Span(length=12, udl=2), Span(length=3, point=4, at=3))
EXAMPLES = [
    ("two-spans-fixed-fixed", ContinuousBeam(spans=TWO, left="fixed", right="fixed")),
    ("two-spans-pinned-fixed", ContinuousBeam(spans=TWO, left="pinned", right="fixed")),
    ("two-spans-pinned-pinned", ContinuousBeam(spans=TWO, left="pinned", right="pinned")),
    ("three-spans", ContinuousBeam(spans=THREE, left="pinned", right="pinned")),
    ("three-spans", ContinuousBeam(spans=THREE, left="pinned", right="pinned", symmetric=True)),
    ("propped-with-overhang", ContinuousBeam(spans=PROPPED, left="fixed", right="overhang")),
]
PINNED_FIXED = EXAMPLES[1][1]
WITH_TABLE = {"units": "US", "arrangements": get_args(Arrangement), "table": True}


def solved(beam, **more):
    return MomentDistribution().solve(Givens(beam=beam, **more))


@pytest.mark.parametrize(("name", "beam"), EXAMPLES)
def test_worked_examples(name, beam):
    expected, moments = expected_values(name), final_moments(beam)
    by_hand = {f"M_{end}": moment for end, moment in moments.items()}
    by_hand["Rb"] = reactions(beam, moments)["B"]
    by_hand["M_span"] = 3 * 8**2 / 8 + moments["BC"]
    assert {n: by_hand[n] for n in expected} == pytest.approx(expected, rel=1e-6, abs=1e-8)
    finals = {n: key for n, key in keys(solved(beam)).items() if n.startswith("M_")}
    assert finals
    assert finals == pytest.approx({n: expected[n] for n in finals}, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("arrangement", get_args(Arrangement))
@pytest.mark.parametrize("units", ["SI", "US"])
def test_the_hand_method_agrees_with_the_solver_and_the_beam_stays_down(arrangement, units):
    for givens in drawn(MomentDistribution, 9, units=units, arrangements=[arrangement]):
        beam, moments = givens.beam, final_moments(givens.beam)
        forces = reactions(beam, moments)
        find = {e: {"end_moment": "".join(sorted(e)), "node": e[0]} for e in moments}
        find |= {joint: {"reaction": joint, "dof": "y"} for joint in beam.supports}
        found = solve(structure_of(beam) | {"find": find})
        assert moments | forces == pytest.approx(found, rel=1e-8, abs=1e-7)
        assert min(forces.values()) > 0
        assert len(beam.supports) - 1 == {"tw": 2, "th": 3, "fo": 4}[arrangement[:2]]
        assert (beam.settlement is not None) == ("settlement" in arrangement)


def test_factors_are_the_shares_of_a_couple_on_the_joint():
    for made in variants(MomentDistribution, 24):
        beam = made.givens.beam
        for name, factor in keys(made.solution).items():
            if name.startswith("DF_"):
                joint = name[3]
                held = {j: "pin" if j in (joint, *beam.pins) else "fixed" for j in beam.supports}
                find = {"share": {"end_moment": name[3:][::-1], "node": joint}}
                test = {"supports": held, "loads": [{"node": joint, "mz": -1}], "find": find}
                assert solve(structure_of(beam) | test)["share"] == pytest.approx(factor)


def test_the_hand_fixed_end_moments_are_the_solvers():
    for made in variants(MomentDistribution, 24):
        beam = made.givens.beam
        starts = distribution_of(beam).starts
        clamped = {"supports": dict.fromkeys(beam.supports, "fixed")}
        found = solve(structure_of(beam) | clamped | {"find": end_moment_finds(starts)})
        for end, start in starts.items():
            both = [made.parts[f"FEM_{end}"].key, start.value]
            assert both == pytest.approx([found[f"M_{end}"]] * 2)


@pytest.mark.parametrize("end", get_args(BeamEnd))
def test_ends_and_rigidities_are_as_chosen(end):
    options = {"ends": [end], "differing_ei": False, "arrangements": get_args(Arrangement)}
    beams = [givens.beam for givens in drawn(MomentDistribution, 16, **options)]
    assert {(beam.left, beam.right) for beam in beams} == {(end, end)}
    assert {span.rigidity for beam in beams for span in beam.spans} == {1}


@pytest.mark.parametrize(
    ("part", "typed", "mistake"),
    [
        ("DF_BA", 0.5, "stiffness-not-modified"),
        ("FEM_BC", -18, "wrong-fixed-end-formula"),
        ("FEM_BA", 9, "wrong-fixed-end-formula"),
        ("M_CB", 12, "no-carry-over"),
        ("M_BA", 8.571, "no-carry-over"),
    ],
)
def test_slips_worked_by_hand_are_named(part, typed, mistake):
    verdicts = mark(MomentDistribution, solved(PINNED_FIXED), **{part: typed})
    assert verdicts[part].mistake == mistake


def test_a_settlement_is_in_millimetres_and_its_slips_are_named():
    sinking = Settlement(support="B", amount=12, ei=10_000)
    solution = solved(PINNED_FIXED.model_copy(update={"settlement": sinking}))
    # 6 × 10 000 × 0.012 / 12² = 5, against the load's −12 at B.
    assert keys(solution)["FEM_BC"] == pytest.approx(-7)
    assert mark(MomentDistribution, solution, FEM_BC=-12)["FEM_BC"].mistake == "settlement-left-out"
    assert mark(MomentDistribution, solution, FEM_BC=-17)["FEM_BC"].mistake == "settlement-sign"


def test_a_wrong_fixed_end_moment_is_followed_through():
    given = {"DF_BA": 0.4286, "FEM_AB": -6, "FEM_BA": 6, "FEM_BC": -16, "FEM_CB": 16}
    verdicts = mark(MomentDistribution, solved(PINNED_FIXED), **given, M_BA=12, M_CB=18)
    assert verdicts["M_BA"].followed
    assert verdicts["M_CB"].followed


def test_the_table_is_the_one_set_out_by_hand():
    table = solved(PINNED_FIXED, table=True).parts[0]
    assert table.columns == ("AB", "BA", "BC", "CB")
    assert [[cell and cell.key for cell in row.cells] for row in table.rows] == [
        pytest.approx(row)
        for row in (
            [None, 3 / 7, 4 / 7, None],
            [-6, 6, -12, 12],
            [6, None, None, None],
            [None, 3, None, None],
            [None, 9 / 7, 12 / 7, None],
            [0, None, None, 6 / 7],
        )
    ]


@pytest.mark.parametrize(
    ("place", "typed", "mistake"),
    [("5,0", "0.643", "carry-over-to-pin"), ("5,3", "0", "no-carry-over")],
)
def test_a_slip_in_the_table_is_named_at_its_cell(place, typed, mistake):
    solution = solved(PINNED_FIXED, table=True)
    table = solution.parts[0]
    answer = {at: f"{cell.key:.4g}" for at, cell in cells(table).items()} | {place: typed}
    verdict = mark(MomentDistribution, solution, table=table_text(table, answer))["table"]
    assert verdict.mistake == mistake
    assert [at for at, status in verdict.details.items() if status != "correct"] == [place]


def test_no_cell_is_zero_by_accident():
    for givens in drawn(MomentDistribution, 100, **WITH_TABLE):
        hand = distribution_of(givens.beam)
        scale = max(abs(each.value) for each in hand.starts.values())
        moments = (m.value for line in hand.lines(2) for m in line.moments.values())
        assert all(abs(m) > 0.001 * scale for m in moments)


def test_the_table_gives_nothing_away_and_is_asked_for_once():
    for made in variants(MomentDistribution, 24, **WITH_TABLE):
        assert not any(cell.given for cell in cells(made.parts["table"]).values())
        assert all(name == "table" or name.startswith("M_") for name in made.parts)
        two_cycles = made.parts["table"].rows[-1].label == "Carry-over 2"
        assert two_cycles == ("2 cycles" in made.shown.statement)
