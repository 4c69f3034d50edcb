"""Fixed-end moments, found as the end moments that turn a simple span's ends level again.

End moments and rotations are positive clockwise. Rotations are EI times their true size.
"""

from dataclasses import dataclass
from functools import cached_property

from grader_structures.methods.algebra import Expression, worked
from grader_structures.methods.notation import (
    UNITS,
    added,
    display,
    factor,
    movement,
    paragraphs,
    tex,
)
from grader_structures.problems.beams.beam_areas import Stretch, walk
from grader_structures.problems.beams.beam_statics import reactions_of
from grader_structures.problems.beams.loaded_beams import Beam, Load, Support
from grader_structures.problems.indeterminate.continuous_beams import Settlement

Pair = tuple[Expression, Expression]


@dataclass(frozen=True)
class Cause:
    """One load or settlement, with what it gives at A and at B."""

    kind: str
    words: str
    rotations: Pair
    tabulated: Pair


@dataclass(frozen=True)
class FixedBeam:
    """A beam fixed at both ends. Its spread loads cover the whole span."""

    beam: Beam
    settlement: Settlement | None = None

    @property
    def released(self) -> Beam:
        ends = (Support(kind="pin", at=0), Support(kind="roller", at=self.beam.length))
        return self.beam.model_copy(update={"supports": ends})

    @property
    def sinking(self) -> float:
        """In the unit of length."""
        sinks = self.settlement
        return sinks.amount / UNITS[self.beam.units].small_per_length if sinks else 0.0

    @cached_property
    def causes(self) -> list[Cause]:
        span = Expression.symbol("L", self.beam.length)
        causes = [_load(load, span) for load in self.beam.loads]
        if sinks := self.settlement:
            product = (
                Expression.symbol("EI", sinks.ei, 6),
                Expression.symbol(r"\delta", self.sinking, 4),
            )
            turn, moment = product[0] * product[1] / span, 6 * product[0] * product[1] / span**2
            turn, moment = (turn, -moment) if sinks.support == "B" else (-turn, moment)
            words = (
                rf"When {sinks.support} sinks by $\delta = "
                f"{movement(sinks.amount, UNITS[self.beam.units])}$, the span turns as a whole"
            )
            causes.append(Cause("settlement", words, (turn, turn), (moment, moment)))
        return causes

    @property
    def rotations(self) -> tuple[float, float]:
        first, second = (sum(cause.rotations[i].value for cause in self.causes) for i in (0, 1))
        return first, second

    @property
    def moments(self) -> dict[str, float]:
        (first, second), length = self.rotations, self.beam.length
        return {
            "M_AB": -2 * (2 * first + second) / length,
            "M_BA": -2 * (first + 2 * second) / length,
        }

    @property
    def reactions(self) -> dict[str, float]:
        simple, shift = reactions_of(self.released), sum(self.moments.values()) / self.beam.length
        return {"R_A": simple["R_A"] - shift, "R_B": simple["R_B"] + shift}

    @property
    def stretches(self) -> list[Stretch]:
        walls = {"M_A": -self.moments["M_AB"], "M_B": -self.moments["M_BA"]}
        return walk(self.beam, self.reactions | walls)


def write_rotations(fixed: FixedBeam) -> str:
    unit = UNITS[fixed.beam.units].rigidity
    texts = ["Put the beam on simple supports, and find how far each end then turns clockwise."]
    for cause in fixed.causes:
        texts += [
            f"{cause.words}:",
            *_at_both_ends(cause.rotations, r"EI\theta_A", r"EI\theta_B", unit),
        ]
    if len(fixed.causes) > 1:
        texts.append("Together:")
        for i, end in enumerate("AB"):
            terms = [cause.rotations[i].value for cause in fixed.causes]
            texts.append(display(rf"EI\theta_{end}", added(terms), tex(sum(terms))))
    return paragraphs(*texts)


def write_moments(fixed: FixedBeam) -> str:
    (first, second), length = fixed.rotations, fixed.beam.length
    unit, moments = UNITS[fixed.beam.units].moment, fixed.moments
    near, far = (rf"\frac{{{tex(length)}}}{{{n}}}" for n in (3, 6))
    texts = [
        "A moment $M$ at one end turns that end by $ML/3EI$ in its own sense, and the other end by "
        "$ML/6EI$ the opposite way. The walls let neither end turn, so",
        display(f"{tex(first)} + {near} M_{{AB}} - {far} M_{{BA}}", "0"),
        display(f"{tex(second)} - {far} M_{{AB}} + {near} M_{{BA}}", "0"),
        "Solving the two together gives",
        display("M_{AB}", tex(moments["M_AB"], unit)),
        display("M_{BA}", tex(moments["M_BA"], unit)),
        "With letters for the numbers, the same steps give the formulae that tables list:",
    ]
    for i, name in enumerate(("M_{AB}", "M_{BA}")):
        formula = " + ".join(cause.tabulated[i].symbols for cause in fixed.causes)
        texts.append(display(name, formula.replace("+ -", "- ")))
    return paragraphs(*texts)


def write_reactions(fixed: FixedBeam) -> str:
    unit, simple = UNITS[fixed.beam.units].force, reactions_of(fixed.released)
    first, second = fixed.moments.values()
    shift = rf"\frac{{{tex(first)} + {factor(second)}}}{{{tex(fixed.beam.length)}}}"
    texts = [
        f"On simple supports the reactions would be ${tex(simple['R_A'], unit)}$ at A and "
        f"${tex(simple['R_B'], unit)}$ at B."
        if fixed.beam.loads
        else "On simple supports there would be no reactions.",
        "The end moments take $(M_{AB} + M_{BA})/L$ from the reaction at A and add it at B:",
    ]
    for (name, value), sign in zip(fixed.reactions.items(), "-+", strict=True):
        texts += [
            display(name, f"{tex(simple[name])} {sign} {shift}"),
            display("", tex(value, unit)),
        ]
    return paragraphs(*texts)


def _at_both_ends(pair: Pair, first: str, second: str, unit: str) -> list[str]:
    if pair[0] == pair[1]:
        return [worked(f"{first} = {second}", pair[0], unit)]
    return [worked(first, pair[0], unit), worked(second, pair[1], unit)]


def _load(load: Load, span: Expression) -> Cause:
    q = Expression.symbol("P" if load.kind == "point" else "w", load.size)
    kind: str = load.kind
    if load.kind == "uniform":
        words, turns, moments = "The uniform load", [q * span**3 / 24] * 2, [q * span**2 / 12] * 2
    elif load.is_triangle:
        kind, words, order = "triangular", "The triangular load", 1 if load.kind == "rising" else -1
        turns = [7 * q * span**3 / 360, q * span**3 / 45][::order]
        moments = [q * span**2 / 30, q * span**2 / 20][::order]
    elif 2 * load.at == span.value:
        words, turns, moments = "The central load", [q * span**2 / 16] * 2, [q * span / 8] * 2
    else:
        a, b = Expression.symbol("a", load.at), Expression.symbol("b", span.value - load.at)
        words = f"The point load, with $a = {a.numbers}$ to A and $b = {b.numbers}$ to B,"
        turns = [q * a * b * (span + far) / (6 * span) for far in (b, a)]
        moments = [q * a * b**2 / span**2, q * a**2 * b / span**2]
    return Cause(kind, f"{words} gives", (turns[0], -turns[1]), (-moments[0], moments[1]))
