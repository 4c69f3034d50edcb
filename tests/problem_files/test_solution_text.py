"""A file's solution derives its numbers, says nothing twice, and is refused in clear words."""

import json

import pytest

from grader import Draw
from grader_structures.methods import catalogue, writing
from grader_structures.methods.expressions import Number, Result
from grader_structures.problem_file import load, parts
from tests.problem_files.helpers import SPAN, span

PROPPED = {"supports": {"A": "fixed", "B": "roller"}}
AT_B = {"reaction": "B", "dof": "y"}


def members(names, **fields):
    return {name: {"ends": list(name), **fields} for name in names.split()}


TWO_SPANS = {
    "nodes": {"A": [0, 0], "B": [6, 0], "C": [14, 0]},
    "members": members("AB BC", EI=30000),
    "supports": {"A": "fixed", "B": "roller", "C": "roller"},
    "loads": [{"member": "AB", "wy": -14}, {"member": "BC", "at": 4, "fy": -30}],
}
PORTAL = {
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]},
    "members": members("AB CD", Mp=100) | members("BC", Mp=150, EI=2),
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"member": "BC", "wy": -14}, {"node": "B", "fx": 30}],
}
COUNTERED = {
    "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [12, 0], "E": [4, 3], "F": [8, 3]},
    "members": members("AB BC CD AE EF FD BE CF", kind="bar")
    | members("BF EC", kind="bar", only="tension"),
    "supports": {"A": "pin", "D": "roller"},
    "loads": [{"node": "B", "fy": -24}, {"node": "C", "fy": -12}],
}
TRUCK = {
    "nodes": {"A": [0, 0], "B": [16, 0]},
    "loads": [],
    "deck": ["A", "B"],
    "moving": {"truck": {"wheels": [48, 120, 100], "gaps": [4, 2]}},
}
PEAK = {"moment": "AB", "at": "anywhere", "extreme": "max", "under": "truck"}


def solved(**keys):
    problem = load(span(**keys))
    return problem.solve(problem.generate(Draw(0), problem.options()))


def text(**keys):
    return "\n".join(step.text for step in solved(**keys).steps)


def titles(**keys):
    return [step.title for step in solved(**keys).steps]


def shown(**keys):
    problem = load(span(**keys))
    return problem.present(problem.generate(Draw(0), problem.options()))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (COUNTERED | {"method": "joints"}, "BF and EC both stay taut.*tension-diagonals"),
        ({"method": "moment distribution"}, "did you mean 'moment-distribution'"),
        ({"method": "slope_deflection"}, "did you mean 'slope-deflection'"),
        (PROPPED | {"method": "equilibrium"}, "equations of equilibrium cannot be used"),
        (TWO_SPANS | {"redundants": [AT_B]}, "redundants: .*degree 2, but 1 redundant is"),
        (PROPPED | {"redundants": [{"axial": "AB"}]}, "redundants: the axial force"),
        ({"method": "castigliano", "redundants": [AT_B]}, "redundants: .*determinate"),
        (TWO_SPANS | {"redundants": ["B", "C"]}, 'such as { reaction = "B", dof = "y" }'),
    ],
)
def test_a_refusal_names_its_cause(keys, cause):
    with pytest.raises(ValueError, match=cause):
        load(span(**keys))


def test_the_method_that_a_refusal_suggests_works():
    assert solved(**COUNTERED, method="tension-diagonals").parts[0].key == pytest.approx(20)


def test_too_much_working_is_refused_when_the_file_is_read(monkeypatch):
    monkeypatch.setattr(parts, "MOST_INTERMEDIATE_PARTS", 2)
    load(span(**PROPPED, method="force"))
    with pytest.raises(ValueError, match="working: it has 3 results to ask, and the limit is 2"):
        load(span(**PROPPED, method="force", working=True))


def test_least_work_takes_the_redundants_that_are_named():
    redundants = [{"reaction": "A", "dof": "rz"}]
    solution = solved(**PROPPED, method="castigliano", working=True, redundants=redundants)
    assert solution.method == "castigliano"
    assert {p.name: p.key for p in solution.parts}["X_1"] == pytest.approx(10 * 4 * 6 * 16 / 200)
    assert not any("virtual work" in step.text for step in solution.steps)


def test_a_worked_moving_load_is_not_drawn_again_as_its_mirror_image():
    words = text(**TRUCK, find={"M": PEAK, "x": {"position_of": "M"}})
    assert "7.985" in words
    assert "8.015" not in words


