"""The bundled plugin: an exact structural solver, and problem types built on it."""

from collections.abc import Mapping
from typing import Any

from grader_structures.mechanics import Analysis, StructureError, parse

__all__ = ["StructureError", "solve"]


def solve(mapping: Mapping[str, Any]) -> dict[str, float]:
    """The value of each entry of `find` in a parsed structure file, in the file's units.

    Raises `StructureError`, a `ValueError`, if the file is bad or the structure is unstable.
    """
    return {name: result.value for name, result in Analysis(parse(mapping)).results().items()}
