"""The mistakes made with fixed-end moments, each as the pair of moments that it would give."""

from collections.abc import Iterator

from grader_structures.methods.notation import UNITS
from grader_structures.problems.common import Slip, Slips
from grader_structures.problems.indeterminate.fixed_beams import FixedBeam

SLIPS = Slips(
    {
        "simple-span-moment": Slip(
            "wL²/8, PL/4 or Pab/L",
            "You seem to have used the sagging moment of a simply supported span. The moments that "
            "keep the ends level are smaller.",
        ),
        "a-and-b-swapped": Slip(
            "a and b, or a triangle's ends, swapped",
            "You seem to have exchanged the two ends. The end nearer the bulk of the load takes "
            "the larger moment.",
        ),
        "span-not-squared": Slip(
            "Intensity taken for the whole load",
            "Check the units of your formula. An intensity needs one length to become a force, "
            "and another to become a moment.",
        ),
        "far-end-pinned": Slip(
            "A propped cantilever's formula",
            "This is the moment when the far end is pinned. Here neither end can turn.",
        ),
        "settlement-unit": Slip(
            "Settlement left in millimetres or inches",
            "Put the settlement into the same unit of length as the span and EI.",
        ),
        "settlement-sign": Slip(
            "Settlement moments with the wrong sign",
            "Check the sign of the settlement's moments. When the span's chord turns clockwise, "
            "both are anticlockwise.",
        ),
        "simple-reactions": Slip(
            "Reactions of a simple span",
            "This would be the reaction on simple supports. The end moments do not cancel here, so "
            "they change the reactions too.",
        ),
    }
)


def wrong_moments(fixed: FixedBeam) -> Iterator[tuple[str, tuple[float, float]]]:
    """The mistake is made for one cause, and the others are worked rightly."""
    length, (at_a, at_b) = fixed.beam.length, fixed.moments.values()
    # Under a uniform load alone this is wL²/8 too, which is more often the simple span's.
    if [cause.kind for cause in fixed.causes] != ["uniform"]:
        yield "far-end-pinned", (at_a - at_b / 2, at_b - at_a / 2)
    for cause, load in zip(fixed.causes, [*fixed.beam.loads, None], strict=False):
        first, second = (moment.value for moment in cause.tabulated)
        if load is None:
            ratio = UNITS[fixed.beam.units].small_per_length
            instead = {
                "settlement-unit": (first * ratio, second * ratio),
                "settlement-sign": (-first, -second),
            }
        else:
            if load.to is None:
                sagging = load.size * load.at * (length - load.at) / length
            else:
                sagging = load.force * length / 8
            instead = {
                "simple-span-moment": (-sagging, sagging),
                "a-and-b-swapped": (-second, -first),
            }
            if load.to is not None:
                instead["span-not-squared"] = (first / length, second / length)
        for slip, (left, right) in instead.items():
            yield slip, (at_a - first + left, at_b - second + right)
