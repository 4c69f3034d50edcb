"""What are the thrust of a three-hinged arch, and the moment, thrust and shear in its rib?"""

from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from grader import Draw, Presentation, ProblemType, Solution, Value
from grader_structures import solve
from grader_structures.methods.notation import UNITS, Units, UnitSystem, listed, paragraphs
from grader_structures.methods.three_hinges import LEAST_SHARE_OF_TERMS
from grader_structures.numerals import with_unit
from grader_structures.problems.bridges import arch_figures, arch_parts, arch_steps
from grader_structures.problems.bridges.arch_loads import (
    Loading,
    MovingUdl,
    MovingWheels,
    StandingLoads,
    UnitLoad,
)
from grader_structures.problems.bridges.arch_statics import (
    four_figures_suffice,
    left_reaction,
    simple_beam,
)
from grader_structures.problems.bridges.arches import Arch, Letter
from grader_structures.problems.common import TypeOptions, are_unseen, asked, first_fair, is_robust

Arrangement = Literal["standing loads", "influence lines", "moving wheels", "moving uniform load"]
Ask = Literal["geometry", "thrust", "moment", "normal thrust", "radial shear"]
_LETTERS: dict[Ask, Letter] = {
    "thrust": "H",
    "moment": "M",
    "normal thrust": "N",
    "radial shear": "Q",
}
_AT_SECTION: tuple[Ask, ...] = ("moment", "normal thrust", "radial shear")

