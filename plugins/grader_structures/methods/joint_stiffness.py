"""The stiffness of the members at a rigid joint O, and how they share a couple on it.

End moments are positive clockwise.
"""

from collections.abc import Mapping
from typing import Any, Literal

from grader import Value
from grader_structures.methods.notation import UNITS, UnitSystem, display, paragraphs, table, tex
from grader_structures.numerals import numeral

FarEnd = Literal["fixed", "pinned", "free", "symmetric", "antisymmetric"]

# The members run left, right, down and up from O.
WAYS = {"A": (-1, 0), "B": (1, 0), "C": (0, -1), "D": (0, 1)}
# In a frame with two like joints, O and B, these are the far ends of B's other members.
TWINS = {"A": "E", "C": "F", "D": "G"}
# How far the far end turns when the near end turns through one radian.
FAR_TURNS: dict[FarEnd, float] = {"fixed": 0, "pinned": -0.5, "symmetric": -1, "antisymmetric": 1}

_REASONS: dict[FarEnd, str] = {
    "fixed": r"A **fixed** far end has $\theta_f = 0$, so $K = 4EI/L$.",
    "pinned": r"A **pinned** far end has no moment, which needs $\theta_f = -\theta/2$, so "
    "$K = 3EI/L$.",
    "free": "A member with a **free** far end swings round without bending, so $K = 0$.",
    "symmetric": r"The couples are **symmetric**, so in OB $\theta_f = -\theta$ and $K = 2EI/L$.",
    "antisymmetric": r"The couples are **antisymmetric**, so in OB $\theta_f = \theta$ and "
    "$K = 6EI/L$.",
}


class Arm(Value):
    """A member at the joint. `rigidity` is a multiple of EI."""

    length: float
    rigidity: float
    far_end: FarEnd

    @property
    def coefficient(self) -> float:
        return 0 if self.far_end == "free" else 4 + 2 * FAR_TURNS[self.far_end]


class Joint(Value):
    """`arms` are in the order of `WAYS`. Only OB may be symmetric or antisymmetric."""

    units: UnitSystem = "SI"
    arms: tuple[Arm, ...]
    ei: float
    couple: float

    @property
    def members(self) -> dict[str, Arm]:
        return {f"O{end}": arm for end, arm in zip(WAYS, self.arms, strict=False)}

    @property
    def twin_couple(self) -> float:
        """The couple at B, if B is the mirror image of O."""
        far_end = self.arms[1].far_end
        return self.couple * FAR_TURNS[far_end] if "symmetric" in far_end else 0.0

    @property
    def stiffnesses(self) -> dict[str, float]:
        members = self.members.items()
        return {n: arm.coefficient * arm.rigidity * self.ei / arm.length for n, arm in members}


def shares(stiffnesses: Mapping[str, float]) -> dict[str, float]:
    return {name: each / sum(stiffnesses.values()) for name, each in stiffnesses.items()}


def structure_of(joint: Joint) -> dict[str, Any]:
    """The frame as a structure file, without `find`."""
    nodes, members, supports = {"O": [0.0, 0.0]}, {}, {}
    for name, arm in joint.members.items():
        x, y = (arm.length * way for way in WAYS[name[1]])
        ends = {name: [x, y]}
        if joint.twin_couple and name[1] in TWINS:
            ends[f"B{TWINS[name[1]]}"] = [joint.arms[1].length - x, y]
        for member, point in ends.items():
            nodes[member[1]] = point
            members[member] = {"ends": [*member], "EI": arm.rigidity * joint.ei}
            if arm.far_end in ("fixed", "pinned"):
                supports[member[1]] = "fixed" if arm.far_end == "fixed" else "pin"
    couples = {"O": joint.couple, "B": joint.twin_couple}
    return {
        "units": UNITS[joint.units].name,
        "nodes": nodes,
        "members": members,
        "supports": supports,
        "loads": [{"node": node, "mz": -couple} for node, couple in couples.items() if couple],
    }


def write_stiffnesses(joint: Joint) -> str:
    present, rows = {arm.far_end for arm in joint.arms}, []
    for name, arm in joint.members.items():
        product = rf"{tex(arm.coefficient)} \times {tex(arm.rigidity * joint.ei, figures=6)}"
        working = rf"$\frac{{{product}}}{{{tex(arm.length)}}}$" if arm.coefficient else ""
        rows.append([name, arm.far_end, working, numeral(joint.stiffnesses[name], 5)])
    return paragraphs(
        r"A member's stiffness is $K = M/\theta$: the moment at its near end for each radian that "
        r"this end turns. If its ends stay in place and the far one turns by $\theta_f$,",
        display("M", r"\frac{EI}{L}(4\theta + 2\theta_f)"),
        "\n".join(f"- {reason}" for far_end, reason in _REASONS.items() if far_end in present),
        f"With each member's own rigidity and length, in {UNITS[joint.units].moment}/rad:",
        table(["Member", "Far end", "Working", "$K$"], rows),
    )


def write_shares(joint: Joint) -> str:
    unit, total = UNITS[joint.units].moment, sum(joint.stiffnesses.values())
    rows = [
        [name, numeral(joint.stiffnesses[name], 5), numeral(share), numeral(share * joint.couple)]
        for name, share in shares(joint.stiffnesses).items()
    ]
    rows.append(["Sum", numeral(total, 5), "1", numeral(joint.couple)])
    turn = rf"\frac{{{tex(joint.couple)}}}{{{tex(total, figures=5)}}}"
    return paragraphs(
        "The joint is rigid, so every member's end turns through the same angle, and their moments "
        "add up to the couple. Taking clockwise as positive,",
        display(r"\theta", turn, tex(joint.couple / total, "rad")),
        r"Each end takes $K\theta$, which is the share $K/\Sigma K$ of the couple. That share is "
        "its distribution factor.",
        table(["Member", "$K$", "Factor", f"Moment ({unit})"], rows),
    )
