"""A space truss in words, and its worked solution."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from grader import Step
from grader_structures.drawing import Figure
from grader_structures.methods.notation import Units, listed, paragraphs, table
from grader_structures.numerals import numeral, with_unit
from grader_structures.problems.trusses.free_bodies import AXES, Statics
from grader_structures.problems.trusses.free_body_steps import explain, explain_check
from grader_structures.problems.trusses.space_trusses import route


def loads(structure: Mapping[str, Any], units: Units) -> str:
    """Such as `10 kN along −y at d`."""
    return listed(
        f"{with_unit(abs(force), units.force)} along {'+' if force > 0 else '−'}{axis} at "
        f"{load['node']}"
        for load in structure["loads"]
        for axis in AXES
        if (force := load.get(f"f{axis}"))
    )


def links(structure: Mapping[str, Any]) -> str:
    held = structure["supports"].items()
    return "; ".join(f"joint {joint} along {listed(axes)}" for joint, axes in held)


def describe(structure: Mapping[str, Any], units: Units) -> str:
    places = (f"{j} ({', '.join(map(numeral, place))})" for j, place in structure["nodes"].items())
    return (
        "A ball-jointed space truss, shown in elevation and in plan, with y up. The joints' "
        f"coordinates (x, y, z) in {units.length} are {listed(places)}. The bars are "
        f"{listed(structure['members'])}. Links hold {links(structure)}. The loads are "
        f"{loads(structure, units)}."
    )


def reactions(statics: Statics, units: Units) -> Step:
    texts = ["Balance the whole truss. Moments follow the right-hand rule."]
    for name in statics.reactions:
        equation = statics.equations[name]
        how = "Moments about the ${}$ axis:" if equation.about else "Forces along ${}$:"
        texts += [how.format(equation.axis), explain(equation, units)]
    return Step(title="Find the reactions", text=paragraphs(*texts))


def projections(statics: Statics, units: Units) -> Step:
    runs = {bar: statics.projections(bar) for bar in statics.bars}
    lengths = ([bar, *map(numeral, run), numeral(math.hypot(*run))] for bar, run in runs.items())
    cosines = ([bar, *map(numeral, statics.cosines(bar))] for bar in runs)
    return Step(
        title="Tabulate the projections",
        text=paragraphs(
            f"Measure each bar from its first joint to its second, in {units.length}. Its length "
            r"is $L = \sqrt{x^2 + y^2 + z^2}$.",
            table(["Bar", "$x$", "$y$", "$z$", "$L$"], lengths),
            "Each projection over the length is a direction cosine: the share of the bar's force "
            "that acts along that axis.",
            table(["Bar", "$x/L$", "$y/L$", "$z/L$"], cosines),
            "Take every force as tension (T), pulling away from the joint. The cosines then apply "
            "as they stand at a bar's first joint, and with their signs changed at its second. A "
            "negative result means compression (C).",
        ),
    )


def joints(statics: Statics, structure: Mapping[str, Any], units: Units) -> Iterator[Step]:
    for index, (joint, unknowns) in enumerate(route(statics.joints).items()):
        texts = []
        for bar, axis in unknowns:
            texts += [
                f"Along ${axis}$, the only unknown is the force in {bar}:",
                explain(statics.equations[bar], units),
            ]
        found = [bar for bar, _ in unknowns]
        figure = None if index else Figure(structure, highlight=found, dimensions=False).svg()
        yield Step(title=f"Balance joint {joint}", text=paragraphs(*texts), figure=figure)
    yield Step(
        title="Check at the apex",
        text=paragraphs(
            "Joint d has not been used, and must balance too. Along $x$:",
            explain_check(statics.terms(["d"], "x")),
            "Along $z$:",
            explain_check(statics.terms(["d"], "z")),
        ),
    )
