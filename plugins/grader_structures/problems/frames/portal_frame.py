"""What are the moments in a symmetric portal frame under symmetric loads?"""

from collections.abc import Iterator
from typing import Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Step, Value
from grader_structures.methods.notation import UNITS, paragraphs
from grader_structures.problems.common import Slip, Slips, TypeOptions, asked, first_fair
from grader_structures.problems.frames import frame_figures as figures
from grader_structures.problems.frames import frame_steps as explain
from grader_structures.problems.frames import portals
from grader_structures.problems.frames import symmetric_parts as symmetric
from grader_structures.problems.frames.frames import Far, Frame
from grader_structures.problems.frames.portal_model import Feet, Portal, half_frame, structure_of
from grader_structures.problems.indeterminate.continuous_beams import Span

Arrangement = Literal["without cantilevers", "with cantilevers"]
Ask = Literal["distribution factor", "fixed-end moments", "final moments", "midspan moment"]

# From, to and step.
_CANTILEVERS = {"SI": (1.5, 3, 0.5), "US": (5, 10, 1)}
_TIP_LOADS = {"SI": (10, 50, 5), "US": (3, 12, 1)}
_BEAM_LOADS: tuple[portals.BeamLoad, ...] = ("uniform", "central", "both")

SLIPS = Slips(
    symmetric.SYMMETRY_SLIPS
    | {
        "pinned-foot-clamped": Slip(
            "4EI/L used toward a pinned foot",
            "You seem to have used 4EI/L for the column. A foot that is free to turn makes it "
            "less stiff.",
        ),
        "cantilever-left-out": Slip(
            "Cantilever's moment left out",
            "You seem to have left the cantilever's moment out of the balance at B.",
        ),
        "cantilever-given-a-share": Slip(
            "Cantilever given a stiffness",
            "You seem to have given the cantilever a share of the balancing moment. Its tip is "
            "free, so it does nothing to stop the joint from turning.",
        ),
    }
)


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement), title="Arrangements", description="Each student gets one."
    )
    feet: portals.FeetOption = get_args(Feet)
    differing_ei: portals.DifferingOption = True
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")


class Givens(Value):
    portal: Portal
    parts: tuple[Ask, ...] = get_args(Ask)


class PortalFrame(ProblemType[Options, Givens]):
    title = "Symmetric portal frame"
    summary = "Find the moments in a portal frame by distributing them on half of it."
    topic = "Frames"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        arrangement, feet = draw.choice(options.arrangements), draw.choice(options.feet)
        load, units = draw.choice(_BEAM_LOADS), options.units

        def propose() -> Portal:
            portal = portals.random_portal(
                draw, units, feet, load, differing_ei=options.differing_ei
            )
            if arrangement == "without cantilevers":
                return portal
            return portal.model_copy(update={"cantilever": _cantilever(draw, portal)})

        return Givens(portal=first_fair(propose, _is_fair), parts=options.parts)

    def present(self, givens: Givens) -> Presentation:
        portal = givens.portal
        rules = {
            "distribution factor": "Give the factor for the half frame, with the modified "
            "stiffness for the beam"
            + (" and for the column, whose foot is pinned." if portal.feet == "pinned" else "."),
            "fixed-end moments": "Fixed-end moments are those with B and C both clamped.",
            "midspan moment": "The bending moment in the middle of BC is **positive sagging**.",
        }
        return Presentation(
            statement=paragraphs(
                "The portal frame shown and its loads are symmetric. Analyse it by moment "
                "distribution on its left half. The members do not change in length.",
                symmetric.SIGNS,
                "\n".join(f"- {rule}" for part, rule in rules.items() if part in givens.parts),
            ),
            figure=figures.loaded_frame(structure_of(portal)).svg(),
            description=portals.describe(portal),
        )

    def solve(self, givens: Givens) -> Solution:
        portal, unit = givens.portal, UNITS[givens.portal.units].moment
        frame = half_frame(portal)
        structure = symmetric.with_finds(structure_of(portal), frame)
        sheet = symmetric.Worksheet(SLIPS, frame, structure, _misreadings(frame), unit)
        # Without a cantilever, the beam's end moment is only the column's negated.
        finals = ["BA", *["BC"] * bool(portal.cantilever), *["AB"] * (portal.feet == "fixed")]
        middle = sheet.midspan(
            "Bending moment in the middle of BC", "M_BC" if portal.cantilever else "(-M_BA)"
        )
        moments = frame.moments()
        steps = (
            Step(
                title="Find the factors of the half frame",
                text=paragraphs(
                    "By symmetry the frame does not sway, and C turns as much as B the other way.",
                    explain.factors(frame),
                ),
            ),
            Step(title="Find the fixed-end moments", text=explain.fixed_end_moments(frame, unit)),
            Step(title="Balance joint B", text=explain.balancing(frame)),
            Step(
                title="Draw the bending moment diagram",
                text=paragraphs(
                    explain.midspan(portal.beam, moments["BC"], unit),
                    "The right half is the mirror image of the left. The diagram lies on the side "
                    f"that is in tension, and is in {unit}.",
                ),
                figure=figures.moments(structure),
            ),
        )
        parts = asked(sheet.groups(finals) | {"midspan moment": [middle]}, givens.parts)
        return Solution(parts=parts, steps=steps, structure=structure)


def _cantilever(draw: Draw, portal: Portal) -> Span:
    """It continues the beam's section, and perhaps its uniform load."""
    beam, length = portal.beam, draw.number(*_CANTILEVERS[portal.units])
    if beam.udl and draw.choice((True, False)):
        return Span(length=length, rigidity=beam.rigidity, udl=beam.udl)
    tip = draw.number(*_TIP_LOADS[portal.units])
    return Span(length=length, rigidity=beam.rigidity, point=tip, at=length)


def _is_fair(portal: Portal) -> bool:
    return portals.is_in_proportion(portal) and symmetric.is_fair(
        half_frame(portal), portals.printed_numbers(portal)
    )


def _misreadings(frame: Frame) -> Iterator[symmetric.Misreading]:
    yield from symmetric.symmetry_misreadings(frame)
    yield "pinned-foot-clamped", symmetric.stiffened(frame, ["BA"], Far.CLAMPED)
    yield "cantilever-given-a-share", symmetric.stiffened(frame, ["BE"], Far.CLAMPED)
    unloaded = {"cantilever udl": 0, "cantilever point": 0}
    yield "cantilever-left-out", symmetric.scaled(frame, unloaded)
