"""The joints' rotations and movements that are asked, from the slope-deflection equations."""

from grader_structures.mechanics import Effect, Find, MemberEffect, NodeEffect
from grader_structures.methods import labels
from grader_structures.methods.displacement import fixed_ends
from grader_structures.methods.displacement.equations import Solved
from grader_structures.methods.displacement.skeleton import End
from grader_structures.methods.expressions import ZERO, Expression, Number, Result, total
from grader_structures.methods.naming import subscripted
from grader_structures.methods.working import Block

_AT_A_PIN = (
    r"At an end $i$ that is free to turn, the span's two equations give $\theta_i = \psi + "
    r"(2m_i - m_j)L/6EI$. Each $m$ is an end moment less its fixed-end moment."
)


def write(solved: Solved) -> None:
    """What it leaves, such as the deflection within a span, is for the usual method."""
    sheet, blocks = solved.clamping.sheet, list[Block]()
    for find in sheet.pending(lambda find: find.is_standing):
        effect = find.effect
        if end := _turning_end(solved, effect):
            turn, leading = _rotation(solved, end)
            blocks += leading
            how, unit = -solved.clamping.sign * turn, "rad"
            name, letter = "theta", r"\phi" if solved.clamping.sign > 0 else r"\theta"
            at = end.joint if isinstance(effect, NodeEffect) else end.name
        elif isinstance(effect, NodeEffect) and (moved := _movement(solved, effect)):
            how, unit, at = moved, sheet.units.length, effect.node
            name = letter = "u" if effect.dof == "x" else "v"
        else:
            continue
        result = sheet.result(f"{name}_{at}", subscripted(letter, at), how, unit, find=find)
        sheet.answer(find, result)
        blocks += [f"{labels.label(sheet.structure, Find(effect))}:", result]
    if blocks:
        flips = (
            r"The answers take rotations as positive anticlockwise. Call those $\phi = -\theta$."
        )
        is_flipped = solved.clamping.sign > 0 and any(
            isinstance(each, Result) and each.unit == "rad" for each in blocks
        )
        sheet.step("Find the movements", flips if is_flipped else "", *blocks)


def _turning_end(solved: Solved, effect: Effect) -> End | None:
    """The end whose rotation this is."""
    skeleton = solved.clamping.skeleton
    if isinstance(effect, MemberEffect):
        member = skeleton.structure.members[effect.member]
        if effect.quantity != "slope" or effect.at not in (0, member.length):
            return None
        joint = member.ends[bool(effect.at)]
        ends = [end for end in skeleton.ends if end.joint == joint and end.member == member]
    elif effect.quantity == "displacement" and effect.dof == "rz":
        ends = skeleton.rigid_ends(effect.node)
    else:
        return None
    return ends[0] if ends else None


def _rotation(solved: Solved, end: End) -> tuple[Expression, list[Block]]:
    """In the sense of the end moments, with the blocks that lead to it."""
    clamping, span, ei = solved.clamping, end.span, Number(solved.clamping.ei)
    skeleton, sheet = clamping.skeleton, clamping.sheet
    if end not in skeleton.pins:
        return solved.turns.get(end.joint, ZERO) / ei, []
    swayed = (span.turn(mode.movement) * each / ei for mode, each in solved.sways)
    settled = fixed_ends.imposed(skeleton, Number(span.turn(skeleton.settled)))
    how = clamping.sign * total([settled, *swayed])
    chord = sheet.result(f"psi_{end.name}", r"\psi", how, "rad")
    near, far = (
        sheet.result(
            f"m_{each.name}",
            subscripted("m", each.name),
            solved.moments.get(each, ZERO) - _clamped(solved, each),
            sheet.units.moment,
        )
        for each in (end, end.far)
    )
    bending = (2 * near - far) * span.length / (6 * Number(span.rigidity))
    return chord + bending, [_AT_A_PIN, chord, near, far]


def _clamped(solved: Solved, end: End) -> Expression:
    """A span that is free to turn at both ends has had no need of these until now."""
    clamping = solved.clamping
    if end in clamping.clamped:
        return clamping.clamped[end]
    causes = clamping.causes(end, False)
    return clamping.signed(total(each.moment for each in causes))


def _movement(solved: Solved, effect: NodeEffect) -> Expression | None:
    skeleton, way = solved.clamping.skeleton, 1 if effect.dof == "x" else 1j
    stretches = effect.dof == "x" and any(m.EA for m in skeleton.structure.members.values())
    if effect.quantity != "displacement" or effect.node not in skeleton.joints or stretches:
        return None
    if effect.dof == "rz":
        return None
    shares = ((mode.movement[effect.node] / way).real for mode, _ in solved.sways)
    swayed = total(round(s, 12) * each for s, (_, each) in zip(shares, solved.sways, strict=True))
    settled = Number((skeleton.settled[effect.node] / way).real)
    return fixed_ends.imposed(skeleton, settled) + swayed / Number(solved.clamping.ei)
