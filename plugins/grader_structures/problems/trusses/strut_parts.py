"""The parts of a question on a tubular strut, and the mistakes made in it."""

from dataclasses import replace

from grader import Part, Tolerance
from grader_structures.methods.notation import UNITS
from grader_structures.problems.common import Outcome, Slip, Slips
from grader_structures.problems.trusses.bar_parts import SENSE, SENSE_SLIP, axial_part
from grader_structures.problems.trusses.euler import Strut, second_moment

SLIPS = Slips(
    {
        "radius-for-diameter": Slip(
            "Radius and diameter confused",
            "Check whether your formula for the second moment of area takes radii or diameters.",
        ),
        "one-wall-thickness": Slip(
            "Only one wall thickness taken off",
            "Check the inside diameter. A diameter crosses the wall twice.",
        ),
        "polar-moment": Slip(
            "Polar moment used",
            "You seem to have used the polar moment, which is for twisting. A strut buckles by "
            "bending about a diameter.",
        ),
        "cosine-for-sine": Slip(
            "Cosine used for sine",
            "Check which component of the strut's force holds up the load. It is the vertical one.",
        ),
        "load-not-shared": Slip(
            "The whole load put on one strut", "Both struts help to hold up the load."
        ),
        "safety-factor-left-out": Slip(
            "Factor of safety left out",
            "A strut of this length would buckle at the force that it carries. Allow for the "
            "factor of safety.",
        ),
        "lengths-for-braces": Slip(
            "Lengths counted instead of braces",
            "You seem to have counted the lengths between supports. The strut's two ends are "
            "already held.",
        ),
        SENSE: SENSE_SLIP,
    }
)
# Follow-through counts up to this many braces.
_MOST_BRACES = 20


def parts(
    strut: Strut, diameter: float, wall: float, wrong_thrusts: list[Outcome]
) -> dict[str, list[Part]]:
    units, inertia, longest = UNITS[strut.system], strut.inertia, strut.longest
    wrong_inertias = [
        ("radius-for-diameter", inertia * 16),
        ("radius-for-diameter", inertia / 16),
        ("one-wall-thickness", second_moment(diameter, diameter - wall)),
    ]
    wrong_lengths = [(slip, replace(strut, inertia=i).longest) for slip, i in wrong_inertias]
    wrong_lengths += [(slip, replace(strut, thrust=p).longest) for slip, p in wrong_thrusts]
    wrong_lengths.append(("safety-factor-left-out", replace(strut, safety=1).longest))
    wrong_forces = [(slip, -thrust) for slip, thrust in wrong_thrusts]
    # In the length, this would pass for a factor of safety of 2 left out.
    wrong_inertias.append(("polar-moment", inertia * 2))
    force = axial_part(
        SLIPS, "F", "Force in AB, $F$", -strut.thrust, units.force, strut.thrust, wrong_forces, None
    )
    label, unit = "Second moment of area, $I$", f"{units.small_length}^4"
    length = SLIPS.part(
        "L_max",
        r"Longest length that may safely be left unbraced, $L_\text{max}$",
        longest,
        units.length,
        longest,
        wrong_lengths,
        follows=f"{replace(strut, thrust=1, inertia=1).longest:.12g}*sqrt(abs(I/F))",
    )
    braces = SLIPS.part(
        "braces",
        "Fewest braces between A and B",
        strut.braces,
        "",
        1,
        [("lengths-for-braces", strut.braces + 1)],
        follows=_count(strut.length),
        tolerance=Tolerance(kind="absolute", value=0.001),
    )
    return {
        "force": [force],
        "second moment of area": [SLIPS.part("I", label, inertia, unit, inertia, wrong_inertias)],
        "unbraced length": [length],
        "braces": [braces],
    }


def _count(length: float) -> str:
    """Formulas cannot round, so add a steep step for each multiple of `L_max` that is short."""
    steps = range(1, _MOST_BRACES + 1)
    return " + ".join(f"min(1, max(0, 1e9*({length:.12g} - {n}*L_max)))" for n in steps)
