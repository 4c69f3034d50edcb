"""Movements in terms of EI or EA."""

import pytest

from grader import Draw
from grader_structures.problem_file import load
from grader_structures.problem_file.problem import Options
from tests.problem_files.helpers import span

BEAM = {
    "nodes": {"A": [0, 0], "B": [6, 0]},
    "loads": [{"member": "AB", "wy": -10}],
    "find": {
        "d": {"deflection": "AB", "at": 3},
        "t": {"displacement": "B", "dof": "rz"},
        "R": {"reaction": "A", "dof": "y"},
    },
}


def built(**changes):
    problem = load(span(**BEAM | changes))
    givens = problem.generate(Draw(0), Options())
    solution = problem.solve(givens)
    return {p.name: p for p in solution.parts}, solution, problem.present(givens).statement


def test_a_movement_with_no_stiffness_is_a_multiple():
    parts, solution, statement = built()
    assert [(p.unit, p.over, p.over_unit) for p in parts.values()] == [
        ("m", "EI", "kN*m^3"),
        ("rad", "EI", "kN*m^2"),
        ("kN", "", ""),
    ]
    assert parts["d"].key == pytest.approx(-168.75)
    assert "in terms of EI" in statement
    assert "EI = 1" not in statement
    assert "**−168.8 kN·m³/EI**" in solution.steps[-1].text
    assert not any(r"168.75\ \text{m}" in step.text for step in solution.steps)


@pytest.mark.parametrize(
    "changes",
    [
        {"members": {"AB": {"ends": ["A", "B"], "EI": 5000}}},
        {"members": {"AB": {"ends": ["A", "B"], "EA": 5000}}},
        {"supports": {"A": "pin", "B": {"springs": {"y": 100}}}},
        {"loads": [*BEAM["loads"], {"node": "B", "dy": -0.01}]},
    ],
)
def test_a_movement_that_does_not_vary_as_one_over_ei_is_plain(changes):
    parts, _, statement = built(**changes)
    assert not any(part.over for part in parts.values())
    assert "in terms of" not in statement


@pytest.mark.parametrize(
    ("method", "support", "expected"),
    [
        ("force", "fixed", {"delta_1": "kN*m^3", "f_11": "m^3", "X_1": ""}),
        ("moment-area", "pin", {"t_B_A": "kN*m^3", "theta_A": "kN*m^2"}),
    ],
)
def test_intermediate_parts_are_multiples_too(method, support, expected):
    parts, *_ = built(method=method, working=True, supports={"A": support, "B": "roller"})
    assert {name: parts[name].over_unit for name in expected} == expected


def test_a_truss_moves_in_terms_of_ea():
    parts, _, statement = built(
        nodes={"A": [0, 0], "B": [8, 0], "C": [4, 3]},
        members={n: {"ends": list(n), "kind": "bar", "EA": 1} for n in ("AB", "BC", "AC")},
        loads=[{"node": "C", "fy": -6}],
        find={"d": {"displacement": "B", "dof": "x"}},
    )
    assert (parts["d"].key, parts["d"].over, parts["d"].over_unit) == (
        pytest.approx(32),
        "EA",
        "kN*m",
    )
    assert "in terms of EA" in statement
