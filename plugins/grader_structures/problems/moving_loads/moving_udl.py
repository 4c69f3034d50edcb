"""Where must a moving uniform load stand for the extreme shear and moment, and what are they?"""

from typing import Any, Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution
from grader_structures import solve
from grader_structures.drawing import Vehicle
from grader_structures.methods.lettered_beams import MOMENT, SHEAR
from grader_structures.methods.notation import paragraphs
from grader_structures.methods.udl_crossing import Crossing
from grader_structures.numerals import with_unit
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair
from grader_structures.problems.influence_lines import line_figures, line_parts, spans
from grader_structures.problems.moving_loads import udl_steps
from grader_structures.problems.moving_loads.udl_parts import SLIPS, Worksheet

Arrangement = Literal["shorter than the span", "longer than the span", "any parts"]
Ask = Literal["shear", "moment", "absolute moment"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement),
        title="Arrangements",
        description="The kinds of load. One that may cover any parts gets a beam that overhangs.",
    )
    parts: tuple[Ask, ...] = Field(
        _ALL_PARTS,
        title="Parts",
        description="The extreme shear and moment at a section, and the greatest moment anywhere.",
    )


class Givens(Crossing):
    parts: tuple[Ask, ...] = _ALL_PARTS


class MovingUdl(ProblemType[Options, Givens]):
    title = "Moving uniform load"
    summary = "Place a short, long or broken uniform load for the extreme shear and moment."
    topic = "Moving loads"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, arrangement = options.units, draw.choice(options.arrangements)
        overhanging: tuple[spans.Arrangement, ...] = ("one overhang", "two overhangs")
        pattern, short = arrangement == "any parts", arrangement == "shorter than the span"
        sides = spans.overhangs(draw, draw.choice(overhanging) if pattern else "simple span")

        def propose() -> Givens:
            beam = spans.draw_beam(draw, units, sides)
            step = 2 * spans.GRID[units]
            return Givens(
                beam=beam,
                udl=draw.number(*spans.INTENSITIES[units]),
                length=spans.share_of(draw, beam.x("B"), 0.25, 0.6, step) if short else None,
                parts=options.parts,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        beam, units = givens.beam, givens.beam.units
        load = f"A downward uniform load of {with_unit(givens.udl, units.intensity)}"
        if givens.pattern:
            load += " may cover any parts of the beam shown, in one length or several."
        else:
            length = f"{with_unit(givens.length, units.length)} long" if givens.length else None
            load += (
                f", {length or 'longer than the span'}, crosses the girder shown in either "
                "direction. It may stand partly off the span."
            )
        at_section = [each.quantity for each in (SHEAR, MOMENT) if each.quantity in givens.parts]
        vehicle = Vehicle(udl=givens.udl, udl_length=givens.length, pattern=givens.pattern)
        return Presentation(
            statement=paragraphs(
                f"{load} Ignore the {'beam' if givens.pattern else 'girder'}'s own weight.",
                spans.signs(
                    [*at_section, "moment"] if "absolute moment" in givens.parts else at_section
                )
                + " A maximum is the most positive value, and a minimum is the most negative."
                * bool(at_section),
            ),
            figure=line_figures.given(beam).vehicle(vehicle).svg(),
            description=f"{beam.describe()} {load}",
        )

    def solve(self, givens: Givens) -> Solution:
        structure = _structure(givens)
        sheet = Worksheet(givens, solve(structure))
        groups = {
            "shear": sheet.shears(),
            "moment": sheet.moments(),
            "absolute moment": [sheet.absolute()],
        }
        steps = [
            step
            for effect in (SHEAR, MOMENT)
            if effect.quantity in givens.parts
            for step in udl_steps.at_section(givens, effect)
        ]
        if "absolute moment" in givens.parts:
            steps.append(udl_steps.absolute(givens))
        return Solution(parts=asked(groups, givens.parts), steps=tuple(steps), structure=structure)


def _is_fair(givens: Givens) -> bool:
    beam = givens.beam
    at_section = [givens.extreme(e, each) for e in (SHEAR, MOMENT) for each in givens.extremes(e)]
    absolute = givens.at_midspan.extreme(MOMENT, "max")
    starts = [givens.cover(MOMENT, "max")[0][0]] if givens.length else []
    return (
        all(line_parts.is_legible(givens.line(effect)) for effect in (SHEAR, MOMENT))
        # The answer at the section will not do for the absolute maximum.
        and givens.extreme(MOMENT, "max") < 0.97 * absolute
        and are_unseen(
            [*at_section, absolute, *starts],
            {*beam.lengths, givens.udl, givens.length or givens.udl},
        )
    )


def _structure(givens: Givens) -> dict[str, Any]:
    load: dict[str, Any] = {"udl": givens.udl}
    if givens.pattern:
        load["pattern"] = True
    elif givens.length:
        load["udl_length"] = givens.length
    find = line_parts.find_extremes(givens.beam, (SHEAR, MOMENT), "live")
    find["M_abs"] = find["M_max"] | {"at": "anywhere"}
    return givens.beam.structure() | {"moving": {"live": load}, "find": find}
