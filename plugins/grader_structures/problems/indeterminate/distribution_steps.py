"""Moment distribution on a continuous beam, written out in the beam's own numbers."""

from grader_structures.methods.moment_distribution import write_table
from grader_structures.methods.notation import (
    UNITS,
    added,
    display,
    factor,
    listed,
    movement,
    paragraphs,
    table,
    tex,
)
from grader_structures.numerals import numeral
from grader_structures.problems.indeterminate.continuous_beams import (
    ContinuousBeam,
    MemberEnd,
    distribution_of,
    member_ends,
)

# The table stops when every sum is this near its limit, as a share of the largest moment.
_NEAR_ENOUGH = 0.0005


def symmetry(beam: ContinuousBeam) -> str:
    """How the left half stands for the whole."""
    half, odd = divmod(len(beam.spans), 2)
    opening = "The beam and its loads are symmetric, so work on the left half"
    if odd:
        middle = beam.joints[half : half + 2]
        return f"{opening}, and give {middle} the stiffness of a span that bends symmetrically."
    return f"{opening}, and treat {beam.joints[half]}, which does not turn, as fixed."


def settlement(beam: ContinuousBeam) -> str:
    if not (sinks := beam.settlement):
        return ""
    return f"Support {sinks.support} sinks by ${movement(sinks.amount, UNITS[beam.units])}$."


def factors(beam: ContinuousBeam) -> str:
    hand, ends = distribution_of(beam), {end.name: end for end in member_ends(beam)}
    reasons = {
        3: "It is $3EI/L$ where the far end is an outer support that is free to turn.",
        2: "It is $2EI/L$ for the middle span, whose ends turn equally and oppositely.",
        0: "An overhang has none.",
    }
    used = {end.coefficient for end in ends.values()}
    rows = []
    for end in (end for joint in hand.joints for end in hand.at(joint)):
        of = ends[end.name]
        own = "" if of.span.rigidity == 1 else rf" \times {tex(of.span.rigidity)}"
        working = (
            rf"$\frac{{{of.coefficient}{own}}}{{{tex(of.span.length)}}} = {tex(end.stiffness)}$"
        )
        total = sum(other.stiffness for other in hand.at(end.joint))
        rows.append([end.name, working, numeral(total), numeral(hand.factor(end))])
    return paragraphs(
        symmetry(beam) if beam.symmetric else "",
        " ".join(
            [
                "A span's stiffness $K$ is $4EI/L$, with its own $EI$, if its far end is clamped.",
                *(reason for coefficient, reason in reasons.items() if coefficient in used),
                "Each end's factor is its share of the stiffness at its joint.",
            ]
        ),
        table(["End", "$K/EI$", "Sum at joint", "Factor"], rows) if rows else "",
        "A fixed end is never balanced, so its factor is 0."
        if any(end.joint not in hand.joints + hand.pins for end in hand.ends)
        else "",
        f"At {listed(hand.pins)} the span takes the whole balancing moment, so its factor is 1."
        if hand.pins
        else "",
    )


def fixed_end_moments(beam: ContinuousBeam) -> str:
    ends, units = list(member_ends(beam)), UNITS[beam.units]
    causes = {c for end in ends if not beam.is_overhang(end.name) for c in end.terms}
    formulae = {
        "udl": "A uniform load gives $wL^2/12$.",
        "point": "A point load $a$ from an end and $b$ from the other gives $Pab^2/L^2$ there.",
        "settlement": r"A right end that sinks $\delta$ more than the left adds $-6EI\delta/L^2$ "
        "at both ends.",
    }
    texts = [
        " ".join(
            [
                "Clamp every support. Downward loads then give anticlockwise (negative) moments at "
                "left ends and clockwise (positive) ones at right ends.",
                *(formula for cause, formula in formulae.items() if cause in causes),
                f"Moments are in {units.moment}.",
            ]
        ),
        settlement(beam),
    ]
    for member in dict.fromkeys(end.member for end in ends):
        own = [end for end in ends if end.member == member]
        if beam.is_overhang(member):
            texts.append(f"**Overhang {member}** is a cantilever, so statics gives its moment.")
        elif sinking := own[0].terms.get("settlement"):
            span, drop = own[0].span, own[0].drop
            product = rf"6 \times {tex(beam.rigidity(span), figures=6)} \times {factor(drop)}"
            texts += [
                rf"**Span {member}** has $\delta = {tex(drop, units.length)}$, which adds",
                display(rf"-\frac{{{product}}}{{{tex(span.length)}^2}}", tex(sinking)),
            ]
        else:
            texts.append(f"**Span {member}**")
        texts += [equation for end in own for equation in _fixed_end_equations(end)]
    return paragraphs(*texts)


