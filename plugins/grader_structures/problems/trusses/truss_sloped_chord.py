"""What are the largest tension and compression that a train causes under a sloping chord?"""

from itertools import accumulate
from typing import Any, Literal, get_args

from pydantic import Field

from grader import Draw, Presentation, ProblemType, Solution, Value
from grader_structures import solve
from grader_structures.methods.notation import UNITS, UnitSystem, listed, paragraphs
from grader_structures.methods.wheel_criterion import Train, Way, governing, trials
from grader_structures.methods.wheel_trains import wheels_of
from grader_structures.numerals import numeral
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust
from grader_structures.problems.trusses import sloped_parts, sloped_steps
from grader_structures.problems.trusses.sloped_parts import EXTREMES, ORDINATES
from grader_structures.problems.trusses.sloped_sections import SlopedSection, sloped_section
from grader_structures.problems.trusses.truss_forms import sloped_chord_truss
from grader_structures.problems.trusses.trusses import tex_name

Member = Literal["diagonal", "vertical"]
Arrangement = Literal["wheels alone", "trailing uniform load"]
Ask = Literal["meeting point", "ordinates", "extreme forces"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)

# From, to and step.
_PANELS = {"SI": (6, 9, 0.5), "US": (20, 30, 1)}
_HEIGHTS = {"SI": (5, 10, 1), "US": (18, 34, 2)}
_RISES = {"SI": (1, 3, 1), "US": (2, 10, 1)}
_LIGHT = {"SI": (40, 80, 10), "US": (10, 20, 5)}
_HEAVY = {"SI": (100, 200, 20), "US": (25, 45, 5)}
_GAPS = {"SI": (2, 3.5, 0.5), "US": (5, 10, 1)}
_UDLS = {"SI": (10, 30, 5), "US": (1, 2, 0.25)}


class Options(TypeOptions):
    members: tuple[Member, ...] = Field(
        get_args(Member), title="Members", description="The kind of member asked about."
    )
    arrangements: tuple[Arrangement, ...] = Field(
        ("trailing uniform load",), title="Trains", description="Each student gets one of these."
    )
    fewest_wheels: int = Field(4, ge=3, le=9, title="Fewest wheels", description="In the train.")
    most_wheels: int = Field(6, ge=3, le=9, title="Most wheels", description="In the train.")
    parts: tuple[Ask, ...] = Field(_ALL_PARTS, title="Parts", description="What is asked.")


class Givens(Value):
    """`heights` are those of the verticals from U1 to midspan. `member` is left of midspan."""

    units: UnitSystem
    panel: float
    heights: tuple[float, ...]
    member: str
    wheels: tuple[float, ...]
    gaps: tuple[float, ...]
    udl: float = 0.0
    udl_gap: float = 0.0
    travel: Way = "left"
    parts: tuple[Ask, ...] = _ALL_PARTS

    @property
    def section(self) -> SlopedSection:
        return sloped_section(sloped_chord_truss(self.panel, self.heights), self.member)

    @property
    def train(self) -> Train:
        return Train(wheels_of(self.wheels, self.gaps), self.udl, self.udl_gap)


