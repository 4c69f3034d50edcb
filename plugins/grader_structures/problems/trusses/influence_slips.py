"""The mistakes made with a truss member's influence line, each as the line that it gives."""

from collections.abc import Callable, Iterator
from functools import partial

from grader_structures.problems.common import Slip, Slips
from grader_structures.problems.trusses.bar_parts import WRONG_MOMENT_CENTRE
from grader_structures.problems.trusses.sections import Section

SLIPS = Slips(
    {
        "multiplied-by-slope": Slip(
            "Multiplied by the slope ratio instead of divided",
            "You seem to have multiplied the shear by a ratio of the diagonal's sides. Only the "
            "diagonal's vertical component balances the shear, so divide by the sine of its slope.",
        ),
        "cosine-for-sine": Slip(
            "Cosine used for sine",
            "Check which component of the diagonal balances the shear. It is the vertical one.",
        ),
        "shear-or-moment-only": Slip(
            "Panel's shear or moment given as the force",
            "This is the shear or the moment at the section. One more step turns it into the force "
            "in the member.",
        ),
        "wrong-moment-centre": WRONG_MOMENT_CENTRE,
        "load-on-wrong-side": Slip(
            "Unit load on the wrong side of the cut",
            "Check which side of your cut the unit load is on. It enters the equation only when it "
            "acts on the part that you kept.",
        ),
        "opposite-area-loaded": Slip(
            "Live load on the area of the opposite sign",
            "You seem to have put the uniform live load on the whole deck. Leave it off wherever "
            "it works against the extreme that you want.",
        ),
        "load-left-out": Slip(
            "Dead load or point load left out",
            "One of the loads is missing. Count the dead load, which always acts, and whichever "
            "live loads make this extreme worse.",
        ),
    }
)


def wrong_ordinates(section: Section) -> Iterator[tuple[str, Callable[[str], float]]]:
    """Each mistake, with the ordinate that it gives at any joint of the deck."""
    truss, run, rise = section.truss, abs(section.run.x), abs(section.run.y)

    def times(ratio: float) -> Callable[[str], float]:
        return lambda joint: ratio * section.ordinate(joint)

    if run and rise:
        yield "multiplied-by-slope", times(section.sine**2)
        yield "multiplied-by-slope", times(section.sine * run / rise)
        yield "cosine-for-sine", times(rise / run)
        yield "shear-or-moment-only", times(section.sine)
    elif run:
        yield "shear-or-moment-only", times(truss.depth)
        for end in truss.bars[section.bar]:
            yield "wrong-moment-centre", partial(section.ordinate, pivot=end)


def from_wrong_side(section: Section, joint: str) -> float:
    """The ordinate if the unit load is counted on the other side of the cut."""
    load_at = None if joint in section.left else section.truss.joints[joint].x
    return section.force(section.reaction(joint), load_at)
