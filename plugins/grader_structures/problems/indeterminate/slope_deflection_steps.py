"""The slope-deflection method, written out in the beam's own numbers."""

from grader_structures.methods.notation import (
    UNITS,
    added,
    display,
    factor,
    listed,
    paragraphs,
    tex,
)
from grader_structures.problems.indeterminate import rotations as method
from grader_structures.problems.indeterminate.continuous_beams import ContinuousBeam, MemberEnd
from grader_structures.problems.indeterminate.distribution_steps import settlement


def chords(beam: ContinuousBeam) -> str:
    texts = [
        r"A span whose right end sinks $\delta$ more than its left has a chord that turns "
        r"clockwise by $\psi = \delta/L$.",
        settlement(beam),
    ]
    for name in (name for name in beam.members if not beam.is_overhang(name)):
        end, symbol = MemberEnd(beam, name), rf"EI\psi_{{{name}}}"
        if end.drop and (sinks := beam.settlement):
            turn = rf"\frac{{{tex(end.drop)}}}{{{tex(end.span.length)}}}"
            product = rf"{tex(sinks.ei, figures=6)} \times {turn}"
            texts.append(display(symbol, product, tex(sinks.ei * method.chord_rotation(end))))
        else:
            texts.append(display(symbol, "0"))
    return paragraphs(*texts)


def equations(beam: ContinuousBeam) -> str:
    clamped = method.load_moments(beam)
    ends = method.equations(beam, clamped)
    whole, modified = (r" - 3\psi", r"(\theta_i - \psi)") if beam.settlement else ("", r"\theta_i")
    texts = []
    if any(name[1] not in beam.pins for name in ends):
        texts += [
            "At the near end $i$ of a span whose far end is $j$, with the span's own $EI$,",
            display(
                "M_{ij}", rf"\frac{{2EI}}{{L}}(2\theta_i + \theta_j{whole}) + \text{{FEM}}_{{ij}}"
            ),
        ]
    if fixed := [joint for joint, kind in beam.supports.items() if kind == "fixed"]:
        texts.append(rf"The beam is fixed at {listed(fixed)}, so $\theta = 0$ there.")
    if beam.pins:
        texts += [
            f"Statics gives the moment at {listed(beam.pins)}, so no rotation is needed there. "
            "At the near end $i$ of a span whose far end $j$ is such a support, use the modified "
            "equation, with the span's own $EI$:",
            display("M_{ij}", rf"\frac{{3EI}}{{L}}{modified} + \text{{FEM}}'_{{ij}}"),
            r"Here $\text{FEM}'$ is the fixed-end moment less half of all that is out of balance "
            "at $j$.",
        ]
    for name, equation in ends.items():
        if name[1] in beam.pins:
            excess = added(moment for other, moment in clamped.items() if other[0] == name[1])
            released = rf"{tex(clamped[name])} - \frac{{{excess}}}{{2}}"
            texts.append(display(rf"\text{{FEM}}'_{{{name}}}", released, tex(equation.loads)))
    texts.append(f"With this beam's numbers, and moments in {UNITS[beam.units].moment}:")
    for name, equation in ends.items():
        texts += [
            display(f"M_{{{name}}}", _substituted(MemberEnd(beam, name), equation)),
            display("", _collected(equation)),
        ]
    return paragraphs(*texts)


def equilibrium(beam: ContinuousBeam) -> str:
    clamped, units = method.load_moments(beam), UNITS[beam.units]
    ends, turns = method.equations(beam, clamped), method.rotations(beam, clamped)
    texts = []
    for joint in turns:
        meeting = " + ".join(f"M_{{{name}}}" for name in ends if name[0] == joint)
        total = method.joint_equation(ends, joint)
        texts += [
            f"Joint {joint} is in equilibrium, so ${meeting} = 0$:",
            display(_turning(total), tex(-total.constant)),
        ]
    texts.append("Solving these together gives" if len(turns) > 1 else "Hence")
    texts += [display(rf"EI\theta_{j}", tex(turn, units.rigidity)) for j, turn in turns.items()]
    if sinks := beam.settlement:
        angles = (rf"$\theta_{j} = {{{tex(turn / sinks.ei, 'rad')}}}$" for j, turn in turns.items())
        texts.append(f"That is, {listed(angles)}. A positive rotation is clockwise.")
    return paragraphs(*texts)


def moments(beam: ContinuousBeam) -> str:
    clamped = method.load_moments(beam)
    turns = method.rotations(beam, clamped)
    texts = [
        f"Put the rotations back into the equations. Moments are in {UNITS[beam.units].moment}."
    ]
    for name, equation in method.equations(beam, clamped).items():
        terms = equation.terms(turns)
        texts.append(display(f"M_{{{name}}}", added(terms), tex(sum(terms))))
    return paragraphs(
        *texts, "As a check, the moments on the two sides of each inner support add up to zero."
    )


def _substituted(end: MemberEnd, equation: method.Equation) -> str:
    near, far, span = end.name[0], end.name[1], end.span
    modified = far in end.beam.pins
    angles = {near: rf"{'' if modified else 2}\theta_{near}", far: rf"\theta_{far}"}
    bracket = " + ".join(angles[joint] for joint in (near, far) if joint in equation.stiffnesses)
    if end.drop:
        bracket += rf" - {'' if modified else 3}\psi_{{{end.member}}}"
    own = "EI" if span.rigidity == 1 else f"({tex(span.rigidity)}EI)"
    stiffness = rf"\frac{{{3 if modified else 2}{own}}}{{{tex(span.length)}}}"
    return f"{stiffness}({bracket}){_then(equation.loads)}"


def _turning(equation: method.Equation) -> str:
    terms = equation.stiffnesses.items()
    return " + ".join(rf"{'' if k == 1 else factor(k)}\,EI\theta_{joint}" for joint, k in terms)


def _collected(equation: method.Equation) -> str:
    return _turning(equation) + _then(equation.constant)


def _then(value: float) -> str:
    return f" {'-' if value < 0 else '+'} {tex(abs(value))}"
