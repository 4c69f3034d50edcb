"""What do a beam's shear and bending moment diagrams look like?"""

from collections.abc import Iterator, Sequence
from typing import Literal, get_args

from pydantic import Field

from grader import Draw, Part, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.conventions import Conventions
from grader_structures.mechanics import Analysis, parse
from grader_structures.methods import statics_steps as explain
from grader_structures.methods.beam_areas import Action, Ordinate, largest, peak, walk
from grader_structures.methods.beam_statics import Cut, reactions_of
from grader_structures.methods.loaded_beams import Beam, structure_of
from grader_structures.methods.notation import paragraphs
from grader_structures.problems.beams import figures
from grader_structures.problems.beams.random_beams import BeamOptions, fair_stretches, random_beam
from grader_structures.problems.beams.sketches import sketch
from grader_structures.problems.beams.statics_parts import (
    STATICS_SLIPS,
    peak_part,
    reaction_parts,
    statics_finds,
)
from grader_structures.problems.beams.wording import describe, signs
from grader_structures.problems.common import Outcome, Slip, Slips, asked, first_fair

Ask = Literal["reactions", "shear diagram", "moment diagram", "peak moment"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)
_ACTIONS: tuple[Action, ...] = get_args(Action)
# Of a diagram's largest ordinate: anything smaller would be hard to tell from zero in a sketch.
_LEAST_ORDINATE = 0.08

SLIPS = Slips(
    STATICS_SLIPS
    | {
        "jump-missed": Slip(
            "A jump missed",
            "You seem to have missed a jump. The shear jumps at every point load and reaction, "
            "and the moment jumps at every couple.",
        ),
        "moment-on-wrong-side": Slip(
            "Moment on the wrong side of the axis",
            "You seem to have the moment on the wrong side of the axis. Here sagging is positive "
            "and is drawn above it.",
        ),
    }
)


class Options(BeamOptions):
    parts: tuple[Ask, ...] = Field(_ALL_PARTS, title="Parts", description="What is asked.")


class Givens(Value):
    beam: Beam
    parts: tuple[Ask, ...] = _ALL_PARTS


class BeamDiagrams(ProblemType[Options, Givens]):
    title = "Shear and moment diagrams"
    summary = "Sketch the shear and bending moment diagrams of a determinate beam."
    topic = "Beams"
    options = Options
    conventions = Conventions()
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        arrangement = draw.choice(options.arrangements)
        loadings = options.draw_loadings(draw, arrangement)
        beam = first_fair(
            lambda: random_beam(draw, options.units, arrangement, loadings),
            lambda beam: _is_fair(beam, len(loadings)),
        )
        return Givens(beam=beam, parts=options.parts)

    def present(self, givens: Givens) -> Presentation:
        beam = givens.beam
        return Presentation(
            statement=paragraphs(
                "Work out how the shear and the bending moment vary along the beam shown. Ignore "
                "its own weight." + " It has a hinge at H." * (beam.hinge is not None),
                signs(beam) + "\n- In both diagrams, positive values are drawn above the axis.",
                "The peak moment is the bending moment of greatest size, with its sign. It need "
                "not be at a lettered point." * ("peak moment" in givens.parts),
            ),
            figure=figures.lettered(beam).svg(),
            description=describe(beam),
        )

    def solve(self, givens: Givens) -> Solution:
        beam = givens.beam
        top = peak(stretches := walk(beam, reactions_of(beam)))
        structure = structure_of(beam) | {"find": statics_finds(beam, top)}
        keys, analysis = solve(structure), Analysis(parse(structure))
        moment = peak_part(SLIPS, beam, keys, [*_without_a_jump(beam, top)])
        mistakes = (*moment.mistakes, SLIPS.mistake("moment-on-wrong-side", -moment.key))
        groups: dict[str, Sequence[Part]] = {
            "reactions": reaction_parts(SLIPS, beam, keys),
            **{f"{a} diagram": [sketch(SLIPS, beam, analysis, stretches, a)] for a in _ACTIONS},
            "peak moment": [moment.model_copy(update={"mistakes": mistakes})],
        }
        steps = (
            Step(title="Find the reactions", text=explain.reactions(beam)),
            Step(
                title="Draw the shear diagram",
                text=explain.areas(beam, stretches, "shear"),
                figure=figures.diagrams(beam, stretches, "shear"),
            ),
            Step(
                title="Draw the moment diagram",
                text=explain.areas(beam, stretches, "moment"),
                figure=figures.diagrams(beam, stretches, "moment"),
            ),
            Step(title="Find the peak moment", text=explain.peak_moment(beam, stretches)),
        )
        return Solution(parts=asked(groups, givens.parts), steps=steps, structure=structure)


def _without_a_jump(beam: Beam, top: Ordinate) -> Iterator[Outcome]:
    """The moment at the peak's place, when a walk from the left passes over one load."""
    for load in beam.loads:
        if load.to is None and 0 < load.at <= top.stretch.start:
            missed = load.size if load.kind == "couple" else -load.size * (top.x - load.at)
            yield "jump-missed", top.moment - missed


def _is_fair(beam: Beam, count: int) -> bool:
    """An ordinate is zero because it must be, or else is plain to see."""
    if not (stretches := fair_stretches(beam, count)):
        return False
    for action in _ACTIONS:
        least = _LEAST_ORDINATE * largest(stretches, action)
        for stretch in stretches:
            cuts = Cut(beam, stretch.start), Cut(beam, stretch.end, "left")
            for cut, value in zip(cuts, stretch.ends(action), strict=True):
                pinned = action == "moment" and cut.x in (0, beam.hinge, beam.length)
                total = cut.shear if action == "shear" else cut.moment
                if abs(value) <= least and (value or (total.terms and not pinned)):
                    return False
    return True