# From, to and step.
_SPANS = {"SI": (24, 80, 2), "US": (80, 240, 10)}
_RISES = {"SI": (4, 24, 0.5), "US": (12, 72, 1)}
_POINTS = {"SI": (40, 240, 10), "US": (10, 50, 2)}
_UDLS = {"SI": (10, 50, 2), "US": (0.8, 3.6, 0.2)}
_GAPS = {"SI": (2, 5, 0.5), "US": (6, 16, 1)}
_STEP = {"SI": 1, "US": 2}


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement), title="Arrangements", description="Each student gets one of these."
    )
    most_wheels: int = Field(
        2, ge=2, le=4, title="Most wheels", description="Moving wheels number from 2 to this."
    )
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")
    sketch: bool = Field(
        False,
        title="Sketch",
        description="Students also draw the influence line of each force or moment that is asked.",
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.sketch and {*self.parts} == {"geometry"}:
            raise ValueError("a sketch needs a force or a moment among the parts")
        return self


class Givens(Value):
    units: UnitSystem
    arch: Arch
    loading: Loading = Field(discriminator="kind")
    parts: tuple[Ask, ...] = get_args(Ask)
    sketch: bool = False


class ThreeHingedArch(ProblemType[Options, Givens]):
    title = "Three-hinged arch"
    summary = "Find the thrust and the actions at a section, under standing or moving loads."
    topic = "Arches and bridges"
    options = Options
    mistakes = arch_parts.SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, arrangement = options.units, draw.choice(options.arrangements)
        count, step = draw.integer(2, options.most_wheels), _STEP[units]

        def loading(span: float) -> Loading:
            if arrangement == "influence lines":
                return UnitLoad()
            if arrangement == "moving uniform load":
                return MovingUdl(udl=draw.number(*_UDLS[units]))
            if arrangement == "moving wheels":
                return MovingWheels(
                    wheels=tuple(draw.number(*_POINTS[units]) for _ in range(count)),
                    gaps=tuple(draw.number(*_GAPS[units]) for _ in range(count - 1)),
                )
            at = draw.number(step, span - step, step)
            return StandingLoads(
                udl=draw.number(*_UDLS[units]),
                half="left" if at > span / 2 else "right",
                point=draw.number(*_POINTS[units]),
                at=at,
            )

        def propose() -> Givens:
            span = draw.number(*_SPANS[units])
            section = draw.number(step, span - step, step)
            return Givens(
                units=units,
                arch=Arch(span=span, rise=draw.number(*_RISES[units]), section=section),
                loading=loading(span),
                parts=options.parts,
                sketch=options.sketch,
            )

        return first_fair(propose, _is_fair)

    def present(self, givens: Givens) -> Presentation:
        arch, units = givens.arch, UNITS[givens.units]
        span, rise, section = (with_unit(x, units.length) for x in arch.model_dump().values())
        shape = (
            f"A parabolic arch is pinned at A, on the left, and at B, {span} away at the same "
            f"level. It has a hinge at its crown C, {rise} above them. Section D is {section} from "
            "A, measured horizontally."
        )
        loads = _state(givens.loading, units)
        return Presentation(
            statement=paragraphs(
                f"{shape} Ignore the arch's own weight.",
                loads,
                "Take these as positive: a horizontal thrust that pushes **inward** on the arch, a "
                "**sagging** moment (tension on the underside), a normal thrust in "
                "**compression**, and a radial shear for which the net force to the left of D "
                "acts **outward**, toward the upper side of the rib.",
            ),
            figure=arch_figures.given(arch, givens.loading, units),
            description=f"{shape} {loads}",
        )

    def solve(self, givens: Givens) -> Solution:
        arch, loading, units = givens.arch, givens.loading, UNITS[givens.units]
        structure = arch.structure(units) | loading.entries(arch)
        structure["find"] = arch_parts.finds(arch, loading)
        keys = solve(structure)
        groups = {"geometry": arch_parts.geometry(arch, units)}
        for ask, letter in _LETTERS.items():
            groups[ask] = arch_parts.values(arch, loading, letter, keys, units)
            if givens.sketch:
                groups[ask].append(arch_parts.sketch(arch, letter, units))
        letters = [letter for ask, letter in _LETTERS.items() if ask in givens.parts]
        return Solution(
            parts=asked(groups, givens.parts),
            steps=tuple(arch_steps.steps(arch, loading, letters, units, sketch=givens.sketch)),
            structure=structure,
        )


def _state(loading: Loading, units: Units) -> str:
    if isinstance(loading, UnitLoad):
        return "A downward unit load moves across the arch."
    if isinstance(loading, StandingLoads):
        return (
            f"The {loading.half} half carries {with_unit(loading.udl, units.intensity)} of "
            f"horizontal length, and {with_unit(loading.point, units.force)} acts at a "
            f"horizontal distance of {with_unit(loading.at, units.length)} from A. Both loads are "
            "downward."
        )
    if isinstance(loading, MovingUdl):
        moving = (
            f"A live load of {with_unit(loading.udl, units.intensity)} of horizontal length may "
            "cover any parts of the span."
        )
    else:
        moving = (
            f"A vehicle has wheels of {listed(with_unit(w, units.force) for w in loading.wheels)}, "
            f"in that order, {listed(with_unit(gap, units.length) for gap in loading.gaps)} apart "
            "horizontally. It crosses in either direction, and may be partly off the span."
        )
    return (
        f"{moving} The load bears directly on the rib. A maximum is the most positive value, and "
        "a minimum is the most negative."
    )


def _is_fair(givens: Givens) -> bool:
    arch, loading = givens.arch, givens.loading
    from_end = min(arch.section, arch.span - arch.section) / arch.span
    if not (0.15 <= arch.rise / arch.span <= 0.3 and 0.12 <= from_end <= 0.38):
        return False
    shown = [arch.span, arch.rise, arch.section, abs(arch.span / 2 - arch.section)]
    shown += [arch.span / 2, arch.span - arch.section]
    if isinstance(loading, StandingLoads):
        gaps = [abs(loading.at - x) for x in (0, arch.section, arch.span / 2, arch.span)]
        shear = simple_beam(arch, loading, arch.section)[1]
        if min(gaps) < 0.1 * arch.span or abs(shear) < 0.2 * left_reaction(arch, loading):
            return False
        if not all(four_figures_suffice(arch, loading, _LETTERS[ask]) for ask in _AT_SECTION):
            return False
        shown += [*gaps, loading.udl, loading.point]
    elif isinstance(loading, MovingWheels):
        if len({*loading.wheels}) < len(loading.wheels) or sum(loading.gaps) > 0.3 * arch.span:
            return False
        shown += [*loading.wheels, *loading.gaps]
    keys = [arch.height(arch.section)]
    for letter in _LETTERS.values():
        effect = arch.effect(letter)
        # Every solution but that for standing loads works from the ordinates.
        on_line = givens.sketch or not isinstance(loading, StandingLoads)
        for case in [*UnitLoad().cases(arch, letter)] * on_line + [*loading.cases(arch, letter)]:
            if not is_robust(terms := effect.terms(*case.pair(effect)), LEAST_SHARE_OF_TERMS):
                return False
            keys.append(sum(terms))
    return are_unseen(keys, shown)
