"""The hints of numbers, in a file that also asks for a free body, equations or a formula."""

import pytest

from grader import Draw
from grader_structures.problem_file import load
from tests.problems.help_files import SIMPLE, file
from tests.problems.test_hints import assert_sound, helped, words

R_A = 'find.R_A = { reaction = "A", dof = "y" }\n'
FRAME = """
nodes = { A = [0, 0], B = [0, 4], C = [6, 4], D = [6, 0] }
members = { AB = { ends = ["A", "B"] }, BC = { ends = ["B", "C"] }, DC = { ends = ["D", "C"] } }
supports = { A = "pin", D = "roller" }
loads = [{ node = "B", fx = "w" }, { member = "BC", at = 2, fy = -36 }]
find.R_D = { reaction = "D", dof = "y" }
find.cut = { equations = { cut = "BC", at = 3, keep = "D" } }
"""


def help_in(body):
    parts, offered, shown = helped(load(file(body)))
    assert_sound(parts, offered, shown)
    return offered


@pytest.mark.parametrize(
    ("task", "titles"),
    [
        ("equations", ["The idea", "The figure", "The equation"]),
        ("free_body", ["The idea", "The equation"]),
    ],
)
def test_a_reaction_is_told_its_sum_but_not_the_terms_that_are_asked(task, titles):
    offered = help_in(f'{SIMPLE}find.task = {{ {task} = "whole" }}\n{R_A}')["R_A"]
    assert [hint.title for hint in offered.hints] == titles
    assert offered.hints[0].text.startswith("**Find the reactions.**")
    assert offered.hints[-1].text.startswith("Take anticlockwise moments about B.")
    assert "$$" not in words(offered)
    assert "drawn" not in words(offered)


def test_the_equation_that_gives_the_part_comes_first_and_is_shown_for_another_body():
    idea, _, equation = help_in(FRAME)["R_D"].hints
    assert idea.text.index("Add the forces upward") < idea.text.index("moments about D")
    assert "R_{D} + R_{A} - 36 = 0" in equation.text


def test_a_hint_does_not_send_the_student_to_a_task_that_it_does_not_need():
    finds = 'find.M = { function = "moment", member = "AB" }\nfind.V = { diagram = "shear" }'
    assert "as a formula" not in words(help_in(SIMPLE + finds)["V"])


def test_a_stiffness_that_is_left_as_one_stays_a_letter():
    beam = SIMPLE.replace(", EI = 24000", "")
    problem = load(file(beam + 'find.tip = { displacement = "C", dof = "y" }'))
    givens = problem.generate(Draw(1), problem.options())
    solution = " ".join(step.text for step in problem.solve(givens).steps)
    for text in (solution, words(problem.help(givens)["tip"])):
        assert "}{EI}" in text
        assert "}{1}" not in text
