"""Parts for the reactions and bar forces that a truss's statics gives one after another."""

import re
from collections.abc import Iterable, Mapping

from grader import NumberPart
from grader_structures.problems.common import Outcome, Slip, Slips, is_robust
from grader_structures.problems.trusses.free_bodies import Statics

SENSE = "tension-for-compression"
SENSE_SLIP = Slip(
    "Tension and compression confused",
    "Check the sense. A member in tension pulls away from the joint at each of its ends, and one "
    "in compression pushes on it. Tension is positive.",
)
WRONG_MOMENT_CENTRE = Slip(
    "Moments about the wrong joint",
    "Check the joint that you took moments about. Both of the other cut members must pass "
    "through it.",
)


def axial_part(
    slips: Slips,
    name: str,
    label: str,
    key: float,
    unit: str,
    scale: float,
    outcomes: Iterable[Outcome],
    follows: str | None,
) -> NumberPart:
    """A bar's force, which also names the mistake of giving it the wrong sense."""
    part = slips.part(name, label, key, unit, scale, outcomes, sign="tension", follows=follows)
    if abs(key) < 1e-6 * scale:
        return part
    return part.model_copy(update={"mistakes": (*part.mistakes, slips.mistake(SENSE, -key))})


def follows(statics: Statics, unknown: str, names: Mapping[str, str]) -> str | None:
    """The unknown from the parts in `names`, if it depends on any."""
    formula = statics.formula(unknown, names)
    return formula if {*re.findall(r"\w+", formula)} & {*names.values()} else None


def are_clear(statics: Statics, unknowns: Iterable[str], least_share: float) -> bool:
    """Whether no force is small beside the largest, or the small difference of large terms."""
    least = least_share * max(abs(statics[name]) for name in statics.equations)
    return all(
        abs(statics[name]) > least
        and is_robust([term.product for term in statics.equations[name].terms])
        for name in unknowns
    )
