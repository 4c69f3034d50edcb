"""The mistakes made in moment distribution, each as the table that it would produce."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from grader_structures.methods.moment_distribution import Distribution, End
from grader_structures.problems.common import Slip, Slips
from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    MemberEnd,
    distribution_of,
    member_ends,
)

SLIPS = Slips(
    {
        "no-carry-over": Slip(
            "No carry-over",
            "You seem to have balanced without carrying over. A balancing moment sends half of "
            "itself, with the same sign, to a clamped far end.",
        ),
        "carry-over-to-pin": Slip(
            "Carry-over to a pin",
            "You seem to have carried moment back to a released end. The modified stiffness "
            "already lets that end turn, so nothing is carried to it.",
        ),
        "stiffness-not-modified": Slip(
            "4EI/L used for a pinned or symmetric span",
            "You seem to have used 4EI/L for every span. That holds only where the far end stays "
            "clamped.",
        ),
        "rigidity-ignored": Slip(
            "Differing EI ignored",
            "You seem to have given every span the same EI. A span's stiffness depends on its own "
            "rigidity as well as its length.",
        ),
        "wrong-fixed-end-formula": Slip(
            "wL²/8, PL/4 or a propped span's fixed-end moment",
            "You seem to have used the moment of a simply supported or propped span. Start from a "
            "span that is clamped at both ends.",
        ),
        "a-and-b-swapped": Slip(
            "a and b swapped",
            "Check a and b in the point load's fixed-end moments. The end nearer the load takes "
            "the larger moment.",
        ),
        "settlement-left-out": Slip(
            "Settlement left out",
            "This is what the loads alone would give. The settlement adds fixed-end moments too.",
        ),
        "settlement-sign": Slip(
            "Settlement moments with the wrong sign",
            "Check the sign of the settlement's moments. When a span's chord turns clockwise, both "
            "its fixed-end moments are anticlockwise.",
        ),
    }
)


def wrong_tables(beam: ContinuousBeam) -> Iterator[tuple[str, Distribution]]:
    right = distribution_of(beam)

    def each(change: Callable[[End, MemberEnd], End]) -> Distribution:
        return replace(right, ends=tuple(map(change, right.ends, member_ends(beam))))

    def scaled(cause: str, times: Callable[[MemberEnd], float]) -> Distribution:
        def change(end: End, of: MemberEnd) -> End:
            if cause not in of.terms or beam.is_overhang(of.name):
                return end
            error = of.terms[cause] * (times(of) - 1)
            return replace(end, fixed_end_moment=end.fixed_end_moment + error)

        return each(change)

    def unmodified(end: End, of: MemberEnd) -> End:
        return replace(end, stiffness=end.stiffness * 4 / (of.coefficient or 4))

    yield "no-carry-over", each(lambda end, _: replace(end, carry_over=0))
    to_pin = each(lambda end, of: replace(end, carry_over=0.5) if of.coefficient == 3 else end)
    yield "carry-over-to-pin", replace(to_pin, joints=right.joints + right.pins)
    yield "stiffness-not-modified", each(unmodified)
    yield (
        "rigidity-ignored",
        each(lambda end, of: replace(end, stiffness=end.stiffness / of.span.rigidity)),
    )
    yield "wrong-fixed-end-formula", scaled("udl", lambda _: 12 / 8)
    yield "wrong-fixed-end-formula", scaled("point", lambda of: of.span.length / _far(of))
    yield "a-and-b-swapped", scaled("point", lambda of: of.near / _far(of))
    yield "settlement-left-out", scaled("settlement", lambda _: 0)
    yield "settlement-sign", scaled("settlement", lambda _: -1)


def propped_moment(table: Distribution, end: End) -> float:
    """The fixed-end moment as some textbooks list it, with a pinned far end already released."""
    far = [other for other in table.ends if other.name == end.far and other.joint in table.pins]
    return end.fixed_end_moment - sum(other.fixed_end_moment for other in far) / 2


def _far(end: MemberEnd) -> float:
    return end.span.length - end.near
