"""What are the moments at the corners of a buried box culvert?"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Step, Value
from grader_structures.methods.notation import UNITS, display, paragraphs, tex
from grader_structures.problems.common import Slip, Slips, TypeOptions, asked, first_fair
from grader_structures.problems.frames import culverts
from grader_structures.problems.frames import frame_figures as figures
from grader_structures.problems.frames import frame_steps as explain
from grader_structures.problems.frames import symmetric_parts as symmetric
from grader_structures.problems.frames.culvert_model import (
    Culvert,
    frame_of,
    structure_of,
    wall_terms,
)
from grader_structures.problems.frames.frames import FrameEnd

Ask = Literal["distribution factor", "fixed-end moments", "final moments", "midspan moment"]

SLIPS = Slips(
    symmetric.SYMMETRY_SLIPS
    | {
        "triangle-moments-swapped": Slip(
            "WL/10 and WL/15 swapped",
            "Check the fixed-end moments of the triangular pressure. The end where the pressure "
            "is greater takes the larger moment.",
        ),
        "pressure-averaged": Slip(
            "Earth pressure taken as uniform",
            "You seem to have spread the earth pressure evenly over the wall. It grows with "
            "depth, so the wall's two fixed-end moments differ.",
        ),
        "earth-pressure-left-out": Slip(
            "Earth pressure left out",
            "This is what the loads on the slabs alone would give. The walls are loaded too.",
        ),
    }
)


class Options(TypeOptions):
    arrangements: tuple[culverts.Arrangement, ...] = Field(
        ("triangular earth pressure", "trapezoidal earth pressure"),
        title="Arrangements",
        description="Each student gets one. Those ticked at first need a half frame; the others "
        "need only a quarter, which is less work.",
    )
    differing_ei: bool = Field(
        True, title="Differing EI", description="The slabs may be more rigid than the walls."
    )
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")


class Givens(Value):
    culvert: Culvert
    parts: tuple[Ask, ...] = get_args(Ask)


class BoxCulvert(ProblemType[Options, Givens]):
    title = "Box culvert"
    summary = "Find the corner moments of a closed frame under load and earth pressure."
    topic = "Frames"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        arrangement = draw.choice(options.arrangements)
        culvert = first_fair(
            lambda: culverts.random_culvert(
                draw, options.units, arrangement, differing_ei=options.differing_ei
            ),
            _is_fair,
        )
        return Givens(culvert=culvert, parts=options.parts)

    def present(self, givens: Givens) -> Presentation:
        culvert = givens.culvert
        rules = {
            "distribution factor": "Give the factor with the modified stiffness for every member "
            f"that {'the line' if culvert.increase else 'a line'} of symmetry cuts.",
            "fixed-end moments": "Fixed-end moments are those with all four corners clamped.",
            "final moments": "Final moments are those to which the distribution converges.",
            "midspan moment": "The bending moment in the middle of BC is **positive sagging**.",
        }
        return Presentation(
            statement=paragraphs(
                "The figure shows the centre lines of a strip of a box culvert, with all the "
                "loads on that strip, the ground's pressure on the base among them. Analyse it by "
                "moment distribution on its "
                f"{'left half' if culvert.increase else 'top left quarter'}. "
                "The members do not change in length.",
                symmetric.SIGNS,
                "\n".join(f"- {rule}" for part, rule in rules.items() if part in givens.parts),
            ),
            figure=figures.loaded_frame(structure_of(culvert), supports=False).svg(),
            description=culverts.describe(culvert),
        )

    def solve(self, givens: Givens) -> Solution:
        culvert, unit = givens.culvert, UNITS[givens.culvert.units].moment
        frame = frame_of(culvert)
        structure = symmetric.with_finds(structure_of(culvert), frame)
        sheet = symmetric.Worksheet(SLIPS, frame, structure, _misreadings(culvert), unit)
        groups = sheet.groups(["AB", "BA"] if culvert.increase else ["BA"])
        middle = sheet.midspan("Bending moment in the middle of the top slab BC", "(-M_BA)")
        moments = frame.moments()
        steps = (
            Step(
                title="Use the symmetry",
                text=paragraphs(_symmetry(culvert), explain.factors(frame)),
            ),
            Step(
                title="Find the fixed-end moments",
                text=paragraphs(_triangle(culvert), explain.fixed_end_moments(frame, unit)),
            ),
            Step(title="Balance the corners", text=explain.balancing(frame)),
            Step(
                title="Draw the bending moment diagram",
                text=paragraphs(
                    "The sums converge to:" if culvert.increase else "The final moments are:",
                    explain.moment_table({f"Moment ({unit})": moments}),
                    explain.midspan(culvert.slab, moments["BC"], unit),
                    "Symmetry gives the rest. The diagram lies on the side that is in tension.",
                ),
                figure=figures.moments(structure),
            ),
        )
        parts = asked(groups | {"midspan moment": [middle]}, givens.parts)
        return Solution(parts=parts, steps=steps, structure=structure)


def _is_fair(culvert: Culvert) -> bool:
    slab, wall = culvert.slab, culvert.wall
    shown = {slab.length, slab.rigidity, slab.udl, wall.length, wall.udl, culvert.foot_pressure}
    frame = frame_of(culvert)
    if not (0.75 <= slab.length / wall.length <= 1.75 and symmetric.is_fair(frame, shown)):
        return False
    moments = frame.moments()
    # One corner's moment must not pass for the other's.
    return not culvert.increase or -moments["AB"] > 1.03 * moments["BA"]


def _misreadings(culvert: Culvert) -> Iterator[symmetric.Misreading]:
    frame = frame_of(culvert)
    yield from symmetric.symmetry_misreadings(frame)
    for slip, bottom, top in (("triangle-moments-swapped", 15, 10), ("pressure-averaged", 12, 12)):
        walls = {"AB": wall_terms(culvert, -1, bottom), "BA": wall_terms(culvert, 1, top)}
        ends = (replace(end, terms=walls.get(end.name, end.terms)) for end in frame.ends)
        yield slip, replace(frame, ends=tuple(ends)).distribution

    def unloaded(end: FrameEnd) -> FrameEnd:
        return replace(end, terms={}) if end.name in ("AB", "BA") else end

    yield "earth-pressure-left-out", frame.changed(unloaded).distribution


def _symmetry(culvert: Culvert) -> str:
    if culvert.increase:
        return (
            "The box and its loads are symmetric about the upright centre line, which cuts both "
            "slabs. The box does not sway, and only corners A and B need balancing."
        )
    return (
        "The box and its loads are symmetric about both centre lines, which cut every member. "
        "All four corners turn by the same amount, so only B needs balancing."
    )


def _triangle(culvert: Culvert) -> str:
    if not culvert.increase:
        return ""
    units, wall = UNITS[culvert.units], culvert.wall
    peak = tex(culvert.foot_pressure)
    opening = "The earth pressure is a triangle of total"
    if wall.udl:
        peak = f"({peak} - {tex(wall.udl)})"
        opening = (
            f"Split the earth pressure into a uniform ${tex(wall.udl, units.intensity)}$ and a "
            "triangle of total"
        )
    total = tex(culvert.increase * wall.length / 2, units.force, figures=6)
    return paragraphs(
        opening, display("W", rf"\frac{{{peak} \times {tex(wall.length)}}}{{2}}", total)
    )
