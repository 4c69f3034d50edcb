"""The three-moment equation, written out in the beam's own numbers."""

from collections.abc import Mapping

from grader_structures.methods import three_moment as method
from grader_structures.methods.notation import (
    UNITS,
    added,
    display,
    factor,
    listed,
    paragraphs,
    table,
    tex,
)
from grader_structures.numerals import numeral
from grader_structures.problems.indeterminate.continuous_beams import ContinuousBeam, MemberEnd
from grader_structures.problems.indeterminate.distribution_steps import settlement


def outline(beam: ContinuousBeam) -> str:
    texts = [
        "Take a support Y with neighbours X and Z. Let span 1 be XY and span 2 be YZ, with "
        "rigidities $n_1 EI$ and $n_2 EI$, and write $l = L/n$. The slope is continuous at Y if",
        "$$l_1 M_X + 2(l_1 + l_2) M_Y + l_2 M_Z$$",
        display("", r"-\frac{T_1}{n_1} - \frac{T_2}{n_2}" + " + S" * bool(beam.settlement)),
        r"Sagging is positive. A span's load term is $T = 6A\overline{x}/L$, where $A$ is the "
        r"area of its moment diagram when simply supported, and $\overline{x}$ is the distance to "
        "that area's centroid from the end **away from** Y.",
    ]
    if beam.settlement:
        texts += [
            r"If Y sinks $\delta_1$ more than X and $\delta_2$ more than Z,",
            display("S", r"6EI\left(\frac{\delta_1}{L_1} + \frac{\delta_2}{L_2}\right)"),
            settlement(beam),
        ]
    if fixed := [joint for joint, kind in beam.supports.items() if kind == "fixed"]:
        texts.append(
            f"The beam is fixed at {listed(fixed)}. Imagine a span of no length beyond a fixed "
            "end, and write the equation there too."
        )
    for joint, moment in method.known_moments(beam).items():
        if end := method.overhangs(beam).get(joint):
            span = end.span
            udl = rf"-\frac{{{tex(span.udl)} \times {tex(span.length)}^2}}{{2}}" * bool(span.udl)
            point = rf"-{tex(span.point)} \times {tex(end.near)}" * bool(span.point)
            texts += [
                f"The overhang gives the moment at {joint}:",
                display(f"M_{joint}", udl + point, tex(moment, UNITS[beam.units].moment)),
            ]
        else:
            texts.append(f"The end {joint} is free to turn, so $M_{joint} = 0$.")
    return paragraphs(*texts)


def equations(beam: ContinuousBeam) -> str:
    texts = [
        "A uniform load gives $T = wL^3/4$. A point load at $a$ from the span's far end gives "
        f"$T = Pa(L^2 - a^2)/L$. Both are in {UNITS[beam.units].rigidity}."
    ]
    for joint in method.unknown_supports(beam):
        ends, equation = method.spans_at(beam, joint), method.equation(beam, joint)
        lengths = (f"$l_{{{end.member}}} = {_reduced_length(end)}$" for end in ends)
        texts.append(f"**At {joint}**, {listed(lengths)}.")
        texts += [line for end in ends for line in _load_term(end)]
        right = " ".join(f"-{_over_rigidity(method.load_term(end), end)}" for end in ends)
        if (sinks := beam.settlement) and any(end.drop for end in ends):
            slopes = " + ".join(
                rf"\frac{{{tex(method.sag(end))}}}{{{tex(end.span.length)}}}" for end in ends
            )
            texts += [
                display("S", rf"6 \times {tex(sinks.ei, figures=6)}\left({slopes}\right)"),
                display("", tex(equation.settlement)),
            ]
            right += f" + {tex(equation.settlement)}".replace("+ -", "- ")
        left = _left(equation.multiples)
        texts.append(f"So the equation at {joint} is")
        texts += [f"$${left}$$", display("", right)] if len(ends) > 1 else [display(left, right)]
    return paragraphs(*texts)


def solved(beam: ContinuousBeam) -> str:
    known, moments = method.known_moments(beam), method.support_moments(beam)
    unknown, unit = method.unknown_supports(beam), UNITS[beam.units].moment
    texts = ["Put in the known moments and collect the numbers on the right:"]
    for equation in (method.equation(beam, joint) for joint in unknown):
        multiples = {j: k for j, k in equation.multiples.items() if j in unknown}
        moved = sum(k * known[j] for j, k in equation.multiples.items() if j in known)
        texts.append(display(_left(multiples), tex(equation.right - moved)))
    texts.append("Solving these together gives" if len(unknown) > 1 else "Hence")
    return paragraphs(*texts, *(display(f"M_{j}", tex(moments[j], unit)) for j in unknown))


def reactions(beam: ContinuousBeam) -> str:
    moments, unit = method.support_moments(beam), UNITS[beam.units].force
    forces, rows = method.reactions(beam, moments), []
    for joint, force in forces.items():
        simple, *corrections = method.reaction_terms(beam, joint, moments)
        rows.append([joint, numeral(simple), f"${{{added(corrections)}}}$", numeral(force)])
    shears = [
        display(
            rf"\text{{{name}:}}\ \frac{{{tex(moments[name[1]])} - {factor(moments[name[0]])}}}"
            f"{{{tex(span.length)}}}",
            tex((moments[name[1]] - moments[name[0]]) / span.length, unit),
        )
        for name, span in beam.members.items()
        if not beam.is_overhang(name)
    ]
    load = sum(span.udl * span.length + span.point for span in beam.spans)
    return paragraphs(
        "Start from each span's reactions when simply supported."
        + " An overhang's load all goes to its support." * bool(method.overhangs(beam))
        + r" A span's end moments then add $(M_\text{right} - M_\text{left})/L$ at its left "
        "support, and take as much from its right one.",
        *shears,
        table(["At", "Simple", "From moments", f"$R$ ({unit})"], rows),
        f"As a check, the reactions add up to the whole load, ${tex(load, unit)}$.",
    )


def _left(multiples: Mapping[str, float]) -> str:
    return " + ".join(f"{tex(multiple)} M_{joint}" for joint, multiple in multiples.items())


def _over_rigidity(value: float, end: MemberEnd) -> str:
    rigidity = end.span.rigidity
    return tex(value) if rigidity == 1 else rf"\frac{{{tex(value)}}}{{{tex(rigidity)}}}"


def _reduced_length(end: MemberEnd) -> str:
    length, rigidity = end.span.length, end.span.rigidity
    return f"{tex(length)}/{tex(rigidity)} = " * (rigidity != 1) + tex(length / rigidity)


def _load_term(end: MemberEnd) -> list[str]:
    span = end.span
    length, far = tex(span.length), tex(span.length - end.near)
    working = {
        rf"\frac{{{tex(span.udl)} \times {length}^3}}{{4}}": span.udl,
        rf"\frac{{{tex(span.point)} \times {far}({length}^2 - {far}^2)}}{{{length}}}": span.point,
    }
    terms = [text for text, load in working.items() if load]
    symbol, total = f"T_{{{end.member}}}", tex(method.load_term(end))
    if len(terms) < 2:
        return [display(symbol, *terms, total)]
    # Two lines, so that each fits a phone.
    return [display(symbol, " + ".join(terms)), display("", total)]
