"""What does a moving load do to the cable, hangers and stiffening truss of a suspension bridge?"""

from functools import cache
from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw, Presentation, ProblemType, Solution, Value
from grader_structures import solve
from grader_structures.methods.notation import UNITS, UnitSystem, paragraphs
from grader_structures.methods.suspension import Bridge, Kind, Member
from grader_structures.methods.three_hinges import (
    LEAST_SHARE_OF_TERMS,
    four_figures,
    survives_rounding,
)
from grader_structures.numerals import with_unit
from grader_structures.problems.bridges import suspension_figures as figures
from grader_structures.problems.bridges import suspension_parts as parts
from grader_structures.problems.bridges import suspension_steps as steps
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust
from grader_structures.problems.trusses.trusses import tex_name

Ask = Literal["cable", "hanger", "member ordinates", "member extremes"]

# From, to and step.
_PANELS = {"SI": (6, 14, 1), "US": (20, 45, 5)}
_DEPTHS = {"SI": (4, 10, 0.5), "US": (14, 32, 2)}
_SAGS = {"SI": (5, 26, 1), "US": (16, 84, 2)}
_LOADS = {"SI": (15, 75, 5), "US": (1, 5, 0.25)}


class Options(TypeOptions):
    arrangements: tuple[Kind, ...] = Field(
        get_args(Kind),
        title="Arrangements",
        description="Each student is asked about a truss member of one of these kinds.",
    )
    fewest_panels: int = Field(
        8, ge=8, le=16, title="Fewest panels", description="The truss has an even number."
    )
    most_panels: int = Field(
        12, ge=8, le=16, title="Most panels", description="The truss has an even number."
    )
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")
    sketch: bool = Field(
        False, title="Sketch", description="Students also draw the member's whole influence line."
    )

    @property
    def panels(self) -> list[int]:
        return [n for n in range(self.fewest_panels, self.most_panels + 1) if n % 2 == 0]

    @property
    def asks_more(self) -> bool:
        return self.sketch

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not self.panels:
            raise ValueError("there must be an even number from the fewest panels to the most")
        return self


class Givens(Value):
    units: UnitSystem
    bridge: Bridge
    member: Member
    udl: float
    parts: tuple[Ask, ...] = get_args(Ask)
    sketch: bool = False

    @property
    def asked_member(self) -> Member | None:
        return self.member if self.sketch or any("member" in ask for ask in self.parts) else None


