"""The figure of a parallel-chord truss, and the same in words."""

from grader_structures.drawing import Figure
from grader_structures.methods.notation import Units, listed
from grader_structures.numerals import with_unit
from grader_structures.problems.trusses.trusses import Truss


def truss_with_member(truss: Truss, member: str, units: Units) -> str:
    figure = Figure(truss.structure(units), highlight=[member], dimensions=False).deck()
    figure.dimension([point.x for name, point in truss.joints.items() if name[0] == "L"])
    return figure.dimension([0, truss.depth], side="right").svg()


def describe(truss: Truss, member: str, units: Units) -> str:
    lower, upper = ([joint for joint in truss.joints if joint[0] == row] for row in "LU")
    panel, start = truss.joints["L1"].x, truss.joints[upper[0]].x
    above = [joint for joint in lower if truss.joints[joint].x == start]
    sentences = [
        f"A pin-jointed truss spans {with_unit(truss.span, units.length)} from a pin at L0, on the "
        f"left, to a roller at {truss.roller}.",
        f"Its bottom chord joins L0 to {truss.roller} in {len(lower) - 1} panels of "
        f"{with_unit(panel, units.length)}.",
        f"Its top chord is {with_unit(truss.depth, units.length)} higher, and joins {upper[0]} to "
        f"{upper[-1]} at the same spacing, with {upper[0]} above "
        f"{above[0] if above else 'the middle of the first panel'}.",
    ]
    for kind in ("vertical", "diagonal"):
        bars = [bar for bar in truss.bars if truss.kind(bar) == kind]
        if bars:
            bars.sort(key=truss.middle)
            sentences.append(f"The {kind}s are {listed(bars)}.")
    sentences.append(f"The deck runs from {truss.deck[0]} to {truss.deck[-1]}.")
    return " ".join([*sentences, f"Member {member} is highlighted."])
