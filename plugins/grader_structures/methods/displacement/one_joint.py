"""A couple on one rigid joint, shared among its members by their stiffnesses."""

from grader_structures.mechanics import Find, Member, NodeEffect
from grader_structures.methods.displacement.clamping import RIGIDITY_IGNORED, Clamping
from grader_structures.methods.displacement.skeleton import Skeleton
from grader_structures.methods.expressions import Mistake, Number, Result, total
from grader_structures.methods.method import Forces, Method
from grader_structures.methods.naming import subscripted
from grader_structures.methods.notation import display
from grader_structures.methods.working import Cell, Table
from grader_structures.methods.worksheet import Worksheet

PIN_AS_FIXED = Mistake(
    "three-quarters-left-out",
    "A pinned far end treated as fixed",
    "You seem to have treated a pinned far end as fixed. A far end that can turn makes a member "
    "less stiff.",
)
OVERHANG_SHARES = Mistake(
    "overhang-given-a-share",
    "An overhang given a share",
    "You seem to have treated an overhang as if its far end were held. Ask what stops it from "
    "swinging round with the joint.",
)
FAR_JOINT_HELD = Mistake(
    "far-joint-held",
    "The other joint treated as fixed",
    "You seem to have treated the other joint as fixed. It carries a couple too, and turns as far.",
)
SYMMETRIES_SWAPPED = Mistake(
    "symmetries-swapped",
    "Symmetric and antisymmetric swapped",
    "Check whether the two joints turn the same way or opposite ways. A member bent into an S is "
    "stiffer than one bent into an arc.",
)
RELATIVE = Mistake(
    "coefficient-left-out",
    "EI/L, or a relative stiffness, given for K",
    "This is only a relative stiffness. The question asks for the moment that turns the end "
    "through one radian.",
)
MISTAKES = (
    PIN_AS_FIXED,
    OVERHANG_SHARES,
    FAR_JOINT_HELD,
    SYMMETRIES_SWAPPED,
    RIGIDITY_IGNORED,
    RELATIVE,
)
# By what its far end does, a member's stiffness as a multiple of EI/L.
TIMES = {
    "fixed": Number(4.0),
    "pinned": Number(3.0, mistakes={PIN_AS_FIXED: 4.0}),
    "free": Number(0.0, mistakes={OVERHANG_SHARES: 4.0, OVERHANG_SHARES.made(1): 3.0}),
    "symmetric": Number(2.0, mistakes={FAR_JOINT_HELD: 4.0, SYMMETRIES_SWAPPED: 6.0}),
    "antisymmetric": Number(6.0, mistakes={FAR_JOINT_HELD: 4.0, SYMMETRIES_SWAPPED: 2.0}),
}
_REASONS = {
    "fixed": r"A **fixed** far end has $\theta_f = 0$, so $K = 4EI/L$.",
    "pinned": r"A **pinned** far end has no moment, which needs $\theta_f = -\theta/2$, so "
    "$K = 3EI/L$.",
    "free": "A member with a **free** far end swings round without bending, so $K = 0$.",
    "symmetric": r"Between **symmetric** couples $\theta_f = -\theta$, so $K = 2EI/L$.",
    "antisymmetric": r"Between **antisymmetric** couples $\theta_f = \theta$, so $K = 6EI/L$.",
}


def method(joint: str, ei: float) -> Method:
    """Any other joint that turns must be this one's mirror image. `ei` is the plain EI."""

    def write(sheet: Worksheet, _: Forces) -> None:
        clamping = Clamping(sheet)
        _share(clamping, joint, _stiffnesses(clamping, joint, ei))

    return Method("moment-distribution", "distribution factors", "forces", write, MISTAKES)


def _far_end(skeleton: Skeleton, joint: str, member: Member) -> str:
    if member in skeleton.arms[joint]:
        return "free"
    far = next(end.far for end in skeleton.rigid_ends(joint) if end.member == member)
    if far.joint in skeleton.turning:
        is_alike = skeleton.couple(far.joint) == skeleton.couple(joint)
        return "antisymmetric" if is_alike else "symmetric"
    return "pinned" if far in skeleton.pins else "fixed"


def _stiffnesses(clamping: Clamping, joint: str, ei: float) -> dict[Member, Result]:
    sheet, found, rows = clamping.sheet, {}, list[list[Cell]]()
    unit = f"{sheet.units.moment}/rad"
    for member in (each for each in sheet.structure.members.values() if joint in each.ends):
        far_end = _far_end(clamping.skeleton, joint, member)
        how = TIMES[far_end] * Number(member.EI, mistakes={RIGIDITY_IGNORED: ei}) / member.length
        symbol = subscripted("K", member.name)
        found[member] = stiffness = sheet.result(
            f"K_{member.name}",
            symbol,
            how,
            unit,
            label=f"Stiffness ${symbol}$",
            confusions=[(RELATIVE, how.value / 4)],
            marked=True,
            brief=not how.value,
        )
        rows.append([member.name, far_end, stiffness])
    used = [row[1] for row in rows]
    sheet.step(
        "Find each member's stiffness",
        r"A member's stiffness is $K = M/\theta$: the moment at its near end for each radian that "
        r"this end turns. If its ends stay in place and the far one turns by $\theta_f$,",
        display("M", r"\frac{EI}{L}(4\theta + 2\theta_f)"),
        "\n".join(f"- {reason}" for far_end, reason in _REASONS.items() if far_end in used),
        f"With each member's own rigidity and length, in {unit}:",
        Table(["Member", "Far end", "$K$"], rows),
    )
    return found


def _share(clamping: Clamping, joint: str, stiffnesses: dict[Member, Result]) -> None:
    sheet, unit, rows = clamping.sheet, clamping.sheet.units.moment, list[list[Cell]]()
    couple = Number(-clamping.sign * clamping.skeleton.couple(joint))
    whole = sheet.result("K", r"\Sigma K", total(stiffnesses.values()), f"{unit}/rad", brief=True)
    turn = sheet.result("turn", r"\theta", couple / whole, "rad")
    find = Find(NodeEffect("displacement", joint, "rz"))
    sheet.answer(find, sheet.result("rz", r"\theta", -clamping.sign * turn, "rad", find=find))
    factors, moments = [], []
    for member, stiffness in stiffnesses.items():
        name, symbol = member.name, subscripted(r"\text{DF}", member.name)
        label, find = f"Distribution factor ${symbol}$", Find(clamping.effect(member, joint))
        factor = sheet.result(
            f"DF_{name}", symbol, stiffness / whole, label=label, marked=True, brief=True
        )
        moment = clamping.moment(
            "M", "M", "End moment", name, couple * factor, find=find, brief=True
        )
        sheet.answer(find, moment)
        rows.append([name, factor, moment])
        factors.append(factor)
        moments.append(moment)
    sheet.relations += [total(factors) - 1, total(moments) - couple]
    sheet.step(
        "Share out the couple",
        "The joint is rigid, so every member's end turns through the same angle, and their moments "
        f"add up to the couple. Taking {clamping.sense} as positive,",
        whole,
        turn,
        r"Each end takes $K\theta$, which is the share $K/\Sigma K$ of the couple. That share is "
        "its distribution factor.",
        Table(["Member", "Factor", f"Moment ({unit})"], [*rows, ["Sum", 1.0, couple.value]]),
        f"The diagram shows the bending moment {sheet.side_words}.",
        figure=sheet.diagram(sheet.analysis),
    )
