"""The usual mistakes with the three-moment equation."""

from grader_structures.methods.deflection import areas
from grader_structures.methods.displacement import clamping, fixed_ends
from grader_structures.methods.expressions import Mistake

WRONG_END = areas.WRONG_END
RIGIDITY_IGNORED = clamping.RIGIDITY_IGNORED
SETTLEMENT_LEFT_OUT = fixed_ends.SETTLEMENT_LEFT_OUT
SETTLEMENT_SIGN = fixed_ends.SETTLEMENT_SIGN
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