class TrussSlopedChord(ProblemType[Options, Givens]):
    title = "Train on a truss with a sloping chord"
    summary = "Find a web member's influence line, then its largest tension and compression."
    topic = "Trusses"
    options = Options
    mistakes = sloped_parts.SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, diagonal = options.units, draw.choice(options.members) == "diagonal"
        trailing = draw.choice(options.arrangements) == "trailing uniform load"
        count, half = draw.integer(options.fewest_wheels, options.most_wheels), draw.integer(3, 4)

        def propose() -> Givens:
            rises = sorted((draw.number(*_RISES[units]) for _ in range(half - 1)), reverse=True)
            top = draw.integer(2 - diagonal, half - 1)
            light = draw.integer(1, min(2, count - 1))
            loads = [draw.number(*_LIGHT[units])] * light + [draw.number(*_HEAVY[units])] * count
            travel: Way = "left" if draw.integer(0, 1) else "right"
            return Givens(
                units=units,
                panel=draw.number(*_PANELS[units]),
                heights=tuple(accumulate(rises, initial=draw.number(*_HEIGHTS[units]))),
                member=f"U{top}L{top + diagonal}",
                wheels=tuple(loads[:count]),
                gaps=tuple(draw.number(*_GAPS[units]) for _ in range(count - 1)),
                udl=draw.number(*_UDLS[units]) * trailing,
                udl_gap=draw.number(*_GAPS[units]) * trailing,
                travel=travel,
                parts=options.parts,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        section, units = givens.section, UNITS[givens.units]
        cut = listed(f"${tex_name(bar)}$" for bar in section.cut)
        train = sloped_steps.describe_train(givens.train, givens.travel, units)
        return Presentation(
            statement=paragraphs(
                "The truss shown is symmetric, with a sloping top chord. From $U_1L_1$ to midspan, "
                f"its verticals are {listed(map(numeral, givens.heights))} {units.length} high. "
                "Floor beams pass every load to the joints of the bottom chord. "
                f"Consider member ${tex_name(givens.member)}$, the section through {cut}, "
                "and the member's influence line for a downward unit load on the deck. Take "
                "**tension as positive**.",
                f"{train} The train may be partly off the span. Leave out the dead load.",
            ),
            figure=sloped_steps.question(section, givens.train, givens.travel, units),
            description=f"{sloped_steps.describe(section, units)} {train}",
        )

    def solve(self, givens: Givens) -> Solution:
        section, units, structure = givens.section, UNITS[givens.units], _structure(givens)
        keys, line = solve(structure), section.influence_line()
        worst = [governing(line, givens.train, sign, [givens.travel]) for sign in EXTREMES]
        groups = {
            "meeting point": [sloped_parts.meeting_point(section, units)],
            "ordinates": [*sloped_parts.ordinates(section, keys)],
            "extreme forces": [sloped_parts.extreme(section, best, keys, units) for best in worst],
        }
        steps = [*sloped_steps.meeting_point(section, units)]
        if {"ordinates", "extreme forces"} & {*givens.parts}:
            steps.append(sloped_steps.ordinates(section, units))
        if "extreme forces" in givens.parts:
            steps += [sloped_steps.extreme(section, best, units) for best in worst]
        return Solution(parts=asked(groups, givens.parts), steps=tuple(steps), structure=structure)


def _is_fair(givens: Givens) -> bool:
    section, train, panel = givens.section, givens.train, givens.panel
    if not (
        0.8 <= givens.heights[0] / panel <= 1.2
        and givens.heights[-1] <= 1.8 * panel
        and panel <= section.reach <= 7 * panel
    ):
        return False
    line, level = section.influence_line(), section.as_if_level
    keys = [section.reach, *map(section.ordinate, section.panel)]
    for sign in EXTREMES:
        tried = max(trials(line, train, sign, givens.travel), key=lambda at: sign * at.effect)
        if not (tried.meets_criterion and sign * tried.effect > 0 and is_robust(tried.terms)):
            return False
        # The criterion must lead to the extreme, which then has a wheel at the peak.
        if governing(line, train, sign, [givens.travel]) != tried:
            return False
        keys.append(tried.effect)
    shown = [panel, section.truss.span, *givens.heights, *givens.wheels, *givens.gaps]
    return (
        min(abs(keys[-1] / keys[-2]), abs(keys[-2] / keys[-1])) > 0.1
        and all(abs(level.ordinate(j) / section.ordinate(j) - 1) > 0.04 for j in section.panel)
        and are_unseen(keys, [*shown, givens.udl, givens.udl_gap])
    )


def _structure(givens: Givens) -> dict[str, Any]:
    section = givens.section
    force: dict[str, Any] = {"axial": givens.member}
    places = (section.truss.deck_position(joint) for joint in section.panel)
    find = {name: force | {"unit_load_at": x} for name, x in zip(ORDINATES, places, strict=True)}
    find |= {name: force | {"under": "train", "extreme": name[2:]} for name in EXTREMES.values()}
    return {
        **section.truss.structure(UNITS[givens.units]),
        "moving": {"train": givens.train.moving(givens.travel)},
        "find": find,
    }
