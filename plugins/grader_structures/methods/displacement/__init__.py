"""Methods that clamp the joints of a beam or frame, and then let them turn and sway."""

from grader_structures.methods.displacement import distribution, slope_deflection
from grader_structures.methods.method import Method

METHODS = (
    Method(
        "moment-distribution",
        "moment distribution",
        "forces",
        distribution.write,
        distribution.MISTAKES,
    ),
    Method(
        "slope-deflection",
        "the slope-deflection method",
        "forces",
        slope_deflection.write,
        slope_deflection.MISTAKES,
    ),
)
