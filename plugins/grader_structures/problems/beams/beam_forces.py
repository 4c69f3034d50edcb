"""What are a beam's reactions, its shear and moment at a section, and its peak moment?"""

from collections.abc import Mapping
from typing import Literal, get_args

from pydantic import Field

from grader import Draw, NumberPart, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.methods import statics_steps as explain
from grader_structures.methods.beam_areas import Action, largest, peak, walk
from grader_structures.methods.beam_statics import Cut, reactions_of, resultant
from grader_structures.methods.loaded_beams import Beam, structure_of
from grader_structures.methods.notation import UNITS, paragraphs
from grader_structures.numerals import with_unit
from grader_structures.problems.beams import figures
from grader_structures.problems.beams.random_beams import (
    BeamOptions,
    fair_stretches,
    random_beam,
    spacing,
)
from grader_structures.problems.beams.statics_parts import (
    STATICS_SLIPS,
    peak_part,
    reaction_parts,
    statics_finds,
    wrong_reductions,
)
from grader_structures.problems.beams.wording import describe, printed_numbers, signs
from grader_structures.problems.common import Slip, Slips, are_unseen, asked, first_fair, is_robust

Ask = Literal["reactions", "shear at a section", "moment at a section", "peak moment"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)
_LEAST_SHARE = 0.08

SLIPS = Slips(
    STATICS_SLIPS
    | {
        "resultant-before-cutting": Slip(
            "Load replaced by its resultant before the cut",
            "You seem to have used the resultant of a whole spread load. Cut first, and count "
            "only the load that lies on your side of the section.",
        ),
        "load-left-out": Slip(
            "A load left out at the section",
            "You seem to have left out a load. Count everything that acts between the section and "
            "one end of the beam.",
        ),
    }
)


class Options(BeamOptions):
    parts: tuple[Ask, ...] = Field(_ALL_PARTS, title="Parts", description="What is asked.")


class Givens(Value):
    beam: Beam
    section: float
    parts: tuple[Ask, ...] = _ALL_PARTS


class BeamForces(ProblemType[Options, Givens]):
    title = "Reactions, shear and moment"
    summary = "Find a determinate beam's reactions, the forces at a section and the peak moment."
    topic = "Beams"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        arrangement = draw.choice(options.arrangements)
        loadings = options.draw_loadings(draw, arrangement)
        step = spacing(options.units, arrangement)

        def propose() -> Givens:
            beam = random_beam(draw, options.units, arrangement, loadings)
            places = (step * i for i in range(round(beam.length / step)))
            section = draw.choice([x for x in places if x not in beam.points] or [0.0])
            return Givens(beam=beam, section=section, parts=options.parts)

        return first_fair(propose, lambda givens: _is_fair(givens, len(loadings)))

    def present(self, givens: Givens) -> Presentation:
        beam = givens.beam
        place = f"{with_unit(givens.section, UNITS[beam.units].length)} from the left end"
        return Presentation(
            statement=paragraphs(
                "The beam shown is at rest under its loads. Ignore its own weight."
                + " It has a hinge at H." * (beam.hinge is not None)
                + f" Section X is {place}."
                + " The peak moment is the bending moment of greatest size anywhere in the beam, "
                "with its sign." * ("peak moment" in givens.parts),
                signs(beam),
            ),
            figure=figures.lettered(beam, givens.section).svg(),
            description=f"{describe(beam)} Section X is {place}.",
        )

    def solve(self, givens: Givens) -> Solution:
        beam, cut = givens.beam, Cut(givens.beam, givens.section)
        stretches = walk(beam, reactions_of(beam))
        member, at = beam.locate(cut.x)
        find = statics_finds(beam, peak(stretches))
        find |= {"V_X": {"shear": member, "at": at}, "M_X": {"moment": member, "at": at}}
        structure = structure_of(beam) | {"find": find}
        keys = solve(structure)
        groups = {
            "reactions": reaction_parts(SLIPS, beam, keys),
            "shear at a section": [_at_section(cut, "shear", keys, largest(stretches, "shear"))],
            "moment at a section": [_at_section(cut, "moment", keys, abs(keys["M_peak"]))],
            "peak moment": [peak_part(SLIPS, beam, keys, [])],
        }
        steps = (
            Step(title="Find the reactions", text=explain.reactions(beam)),
            Step(title="Cut at the section", text=explain.section(cut, figures.SECTION)),
            Step(
                title="Find the peak moment",
                text=paragraphs(
                    explain.values_at_points(beam, stretches), explain.peak_moment(beam, stretches)
                ),
                figure=figures.diagrams(beam, stretches, "shear", "moment"),
            ),
        )
        return Solution(parts=asked(groups, givens.parts), steps=steps, structure=structure)


def _at_section(cut: Cut, action: Action, keys: Mapping[str, float], scale: float) -> NumberPart:
    beam, units, is_shear = cut.beam, UNITS[cut.beam.units], action == "shear"
    name, total = ("V_X", cut.shear) if is_shear else ("M_X", cut.moment)

    def value(other: Cut, reactions: Mapping[str, float]) -> float:
        return (other.shear if is_shear else other.moment).value(reactions)

    outcomes = [
        (slip, value(Cut(beam, cut.x, reduction=way), reactions_of(beam, way)))
        for slip, way in wrong_reductions(beam)
    ]
    lumped = beam.model_copy(update={"loads": tuple(map(resultant, beam.loads))})
    outcomes.append(("resultant-before-cutting", value(Cut(lumped, cut.x), keys)))
    for load in beam.loads:
        others = tuple(other for other in beam.loads if other is not load)
        without = value(Cut(beam.model_copy(update={"loads": others}), cut.x), keys)
        if not load.at < cut.x < load.end:
            outcomes.append(("load-left-out", without))
    return SLIPS.part(
        name,
        f"{'Shear' if is_shear else 'Bending moment'} ${name}$",
        keys[name],
        units.force if is_shear else units.moment,
        scale,
        outcomes,
        sign=None if is_shear else "sagging",
        follows=total.formula if total.names else None,
    )


def _is_fair(givens: Givens, count: int) -> bool:
    beam, cut = givens.beam, Cut(givens.beam, givens.section)
    # With one force beside the section, the question would be too slight.
    if not cut.x or len(cut.moment.terms) < 2 or not (stretches := fair_stretches(beam, count)):
        return False
    found, top = reactions_of(beam), abs(peak(stretches).moment)
    shear, moment = cut.shear.values(found), cut.moment.values(found)
    return (
        is_robust(shear)
        and is_robust(moment)
        and abs(sum(shear)) > _LEAST_SHARE * largest(stretches, "shear")
        and _LEAST_SHARE * top < abs(sum(moment)) < (1 - _LEAST_SHARE) * top
        and are_unseen(
            [sum(shear), sum(moment), top, *found.values()], printed_numbers(beam, cut.x)
        )
    )
