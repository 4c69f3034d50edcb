"""Does a train overturn a cantilever bridge's tower, and how heavy or wide must the tower be?"""

from collections.abc import Iterator
from typing import Literal, get_args

from pydantic import Field

from grader import Choice, ChoicePart, Draw, Part, Presentation, ProblemType, Solution, Step, Value
from grader_structures.methods import towers
from grader_structures.methods.notation import UNITS, UnitSystem, paragraphs
from grader_structures.methods.towers import Tower
from grader_structures.numerals import GIVEN_FIGURES, with_unit
from grader_structures.problems.bridges import tower_figures
from grader_structures.problems.common import (
    Slip,
    Slips,
    TypeOptions,
    are_unseen,
    asked,
    first_fair,
    is_robust,
)

Arrangement = Literal["train at a tip", "train on an arm", "train on a suspended span"]
Ask = Literal["moments", "safety", "least weight", "least width"]

SLIPS = Slips(
    {
        "far-span-left-out": Slip(
            "The far span left out",
            "The suspended span on the side away from the train also bears on the tower, and "
            "helps to hold it down.",
        ),
        "near-span-left-out": Slip(
            "The near span left out",
            "The suspended span on the train's side also bears on the tip of its arm.",
        ),
        "whole-span-on-tip": Slip(
            "A span's whole weight put on the tip",
            "A suspended span has two supports. The tip of the arm is only one of them.",
        ),
        "weight-at-far-edge": Slip(
            "The whole width as the weight's lever arm",
            "The tower's weight acts through the middle of its base. Check its lever arm.",
        ),
    }
)

# From, to and step.
_WEIGHTS = {"SI": (6000, 24000, 500), "US": (1500, 5500, 100)}
_SPAN_WEIGHTS = {"SI": (2000, 8000, 200), "US": (400, 1800, 100)}
_TRAINS = {"SI": (2000, 7000, 100), "US": (450, 1600, 50)}
_WIDTHS = {"SI": (14, 24, 1), "US": (45, 80, 5)}
_LENGTHS = {"SI": (30, 60, 2), "US": (100, 200, 10)}
_OFFSETS = {"SI": (10, 24, 2), "US": (30, 80, 10)}


class Options(TypeOptions):
    arrangements: tuple[Arrangement, ...] = Field(
        get_args(Arrangement), title="Arrangements", description="Each student gets one of these."
    )
    parts: tuple[Ask, ...] = Field(get_args(Ask), title="Parts", description="What is asked.")


class Givens(Value):
    """`side` is 1 if the train is to the right of the tower, and -1 if it is to the left."""

    units: UnitSystem
    tower: Tower
    side: Literal[-1, 1] = 1
    parts: tuple[Ask, ...] = get_args(Ask)

    @property
    def edge(self) -> str:
        return "B" if self.side > 0 else "A"


class Overturning(ProblemType[Options, Givens]):
    title = "Overturning of a cantilever tower"
    summary = "Check a bridge tower against a train, and find its least weight or width."
    topic = "Arches and bridges"
    options = Options
    mistakes = SLIPS.titles

    def generate(self, draw: Draw, options: Options) -> Givens:
        units, stands = options.units, draw.choice([True, False])
        ways = {"train at a tip": 0, "train on an arm": -1, "train on a suspended span": 1}
        way = ways[draw.choice(options.arrangements)]

        def propose() -> Tower:
            arm = draw.number(*_LENGTHS[units])
            return Tower(
                weight=draw.number(*_WEIGHTS[units]),
                width=draw.number(*_WIDTHS[units]),
                arm=arm,
                span=draw.number(*_LENGTHS[units]),
                span_weight=draw.number(*_SPAN_WEIGHTS[units]),
                train=draw.number(*_TRAINS[units]),
                reach=arm + way * draw.number(*_OFFSETS[units]),
            )

        tower = first_fair(propose, lambda each: (each.safety > 1) == stands and _is_fair(each))
        return Givens(units=units, tower=tower, side=draw.choice([-1, 1]), parts=options.parts)

    def present(self, givens: Givens) -> Presentation:
        tower, units, edge = givens.tower, UNITS[givens.units], givens.edge
        weight, span_weight, train = (
            with_unit(force, units.force, GIVEN_FIGURES)
            for force in (tower.weight, tower.span_weight, tower.train)
        )
        width, arm, span, reach, beyond = (
            with_unit(x, units.length, GIVEN_FIGURES)
            for x in (tower.width, tower.arm, tower.span, tower.reach, tower.reach - tower.arm)
        )
        tip = "D" if givens.side > 0 else "C"
        place = f"at the tip {tip}, {reach} from {edge}"
        if tower.reach < tower.arm:
            place = f"on arm {edge}{tip}, {reach} from {edge}"
        elif tower.reach > tower.arm:
            place = f"on the suspended span, {beyond} beyond {tip} and so {reach} from {edge}"
        return Presentation(
            statement=paragraphs(
                f"In a proposed bridge, a tower of width $L_2$ = {width} rests on bearings at A "
                f"and B, which cannot hold it down. Its arms reach $L_1$ = {arm} beyond each "
                f"bearing. Tower and arms together weigh $W$ = {weight}, which acts midway between "
                f"A and B. Each tip carries one end of a uniform suspended span, {span} long, that "
                f"weighs $S$ = {span_weight}.",
                f"A train, taken as one load $T$ = {train}, stands {place}. Distances are "
                f"horizontal. Consider tipping about {edge}. Count each force on the tower and "
                f"its arms as overturning or restoring by the way it turns about {edge}, and give "
                "both totals as positive.",
            ),
            figure=tower_figures.bridge(tower, givens.side, units),
            description=(
                f"From left to right: a pier E, a suspended span of {span} to a hinge at the tip "
                f"C, an arm of {arm} to bearing A, the tower's base of {width} to bearing B, an "
                f"arm of {arm} to a hinge at the tip D, and a suspended span of {span} to a pier "
                f"F. W = {weight} acts down the middle of the tower, S = {span_weight} at the "
                f"middle of each suspended span, and T = {train} {place}."
            ),
        )

    def solve(self, givens: Givens) -> Solution:
        return Solution(parts=asked(_parts(givens), givens.parts), steps=tuple(_steps(givens)))


