"""The mistakes made at a joint, each as the stiffnesses that it would give."""

from collections.abc import Iterator

from grader_structures.methods.joint_stiffness import FarEnd, Joint
from grader_structures.problems.common import Slip, Slips

SLIPS = Slips(
    {
        "three-quarters-left-out": Slip(
            "A pinned far end treated as fixed",
            "You seem to have treated a pinned far end as fixed. A far end that can turn makes a "
            "member less stiff.",
        ),
        "overhang-given-a-share": Slip(
            "An overhang given a share",
            "You seem to have treated an overhang as if its far end were held. Ask what stops it "
            "from swinging round with the joint.",
        ),
        "far-joint-held": Slip(
            "The other joint treated as fixed",
            "You seem to have treated B as fixed. It carries a couple too, and turns as far as O.",
        ),
        "symmetries-swapped": Slip(
            "Symmetric and antisymmetric swapped",
            "Check whether the two joints turn the same way or opposite ways. A member bent into "
            "an S is stiffer than one bent into an arc.",
        ),
        "rigidity-ignored": Slip(
            "Differing EI ignored",
            "You seem to have given every member the same EI. Use each member's own.",
        ),
        "coefficient-left-out": Slip(
            "EI/L, or a relative stiffness, given for K",
            "This is only a relative stiffness. The question asks for the moment that turns the "
            "end through one radian.",
        ),
    }
)
# Each mistake takes one far end for another.
_TAKEN_FOR: tuple[tuple[str, FarEnd, FarEnd], ...] = (
    ("three-quarters-left-out", "pinned", "fixed"),
    ("overhang-given-a-share", "free", "fixed"),
    ("overhang-given-a-share", "free", "pinned"),
    ("far-joint-held", "symmetric", "fixed"),
    ("far-joint-held", "antisymmetric", "fixed"),
    ("symmetries-swapped", "symmetric", "antisymmetric"),
    ("symmetries-swapped", "antisymmetric", "symmetric"),
)


def wrong_stiffnesses(joint: Joint) -> Iterator[tuple[str, dict[str, float]]]:
    for slip, real, taken in _TAKEN_FOR:
        arms = [
            a.model_copy(update={"far_end": taken}) if a.far_end == real else a for a in joint.arms
        ]
        yield slip, joint.model_copy(update={"arms": tuple(arms)}).stiffnesses
    right = joint.stiffnesses
    yield "rigidity-ignored", {name: k / joint.members[name].rigidity for name, k in right.items()}
    yield "coefficient-left-out", {name: k / 4 for name, k in right.items()}
