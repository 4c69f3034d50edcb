"""What moments do the walls exert on a beam that is fixed at both ends?"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw, NumberPart, Presentation, ProblemType, Solution, Step, Value
from grader_structures import solve
from grader_structures.methods.notation import UNITS, UnitSystem, paragraphs
from grader_structures.numerals import with_unit
from grader_structures.problems.beams import figures
from grader_structures.problems.beams.beam_statics import reactions_of
from grader_structures.problems.beams.loaded_beams import (
    Beam,
    Load,
    LoadKind,
    Support,
    structure_of,
)
from grader_structures.problems.beams.wording import describe, printed_numbers
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust
from grader_structures.problems.indeterminate import fixed_beams as explain
from grader_structures.problems.indeterminate.continuous_beams import Settlement
from grader_structures.problems.indeterminate.fixed_beams import FixedBeam
from grader_structures.problems.indeterminate.fixed_end_slips import SLIPS, wrong_moments

Arrangement = Literal[
    "central load", "off-centre load", "uniform load", "triangular load", "sinking support"
]
Ask = Literal["end moments", "reactions"]
_ALL_PARTS: tuple[Ask, ...] = get_args(Ask)
# One beam takes no more than one from each of these.
_FAMILIES: tuple[tuple[Arrangement, ...], ...] = (
    ("central load", "off-centre load"),
    ("uniform load", "triangular load"),
    ("sinking support",),
)
# From, to and step. The steps are fine because a variant may have only two numbers.
_RANGES: dict[UnitSystem, dict[str, tuple[float, float, float]]] = {
    "SI": {
        "span": (3, 12, 0.2),
        "point": (20, 180, 2),
        "spread": (5, 70, 1),
        "sinking": (4, 20, 1),
        "EI": (15_000, 80_000, 5000),
    },
    "US": {
        "span": (10, 44, 1),
        "point": (5, 50, 0.5),
        "spread": (0.5, 5, 0.05),
        "sinking": (0.2, 0.8, 0.05),
        "EI": (40_000, 200_000, 10_000),
    },
}


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement), title="Arrangements", description="What may act on the beam."
    )
    at_once: int = Field(
        1,
        ge=1,
        le=3,
        title="Arrangements at once",
        description="How many act on each beam: at most one point load, one spread load and one "
        "sinking support.",
    )
    parts: tuple[Ask, ...] = Field(_ALL_PARTS, title="Parts", description="What is asked.")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (
            sum(not set(family).isdisjoint(self.arrangements) for family in _FAMILIES)
            < self.at_once
        ):
            raise ValueError(
                "a beam takes at most one point load, one spread load and one sinking support: "
                "tick more arrangements, or ask for fewer at once"
            )
        return self


class Givens(Value):
    beam: Beam
    settlement: Settlement | None = None
    parts: tuple[Ask, ...] = _ALL_PARTS

    @property
    def fixed(self) -> FixedBeam:
        return FixedBeam(self.beam, self.settlement)


class FixedEndMoments(ProblemType[Options, Givens]):
    title = "Fixed-end moments"
    summary = "Find the end moments of a beam fixed at both ends, under a load or a settlement."
    topic = "Indeterminate beams"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        firsts: dict[tuple[Arrangement, ...], Arrangement] = {}
        for each in draw.sample(options.arrangements, len(options.arrangements)):
            firsts.setdefault(next(family for family in _FAMILIES if each in family), each)
        acting = list(firsts.values())[: options.at_once]
        return first_fair(lambda: _propose(draw, options, acting), _is_fair)

    def present(self, givens: Givens) -> Presentation:
        beam, units, sinking = givens.beam, UNITS[givens.beam.units], ""
        figure = figures.lettered(beam)
        if sinks := givens.settlement:
            amount = with_unit(sinks.amount, units.small_length)
            sinking = (
                f" Support {sinks.support} sinks by {amount} without turning. "
                f"EI is {with_unit(sinks.ei, units.rigidity)}."
            )
            place = (beam.length * (sinks.support == "B"), -0.1 * beam.length)
            figure.label(place, f"sinks {amount}", side="below", accent=True)
        return Presentation(
            statement=paragraphs(
                "The uniform beam AB is fixed at both ends. Ignore its own weight." + sinking,
                "- $M_{AB}$ and $M_{BA}$ are the moments that the supports exert on the beam at A "
                "and at B. They are positive clockwise."
                + "\n- Reactions are positive upward."
                * ("reactions" in givens.parts),
            ),
            figure=figure.svg(),
            description=describe(beam) + sinking,
        )

    def solve(self, givens: Givens) -> Solution:
        fixed = givens.fixed
        keys = solve(structure := _structure(fixed))
        groups = {"end moments": [*_moments(fixed, keys)], "reactions": [*_reactions(fixed, keys)]}
        steps = (
            Step(title="Let the ends turn", text=explain.write_rotations(fixed)),
            Step(title="Make the rotations zero", text=explain.write_moments(fixed)),
            Step(
                title="Find the reactions",
                text=explain.write_reactions(fixed),
                figure=figures.diagrams(fixed.beam, fixed.stretches, "moment"),
            ),
        )
        return Solution(parts=asked(groups, givens.parts), steps=steps, structure=structure)


def _structure(fixed: FixedBeam) -> dict[str, Any]:
    sinks = fixed.settlement
    structure = structure_of(fixed.beam, sinks.ei if sinks else 1.0)
    structure["loads"] += [{"node": sinks.support, "dy": -fixed.sinking}] if sinks else []
    moments = {f"M_{end}": {"end_moment": "AB", "node": end[0]} for end in ("AB", "BA")}
    forces = {f"R_{end}": {"reaction": end, "dof": "y"} for end in "AB"}
    return structure | {"find": moments | forces}


def _moments(fixed: FixedBeam, keys: Mapping[str, float]) -> Iterator[NumberPart]:
    unit, scale = UNITS[fixed.beam.units].moment, max(abs(keys["M_AB"]), abs(keys["M_BA"]))
    for i, end in enumerate(("AB", "BA")):
        name, label = f"M_{end}", f"Fixed-end moment $M_{{{end}}}$"
        outcomes = [(slip, pair[i]) for slip, pair in wrong_moments(fixed)]
        yield SLIPS.part(name, label, keys[name], unit, scale, outcomes, sign="clockwise")


def _reactions(fixed: FixedBeam, keys: Mapping[str, float]) -> Iterator[NumberPart]:
    unit, scale = UNITS[fixed.beam.units].force, max(abs(keys["R_A"]), abs(keys["R_B"]))
    simple = reactions_of(fixed.released)
    for name, sign in (("R_A", "-"), ("R_B", "+")):
        follows = f"{simple[name]:.12g} {sign} (M_AB + M_BA)/{fixed.beam.length}"
        outcomes = [("simple-reactions", simple[name])]
        label = f"Reaction ${name}$"
        yield SLIPS.part(name, label, keys[name], unit, scale, outcomes, sign="up", follows=follows)


def _propose(draw: Draw, options: Options, acting: Sequence[Arrangement]) -> Givens:
    ranges, loads, settlement = _RANGES[options.units], [], None
    length = draw.number(*ranges["span"])
    for each in acting:
        if each == "sinking support":
            amount, ei = draw.number(*ranges["sinking"]), draw.number(*ranges["EI"])
            settlement = Settlement(support=draw.choice("AB"), amount=amount, ei=ei)
        elif each in _FAMILIES[0]:
            step = ranges["span"][-1]
            cells = round(length / step)
            aside = draw.integer(round(0.2 * cells), int(0.42 * cells))
            at = round(step * draw.choice((aside, cells - aside)), 6)
            at = length / 2 if each == "central load" else at
            loads.append(Load(kind="point", size=draw.number(*ranges["point"]), at=at))
        else:
            kinds: tuple[LoadKind, ...] = ("rising", "falling")
            kind = "uniform" if each == "uniform load" else draw.choice(kinds)
            loads.append(Load(kind=kind, size=draw.number(*ranges["spread"]), at=0, to=length))
    walls = (Support(kind="fixed", at=0), Support(kind="fixed", at=length))
    beam = Beam(units=options.units, length=length, supports=walls, loads=tuple(loads))
    return Givens(beam=beam, settlement=settlement, parts=options.parts)


def _is_fair(givens: Givens) -> bool:
    fixed, beam = givens.fixed, givens.beam
    sizes = [max(abs(moment.value) for moment in cause.tabulated) for cause in fixed.causes]
    simple, shifts = reactions_of(fixed.released), [m / beam.length for m in fixed.moments.values()]
    shown = printed_numbers(beam) | ({givens.settlement.amount} if givens.settlement else set())
    return (
        min(sizes) > 0.2 * max(sizes)
        and all(is_robust([cause.tabulated[i].value for cause in fixed.causes]) for i in (0, 1))
        and is_robust([-simple["R_A"], *shifts])
        and is_robust([simple["R_B"], *shifts])
        and are_unseen([*fixed.moments.values(), *fixed.reactions.values()], shown)
    )
