"""Figures of a parallel-chord truss, and the same in words."""

from grader_structures.drawing import Figure, Symbol
from grader_structures.methods.influence_areas import Loading
from grader_structures.methods.notation import Units, listed
from grader_structures.numerals import with_unit
from grader_structures.problems.trusses.sections import Section
from grader_structures.problems.trusses.trusses import Truss

_LINE_TITLE = "Influence line, tension positive"


def truss_with_member(truss: Truss, member: str, units: Units) -> str:
    figure = _figure(truss, member, units).deck()
    figure.dimension([point.x for name, point in truss.joints.items() if name[0] == "L"])
    return figure.dimension([0, truss.depth], side="right").svg()


def cut(section: Section, units: Units) -> str:
    return _figure(section.truss, section.bar, units).cut(section.cut).svg()


def left_part(section: Section, units: Units) -> Figure:
    """The part to the left of the cut, with each cut bar's force drawn as tension."""
    truss = section.truss
    kept = [bar for bar, ends in truss.bars.items() if section.left.issuperset(ends)]
    figure = Figure(truss.structure(units), only=kept, supports=False, dimensions=False)
    figure.force("L0", (0, 1), Symbol("R"))
    for bar in section.cut:
        (joint,) = section.left.intersection(truss.bars[bar])
        name = Symbol("F") if bar == section.bar else None
        figure.force(joint, truss.run(bar, joint), name, pulls=True)
    return figure


def free_body(section: Section, units: Units) -> str:
    truss, figure = section.truss, left_part(section, units)
    if not section.run.y:
        pivot = section.pivot
        figure.mark(
            truss.joints[pivot], None if pivot in section.left else Symbol(pivot[0], pivot[1:])
        )
    return figure.svg()


def influence_line(section: Section, units: Units) -> str:
    corners = section.influence_line().corners
    figure = _figure(section.truss, section.bar, units).deck()
    return figure.graph(corners, _LINE_TITLE, ordinates=[x for x, _ in corners]).svg()


def live_load(section: Section, loading: Loading, sign: int, units: Units) -> str | None:
    """The live load in place for the maximum (`sign` 1) or the minimum, if it is to be on."""
    line = section.influence_line()
    if not (stretch := line.stretch(sign)):
        return None
    start, end = stretch[0][0], stretch[-1][0]
    peak, _ = max(stretch, key=lambda corner: abs(corner[1]))
    figure = _figure(section.truss, section.bar, units)
    figure.patch(start, end, loading.live).wheels([(peak, loading.point)])
    return figure.graph(line.corners, _LINE_TITLE, shade=[(start, end)]).svg()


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


def _figure(truss: Truss, member: str, units: Units) -> Figure:
    return Figure(truss.structure(units), highlight=[member], dimensions=False)