def _is_fair(tower: Tower) -> bool:
    keys = [sum(tower.overturning), sum(tower.restoring), tower.least_weight, tower.least_width]
    return (
        (0.7 < tower.safety < 0.93 or 1.07 < tower.safety < 2)
        and tower.reach >= tower.arm / 2
        and tower.reach - tower.arm < 0.45 * tower.span
        and tower.weight > 1.5 * tower.span_weight
        and tower.least_weight > 0
        and is_robust([tower.least_weight + tower.span_weight, -tower.span_weight])
        and are_unseen(keys, [*tower.model_dump().values(), tower.reach - tower.arm])
    )


def _parts(givens: Givens) -> dict[str, list[Part]]:
    tower, units = givens.tower, UNITS[givens.units]
    (train, near), (own, far) = tower.overturning, tower.restoring
    weight, width, arm = tower.weight, tower.width, tower.arm

    def results(near: float = 1, far: float = 1, lever: float = 0.5) -> dict[str, float]:
        """With these multiples of each half span, and this share of the width as W's lever."""
        half = tower.span_weight / 2
        tipping, holding = train + near * half * arm, far * half * (width + arm)
        restoring = lever * weight * width + holding
        return {
            "M_overturning": tipping,
            "M_restoring": restoring,
            "safety_factor": restoring / tipping,
            "W_least": (tipping - holding) / (lever * width),
            "L2_least": (tipping - far * half * arm) / (lever * weight + far * half),
        }

    slips = {
        "far-span-left-out": results(far=0),
        "near-span-left-out": results(near=0),
        "whole-span-on-tip": results(near=2, far=2),
        "weight-at-far-edge": results(lever=1),
    }

    def part(name: str, label: str, key: float, unit: str, follows: str | None = None) -> Part:
        wrong = [(slip, values[name]) for slip, values in slips.items() if values[name] > 0]
        return SLIPS.part(name, label, key, unit, key, wrong, follows=follows)

    about = f"moment about {givens.edge}"
    stands = ChoicePart(
        name="stability",
        label="Under this train, the tower as proposed",
        choices=(Choice(value="stands", label="stands"), Choice(value="tips", label="overturns")),
        key=("stands" if tower.safety > 1 else "tips",),
        points=0.5,
    )
    safety = "Factor of safety against overturning, $M_r/M_o$ (restoring over overturning moment)"
    least = "at which the tower just stands"
    for_weight = f"(M_overturning - {far})/{width / 2}"
    for_width = f"(M_overturning - {near})/{(weight + tower.span_weight) / 2}"
    return {
        "moments": [
            part("M_overturning", f"Overturning {about}, $M_o$", train + near, units.moment),
            part("M_restoring", f"Restoring {about}, $M_r$", own + far, units.moment),
        ],
        "safety": [
            part("safety_factor", safety, tower.safety, "", "M_restoring/M_overturning"),
            stands,
        ],
        "least weight": [
            part(
                "W_least",
                f"Weight $W$ {least}, with its width as given",
                tower.least_weight,
                units.force,
                for_weight,
            )
        ],
        "least width": [
            part(
                "L2_least",
                f"Width $L_2$ {least}, with no change in $W$, in $L_1$ or in the train's "
                f"distance from {givens.edge}",
                tower.least_width,
                units.length,
                for_width,
            )
        ],
    }


def _steps(givens: Givens) -> Iterator[Step]:
    tower, units = givens.tower, UNITS[givens.units]
    yield Step(
        title="Find the forces on the tower and its arms",
        text=paragraphs(
            towers.explain_forces(tower, units), f"The figure gives the forces in {units.force}."
        ),
        figure=tower_figures.free_body(tower, givens.side, units),
    )
    moments = towers.explain_moments(tower, givens.edge, units)
    yield Step(title=f"Take moments about {givens.edge}", text=moments)
    if "safety" in givens.parts:
        yield Step(title="Compare the moments", text=towers.explain_safety(tower))
    limits = {
        "least weight": towers.explain_least_weight,
        "least width": towers.explain_least_width,
    }
    if texts := [explain(tower, units) for ask, explain in limits.items() if ask in givens.parts]:
        text = paragraphs(towers.explain_limit(tower, units), *texts)
        yield Step(title="Find the point of tipping", text=text)
