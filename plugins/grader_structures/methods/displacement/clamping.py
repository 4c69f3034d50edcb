"""What every displacement method starts from, and how it hands its end moments on."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

from grader_structures.mechanics import Effect, Find, Member
from grader_structures.methods.displacement import fixed_ends, midspan
from grader_structures.methods.displacement.skeleton import End, Skeleton, Span
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.expressions import (
    ZERO,
    Expression,
    Mistake,
    Number,
    Result,
    mistaken,
    opposite,
    total,
)
from grader_structures.methods.figures import beam_diagrams
from grader_structures.methods.naming import end_moment, end_name, escaped, subscripted
from grader_structures.methods.notation import listed, movement
from grader_structures.methods.working import Block, UnsuitedError
from grader_structures.methods.worksheet import Worksheet
from grader_structures.methods.writing import figure

RIGIDITY_IGNORED = Mistake(
    "rigidity-ignored",
    "Differing EI ignored",
    "You seem to have given every member the same EI. Use each one's own EI in every term that "
    "belongs to it.",
)
OVERHANG_LEFT_OUT = Mistake(
    "overhang-left-out",
    "Overhang's moment left out",
    "You seem to have taken the moment as zero at a support that carries an overhang.",
)
CANTILEVER_LEFT_OUT = Mistake(
    "cantilever-left-out",
    "Cantilever's moment left out",
    "You seem to have left a cantilever's moment out of the balance at its joint.",
)
MISTAKES = (*fixed_ends.MISTAKES, RIGIDITY_IGNORED, OVERHANG_LEFT_OUT, CANTILEVER_LEFT_OUT)
# Larger rigidities are in the file's units, and not multiples of some EI.
_LARGEST_MULTIPLE = 20


def stated(*topics: str) -> list[str]:
    """The styles which say that a type's own statement settles these topics."""
    return [f"states {topic}" for topic in topics]


class _FromEndMoments(Statics):
    def relations(self) -> list[Expression]:
        """Where no other force was needed, the method's own equations are enough."""
        return super().relations() if len(self.found) > len(self.known) else []


