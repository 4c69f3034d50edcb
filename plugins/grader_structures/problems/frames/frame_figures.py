"""Figures of a rigid frame, from its structure file."""

from collections.abc import Mapping
from typing import Any

from grader_structures.drawing import Figure
from grader_structures.mechanics import Analysis, parse
from grader_structures.numerals import numeral


def loaded_frame(structure: Mapping[str, Any], *, supports: bool = True) -> Figure:
    """Every member but a cantilever is marked with its rigidity."""
    notes = {
        name: "EI" if member["EI"] == 1 else f"{numeral(member['EI'])}EI"
        for name, member in structure["members"].items()
        if set(name) <= set("ABCD")
    }
    return Figure(structure, supports=supports, notes=notes)


def moments(structure: Mapping[str, Any]) -> str:
    parsed = parse(structure)
    figure = Figure(parsed, loads=False, supports=False, dimensions=False)
    return figure.diagram(Analysis(parsed), "moment").svg()
