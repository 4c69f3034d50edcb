"""A stranger's plugin draws a structure and gets a working, as the manual shows."""

import re
from pathlib import Path

import pytest

import grader_structures
from grader import Rules
from grader_structures import Figure, Peak, Question, UnsuitedError

MANUAL = (Path(__file__).parents[2] / "docs/extending/structure-types.md").read_text("utf-8")


@pytest.fixture(scope="module")
def example():
    names = {"__name__": "stranger"}
    exec(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)[0], names)
    return names


def test_the_example_is_worked_marked_and_followed_through(example):
    kind, givens = example["ProppedBeam"](), example["Givens"](span=8, load=10)
    solution = kind.solve(givens)
    assert [(part.name, part.key, part.points) for part in solution.parts] == [
        ("wall", pytest.approx(80), 1),
        ("prop", pytest.approx(30), 2),
    ]
    assert solution.method == "moment-distribution"
    assert "10 kN/m" in kind.present(givens).figure
    verdicts = kind.check(solution.parts, {"wall": "120", "prop": "25"}, Rules())
    assert (verdicts["wall"].mistake, verdicts["prop"].followed) == (
        "wrong-fixed-end-formula",
        True,
    )
    assert verdicts["wall"].mistake in kind.mistakes


def test_the_other_exports(example):
    structure = example["structure"](example["Givens"](span=8, load=10))
    question = Question(structure, more={"peak": Peak()})
    assert question["peak"].value == pytest.approx(-80)
    assert ">X<" in Figure(structure).section("AB", 3, "X").svg()
    with pytest.raises(UnsuitedError, match="indeterminate"):
        Question(structure, "equilibrium")


def test_every_export_exists_and_is_in_the_manual():
    for name in grader_structures.__all__:
        assert getattr(grader_structures, name).__name__ == name
        assert f"`{name}" in MANUAL
