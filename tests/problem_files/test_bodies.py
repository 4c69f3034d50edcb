import pytest

from grader_structures.mechanics import Analysis, Find, StructureError, parse
from grader_structures.methods.working import Asked
from grader_structures.methods.worksheet import Worksheet
from grader_structures.problem_file.bodies import read_body
from grader_structures.questions.body_forces import body_forces

FRAME = {
    "units": "kN-m",
    "nodes": {"A": [0, 0], "B": [1, 4], "C": [4, 4], "D": [7, 0]},
    "members": {
        "AB": {"ends": ["A", "B"]},
        "BC": {"ends": ["B", "C"]},
        "CD": {"ends": ["C", "D"]},
    },
    "hinges": ["C"],
    "supports": {"A": "pin", "D": "pin"},
    "loads": [
        {"member": "BC", "wy": [-2, -5]},
        {"node": "B", "fx": 6, "mz": -3},
        {"member": "CD", "at": 2, "fy": -7},
    ],
}
TRUSS = {
    "units": "kN-m",
    "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [4, 3]},
    "members": {n: {"ends": list(n), "kind": "bar"} for n in ("AB", "BC", "AD", "BD", "CD")},
    "supports": {"A": "pin", "C": "roller"},
    "loads": [{"node": "B", "fy": -30}, {"node": "D", "fx": 8}],
}


@pytest.mark.parametrize(
    ("file", "body", "names"),
    [
        (FRAME, "whole", "A_x A_y D_x D_y"),
        (FRAME, {"member": "CD"}, "D_x D_y C_x C_y"),
        (FRAME, {"member": "BC"}, "B_x B_y M_B C_x C_y"),
        (FRAME, {"member": ["AB", "BC"]}, "A_x A_y C_x C_y"),
        (FRAME, {"joint": "B"}, "BA_x BA_y M_BA BC_x BC_y M_BC"),
        (FRAME, {"cut": "BC", "at": 1, "keep": "A"}, "A_x A_y N V M"),
        (FRAME, {"cut": "BC", "at": 1, "keep": "D"}, "D_x D_y N V M"),
        (TRUSS, {"joint": "A"}, "A_x A_y F_AB F_AD"),
        (TRUSS, {"cut": ["AB", "BD", "CD"], "keep": "C"}, "C_y F_AB F_BD F_CD"),
    ],
)
def test_the_named_forces_balance_at_the_solvers_values(file, body, names):
    structure = parse(file)
    analysis = Analysis(structure)
    forces = body_forces(Worksheet(structure, Asked({})), read_body(body, "body", structure))
    assert [each.id for each in forces.unknowns] == names.split()
    force, moment = 0, 0
    for each in (*forces.unknowns, *forces.loads):
        size = each.size or sum(
            n * analysis.result(Find(effect)).value for effect, n in each.shares.items()
        )
        force += size * each.way
        moment += size * (each.turn + (each.way * each.place.conjugate()).imag)
    assert (force, moment) == pytest.approx((0, 0), abs=1e-7)


@pytest.mark.parametrize(
    ("file", "body", "cause"),
    [
        (FRAME, "all", 'expected "whole"'),
        (FRAME, {"joint": "Q"}, "unknown node 'Q'"),
        (FRAME, {"member": ["AB", "CD"]}, "not joined"),
        (FRAME, {"cut": "BC", "keep": "A"}, "'at' is missing"),
        (FRAME, {"cut": "BC", "at": 0, "keep": "A"}, "between the ends"),
        (TRUSS, {"member": "AB"}, "AB is a bar"),
        (TRUSS, {"cut": ["AB"], "keep": "A"}, "just one end of AB"),
    ],
)
def test_a_body_that_cannot_be_cut_free_is_refused(file, body, cause):
    with pytest.raises(StructureError, match=cause):
        read_body(body, "body", parse(file))
