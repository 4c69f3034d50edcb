"""The examples and limits in the manual are true."""

import re
import tomllib
from importlib import import_module
from pathlib import Path

import pytest
from click.testing import CliRunner

from grader_structures import reading
from grader_structures.command import solve
from grader_structures.mechanics import expressions, extremes, slack
from grader_structures.mechanics.collapse import MOST_ROUNDS
from grader_structures.mechanics.parsing import derived, frame, moving
from tests.mechanics.builders import analyse

MANUAL = (Path(__file__).parents[2] / "docs/reference/structure-file.md").read_text(
    encoding="utf-8"
)
EXAMPLES = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_each_find_gives_the_value_in_its_comment(example):
    stated = re.findall(r"^(\w+) = .*# (\S+) ?(\S*)$", example, re.MULTILINE)
    results = analyse(tomllib.loads(example)).results()
    assert {name: (result.value, result.unit) for name, result in results.items()} == {
        name: (pytest.approx(float(value)), unit) for name, value, unit in stated
    }


def test_the_printed_table(tmp_path):
    (tmp_path / "beam.toml").write_text(EXAMPLES[0])
    assert (
        f"```text\n{CliRunner().invoke(solve, [str(tmp_path / 'beam.toml')]).stdout}```" in MANUAL
    )


def test_every_limit_is_stated():
    fields = import_module("grader_structures.mechanics.parsing.fields")
    limits = [value for name, value in vars(fields).items() if name.startswith(("MOST", "LONGEST"))]
    limits += [moving.LONGEST_TRAIN, extremes.MOST_WHEEL_PLACINGS, reading.LARGEST_FILE]
    limits += [slack.MOST_STEPS, MOST_ROUNDS, derived.LONGEST_UNIT, frame.TALLEST_CURVE]
    limits += [expressions.LONGEST_EXPRESSION]
    stated = re.findall(r"\| ([\d,]+) \|$", MANUAL.partition("## Limits")[2], re.MULTILINE)
    assert set(stated) == {f"{limit:,}" for limit in limits}
