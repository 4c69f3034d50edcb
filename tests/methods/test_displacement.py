"""Slope-deflection and moment distribution, on any beam or frame."""

import random

import pytest

from grader import Rules
from grader.answers import check_parts
from grader.answers.kinds.table.part import open_cells, table_text
from grader_structures.conventions import Conventions
from grader_structures.methods.displacement.distribution import BY_SYMMETRY
from grader_structures.methods.working import UnsuitedError
from grader_structures.problems.frames.box_culvert import BoxCulvert
from grader_structures.problems.frames.portal_frame import PortalFrame
from grader_structures.problems.frames.portal_sway import PortalSway
from grader_structures.problems.indeterminate.fixed_end_moments import FixedEndMoments
from grader_structures.problems.indeterminate.joint_stiffness import JointStiffness
from grader_structures.problems.indeterminate.moment_distribution import MomentDistribution
from grader_structures.problems.indeterminate.slope_deflection import SlopeDeflection
from grader_structures.questions.question import Question
from tests.methods.helpers import each_worked, values, worked
from tests.methods.structures import random_file, random_frame
from tests.problems.helpers import drawn

both_methods = pytest.mark.parametrize("method", ["slope-deflection", "moment-distribution"])
TYPES = [
    BoxCulvert,
    FixedEndMoments,
    JointStiffness,
    MomentDistribution,
    PortalFrame,
    PortalSway,
    SlopeDeflection,
]


def frame(nodes, members, supports, loads, **more):
    ends = {name: {"ends": [*name], "EI": 1} for name in members.split()}
    find = {f"M_{name}": {"end_moment": name, "node": name[0]} for name in ends}
    keys = {"nodes": nodes, "members": ends, "supports": supports, "loads": loads}
    return {"units": "kN-m", **keys, "find": find, **more}


SQUARE = {"A": [0, 0], "B": [0, 4], "C": [4, 4], "D": [4, 0]}
PUSHED = frame(SQUARE, "AB BC DC", {"A": "fixed", "D": "fixed"}, [{"node": "B", "fx": 14}])
THREE_SPANS = frame(
    {name: [x, 0] for name, x in zip("ABCD", (0, 6, 14, 19), strict=True)},
    "AB BC CD",
    {"A": "fixed", "B": "roller", "C": "roller", "D": "roller"},
    [{"member": "AB", "wy": -10}, {"member": "BC", "at": 3, "fy": -90}, {"member": "CD", "wy": -7}],
)


def with_movements(file, seed):
    """It asks too for some movements of the nodes, where the structure has them."""
    pick, find = random.Random(seed), {}
    for node in pick.sample(sorted(file["nodes"]), 2):
        dofs = ["x", "y"] if node in file["hinges"] else ["x", "y", "rz"]
        find |= {f"u{node}{dof}": {"displacement": node, "dof": dof} for dof in dofs}
    return file | {"find": file["find"] | find}


def parts_of(file, method, *names):
    question = Question(file, method)
    for name in names:
        question.ask(name)
    return question.solution(working=True).parts


@pytest.mark.slow
@both_methods
@pytest.mark.parametrize("sense", ["clockwise", "anticlockwise"])
def test_random_beams_and_frames_agree_with_the_solver(method, sense):
    seeds = range(100, 107) if sense == "clockwise" else range(107, 114)
    files = [draw(seed) for seed in seeds for draw in (random_file, random_frame)]
    if method == "slope-deflection":
        files = [with_movements(file, seed) for seed, file in enumerate(files)]
    workings = [each for _, each in each_worked(files, method, Conventions(end_moments=sense))]
    assert len(workings) > len(files) / 3


def test_the_sway_of_a_square_portal():
    """Ph/2 is shared 4 to 3 between foot and head, and Δ = 5Ph³/84EI."""
    find = {"u": {"displacement": "B", "dof": "x"}, "turn": {"displacement": "C", "dof": "rz"}}
    working = worked(PUSHED | {"find": PUSHED["find"] | find}, "slope-deflection")
    expected = {"M_AB": -16, "M_BC": 12, "M_DC": -16, "u": 160 / 3, "turn": -8}
    assert values(working) == pytest.approx(expected)
    assert working.steps[-1].title == "Find the movements"


def test_a_propped_cantilever_turns_at_its_prop():
    supports, loads = {"A": "fixed", "B": "roller"}, [{"member": "AB", "wy": -8}]
    file = frame({"A": [0, 0], "B": [6, 0]}, "AB", supports, loads)
    file["find"]["turn"] = {"displacement": "B", "dof": "rz"}
    expected = {"M_AB": -8 * 6**2 / 8, "turn": 8 * 6**3 / 48}
    assert values(worked(file, "slope-deflection")) == pytest.approx(expected)


@both_methods
def test_a_warmer_face_bends_a_clamped_beam(method):
    loads = [{"member": "AB", "temperature": [-10, 10]}]
    file = frame({"A": [0, 0], "B": [6, 0]}, "AB", {"A": "fixed", "B": "roller"}, loads)
    file["members"]["AB"] |= {"EI": 20_000, "alpha": 1e-5, "depth": 0.4}
    assert values(worked(file, method)) == pytest.approx({"M_AB": -1.5 * 20_000 * 1e-5 * 20 / 0.4})


@both_methods
def test_a_couple_on_a_wall_does_not_reach_a_member_that_is_released_there(method):
    members = THREE_SPANS["members"] | {"AB": {"ends": ["A", "B"], "EI": 1, "release": ["A"]}}
    find = {"R": {"reaction": "A", "dof": "y"}, "M": {"reaction": "A", "dof": "rz"}}
    file = THREE_SPANS | {"members": members, "loads": [{"node": "A", "mz": 39}], "find": find}
    assert values(worked(file, method)) == pytest.approx({"R": 0, "M": -39})