@pytest.mark.slow
def test_what_is_not_worked_keeps_the_solvers_picture_unless_that_contradicts_a_key(monkeypatch):
    monkeypatch.setattr(catalogue, "MOST_MEMBERS", 0)
    assert "Influence lines" in titles(**TRUCK, find={"M": PEAK})
    assert "8.015" not in text(**TRUCK, find={"M": PEAK, "x": {"position_of": "M"}})
    assert "Plastic collapse" in titles(**PORTAL, find={"f": {"collapse": True}})


def test_the_moment_diagram_is_drawn_once():
    assert "Moment diagram" in titles()
    assert "Moment diagram" in titles(**TWO_SPANS, method="force")
    assert "Moment diagram" not in titles(**TWO_SPANS, method="moment-distribution")


@pytest.mark.slow
def test_the_work_of_a_mechanism_is_derived():
    steps = solved(**PORTAL, find={"f": {"collapse": True}}).steps
    words = "\n".join(step.text for step in steps)
    assert r"| Force at B | ${30}$ | ${4 - 0.5\,x}$ |" in words
    assert r"| P to C | ${112 - 14\,x}$ | ${0.5\,x - 0.0625\,x^{2}}$ |" in words
    assert r"14 \times 3.807 = 53.3" in words
    assert r"53.3 \times 2.096 + 58.7 \times 2.096" in words
    assert "turn by 1" not in words
    assert "Plastic collapse" not in [step.title for step in steps]


def test_the_primary_structures_reactions_and_shear_are_derived():
    words = text(**TWO_SPANS, redundants=[AT_B, {"reaction": "C", "dof": "y"}])
    assert "R_{A}^{(0)} = 114" in words
    assert "V_0 = 84 + 30 = 114" in words


def test_the_loads_on_a_girders_pieces_are_derived():
    words = text(**PORTAL | {"loads": PORTAL["loads"][:1]}, method="inflection-points")
    assert r"14 \times 6.4 = 89.6" in words
    assert r"14 \times 0.8 = 11.2" in words


def test_an_approximate_method_is_given_only_the_stiffnesses_that_it_uses():
    pushed = PORTAL | {"loads": PORTAL["loads"][1:]}
    assert "2EI" in shown(**pushed).statement
    assert "EI" not in json.dumps(shown(**pushed, method="portal").model_dump())
    pushed["members"] = members("AB BC", EA=100) | members("CD", EA=300)
    assert "100 kN for AB; 300 kN for" in shown(**pushed, method="cantilever").statement


def test_zero_has_no_sign():
    zero = Result(0.0, "", "H", "", Number(0.0))
    assert writing.numbers(-zero - 0.8) == "0 - 0.8"
    assert writing.numbers(zero - 0.8) == "0 - 0.8"
    assert writing.numbers(Number(-0.8)) == "-0.8"


def test_a_result_is_no_more_exact_than_its_terms():
    rounded, exact = (Result(v, "", "M", "", Number(v)) for v in (49.21875, 49.125))
    result = Result(-7.21875, "", "U", "", 42 - rounded)
    assert writing.worked(result).endswith("42 - 49.22 = {-7.219}$$")
    assert writing.numbers(2 * result) == r"2\,({-7.219})"
    assert writing.value_of(142.25 - exact) == "93.125"


@pytest.mark.parametrize("second", ["BC", "CB"])
def test_the_moment_at_a_joint_of_two_beams_is_found_once(second):
    pinned = {"supports": SPAN["supports"] | {"C": "roller"}, "members": members(f"AB {second}")}
    find = {"r": AT_B | {"unit_load_at": 10}}
    words = text(**TWO_SPANS | pinned | {"loads": []}, deck=list("ABC"), find=find)
    assert words.count("Cut at B") == 1


def test_a_rotation_in_the_other_sense_has_another_symbol():
    find = {"t": {"displacement": "B", "dof": "rz"}}
    words = text(**TWO_SPANS, method="slope-deflection", find=find)
    assert r"\phi_{B} = {-\frac{EI\theta_{B}}" in words


def test_a_cut_beyond_a_hinge_says_which_member_it_is_in():
    words = text(**TWO_SPANS | {"supports": {"A": "fixed", "C": "roller"}}, hinges=["B"])
    assert "keep BC. Joint B is kept too, so the cut there is in AB." in words
