"""Moment distribution on a frame, written out in the frame's own numbers."""

from collections.abc import Mapping

from grader_structures.methods.moment_distribution import write_table
from grader_structures.methods.notation import added, display, listed, paragraphs, table, tex
from grader_structures.numerals import numeral
from grader_structures.problems.frames.frames import Far, Frame, FrameEnd, free_moment
from grader_structures.problems.indeterminate.continuous_beams import Span

# The table stops when every sum is this near its limit, as a share of the largest moment.
_NEAR_ENOUGH = 0.001
_STIFFNESSES = {
    Far.CLAMPED: "$4EI/L$ where the far end is clamped",
    Far.PINNED: "$3EI/L$ toward {pin}",
    Far.SYMMETRIC: "$2EI/L$ for a member whose ends turn equally and oppositely",
    Far.ANTISYMMETRIC: "$6EI/L$ for a member whose ends turn equally and the same way",
    Far.FREE: "zero for a cantilever",
}
_FORMULAE = {
    "udl": "A uniform load gives $wL^2/12$.",
    "central": "A central point load gives $PL/8$.",
    "point": "A point load $a$ from an end and $b$ from the other gives $Pab^2/L^2$ there.",
    "triangle": "A triangular load of total $W$ gives $WL/10$ at its heavy end and $WL/15$ at "
    "the other.",
    "pin": "A pinned foot is released at once, and half of that change is carried to the top.",
    "cantilever udl": "A cantilever's uniform load gives $wL^2/2$, by statics.",
    "cantilever point": "A load at a cantilever's tip gives $PL$, by statics.",
}


def factors(frame: Frame, pin: str = "a pinned foot") -> str:
    hand, rows = frame.distribution, []
    for end, column in zip(frame.ends, hand.ends, strict=True):
        if column.joint in frame.joints:
            own = "" if end.span.rigidity == 1 else rf" \times {tex(end.span.rigidity)}"
            working = rf"\frac{{{end.far.value}{own}}}{{{tex(end.span.length)}}} = " * bool(end.far)
            total = sum(other.stiffness for other in hand.at(column.joint))
            stiffness = f"${working}{tex(end.stiffness)}$"
            rows.append([end.name, stiffness, numeral(total), numeral(hand.factor(column))])
    used = {end.far for end in frame.ends}
    return paragraphs(
        "With each member's own $EI$ and length, the stiffness $K$ is "
        f"{listed(text.format(pin=pin) for far, text in _STIFFNESSES.items() if far in used)}. "
        "An end's factor is its share of the stiffness at its joint.",
        table(["End", "$K/EI$", "Sum at joint", "Factor"], rows),
    )


def fixed_end_moments(frame: Frame, unit: str) -> str:
    causes = {cause for end in frame.ends for cause in end.terms}
    formulae = [formula for cause, formula in _FORMULAE.items() if cause in causes]
    return paragraphs(
        " ".join(["Clamp the joints.", *formulae, f"Moments are in {unit}, positive clockwise."]),
        *(line for end in frame.ends if end.terms for line in _fixed_end_equations(end)),
        "The unloaded members have none." * any(not end.terms for end in frame.ends),
    )


def balancing(frame: Frame) -> str:
    """How a joint is balanced, and then the table."""
    joint = frame.joints[0]
    terms = [moment for name, moment in frame.clamped.items() if name[0] == joint and moment]
    working = f"{added(terms)} = " * (len(terms) > 1) + f"{{{tex(sum(terms))}}}"
    carries = any(end.far is Far.CLAMPED for end in frame.ends)
    return paragraphs(
        f"Joint {joint} starts out of balance by ${{{working}}}$. "
        "Share the opposite of that by the factors"
        + (", and carry half to a clamped far end. " if carries else ". ")
        + "Nothing is carried across a line of symmetry. "
        * any(end.far is Far.SYMMETRIC for end in frame.ends)
        + (
            f"Balance {listed(frame.joints)} together, and repeat until little is left to carry."
            if len(frame.joints) > 1
            else "Only one joint turns, so one cycle is exact."
        ),
        worked_table(frame),
    )


def worked_table(frame: Frame) -> str:
    hand = frame.distribution
    cycles = hand.cycles_within(_NEAR_ENOUGH * max(map(abs, hand.totals().values())))
    return write_table(hand, cycles)


def moment_table(columns: Mapping[str, Mapping[str, float]]) -> str:
    """Sets of end moments side by side, a row an end."""
    ends = next(iter(columns.values()))
    rows = (
        [f"$M_{{{end}}}$", *(numeral(moments[end], signed=True) for moments in columns.values())]
        for end in ends
    )
    return table(["End", *columns], rows)


def midspan(span: Span, end_moment: float, unit: str) -> str:
    """The sagging moment in the middle of member BC, from the clockwise moment at its end B."""
    length = tex(span.length)
    working = {
        rf"\frac{{{tex(span.udl)} \times {length}^2}}{{8}}": span.udl,
        rf"\frac{{{tex(span.point)} \times {length}}}{{4}}": span.point,
    }
    free = free_moment(span)
    return paragraphs(
        "If BC were simply supported, the moment at its middle would be",
        display(*filter(None, [" + ".join(t for t, load in working.items() if load)]), tex(free)),
        "Its equal end moments shift the whole diagram by $M_{BC}$:",
        display(r"M_\text{mid}", added([free, end_moment]), tex(free + end_moment, unit)),
    )


def _fixed_end_equations(end: FrameEnd) -> list[str]:
    terms = end.terms.values()
    working = " ".join(("-" if t.moment < 0 else "+") + t.working for t in terms).lstrip("+")
    symbol, total = rf"\text{{FEM}}_{{{end.name}}}", tex(end.fixed_end_moment)
    if len(terms) == 1:
        return [display(symbol, working, total)]
    # Two lines, so that each fits a phone.
    return [display(symbol, working), display("", added(t.moment for t in terms), total)]
