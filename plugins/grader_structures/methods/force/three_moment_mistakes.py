"""The usual mistakes with the three-moment equation. Those that it shares have its own hints."""

from grader_structures.methods.deflection import areas
from grader_structures.methods.displacement import clamping, fixed_ends
from grader_structures.methods.expressions import Mistake

WRONG_END = areas.WRONG_END._replace(
    hint="Check the load terms. Measure to each moment diagram's centroid from the end away from "
    "the support at which you are writing the equation."
)
RIGIDITY_IGNORED = clamping.RIGIDITY_IGNORED._replace(
    hint="You seem to have given every span the same EI. Divide each span's length, and its load "
    "term, by its own rigidity."
)
SETTLEMENT_LEFT_OUT = fixed_ends.SETTLEMENT_LEFT_OUT._replace(
    hint="This is what the loads alone would give. The settlement adds a term to the equation at "
    "the support that sinks, and to those of its neighbours."
)
SETTLEMENT_SIGN = fixed_ends.SETTLEMENT_SIGN._replace(
    hint="Check the sign of the settlement's term. A support that sinks makes the beam sag more "
    "there, and hog more over its neighbours."
)
OVERHANG_LEFT_OUT = clamping.OVERHANG_LEFT_OUT
SIMPLE_REACTIONS = Mistake(
    "simple-reactions",
    "Reactions of simple spans",
    "This is the reaction of simply supported spans. A span whose end moments differ carries a "
    "further shear.",
)
SHEAR_REVERSED = Mistake(
    "moment-shear-reversed",
    "Shear from the end moments reversed",
    "Check the direction of the shear that the end moments cause. It adds to the reaction at the "
    "end of the span that hogs more.",
)
MISTAKES = (
    *(WRONG_END, RIGIDITY_IGNORED, SETTLEMENT_LEFT_OUT, SETTLEMENT_SIGN),
    *(OVERHANG_LEFT_OUT, SIMPLE_REACTIONS, SHEAR_REVERSED),
)