def cycles(beam: ContinuousBeam) -> str:
    hand = distribution_of(beam)
    count = hand.cycles_within(_NEAR_ENOUGH * max(map(abs, hand.totals().values())))
    texts = []
    if hand.pins:
        texts.append(
            f"First release {listed(hand.pins)}: add the moment that brings the sum there to zero, "
            "and carry half of it to the span's other end. Nothing is ever carried back."
        )
    if hand.joints:
        joint, lines = hand.joints[0], list(hand.lines(0))
        terms = [end.fixed_end_moment for end in hand.at(joint)]
        terms += [m for line in lines for name, m in line.moments.items() if name[0] == joint]
        texts += [
            f"To balance a joint, add up the moments there and share the opposite of that sum by "
            f"the factors. Joint {joint} starts out of balance by",
            display(added(terms), tex(sum(terms))),
            "Half of each balancing moment is carried over to a clamped far end. "
            + (
                "That upsets the neighbouring joints, so repeat until little is left to carry, "
                "and finish with the joints in balance."
                if len(hand.joints) > 1
                else "Only one joint is balanced, so one cycle is exact."
            )
            + " The middle span's stiffness allows for both its ends, so it carries nothing over."
            * any(end.coefficient == 2 for end in member_ends(beam)),
        ]
    return paragraphs(
        *texts, f"Moments are in {UNITS[beam.units].moment}.", write_table(hand, count)
    )


def final_moments(beam: ContinuousBeam) -> str:
    hand, unit = distribution_of(beam), UNITS[beam.units].moment
    final = hand.totals()
    scale = max(map(abs, final.values()))
    rows = []
    for end in member_ends(beam):
        moment = numeral(final[end.name], scale=scale, signed=True)
        bends = "hogging" if final[end.name] * end.sense > 0 else "sagging"
        rows.append([f"$M_{{{end.name}}}$", moment, "pinned" if moment == "0" else bends])
    return paragraphs(
        "Further cycles would change the sums only slightly. They converge to:"
        if len(hand.joints) > 1
        else "The sums of the columns are the final moments.",
        table(["End", f"Moment ({unit})", "The beam there"], rows),
        "As a check, the moments on the two sides of each inner support add up to zero."
        + " The right half is the mirror image of the left." * beam.symmetric,
    )


def _fixed_end_equations(end: MemberEnd) -> list[str]:
    span, terms = end.span, end.terms
    length, near, far = tex(span.length), tex(end.near), tex(span.length - end.near)
    overhang = end.beam.is_overhang(end.name)
    point = rf"{tex(span.point)} \times {near}"
    working = {
        "udl": rf"\frac{{{tex(span.udl)} \times {length}^2}}{{{2 if overhang else 12}}}",
        "point": point if overhang else rf"\frac{{{point} \times {far}^2}}{{{length}^2}}",
    }
    sign = "-" if end.sense < 0 else "+"
    loads = " ".join(sign + working[cause] for cause in terms if cause in working).lstrip("+")
    symbol, total = rf"\text{{FEM}}_{{{end.name}}}", tex(sum(terms.values()))
    if len(terms) < 2:
        return [display(symbol, *filter(None, [loads]), total)]
    # Two lines, so that each fits a phone.
    if sinking := terms.get("settlement"):
        loads += f" {'-' if sinking < 0 else '+'} {tex(abs(sinking))}"
    return [display(symbol, loads), display("", added(terms.values()), total)]