class Clamping:
    """End moments are in the course's sense, whose word is `sense`. `sign` is 1 for clockwise.

    Stiffnesses are in terms of `ei`. After `clamp`, `clamped` has the fixed-end moments, and
    `outside` has the moments of each joint's cantilevers and couple, by their columns' names.
    """

    def __init__(self, sheet: Worksheet, *, by_hand: bool = False) -> None:
        if not sheet.analysis.indeterminacy:
            raise UnsuitedError("the structure is statically determinate")
        self.sheet, self.skeleton, self.by_hand = sheet, Skeleton(sheet.structure), by_hand
        self.sense = sheet.asked.conventions.end_moments
        self.sign = 1.0 if self.sense == "clockwise" else -1.0
        rigidities = [span.rigidity for span in self.skeleton.spans]
        is_relative = len(set(rigidities)) > 1 and max(rigidities) <= _LARGEST_MULTIPLE
        self.ei = 1.0 if is_relative else min(rigidities)
        self.clamped: dict[End, Expression] = {}
        self.outside: dict[str, dict[str, Expression]] = {}
        self._arms: dict[Effect, Result] = {}
        self.causes = cache(partial(fixed_ends.causes, self.skeleton))
        end = self.skeleton.spans[0].ends[1]
        self.tell(
            "signs",
            f"${subscripted('M', end.name)}$ is the moment at end {escaped(end.joint)} of member "
            f"{escaped(end.far.name)}, and so on. End moments are positive {self.sense} on the "
            "member's end.",
        )

    def tell(self, topic: str, sentence: str) -> None:
        """Adds to the setting, unless the statement has settled that topic."""
        if self.sheet.asked.styles.isdisjoint(stated(topic)):
            self.sheet.setting.append(sentence)

    @property
    def ei_words(self) -> str:
        if self.ei == 1:
            return ""
        return f" Here $EI = {figure(self.ei, f'{self.sheet.units.moment}²')}$."

    def rigidity(self, span: Span) -> Expression:
        """As a multiple of `ei`."""
        times = span.rigidity / self.ei
        return Number(times, mistakes={} if times == 1 else {RIGIDITY_IGNORED: 1.0})

    def effect(self, member: Member, joint: str) -> Effect:
        return end_moment(member, joint, self.sheet.asked.conventions)

    def moment(
        self, name: str, symbol: str, words: str, at: str, how: Expression, **more: Any
    ) -> Result:
        """A moment at the end named `at`. It is marked, unless it is zero."""
        symbol, sheet = subscripted(symbol, at), self.sheet
        fields: dict[str, Any] = {"label": f"{words} ${symbol}$", "marked": bool(how.value)} | more
        return sheet.result(
            f"{name}_{at}", symbol, how, sheet.units.moment, sign=self.sense, **fields
        )

    def final(self, end: End, how: Expression, **more: Any) -> Result:
        more = {"find": self.find(end), "marked": self.is_worth_asking(end, how)} | more
        return self.moment("M", "M", "End moment", end.name, how, **more)

    def is_worth_asking(self, end: End, moment: Expression) -> bool:
        """Not if it is zero, or if its joint's equilibrium gives it at once."""
        skeleton = self.skeleton
        is_second = end.joint in skeleton.turning and skeleton.rigid_ends(end.joint)[1:] == [end]
        return bool(moment.value) and not is_second and end not in skeleton.pins

    def find(self, end: End) -> Find:
        return Find(self.effect(end.member, end.joint))

    def signed(self, clockwise: Expression) -> Expression:
        return clockwise if self.sign > 0 else opposite(clockwise)

    def on_joint(self, joint: str) -> Expression:
        """What its cantilevers and its couple leave for the spans to balance."""
        return total(self.outside[joint].values())

    def at_pin(self, end: End) -> Expression:
        """The moment at an end that is free to turn, which statics gives."""
        return ZERO if end.is_released else opposite(self.on_joint(end.joint))

    def clamp(
        self, ends: Iterable[End], joints: Iterable[str], *, with_movements: bool
    ) -> list[Block]:
        """Finds the fixed-end moments of these ends, and of the cantilevers at these joints."""
        skeleton, rules, shown = self.skeleton, dict[str, None](), list[Block]()
        causes = {e: self.causes(e, with_movements) for e in ends}
        sums = {e: self.signed(total(each.moment for each in own)) for e, own in causes.items()}
        for end, own in causes.items():
            rules |= dict.fromkeys(each.rule for each in own)
            self.clamped[end] = ZERO
            if own:
                # Some books list the moment with a pinned far end already released.
                far = sums[end.far].value if end.far in skeleton.pins else 0.0
                propped = [(fixed_ends.WRONG_FORMULA, sums[end].value - far / 2)]
                self.clamped[end] = result = self._fixed_end(
                    end.name, sums[end], confusions=propped
                )
                shown.append(result)
        rest = "The other ends have none." if len(shown) < len(self.clamped) else ""
        arms = [result for joint in joints for result in self._cantilevers(joint)]
        return [
            f"Clamp the joints. {' '.join(rules)} Moments are positive {self.sense} on a member's "
            "end.",
            self.movements() if with_movements else "",
            *shown,
            rest if shown else "No span has a fixed-end moment.",
            "A cantilever's moment is that of its loads, reversed." if arms else "",
            *arms,
        ]

    def movements(self) -> str:
        """How the supports and the changes of length move the joints, while nothing sways."""
        sentences, unit = [], self.sheet.units.length
        for joint, move in self.skeleton.settled.items():
            ways = ((move.real, "right", "left"), (move.imag, "up", "down"))
            if sizes := [
                f"${movement(abs(d), unit)}$ {a if d > 0 else b}" for d, a, b in ways if d
            ]:
                sentences.append(f"{escaped(joint)} moves {listed(sizes)}.")
        return " ".join(sentences)

    def released(self, end: End, *mistakes: Mistake) -> Expression:
        """The fixed-end moment once the far end is free to turn. These mistakes leave it held."""
        change = self.at_pin(end.far) - self.clamped[end.far]
        how = self.clamped[end] + change / Number(2.0, mistakes=dict.fromkeys(mistakes, math.inf))
        if not change.value:
            return mistaken(self.clamped[end], how.wrong)
        words = "Fixed-end moment after the far end's release,"
        return self.moment("released", r"\text{FEM}'", words, end.name, how, by_hand=self.by_hand)

    def balance(self, moments: Mapping[End, Expression]) -> None:
        """At a joint, any end moment follows from the others."""
        for joint in self.skeleton.turning:
            ends = self.skeleton.rigid_ends(joint)
            if joint in self.outside:
                self.sheet.relations.append(total(moments[e] for e in ends) + self.on_joint(joint))

    def conclude(
        self, title: str, blocks: Sequence[Block], moments: Mapping[End, Result]
    ) -> Statics:
        """The last step. All other forces follow from its end moments, member by member."""
        sheet, is_beam = self.sheet, self.skeleton.is_beam
        known = {self.effect(e.member, e.joint): m for e, m in moments.items()} | self._arms
        shown = "A cantilever keeps its moment:" if self._arms else ""
        sheet.step(
            title,
            *blocks,
            shown,
            *self._arms.values(),
            "" if is_beam else f"The diagram shows the bending moment {sheet.side_words}.",
            figure=beam_diagrams(sheet, sheet.analysis, "moment")
            if is_beam
            else sheet.diagram(sheet.analysis),
        )
        for effect, moment in known.items():
            sheet.answer(Find(effect), moment)
        self.balance(moments)
        midspan.write(sheet, self.skeleton, moments, self.sign)
        return _FromEndMoments(sheet, known=known)

    def _fixed_end(self, name: str, how: Expression, **more: Any) -> Result:
        symbol, words = r"\text{FEM}", "Fixed-end moment"
        return self.moment("FEM", symbol, words, name, how, by_hand=self.by_hand, **more)

    def _cantilevers(self, joint: str) -> Iterator[Result]:
        skeleton = self.skeleton
        mistake = OVERHANG_LEFT_OUT if skeleton.is_beam else CANTILEVER_LEFT_OUT
        self.outside[joint] = {}
        word = "overhang" if skeleton.is_beam else "cantilever"
        for arm in skeleton.arms[joint]:
            name = end_name(joint, arm.ends[arm.ends[0] == joint])
            moment = self.signed(fixed_ends.of_cantilever(skeleton, joint, arm))
            if moment.value:
                symbol = subscripted(r"\text{FEM}", name)
                label = f"Fixed-end moment ${symbol}$ of the {word}"
                moment = self._fixed_end(name, moment, label=label, mistakes={mistake: 0.0})
                effect = self.effect(arm, joint)
                self._arms[effect] = self.moment(
                    "M",
                    "M",
                    "End moment",
                    name,
                    moment,
                    find=Find(effect),
                    marked=False,
                    brief=True,
                )
                yield moment
            self.outside[joint][name] = moment
        if couple := skeleton.couple(joint):
            self.outside[joint][f"On {joint}"] = Number(self.sign * couple)
