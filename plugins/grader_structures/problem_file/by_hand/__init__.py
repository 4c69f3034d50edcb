"""Hand methods for the structures of problem files, in the file's own names and units.

Each method yields nothing for a structure that is not of its kind. What it does yield is shown
only if every value in it agrees with the solver's, so a doubt costs steps and never a key.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

from grader import Step
from grader_structures.mechanics import Analysis, Structure
from grader_structures.problem_file.by_hand import (
    absolute_moments,
    distribution,
    influence,
    statics,
    virtual_work,
)
from grader_structures.problem_file.by_hand.working import Working

METHODS = (
    statics.workings,
    distribution.workings,
    virtual_work.workings,
    influence.workings,
    absolute_moments.workings,
)
# Nobody works more than this by hand.
MOST_MEMBERS, _MOST_LOADS, _MOST_FINDS = 100, 40, 20
_PLAIN_NAME = re.compile(r"[^\W_][\w' -]*(?<![_ ])")


def is_straight(structure: Structure) -> bool:
    """Whether no member is curved, and no load is parabolic."""
    return not (
        any(member.curve for member in structure.members.values())
        or any(any(load.bulge) for load in structure.loads_by_kind.spread)
    )


def steps(analysis: Analysis) -> list[Step]:
    return [step for each in workings(analysis) if each.agrees(analysis) for step in each.steps]


def workings(analysis: Analysis) -> Iterator[Working]:
    structure = analysis.structure
    if (
        len(structure.members) <= MOST_MEMBERS
        and len(structure.loads) <= _MOST_LOADS
        and len(structure.effects) <= _MOST_FINDS
        and is_straight(structure)
        and all(_PLAIN_NAME.fullmatch(name) for name in structure.nodes)
    ):
        for method in METHODS:
            with suppress(ValueError, ArithmeticError, LookupError):
                yield from method(analysis)
