"""The worked solution for a tubular strut."""

from collections.abc import Mapping
from typing import Any

from grader import Step
from grader_structures.drawing import Figure, Symbol
from grader_structures.drawing.details import Pull, joint_figure, tube_figure
from grader_structures.methods.notation import UNITS, display, paragraphs, tex
from grader_structures.numerals import GIVEN_FIGURES, with_unit
from grader_structures.problems.trusses.euler import SECTION_UNITS, Strut


def force(strut: Strut, frame: Mapping[str, Any], struts: int) -> Step:
    units, load = UNITS[strut.system], -frame["loads"][0]["fy"]
    (run, rise), (x, y) = frame["nodes"]["B"], frame["nodes"]["C"]
    sine = rise / strut.length
    why = "By symmetry both struts carry the same force." if struts > 1 else "The tie is level."
    two = "2" * (struts > 1)
    pulls: list[Pull] = [
        ((-run, -rise), Symbol("F")),
        ((x - run, y - rise), Symbol("F" if struts > 1 else "T")),
    ]
    return Step(
        title="Find the force",
        text=paragraphs(
            r"The strut's length $L$, and its angle $\theta$ to the horizontal, are given by",
            display(
                "L", rf"\sqrt{{{tex(run)}^2 + {tex(rise)}^2}}", tex(strut.length, units.length)
            ),
            display(r"\sin\,\theta", rf"\frac{{{tex(rise)}}}{{{tex(strut.length)}}}", tex(sine)),
            f"{why} Draw the forces at B as tension, and resolve vertically:",
            display(rf"-{two}F\,\sin\,\theta - {tex(load)}", "0"),
            display("F", tex(-load / (struts * sine), f"{units.force} (compression)")),
        ),
        figure=joint_figure("B", pulls, [((0, -1), with_unit(load, units.force))]),
    )


def inertia(strut: Strut, diameter: float, wall: float) -> Step:
    unit, bore = UNITS[strut.system].small_length, diameter - 2 * wall
    outer, inner, thick = (tex(size, figures=GIVEN_FIGURES) for size in (diameter, bore, wall))
    labels = (
        Symbol(letter, after=f" = {with_unit(size, unit, GIVEN_FIGURES)}")
        for letter, size in (("D", diameter), ("d", bore), ("t", wall))
    )
    return Step(
        title="Find the second moment of area",
        text=paragraphs(
            "The inside diameter is the outside one less two walls:",
            display("d", rf"{outer} - 2 \times {thick}", tex(bore, unit, GIVEN_FIGURES)),
            display("I", rf"\frac{{\pi}}{{64}}({outer}^4 - {inner}^4)"),
            display("I", f"{tex(strut.inertia, unit)}^4"),
        ),
        figure=tube_figure(*labels),
    )


def longest(strut: Strut) -> Step:
    units, section = UNITS[strut.system], SECTION_UNITS[strut.system]
    load, symbol = strut.safety * strut.thrust, r"L_\text{max}"
    factored = [rf"{tex(strut.safety)} \times {tex(strut.thrust)}"] * (strut.safety != 1)
    rigidity = rf"{tex(strut.modulus * section.per_modulus)} \times {tex(strut.inertia)}"
    small = tex(strut.longest * units.small_per_length, units.small_length)
    return Step(
        title="Find the longest unbraced length",
        text=paragraphs(
            "The strut must not buckle under less than",
            display("P", *factored, tex(load, units.force)),
            r"A pin-ended length $\ell$ buckles at $P = \pi^2 EI / \ell^2$. Solve for the length, "
            f"in {section.force} and {units.small_length}:",
            display(symbol, rf"\pi\sqrt{{\frac{{{rigidity}}}{{{tex(load * section.per_force)}}}}}"),
            display(symbol, small, tex(strut.longest, units.length)),
        ),
    )


def braces(strut: Strut, frame: Mapping[str, Any]) -> Step:
    unit, lengths = UNITS[strut.system].length, strut.braces + 1
    run, rise = frame["nodes"]["B"]
    figure = Figure(frame, highlight=["AB"], dimensions=False)
    for n in range(1, lengths):
        x, y = run * n / lengths, rise * n / lengths
        figure.mark((x, y)).line([(x, y), (x - rise / 14, y + run / 14)], dashed=False, accent=True)
    return Step(
        title="Count the braces",
        text=paragraphs(
            display(
                r"\frac{L}{L_\text{max}}",
                rf"\frac{{{tex(strut.length)}}}{{{tex(strut.longest)}}}",
                tex(strut.length / strut.longest),
            ),
            f"Round up, to {lengths} equal lengths of {with_unit(strut.length / lengths, unit)}. "
            f"The ends are already held, so the strut needs **{strut.braces}** "
            f"brace{'s' * (strut.braces != 1)}.",
        ),
        figure=figure.svg(),
    )
