"""What a moment-distribution question must settle, because textbooks differ on it."""

from grader_structures.methods.notation import listed, paragraphs
from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    distribution_of,
    member_ends,
)
from grader_structures.problems.indeterminate.distribution_parts import table_cycles


def signs(beam: ContinuousBeam) -> str:
    member = next(name for name in beam.members if not beam.is_overhang(name))
    return (
        f"$M_{{{member[::-1]}}}$ is the moment at end {member[1]} of member {member}, and so on. "
        "Moments are **positive clockwise** on the member's end."
    )


def stiffnesses(beam: ContinuousBeam) -> str:
    ends = [end for end in member_ends(beam) if end.name[0] not in beam.pins]
    uses = []
    if full := sorted({end.member for end in ends if end.coefficient == 4}):
        uses.append(f"the full stiffness, with the far end clamped, for {listed(full)}")
    if modified := [end for end in ends if end.coefficient == 3]:
        uses.append(
            f"the modified stiffness for {listed(end.member for end in modified)}, since the beam "
            f"is free to turn at {listed(end.name[1] for end in modified)}"
        )
    return f"Use {', and '.join(uses)}."


def fixed_end_moments(beam: ContinuousBeam) -> str:
    rule = "Fixed-end moments are those with **every** support clamped"
    rule += f", even {listed(beam.pins)}." if beam.pins else "."
    return f"{rule} Include the effect of the settlement." if beam.settlement else rule


def procedure(beam: ContinuousBeam) -> str:
    hand, cycles = distribution_of(beam), table_cycles(beam)
    steps = ["Enter the distribution factors and the fixed-end moments."]
    if hand.pins:
        steps.append(
            f"Release {listed(hand.pins)} by balancing there. On the next line, carry over."
        )
    if hand.joints:
        together = " at the same time" if len(hand.joints) > 1 else ""
        zeros = ", and enter 0 where nothing is carried" if hand.pins else ""
        steps.append(
            f"Balance {listed(hand.joints)}{together}. On the next line, carry over{zeros}."
        )
    if cycles > 1:
        steps.append(f"Repeat the last step, so that the table shows {cycles} cycles.")
    return paragraphs(
        "Fill in the table in this order. Each cell holds what that line adds, not a running sum.",
        "\n".join(f"{number}. {step}" for number, step in enumerate(steps, 1)),
    )
