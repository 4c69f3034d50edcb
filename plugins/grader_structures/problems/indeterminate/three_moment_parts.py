"""The parts of a three-moment question, and the mistakes made in them."""

from collections.abc import Mapping

from grader import Part
from grader_structures.methods import three_moment as method
from grader_structures.methods.notation import UNITS
from grader_structures.problems.common import Slip, Slips
from grader_structures.problems.indeterminate.continuous_beams import ContinuousBeam, Span
from grader_structures.problems.indeterminate.linear_formulas import linear_formulas
from grader_structures.problems.indeterminate.misread_beams import (
    OVERHANG_LEFT_OUT,
    misread,
    with_spans,
)

SLIPS = Slips(
    {
        "centroid-from-wrong-end": Slip(
            "Centroid measured from the wrong end",
            "Check the load term of the point load. Measure to each moment diagram's centroid "
            "from the end away from the support at which you are writing the equation.",
        ),
        "rigidity-ignored": Slip(
            "Differing EI ignored",
            "You seem to have given every span the same EI. Divide each span's length, and its "
            "load term, by its own rigidity.",
        ),
        "settlement-left-out": Slip(
            "Settlement left out",
            "This is what the loads alone would give. The settlement adds a term to the equation "
            "at the support that sinks, and to those of its neighbours.",
        ),
        "settlement-sign": Slip(
            "Settlement term with the wrong sign",
            "Check the sign of the settlement's term. A support that sinks makes the beam sag "
            "more there, and hog more over its neighbours.",
        ),
        "overhang-left-out": OVERHANG_LEFT_OUT,
        "simple-reactions": Slip(
            "Reactions of simple spans",
            "This is the reaction of simply supported spans. A span whose end moments differ "
            "carries a further shear.",
        ),
        "moment-shear-reversed": Slip(
            "Shear from the end moments reversed",
            "Check the direction of the shear that the end moments cause. It adds to the reaction "
            "at the end of the span that hogs more.",
        ),
    }
)


def parts_of(beam: ContinuousBeam, keys: Mapping[str, float]) -> dict[str, list[Part]]:
    """`keys` holds the solver's `M_` of the unknown moments and its `R_` of every support."""
    misreadings = (*misread(beam), ("centroid-from-wrong-end", with_spans(beam, Span.mirrored)))
    wrong = {slip: method.support_moments(other) for slip, other in misreadings}
    return {
        "support moments": _moments(beam, keys, wrong),
        "reactions": _reactions(beam, keys, wrong),
    }


def _moments(
    beam: ContinuousBeam, keys: Mapping[str, float], wrong: Mapping[str, Mapping[str, float]]
) -> list[Part]:
    """Each follows from those before it through the equations that are left."""
    joints = method.unknown_supports(beam)
    scale = max(abs(keys[f"M_{joint}"]) for joint in joints)
    return [
        SLIPS.part(
            f"M_{joint}",
            f"Bending moment at {joint}, $M_{joint}$",
            keys[f"M_{joint}"],
            UNITS[beam.units].moment,
            scale,
            [(slip, moments[joint]) for slip, moments in wrong.items()],
            sign="sagging",
            follows=linear_formulas(
                lambda earlier: method.support_moments(beam, earlier), "M", joints[:index]
            )[joint],
        )
        for index, joint in enumerate(joints)
    ]


def _reactions(
    beam: ContinuousBeam, keys: Mapping[str, float], wrong: Mapping[str, Mapping[str, float]]
) -> list[Part]:
    right, known = method.support_moments(beam), method.known_moments(beam)
    wrong = {
        **wrong,
        "simple-reactions": dict.fromkeys(right, 0.0),
        "moment-shear-reversed": {joint: -moment for joint, moment in right.items()},
    }
    forces = {slip: method.reactions(beam, moments) for slip, moments in wrong.items()}
    follows = linear_formulas(
        lambda moments: method.reactions(beam, {**known, **moments}),
        "M",
        method.unknown_supports(beam),
    )
    scale = max(abs(keys[f"R_{joint}"]) for joint in right)
    return [
        SLIPS.part(
            f"R_{joint}",
            f"Vertical reaction $R_{joint}$",
            keys[f"R_{joint}"],
            UNITS[beam.units].force,
            scale,
            [(slip, reactions[joint]) for slip, reactions in forces.items()],
            sign="up",
            follows=follows[joint],
        )
        for joint in right
    ]
