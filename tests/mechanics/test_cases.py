"""Structure files with values from an independent solver, or the words of their refusal."""

import json
from pathlib import Path

import pytest

from grader_structures import StructureError, solve
from grader_structures.mechanics import matrices

CASES = sorted((Path(__file__).parent / "cases").glob("*/*.json"))


@pytest.mark.slow
@pytest.mark.parametrize("largest_dense", [matrices.LARGEST_DENSE, 0], ids=["dense", "sparse"])
@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_case(path, largest_dense, monkeypatch):
    monkeypatch.setattr(matrices, "LARGEST_DENSE", largest_dense)
    file = json.loads(path.read_text())
    expected = json.loads(path.with_suffix(".expected").read_text())
    if "values" in expected:
        assert solve(file) == pytest.approx(expected["values"], rel=1e-8, abs=0)
        return
    with pytest.raises(StructureError) as refusal:
        solve(file)
    for word in expected["refused_naming"]:
        assert word in str(refusal.value)
