"""The parts of a slope-deflection question, and the mistakes made in them."""

from collections.abc import Iterator, Mapping

from grader import Part
from grader_structures.methods.notation import UNITS
from grader_structures.problems.common import Slip, Slips
from grader_structures.problems.indeterminate import distribution_slips
from grader_structures.problems.indeterminate import rotations as method
from grader_structures.problems.indeterminate.continuous_beams import ContinuousBeam, Span
from grader_structures.problems.indeterminate.distribution_parts import unknown_ends
from grader_structures.problems.indeterminate.linear_formulas import linear_formulas
from grader_structures.problems.indeterminate.misread_beams import (
    OVERHANG_LEFT_OUT,
    misread,
    with_spans,
)

SLIPS = Slips(
    {
        "settlement-sign": Slip(
            "3δ/L with the wrong sign",
            "Check the sign of 3δ/L in each span. It is subtracted, and δ is positive where the "
            "chord turns clockwise, that is, where the right end sinks more than the left.",
        ),
        "settlement-left-out": Slip(
            "Settlement left out",
            "This is what the loads alone would give. The settlement turns the chord of each span "
            "beside the support that sinks.",
        ),
        "pinned-end-clamped": Slip(
            "No rotation at a pinned end",
            "You seem to have taken the rotation at a simple outer support as zero. Keep it as an "
            "unknown, or use the modified equation.",
        ),
        "overhang-left-out": OVERHANG_LEFT_OUT,
    }
    | {
        name: distribution_slips.SLIPS[name]
        for name in ("rigidity-ignored", "wrong-fixed-end-formula", "a-and-b-swapped")
    }
)


def parts_of(beam: ContinuousBeam, keys: Mapping[str, float]) -> dict[str, list[Part]]:
    """`keys` holds the solver's `FEM_` and `M_` of the ends, and its `rz_` of the joints."""
    units, clamped = UNITS[beam.units], method.load_moments(beam)
    wrong = list(_workings(beam))

    def part(
        name: str, label: str, key: float, unit: str, size: float, follows: str | None
    ) -> Part:
        outcomes = [(slip, working[name]) for slip, working in wrong if name in working]
        return SLIPS.part(name, label, key, unit, size, outcomes, sign="clockwise", follows=follows)

    scale = max(map(abs, clamped.values()))
    groups: dict[str, list[Part]] = {"fixed-end moments": [], "rotations": [], "end moments": []}
    for end in clamped:
        name, aside = f"FEM_{end}", " of the overhang" * beam.is_overhang(end)
        label = rf"Fixed-end moment $\text{{FEM}}_{{{end}}}${aside}"
        groups["fixed-end moments"].append(part(name, label, keys[name], units.moment, scale, None))

    # The solver's rotations are anticlockwise.
    ei = beam.settlement.ei if beam.settlement else 1.0
    turns = {joint: -ei * keys[f"rz_{joint}"] for joint in method.inner_supports(beam)}
    turning = linear_formulas(lambda moments: method.rotations(beam, moments), "FEM", clamped)
    largest = max(map(abs, turns.values()))
    for joint, turn in turns.items():
        name, label = f"EI_theta_{joint}", rf"Rotation at {joint}, as $EI\theta_{joint}$"
        groups["rotations"].append(part(name, label, turn, units.rigidity, largest, turning[joint]))

    ends = method.equations(beam, clamped)
    constants = linear_formulas(
        lambda moments: {n: e.constant for n, e in method.equations(beam, moments).items()},
        "FEM",
        clamped,
    )
    for end in unknown_ends(beam):
        terms = [f"{k:.10g}*EI_theta_{joint}" for joint, k in ends[end].stiffnesses.items()]
        name, label = f"M_{end}", f"End moment $M_{{{end}}}$"
        follows = " + ".join([*terms, f"({constants[end]})"])
        groups["end moments"].append(part(name, label, keys[name], units.moment, scale, follows))
    return groups


def _workings(beam: ContinuousBeam) -> Iterator[tuple[str, dict[str, float]]]:
    """Each mistake, with the answer that it gives to each part."""

    def heavier(span: Span) -> Span:
        return span.model_copy(update={"udl": span.udl * 12 / 8})

    clamped_ends = {side: "fixed" for side in ("left", "right") if getattr(beam, side) == "pinned"}
    for slip, other in (
        *misread(beam),
        ("pinned-end-clamped", beam.model_copy(update=clamped_ends)),
        ("wrong-fixed-end-formula", with_spans(beam, heavier)),
        ("a-and-b-swapped", with_spans(beam, Span.mirrored)),
    ):
        clamped = method.load_moments(other)
        results = {
            "FEM": clamped,
            "EI_theta": method.rotations(other, clamped),
            "M": method.end_moments(other),
        }
        yield slip, {f"{s}_{at}": v for s, values in results.items() for at, v in values.items()}
