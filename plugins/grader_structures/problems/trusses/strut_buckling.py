"""How many braces does an inclined tubular strut need, if it is not to buckle?"""

import math
from typing import Any, Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw, Presentation, ProblemType, Solution, Value
from grader_structures import solve
from grader_structures.drawing import Figure
from grader_structures.methods.notation import STEEL_MODULUS, UNITS, UnitSystem, paragraphs
from grader_structures.numerals import GIVEN_FIGURES, numeral, with_unit
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair
from grader_structures.problems.trusses import strut_parts, strut_steps
from grader_structures.problems.trusses.euler import SECTION_UNITS, Strut, second_moment

Arrangement = Literal["strut and tie", "pair of struts"]
Ask = Literal["force", "second moment of area", "unbraced length", "braces"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)

# From, to and step.
_SIDES = {"SI": (6, 18, 0.5), "US": (20, 60, 2)}
_LOADS = {"SI": (10, 250, 5), "US": (3, 60, 1)}
_DIAMETERS = {"SI": (70, 180, 10), "US": (3, 7, 0.5)}
_WALLS = {"SI": (4, 10, 1), "US": (0.2, 0.4, 0.05)}
# Slender enough for steel to buckle before it yields, and no more so than design codes allow.
_LEAST_SLENDERNESS, _MOST_SLENDERNESS = 120, 200


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement), title="Frames", description="Each student gets one of these."
    )
    safety_factor: float = Field(
        2.0,
        ge=1,
        le=4,
        title="Factor of safety",
        description="Against buckling, to two decimal places. With 1, none is mentioned.",
    )
    parts: tuple[Ask, ...] = Field(_ALL_PARTS, title="Parts", description="What is asked.")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if round(self.safety_factor, 2) != self.safety_factor:
            raise ValueError("give the factor of safety to at most two decimal places")
        return self


class Givens(Value):
    """The strut's top B is `run` to the right of its foot A, and `rise` above it."""

    units: UnitSystem
    arrangement: Arrangement
    run: float
    rise: float
    load: float
    diameter: float
    wall: float
    modulus: float
    safety_factor: float = 1.0
    parts: tuple[Ask, ...] = _ALL_PARTS

    @property
    def struts(self) -> int:
        return 2 if self.arrangement == "pair of struts" else 1

    def strut(self, thrust: float) -> Strut:
        inertia = second_moment(self.diameter, self.diameter - 2 * self.wall)
        length = math.hypot(self.run, self.rise)
        return Strut(self.units, length, thrust, self.safety_factor, self.modulus, inertia)


