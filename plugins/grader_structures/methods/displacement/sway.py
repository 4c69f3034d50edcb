"""The force in a prop that stops a sway, from the end moments and the loads, by virtual work."""

from collections.abc import Mapping

from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.displacement.skeleton import End, Skeleton, Span, Sway
from grader_structures.methods.expressions import Expression, Mistake, opposite, total
from grader_structures.methods.naming import escaped, subscripted
from grader_structures.methods.working import Block, Table

SWAY_LEFT_OUT = Mistake(
    "sway-left-out",
    "Sway left out",
    "This is the value while a prop stops the sway. The real frame has no prop, so allow for its "
    "sway.",
)
SIDE_LOAD_LEFT_OUT = Mistake(
    "sideways-load-left-out",
    "Sideways load left out of the balance of forces",
    "You seem to have used the columns' end moments alone. The sideways load counts too.",
)
MISTAKES = (SWAY_LEFT_OUT, SIDE_LOAD_LEFT_OUT)


def way_of(sway: Sway) -> str:
    return "to the right" if sway.dof == "x" else "upward"


def against(sway: Sway) -> str:
    return "horizontally" if sway.dof == "x" else "vertically"


def is_by_shears(skeleton: Skeleton, sway: Sway) -> bool:
    """Whether only upright columns turn, so that the sum is simply that of their shears."""
    turned = [span for span in skeleton.spans if span.turn(sway.movement)]
    return sway.dof == "x" and all(abs(span.axis.real) < 1e-9 for span in turned)


def explained(clamping: Clamping, sway: Sway) -> list[Block]:
    """Why the force is `of_moments` less `of_loads`."""
    skeleton, sign, joint = clamping.skeleton, "-" if clamping.sign > 0 else "", escaped(sway.joint)
    if is_by_shears(skeleton, sway):
        return [
            "Moments about one end of a column give the shear at its other end, which is the sum "
            f"of its end moments over its height. The beam at {joint} is in horizontal equilibrium "
            "under these shears, and the sideways load $Q$ that would reach it if the columns "
            "were simply supported."
        ]
    turns = [(escaped(s.ends[0].name), s.turn(sway.movement)) for s in skeleton.spans]
    return [
        f"Imagine every joint pinned, and move {joint} {way_of(sway)} by 1. The loads do work $Q$. "
        rf"By virtual work, the force needed at {joint} is ${sign}\Sigma\,\psi M - Q$. Here "
        r"$\psi$ is the clockwise turn of each member:",
        Table(["Member", r"$\psi$"], [row for row in turns if row[1]]),
    ]


def numbered(letter: str, number: str) -> str:
    return subscripted(letter, number) if number else letter


def numbers(skeleton: Skeleton) -> dict[str, Sway]:
    """Each sway by its number, which is blank if there is only one."""
    sways = skeleton.sways
    return {str(n) if len(sways) > 1 else "": each for n, each in enumerate(sways, 1)}


def drift(clamping: Clamping, span: Span, sway: Sway) -> float:
    """How far the sway moves the span's ends apart, turning it in the positive sense."""
    return round(clamping.sign * span.turn(sway.movement) * span.length, 12)


def of_moments(clamping: Clamping, sway: Sway, moments: Mapping[End, Expression]) -> Expression:
    """The force that these end moments need from the prop."""
    terms = []
    for span in clamping.skeleton.spans:
        both = total(moments[end] for end in span.ends if end in moments)
        terms.append(-drift(clamping, span, sway) * both / span.length)
    return total(terms)


def of_loads(skeleton: Skeleton, sway: Sway) -> Expression:
    """The work of the loads. Joints do not turn, so a cantilever moves with its root."""
    movement, terms = sway.movement, []
    for joint in skeleton.joints:
        loads = [each for arm in skeleton.arms[joint] for each in skeleton.carried(joint, arm)]
        loads += skeleton.loads([joint], [])
        terms += [_work(load.way, movement[joint]) * load.size for load in loads]
    for span in skeleton.spans:
        first, last = (movement[joint] for joint in span.joints)
        for load in skeleton.loads(span.inner_nodes, span.pieces):
            run = abs(load.place - span.origin)
            if not load.way:
                terms.append(opposite(span.turn(movement) * load.size))
            elif (share := _work(load.way, last - first)) and not _work(load.way, first):
                terms.append(share * load.size * run / span.length)
            else:
                terms.append(
                    _work(load.way, first + (last - first) * run / span.length) * load.size
                )
    return total(terms)


def _work(way: complex, move: complex) -> float:
    return round((move * complex(way).conjugate()).real, 12)
