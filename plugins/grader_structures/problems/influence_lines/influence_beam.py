"""How do a beam's reaction, shear and moment change as a unit load crosses it?"""

from typing import Any, Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw, Part, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.methods import unit_load
from grader_structures.methods.lettered_beams import MOMENT, Beam, Effect, Quantity
from grader_structures.methods.notation import listed, paragraphs
from grader_structures.methods.uniform_loads import EXTREMES
from grader_structures.problems.common import TypeOptions, are_unseen, first_fair
from grader_structures.problems.influence_lines import line_figures, line_parts, spans
from grader_structures.problems.influence_lines.ordinate_parts import (
    SLIPS,
    Reading,
    ordinate_part,
    wrong_extremes,
)
from grader_structures.problems.influence_lines.span_sketches import sketch_part

Ask = Literal["ordinates", "ordinates at the section", "sketch", "extremes"]


class Options(TypeOptions):
    arrangements: tuple[spans.Arrangement, ...] = Field(
        get_args(spans.Arrangement),
        title="Arrangements",
        description="The kinds of beam. Each student gets one.",
    )
    effects: spans.Effects = get_args(Quantity)
    parts: tuple[Ask, ...] = Field(
        ("ordinates", "sketch"),
        title="Parts",
        description="What is asked of each line. Extremes are under a uniform load on any parts.",
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if "ordinates at the section" in self.parts and set(self.effects) == {"reaction"}:
            raise ValueError("'ordinates at the section' needs the shear or the moment")
        return self


class Givens(Value):
    """`places` are where the unit load stands for the ordinates, and `udl` is for the extremes."""

    beam: Beam
    effects: tuple[Effect, ...]
    places: tuple[float, ...] = ()
    udl: float = 0.0
    parts: tuple[Ask, ...]

    def readings(self, effect: Effect) -> list[Reading]:
        """The ordinates of that line that are asked for."""
        letter, section = effect.letter, self.beam.x("C")
        found = [Reading(f"{letter}_{n}", effect, x) for n, x in enumerate(self.places, 1)]
        if "ordinates at the section" in self.parts and effect.quantity == "shear":
            found += [Reading(f"V_{side}", effect, section, side) for side in ("left", "right")]
        if "ordinates at the section" in self.parts and effect.quantity == "moment":
            found.append(Reading("M_peak", effect, section))
        return found


class InfluenceBeam(ProblemType[Options, Givens]):
    title = "Influence lines of a beam"
    summary = "Follow a unit load across a simple or overhanging beam: reaction, shear and moment."
    topic = "Influence lines"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, parts = options.units, options.parts
        sides = spans.overhangs(draw, draw.choice(options.arrangements))
        effects = tuple(
            Effect(quantity=each, point=draw.choice("AB") if each == "reaction" else "C")
            for each in get_args(Quantity)
            if each in options.effects
        )

        def propose() -> Givens:
            beam = spans.draw_beam(draw, units, sides)
            a, b, step = beam.x("C"), beam.x("B") - beam.x("C"), spans.GRID[units]
            # One place on each side of the section: the overhang's tip, if that side has one.
            left = beam.start if sides[0] else spans.share_of(draw, a, 0.3, 0.8, step)
            right = beam.end if sides[1] else a + spans.share_of(draw, b, 0.2, 0.7, step)
            return Givens(
                beam=beam,
                effects=effects,
                places=(left, right) if "ordinates" in parts else (),
                udl=draw.number(*spans.INTENSITIES[units]) if "extremes" in parts else 0.0,
                parts=parts,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        beam = givens.beam
        return Presentation(
            statement=paragraphs(
                "A downward unit load travels from one end of the beam shown to the other. "
                f"Consider the influence line{'s' * (len(givens.effects) > 1)} for "
                f"{listed(f'the {effect.words}' for effect in givens.effects)}.",
                spans.signs([effect.quantity for effect in givens.effects]),
                line_parts.state_pattern(beam, givens.udl) if givens.udl else "",
            ),
            figure=line_figures.given(beam).svg(),
            description=beam.describe(),
        )

    def solve(self, givens: Givens) -> Solution:
        beam, udl, structure = givens.beam, givens.udl, _structure(givens)
        keys = solve(structure)
        parts: list[Part] = []
        steps = [Step(title="Find the reactions", text=unit_load.explain_reactions(beam))]
        for effect in givens.effects:
            line = unit_load.influence_line(beam, effect)
            for reading in givens.readings(effect):
                parts.append(ordinate_part(beam, reading, keys, givens.effects[0]))
            if "sketch" in givens.parts:
                parts.append(sketch_part(beam, effect, givens.readings(effect), keys))
            steps.append(
                Step(
                    title=f"Draw the line for the {effect.words}",
                    text=paragraphs(unit_load.explain_line(beam, effect), *_read(givens, effect)),
                    figure=line_figures.influence_line(beam, effect, line),
                )
            )
            for extreme in EXTREMES if udl else ():
                wrong = wrong_extremes(beam, line, udl, EXTREMES[extreme])
                parts.append(line_parts.extreme_part(SLIPS, beam, effect, extreme, keys, wrong))
                steps.append(line_parts.pattern_step(beam, effect, line, udl, extreme))
        return Solution(parts=tuple(parts), steps=tuple(steps), structure=structure)


def _is_fair(givens: Givens) -> bool:
    beam, span = givens.beam, givens.beam.x("B")
    arm = max(beam.x("C"), span - beam.x("C"))
    lines = [unit_load.influence_line(beam, effect) for effect in givens.effects]
    readings = [reading for effect in givens.effects for reading in givens.readings(effect)]
    keys = [unit_load.ordinate(beam, each.effect, each.x, each.side) for each in readings]
    return (
        all(map(line_parts.is_legible, lines))
        and all(min(abs(x - point) for point in (0, span)) >= 0.1 * span for x in givens.places)
        and beam.x("C") not in givens.places
        # A moment worked from a four-figure reaction stays within tolerance.
        and all(abs(unit_load.ordinate(beam, MOMENT, x)) > 0.06 * arm for x in givens.places)
        and are_unseen(
            [*keys, *line_parts.pattern_extremes(lines, givens.udl)],
            {*beam.lengths, *map(abs, givens.places), givens.udl} - {0},
        )
    )


def _structure(givens: Givens) -> dict[str, Any]:
    beam = givens.beam
    find = {
        each.name: beam.find_ordinate(effect, each.x, just_right=each.side == "right")
        for effect in givens.effects
        for each in givens.readings(effect)
    }
    if givens.udl:
        find |= line_parts.find_extremes(beam, givens.effects, "live")
        return beam.structure() | {
            "moving": {"live": {"udl": givens.udl, "pattern": True}},
            "find": find,
        }
    peaks = {e.symbol: beam.find_ordinate(e, beam.x("C")) for e in givens.effects}
    return beam.structure() | {"find": find or peaks}


def _read(givens: Givens, effect: Effect) -> list[str]:
    beam = givens.beam
    return [
        f"With the unit load {Reading('', effect, x).where(beam)},\n\n"
        + unit_load.explain_ordinate(beam, effect, x)
        for x in givens.places
    ]
