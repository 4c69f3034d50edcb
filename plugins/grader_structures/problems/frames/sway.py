"""A portal that sways: hold it at C, find the holding force, and add the sway that cancels it.

Horizontal forces are positive to the right.
"""

from collections.abc import Mapping
from dataclasses import replace

from grader_structures.methods.notation import factor, tex
from grader_structures.problems.frames.frames import Far, Frame, FrameEnd, Term, load_terms
from grader_structures.problems.frames.portal_model import Portal, column_ends

# Any size will do. A sway to the right gives anticlockwise moments.
TRIAL_MOMENT = -100.0
MIRROR = str.maketrans("ABCD", "DCBA")


def held_frame(portal: Portal) -> Frame:
    beam = portal.beam
    ends = (
        *column_ends(portal, "A", "B"),
        FrameEnd("BC", beam, Far.CLAMPED, load_terms(beam, -1)),
        FrameEnd("CB", beam, Far.CLAMPED, load_terms(beam, 1)),
        *reversed(column_ends(portal, "D", "C")),
    )
    return Frame(ends, ("B", "C"))


def trial_frame(portal: Portal) -> Frame:
    """The unloaded frame, pushed to the right with its joints clamped."""
    swayed = {"sway": Term(TRIAL_MOMENT, tex(-TRIAL_MOMENT))}
    return held_frame(portal).changed(
        lambda end: replace(end, terms=swayed if is_column(end.name) else {})
    )


def part_of(frame: Frame, bending: Far) -> Frame:
    """The left half under the symmetric or the antisymmetric part of the loads."""
    clamped, sign = frame.clamped, -1 if bending is Far.SYMMETRIC else 1

    def halved(end: FrameEnd) -> FrameEnd:
        own, other = clamped[end.name], clamped[end.name.translate(MIRROR)]
        working = rf"\frac{{{tex(own)} {'-' if sign < 0 else '+'} {factor(other)}}}{{2}}"
        terms = {"part": Term((own + sign * other) / 2, working)} if own or other else {}
        return replace(end, far=end.far if is_column(end.name) else bending, terms=terms)

    return Frame(tuple(halved(end) for end in frame.ends if end.name[0] in "AB"), ("B",))


def whole(half: Frame) -> dict[str, float]:
    """The moments in both halves. A symmetric image turns the other way."""
    sign = -1 if half.ends[-1].far is Far.SYMMETRIC else 1
    left = half.moments()
    return left | {name.translate(MIRROR): sign * left[name] for name in reversed(left)}


def moments_by_parts(frame: Frame) -> dict[str, float]:
    even, odd = (whole(part_of(frame, far)) for far in (Far.SYMMETRIC, Far.ANTISYMMETRIC))
    return {name: even[name] + odd[name] for name in even}


def is_column(end: str) -> bool:
    return set(end) != {"B", "C"}


def column_moments(moments: Mapping[str, float]) -> dict[str, float]:
    return {name: moment for name, moment in moments.items() if is_column(name)}


def column_shear(portal: Portal, moments: Mapping[str, float]) -> float:
    """The force at beam level that the columns' end moments need."""
    return -sum(column_moments(moments).values()) / portal.column.length


def side_load(portal: Portal) -> float:
    """The part of the sideways loads that reaches the beam when AB is simply supported."""
    column = portal.column
    return portal.push + column.udl * column.length / 2 + column.point * column.at / column.length


def holding_force(portal: Portal, held: Mapping[str, float]) -> float:
    return column_shear(portal, held) - side_load(portal)


def sway_moments(portal: Portal, holding: float, trial: Mapping[str, float]) -> dict[str, float]:
    """The trial moments, scaled so that their force cancels the holding force."""
    return {name: -holding / column_shear(portal, trial) * m for name, m in trial.items()}


def final_moments(portal: Portal, held: Mapping[str, float]) -> dict[str, float]:
    sway = sway_moments(portal, holding_force(portal, held), trial_frame(portal).moments())
    return {name: held[name] + sway[name] for name in held}