class SuspensionBridge(ProblemType[Options, Givens]):
    title = "Suspension bridge with a three-hinged truss"
    summary = "Find influence lines and extreme forces for the cable, a hanger and a truss member."
    topic = "Arches and bridges"
    options = Options
    mistakes = parts.SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, panels = options.units, draw.choice(options.panels)
        member = draw.choice(_askable(draw.choice(options.arrangements), panels))

        def propose() -> Givens:
            bridge = Bridge(
                panels=panels,
                panel=draw.number(*_PANELS[units]),
                depth=draw.number(*_DEPTHS[units]),
                sag=draw.number(*_SAGS[units]),
            )
            return Givens(
                units=units,
                bridge=bridge,
                member=member,
                udl=draw.number(*_LOADS[units]),
                parts=options.parts,
                sketch=options.sketch,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        bridge, member, units = givens.bridge, givens.asked_member, UNITS[givens.units]
        named = (
            f"Joints are numbered from 0 at the left, with $U$ on the top chord and $L$ on the "
            f"bottom. Consider the {member.kind} ${tex_name(member.name)}$. "
            if member
            else ""
        )
        return Presentation(
            statement=paragraphs(
                f"A parabolic cable with a sag of {with_unit(bridge.sag, units.length)} spans "
                f"{with_unit(bridge.span, units.length)}. Vertical hangers join it to every inner "
                "panel point of a stiffening truss of the same span, which is hinged at "
                f"$L_{{{bridge.hinge}}}$. Each hanger holds a top joint, except the one at the "
                "hinge. The truss's end supports can pull down as well as push up. $H$ is the "
                "horizontal component of the cable's tension.",
                "Floor beams pass loads to the bottom joints. A live load of "
                f"{with_unit(givens.udl, units.intensity)} may cover any parts of the span. The "
                "cable alone carries the dead load: leave that out, and ignore changes of shape.",
                f"{named}Influence lines are for a downward unit load. Take **tension as "
                "positive**.",
            ),
            figure=figures.given(bridge, member, units),
            description=figures.describe(bridge, member, units),
        )

    def solve(self, givens: Givens) -> Solution:
        bridge, member, udl, units = givens.bridge, givens.member, givens.udl, UNITS[givens.units]
        structure = bridge.structure(units) | {
            "moving": {"lane": {"udl": udl, "pattern": True}},
            "find": parts.finds(bridge, member, sketch=givens.sketch),
        }
        keys = solve(structure)
        groups = {
            "cable": parts.cable(bridge, udl, keys, units),
            "hanger": parts.hanger(bridge, keys, units),
            "member ordinates": parts.ordinates(bridge, member, keys),
            "sketch": [parts.sketch(bridge, member, keys, units)] if givens.sketch else [],
            "member extremes": parts.extremes(bridge, member, udl, keys, units),
        }
        worked = [steps.horizontal(bridge, units)]
        cable, hanger = "cable" in givens.parts, "hanger" in givens.parts
        if cable or hanger:
            worked.append(steps.greatest_pull(bridge, udl, units, cable=cable, hanger=hanger))
        if givens.asked_member:
            worked.append(steps.member_line(bridge, member, units))
        if "member extremes" in givens.parts:
            worked += steps.member_extremes(bridge, member, udl, units)
        wanted = asked(groups, {"sketch", *givens.parts})
        return Solution(parts=wanted, steps=tuple(worked), structure=structure)


@cache
def _askable(kind: Kind, panels: int) -> tuple[Member, ...]:
    """Whether an ordinate is a small difference depends on the panel alone, not on any length."""
    bridge = Bridge(panels=panels, panel=1, depth=1, sag=1)

    def is_clear(member: Member) -> bool:
        effect = member.effect(bridge)
        pairs = (effect.ordinates(joint) for joint in member.joints(bridge).values())
        return all(is_robust(effect.terms(*pair), LEAST_SHARE_OF_TERMS) for pair in pairs)

    members = (Member(kind=kind, left=left) for left in range(1, bridge.hinge - 1))
    return tuple(filter(is_clear, members))


def _four_figures_suffice(bridge: Bridge, member: Member) -> bool:
    """A student may take the cable's slope from its drops, which near midspan are almost equal."""
    near, far = (four_figures(bridge.drop(member.cable_panel + n)) for n in (0, 1))
    effect = member.effect(bridge)
    multiple = -effect.of_simple * (far - near) / bridge.panel
    pairs = (effect.ordinates(joint * bridge.panel) for joint in member.joints(bridge).values())
    return all(survives_rounding(effect, pair, pair, multiple) for pair in pairs)


def _is_fair(givens: Givens) -> bool:
    bridge, udl = givens.bridge, givens.udl
    # At 45° a sine cannot be told from a cosine.
    if not (0.6 <= bridge.depth / bridge.panel < 1 and 7 <= bridge.span / bridge.sag <= 11):
        return False
    if "chord" not in givens.member.kind and not _four_figures_suffice(bridge, givens.member):
        return False
    line, pull = givens.member.effect(bridge).line, udl * bridge.horizontal.net_area
    keys = [bridge.peak, pull, pull * bridge.secant, pull * bridge.hanger_share]
    keys += [udl * line.area(1), udl * line.area(-1), *(y for _, y in line.corners)]
    return are_unseen(keys, [bridge.span, bridge.panel, bridge.depth, bridge.sag, udl])
