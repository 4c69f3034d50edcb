"""Movements that are multiples of 1/EI or 1/EA, because no true stiffness is given."""

import re
from typing import NamedTuple

from grader_structures.mechanics import Find, Structure
from grader_structures.mechanics.model import is_movement
from grader_structures.mechanics.relative import Stiffness, in_terms_of
from grader_structures.methods.expressions import Result


class Multiple(NamedTuple):
    """The fields of a `NumberPart` that is a multiple of 1/`over`."""

    over: Stiffness
    over_unit: str

    @property
    def unit(self) -> str:
        """As in "kN·m³/EI"."""
        above = self.over_unit.replace("*", "·").replace("^2", "²").replace("^3", "³")
        return f"{above}/{self.over}"


def multiple_of(structure: Structure, result: Result) -> Multiple | None:
    """None unless the result is a movement or a flexibility, in terms of a stiffness."""
    force, length = structure.units.force, structure.units.length
    # The powers of force and length in each unit that a movement or a flexibility may have.
    powers = {
        length: (0, 1),
        "rad": (0, 0),
        f"{length}/{force}": (-1, 1),
        f"rad/{force}": (-1, 0),
        f"{length}/{force}*{length}": (-1, 0),
        f"rad/{force}*{length}": (-1, -1),
    }.get(re.sub("[()]", "", result.unit.replace("·", "*")))
    moves = isinstance(result.find, Find) and is_movement(result.find.effect)
    if not powers or (result.unit == length and not (moves or result.is_movement)):
        return None
    if not (over := in_terms_of(structure)):
        return None
    above = {force: powers[0] + 1, length: powers[1] + (2 if over == "EI" else 0)}
    return Multiple(over, "*".join(u if n == 1 else f"{u}^{n}" for u, n in above.items() if n))
