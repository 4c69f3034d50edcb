"""Slips that leave a file valid are pointed out, at their line."""

import pytest

from grader import Draw
from grader_structures.problem_file import warnings
from grader_structures.problem_file.template import read_template
from tests.problem_files.helpers import EXAMPLES, changed

SAG = changed('{ moment = "AB"', '{ deflection = "AB"')
PROPPED = changed('"pin"', '"fixed"')
SINKS = changed('{ member = "AB", at = "a", fy = -17 }', '{ node = "B", dy = "-a / 100" }', PROPPED)
TRUSS = next(path for path in EXAMPLES if path.stem == "truss").read_text(encoding="utf-8")


def stiff(text, rigidity):
    return changed('["A", "B"]', f'["A", "B"], EI = {rigidity}', text)


def doubted(text):
    template = read_template(text)
    found = warnings.find_warnings(template, template.random.values(Draw(0)))
    return {doubt: template.lines.error(doubt).line for doubt in found}


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (changed("-17", '"-17 * sin(60)"'), 10, "sin(radians(60))"),
        (changed('"-w"', '"-k"', changed("w = [", 'k = ["w * cos(w)"]\nw = [')), 16, "radians"),
        (changed('"roller"', '{ incline = "atan(3 / 4)" }'), 7, "looks like radians"),
        (SAG, 6, "EI is left out of AB, and so is 1 kN·m²"),
        (SINKS, 6, "EI is left out of AB"),
        (changed('{ axial = "EF" }', '{ displacement = "B", dof = "y" }', TRUSS), 10, "no bar"),
        (stiff(changed("-a / 100", "-a", SINKS), 9000), 10, "its movement is in m"),
        (stiff(SAG, 40), 20, "are EI, EA and the loads all in kN and m?"),
        (changed("w = [", "I = [80, 90]\nw = ["), 16, "makes no use of it"),
        (changed("{L}", "{L:.1f}"), 2, "write {L}"),
    ],
    ids=range(10),
)
def test_a_likely_slip_is_doubted(text, line, words):
    ((doubt, found_at),) = doubted(text).items()
    assert (words in doubt, found_at) == (True, line), doubt


def test_what_is_meant_is_not_doubted():
    for text in (
        *(path.read_text(encoding="utf-8") for path in EXAMPLES),
        changed("-17", '"-17 * sin(radians(300)) * cos(2 * pi) * tan(1)"'),
        changed('"roller"', '{ incline = "degrees(atan(3 / 4))" }'),
        changed("w = [", 'total = ["w * L"]\nw = ['),
        PROPPED,
        stiff(SAG, 1),
        stiff(SAG, 90_000),
        stiff(SINKS, 9000),
    ):
        assert doubted(text) == {}
