"""The mistakes that are made in a reaction or at a section, and are not carried further."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from grader_structures.mechanics import Effect, MemberEffect, NodeEffect
from grader_structures.methods.equilibrium.bodies import Balance
from grader_structures.methods.equilibrium.loading import Action
from grader_structures.methods.expressions import Mistake, Number, Outcome
from grader_structures.methods.naming import place

if TYPE_CHECKING:
    from grader_structures.methods.equilibrium.statics import Statics

SWAPPED = Mistake(
    "reactions-swapped",
    "Reactions swapped",
    "You seem to have swapped the reactions. Moments about one support give the reaction at the "
    "other.",
)
LUMPED = Mistake(
    "resultant-before-cutting",
    "Load replaced by its resultant before the cut",
    "You seem to have used the resultant of a whole spread load. Cut first, and count only the "
    "load that lies on your side of the section.",
)
LOAD_LEFT_OUT = Mistake(
    "load-left-out",
    "A load left out",
    "You seem to have left out one or more loads. Count every load that acts on the structure, or "
    "on the part of it that you keep.",
)
WRONG_PEAK = Mistake(
    "wrong-peak",
    "Another moment taken for the peak",
    "The diagram has this value, but a larger one elsewhere. Compare sagging and hogging "
    "moments, on both sides of any couple and wherever the shear passes through zero.",
)
MISTAKES = (SWAPPED, LUMPED, LOAD_LEFT_OUT, WRONG_PEAK)


def swapped(statics: "Statics", effect: Effect, value: float) -> Iterator[Outcome]:
    reactions = [each for each in statics.bodies.reactions if getattr(each, "dof", "") != "x"]
    upward = [each for each in reactions if isinstance(each, NodeEffect) and each.dof == "y"]
    if effect in upward and len(upward) == len(reactions) == 2:
        yield (
            SWAPPED,
            -sum(a.along(1j).value for a in statics.actions(statics.bodies.whole)) - value,
        )


def confusions(
    statics: "Statics", row: Balance, section: MemberEffect, value: float
) -> list[Outcome]:
    """A spread load lumped before it is cut, and each other load left out."""
    sign, at = -1 / row.factors[section], section.at or 0.0
    cut = place(statics.structure, section.member, at)
    member = statics.structure.members[section.member]
    onward = member.curve.heading if member.curve else member.tangent(at)
    actions, lumped = statics.actions(row.body), value

    def moment(some: Iterable[Action]) -> float:
        return sum(sign * statics.term(row, each).value for each in some)

    for whole in statics.bodies.loading.spreads(statics.bodies.whole.pieces):
        force = sum(each.size for each in whole.resultants())
        if whole.covers(cut) and force:
            own = [
                a for a in actions if a.spread and a.spread.way == whole.way and cut in a.spread[:2]
            ]
            actions, lumped = [each for each in actions if each not in own], lumped - moment(own)
            centroid = sum(each.size * each.place for each in whole.resultants()) / force
            if (((centroid - cut) / onward).real > 1e-9) == statics.is_after(row, section):
                lumped += moment([Action(centroid, whole.way, Number(force))])
    loads = groupby(actions, key=lambda each: each.spread or id(each))
    return [(LUMPED, lumped), *((LOAD_LEFT_OUT, value - moment(own)) for _, own in loads)]