class StrutBuckling(ProblemType[Options, Givens]):
    title = "Bracing a strut against buckling"
    summary = "Find an inclined tube's force, its longest unbraced length and the braces it needs."
    topic = "Trusses"
    options = Options
    mistakes = strut_parts.SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, arrangement = options.units, draw.choice(options.arrangements)
        # Settled first, so that no count is a good guess.
        braces = draw.integer(1, 4)

        def propose() -> Givens:
            return Givens(
                units=units,
                arrangement=arrangement,
                run=draw.number(*_SIDES[units]),
                rise=draw.number(*_SIDES[units]),
                load=draw.number(*_LOADS[units]),
                diameter=draw.number(*_DIAMETERS[units]),
                wall=draw.number(*_WALLS[units]),
                modulus=STEEL_MODULUS[units],
                safety_factor=options.safety_factor,
                parts=options.parts,
            )

        return first_fair(propose, lambda givens: _is_fair(givens, braces))

    def present(self, givens: Givens) -> Presentation:
        units, factor = UNITS[givens.units], givens.safety_factor
        run, rise = (with_unit(side, units.length) for side in (givens.run, givens.rise))
        load, diameter, wall, modulus = (
            with_unit(value, unit, GIVEN_FIGURES)
            for value, unit in (
                (givens.load, units.force),
                (givens.diameter, units.small_length),
                (givens.wall, units.small_length),
                (givens.modulus, SECTION_UNITS[givens.units].modulus),
            )
        )
        frame, other = "The strut AB and the level tie BC", f"{rise} directly above A"
        if givens.struts > 1:
            frame, other = "Two like struts, AB and BC,", f"level with A and {run} right of B"
        bracing = (
            "Braces may be added at equal spacing along AB. Each holds the tube sideways in every "
            "direction, and takes none of its force. Treat each length between braces or ends as "
            "a pin-ended Euler strut, "
            + (
                "which must not buckle under that force."
                if factor == 1
                else f"with a factor of safety of {numeral(factor)} against buckling."
            )
        )
        return Presentation(
            statement=paragraphs(
                f"{frame} carry a downward load of {load} at B. All the joints are pins, and B is "
                "held against moving out of the plane. Neglect the members' weight, and take "
                "**tension as positive**.",
                f"AB is a round steel tube with an outside diameter of {diameter}, a wall {wall} "
                f"thick, and $E$ = {modulus}.",
                bracing if {"unbraced length", "braces"} & {*givens.parts} else "",
            ),
            figure=Figure(_frame(givens), highlight=["AB"]).svg(),
            description=f"Members AB and BC meet at B, which is {run} to the right of A and {rise} "
            f"above it. C is {other}. A and C are pinned supports. A load of {load} acts downward "
            f"at B. AB is a tube of outside diameter {diameter} and wall {wall}; E = {modulus}."
            + f" Its factor of safety against buckling is {numeral(factor)}."
            * (factor != 1),
        )

    def solve(self, givens: Givens) -> Solution:
        frame = _frame(givens)
        strut = givens.strut(-solve(frame | {"find": {"F": {"axial": "AB"}}})["F"])
        wrong = [
            ("cosine-for-sine", strut.thrust * givens.rise / givens.run),
            ("load-not-shared", strut.thrust * givens.struts),
        ]
        groups = strut_parts.parts(strut, givens.diameter, givens.wall, wrong)
        steps = [
            strut_steps.force(strut, frame, givens.struts),
            strut_steps.inertia(strut, givens.diameter, givens.wall),
            strut_steps.longest(strut),
            strut_steps.braces(strut, frame),
        ]
        last = max(map(_ALL_PARTS.index, givens.parts))
        return Solution(parts=asked(groups, givens.parts), steps=tuple(steps[: last + 1]))


def _frame(givens: Givens) -> dict[str, Any]:
    other = [2 * givens.run, 0.0] if givens.struts > 1 else [0.0, givens.rise]
    return {
        "units": UNITS[givens.units].name,
        "nodes": {"A": [0.0, 0.0], "B": [givens.run, givens.rise], "C": other},
        "members": {bar: {"ends": [*bar], "kind": "bar"} for bar in ("AB", "BC")},
        "supports": {"A": "pin", "C": "pin"},
        "loads": [{"node": "B", "fy": -givens.load}],
    }


def _is_fair(givens: Givens, braces: int) -> bool:
    slope, bore = givens.rise / givens.run, givens.diameter - 2 * givens.wall
    strut = givens.strut(givens.load * math.hypot(1, 1 / slope) / givens.struts)
    gyration = math.hypot(givens.diameter, bore) / 4 / UNITS[givens.units].small_per_length
    shown = [value for value in givens.model_dump().values() if isinstance(value, float)]
    return (
        # At 45° a sine cannot be told from a cosine.
        (0.55 <= slope <= 0.9 or 1.1 <= slope <= 1.8)
        and _LEAST_SLENDERNESS <= strut.longest / gyration <= _MOST_SLENDERNESS
        # Rounding must not be able to change the count.
        and 0.1 < strut.length / strut.longest - braces < 0.9
        and are_unseen([strut.thrust, strut.inertia, strut.longest], shown)
    )
