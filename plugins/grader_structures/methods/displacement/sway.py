"""The force in a prop that stops a sway, from the end moments and the loads, by virtual work."""

from collections.abc import Mapping

from grader_structures.methods.displacement.clamping import Clamping
from grader_structures.methods.displacement.skeleton import End, Skeleton, Sway
from grader_structures.methods.equilibrium.loading import Piece
from grader_structures.methods.expressions import Expression, opposite, total
from grader_structures.methods.naming import escaped
from grader_structures.methods.working import Block, Table


def way_of(sway: Sway) -> str:
    return "to the right" if sway.dof == "x" else "upward"


def is_by_shears(skeleton: Skeleton, sway: Sway) -> bool:
    """Whether only upright columns turn, so that the sum is simply that of their shears."""
    turned = [span for span in skeleton.spans if span.turn(sway.movement)]
    return sway.dof == "x" and all(abs(span.axis.real) < 1e-9 for span in turned)


def explained(clamping: Clamping, sway: Sway) -> list[Block]:
    skeleton, sign = clamping.skeleton, "-" if clamping.sign > 0 else ""
    if is_by_shears(skeleton, sway):
        return [
            "Moments about a column's foot give the shear at its top, which is the sum of its end "
            f"moments over its height. The beam at {escaped(sway.joint)} is in horizontal "
            "equilibrium under these shears, the prop's force, and the sideways load $Q$ that "
            "would reach it if the columns were simply supported."
        ]
    turns = [(escaped(s.ends[0].name), s.turn(sway.movement)) for s in skeleton.spans]
    return [
        f"Imagine every joint pinned, and move {escaped(sway.joint)} {way_of(sway)} by 1. "
        "The loads do work $Q$. The virtual work adds up to zero, so the prop's force is "
        rf"${sign}\Sigma\,\psi M - Q$. Here $\psi$ is the clockwise turn of each member:",
        Table(["Member", r"$\psi$"], [row for row in turns if row[1]]),
    ]


def of_moments(clamping: Clamping, sway: Sway, moments: Mapping[End, Expression]) -> Expression:
    """The force that these end moments need from the prop."""
    terms = []
    for span in clamping.skeleton.spans:
        drift = -clamping.sign * span.turn(sway.movement) * span.length
        both = total(moments[end] for end in span.ends if end in moments)
        terms.append(round(drift, 12) * both / span.length)
    return total(terms)


def of_loads(skeleton: Skeleton, sway: Sway) -> Expression:
    """The work of the loads. Joints do not turn, so a cantilever moves with its root."""
    loading, movement, terms = skeleton.loading, sway.movement, []
    for joint in skeleton.joints:
        nodes = [node for node, root in skeleton.roots.items() if root == joint]
        arms = [arm for node in (joint, *nodes) for arm in skeleton.arms[node]]
        loads = loading.actions([joint, *nodes], [Piece(arm, 0.0, arm.length) for arm in arms])
        terms += [_work(load.way, movement[joint]) * load.size for load in loads]
    for span in skeleton.spans:
        first, last = (movement[joint] for joint in span.joints)
        for load in loading.actions(span.inner_nodes, span.pieces):
            run = abs(load.place - span.origin)
            if not load.way:
                terms.append(opposite(span.turn(movement) * load.size))
            elif (drift := _work(load.way, last - first)) and not _work(load.way, first):
                terms.append(drift * load.size * run / span.length)
            else:
                terms.append(
                    _work(load.way, first + (last - first) * run / span.length) * load.size
                )
    return total(terms)


def _work(way: complex, move: complex) -> float:
    return round((move * complex(way).conjugate()).real, 12)
