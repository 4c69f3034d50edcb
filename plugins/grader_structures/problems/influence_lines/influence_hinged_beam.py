"""What shape do the influence lines of a hinged beam take, and what are the extremes?"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, get_args

from pydantic import Field

from grader import Draw, Part, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.methods import muller_breslau
from grader_structures.methods.influence_areas import InfluenceLine, Vertex
from grader_structures.methods.lettered_beams import Beam, Effect, Quantity
from grader_structures.methods.notation import listed, paragraphs
from grader_structures.methods.uniform_loads import EXTREMES
from grader_structures.problems.common import (
    Outcome,
    Slip,
    Slips,
    TypeOptions,
    are_unseen,
    first_fair,
)
from grader_structures.problems.influence_lines import line_figures, line_parts, spans
from grader_structures.problems.influence_lines.hinged_beams import (
    Arrangement,
    draw_beam,
    draw_layout,
)
from grader_structures.questions.sketches import Drawn, sides_of, with_mistakes

Ask = Literal["sketch", "extremes"]

SLIPS = Slips(
    {
        "no-kink-at-hinge": Slip(
            "No kink at the hinge",
            "Your line seems to run straight through a hinge. The part beyond a hinge turns about "
            "its own support, so the line kinks there.",
        ),
        "stopped-at-hinge": Slip(
            "The line stopped at the hinge",
            "You seem to have left out the beam beyond a hinge. A hinge passes no moment, but it "
            "does pass shear, so load beyond it can still count.",
        ),
        "whole-beam-loaded": line_parts.WHOLE_BEAM_LOADED,
    }
)


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement),
        title="Arrangements",
        description="The kinds of beam. Each student gets one.",
    )
    effects: spans.Effects = get_args(Quantity)
    parts: tuple[Ask, ...] = Field(
        get_args(Ask),
        title="Parts",
        description="What is asked of each line. Extremes are under a uniform load on any parts.",
    )


class Givens(Value):
    """The extremes are asked for if there is a `udl`."""

    beam: Beam
    effects: tuple[Effect, ...]
    udl: float = 0.0
    sketch: bool = True


class InfluenceHingedBeam(ProblemType[Options, Givens]):
    title = "Influence lines of a hinged beam"
    summary = "Sketch influence lines by Müller-Breslau's principle, and load them for extremes."
    topic = "Influence lines"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units = options.units
        layout = draw_layout(draw, draw.choice(options.arrangements))
        quantities = [each for each in get_args(Quantity) if each in options.effects]

        def propose() -> Givens:
            beam = draw_beam(draw, units, layout, section=quantities != ["reaction"])
            effects = [Effect(quantity=q, point=draw.choice(_points(beam, q))) for q in quantities]
            return Givens(
                beam=beam,
                effects=tuple(effects),
                udl=draw.number(*spans.INTENSITIES[units]) if "extremes" in options.parts else 0.0,
                sketch="sketch" in options.parts,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        beam, effects = givens.beam, givens.effects
        hinges = [hinge.name for hinge in beam.having("hinge")]
        return Presentation(
            statement=paragraphs(
                f"The beam shown has {'internal hinges' if hinges[1:] else 'an internal hinge'} at "
                f"{listed(hinges)}. Use Müller-Breslau's principle to find the influence "
                f"line{'s' * (len(effects) > 1)}, for a downward unit load, of "
                f"{listed(f'the {effect.words}' for effect in effects)}.",
                spans.signs([effect.quantity for effect in effects])
                + " The reaction is the vertical force, and the moment is the bending moment in "
                "the beam." * bool(beam.having("fixed end") and effects[1:]),
                line_parts.state_pattern(beam, givens.udl) if givens.udl else "",
            ),
            figure=line_figures.given(beam).svg(),
            description=beam.describe(),
        )

    def solve(self, givens: Givens) -> Solution:
        beam, udl = givens.beam, givens.udl
        structure = beam.structure() | {
            "moving": {"live": {"udl": udl or 1.0, "pattern": True}},
            "find": line_parts.find_extremes(beam, givens.effects, "live"),
        }
        keys = solve(structure)
        parts: list[Part] = []
        steps = []
        for effect in givens.effects:
            line = muller_breslau.influence_line(beam, effect)
            if givens.sketch:
                parts.append(_sketch(beam, effect, line))
            steps.append(
                Step(
                    title=f"Release the {effect.words}",
                    text=muller_breslau.explain(beam, effect),
                    figure=line_figures.displaced(beam, effect, line),
                )
            )
            for extreme in EXTREMES if udl else ():
                wrong = _wrong_extremes(beam, effect, line, udl, EXTREMES[extreme])
                parts.append(line_parts.extreme_part(SLIPS, beam, effect, extreme, keys, wrong))
                steps.append(line_parts.pattern_step(beam, effect, line, udl, extreme))
        return Solution(parts=tuple(parts), steps=tuple(steps), structure=structure)


def _points(beam: Beam, quantity: Quantity) -> list[str]:
    """Where that effect can be asked for."""
    if quantity == "reaction":
        return [point.name for point in beam.supports]
    bent = (p for p in beam.supports if p.kind == "fixed end" or beam.start < p.x < beam.end)
    return ["S"] if quantity == "shear" else ["S", "S", *(point.name for point in bent)]


def _is_fair(givens: Givens) -> bool:
    beam = givens.beam
    lines = [muller_breslau.influence_line(beam, effect) for effect in givens.effects]
    hinges = [hinge.x for hinge in beam.having("hinge")]
    return (
        # Each line moves a hinge, or the question would be one about a plain beam.
        all(any(y for x, y in line.corners if x in hinges) for line in lines)
        and all(map(line_parts.is_legible, lines))
        and are_unseen(
            line_parts.pattern_extremes(lines, givens.udl), {*beam.lengths, givens.udl} - {0}
        )
    )


def _own_part(beam: Beam, effect: Effect, line: InfluenceLine) -> tuple[Vertex, ...]:
    """The line's corners on the part that holds the effect, which the mistakes leave alone."""
    at = beam.x(effect.point)
    ends = [beam.start, *(hinge.x for hinge in beam.having("hinge")), beam.end]
    return line.between(*next((a, b) for a, b in pairwise(ends) if at <= b)).corners


def _sketch(beam: Beam, effect: Effect, line: InfluenceLine) -> Part:
    part, own = line_parts.sketch(beam, effect), _own_part(beam, effect, line)
    straight = sides_of(part)
    for index, point in enumerate(beam.points):
        if not own[0][0] <= point.x <= own[-1][0]:
            end, inner = own[:2] if point.x < own[0][0] else (own[-1], own[-2])
            _, y = _run_on(end, inner, point.x)
            straight[index] = y, y
    return with_mistakes(part, [Drawn(SLIPS.named("no-kink-at-hinge"), straight)])


def _wrong_extremes(
    beam: Beam, effect: Effect, line: InfluenceLine, udl: float, sign: int
) -> Iterator[Outcome]:
    own = _own_part(beam, effect, line)
    straight = (_run_on(own[0], own[1], beam.start), *own, _run_on(own[-1], own[-2], beam.end))
    yield "no-kink-at-hinge", udl * InfluenceLine(straight).area(sign)
    yield "stopped-at-hinge", udl * InfluenceLine(own).area(sign)
    yield "whole-beam-loaded", udl * line.net_area


def _run_on(end: Vertex, inner: Vertex, x: float) -> Vertex:
    """The point at `x` on the straight line through two corners."""
    return x, end[1] + (end[1] - inner[1]) / (end[0] - inner[0]) * (x - end[0])