def test_a_symmetric_frame_is_worked_on_its_half_with_no_sway():
    nodes = SQUARE | {"E": [8, 4], "F": [8, 0]}
    loads = [{"member": name, "wy": -12} for name in ("BC", "CE")]
    file = frame(nodes, "AB BC DC CE FE", dict.fromkeys("ADF", "fixed"), loads)
    working = worked(file, "moment-distribution")
    assert values(working) == pytest.approx(
        {"M_AB": 4, "M_BC": -8, "M_DC": 0, "M_CE": -20, "M_FE": -4}
    )
    assert "treat C as fixed" in working.setting
    assert "R" not in working.results


def test_symmetry_is_not_used_where_the_loads_have_none():
    working = worked(PUSHED, "moment-distribution", styles=frozenset([BY_SYMMETRY]))
    assert working.results["R"].value == pytest.approx(-14)


@both_methods
@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"supports": {"A": "pin", "D": "roller"}}, "statically determinate"),
        ({"supports": {"A": "fixed", "D": {"springs": {"y": 5}}}}, "support at D is a spring"),
        (
            {"members": PUSHED["members"] | {"BC": {"ends": ["B", "C"], "EI": 1, "EA": 9}}},
            "member BC stretches",
        ),
    ],
)
def test_what_does_not_suit_is_refused_with_the_reason(method, change, reason):
    with pytest.raises(UnsuitedError, match=reason):
        worked(PUSHED | change, method)


def test_a_beam_that_stretches_up_a_sloping_roller_is_refused():
    file = THREE_SPANS | {"supports": THREE_SPANS["supports"] | {"D": {"incline": 30}}}
    file["members"] = {name: each | {"EA": 5} for name, each in file["members"].items()}
    with pytest.raises(UnsuitedError, match="stretches"):
        worked(file, "slope-deflection")


@both_methods
def test_a_sway_that_is_left_out_is_named(method):
    """Held, the foot of a square portal takes 13/45 of the nearer fixed-end moment."""
    file = PUSHED | {"loads": [{"member": "BC", "at": 1, "fy": -64}]}
    verdicts = check_parts(parts_of(file, method, "M_AB"), {"M_AB": "10.4"}, Rules())
    assert verdicts["M_AB"].mistake == "sway-left-out"


def test_a_wrong_sway_is_followed_into_the_end_moments():
    parts = parts_of(PUSHED, "slope-deflection", "M_AB")
    assert [part.name for part in parts] == ["EI_theta_B", "EI_Delta", "M_AB"]
    typed = {"EI_theta_B": "8", "EI_Delta": "80", "M_AB": str(8 / 2 - 6 * 80 / 16)}
    assert [each.credit for each in check_parts(parts, typed, Rules()).values()] == [1, 0, 0.5]


def test_a_table_that_is_rounded_by_hand_earns_full_marks():
    """Factors have two decimals, and moments have one."""
    parts = parts_of(THREE_SPANS, "moment-distribution", "M_AB")
    table = next(part for part in parts if part.kind == "table")
    factors = {"DF_BA": 0.57, "DF_CB": 0.45}
    clamped = {"AB": -30, "BA": 30, "BC": -105.5, "CB": 63.3, "CD": -14.6, "DC": 14.6}
    typed = factors | {f"FEM_{end}": moment for end, moment in clamped.items()}
    typed["table"] = "-14.6 | -7.3 | 43; 32.5; -18.6; -22.8 | 21.5; -9.3; 16.3; 0"
    typed["table"] += " | 5.3; 4; -7.3; -9 | 2.7; -3.7; 2; 0"
    assert table.columns == tuple(clamped)
    verdicts = check_parts(parts, {name: str(each) for name, each in typed.items()}, Rules())
    assert {each.status for each in verdicts.values()} == {"correct"}


def test_a_wrong_cell_is_followed_into_the_final_moment():
    supports = {"A": "fixed", "B": "roller", "C": "fixed"}
    nodes = {"A": [0, 0], "B": [6, 0], "C": [12, 0]}
    file = frame(nodes, "AB BC", supports, [{"member": "BC", "wy": -20}])
    parts = parts_of(file, "moment-distribution", "M_AB")
    table = next(part for part in parts if part.kind == "table")
    cells = {place: str(cell.key) for place, _, _, cell in open_cells(table)} | {"1,0": "30"}
    verdicts = check_parts(parts, {"table": table_text(table, cells), "M_AB": "30"}, Rules())
    assert verdicts["M_AB"].followed


@pytest.mark.parametrize("kind", TYPES)
def test_a_type_turns_its_end_moments_with_the_course(kind):
    (givens,) = drawn(kind, 1, working=True)
    usual, turned = kind(), kind().under({"end_moments": "anticlockwise"})
    assert "positive anticlockwise" in turned.present(givens).statement
    assert "positive clockwise" not in turned.present(givens).statement
    assert usual.present(givens).statement.count("positive clockwise") <= 2
    solution = turned.solve(givens)
    assert not any("positive clockwise" in step.text for step in solution.steps)
    for one, other in zip(usual.solve(givens).parts, solution.parts, strict=True):
        if one.kind == "number":
            sign = -1 if one.sign == "clockwise" else 1
            assert other.sign == ("anticlockwise" if sign < 0 else one.sign)
            expected = [sign * each for each in (one.key, *(m.value for m in one.mistakes))]
            assert [other.key, *(m.value for m in other.mistakes)] == pytest.approx(expected)
