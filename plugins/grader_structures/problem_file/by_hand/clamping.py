"""The table of moment distribution for a skeleton. End moments are positive clockwise."""

import math
from collections.abc import Callable, Iterator
from string import ascii_uppercase

from grader_structures.methods.continuous_beams import Span
from grader_structures.methods.frames import Far, Frame, FrameEnd, Term
from grader_structures.methods.notation import factor, tex
from grader_structures.problem_file import stiffness
from grader_structures.problem_file.by_hand.runs import SAME, Run, Spread
from grader_structures.problem_file.by_hand.skeleton import Movement, Skeleton

FORMULAE = {
    "uniform": "A uniform load gives $wL^2/12$.",
    "triangular": "A triangular load gives $wL^2/20$ at its heavy end and $wL^2/30$ at the other.",
    "partial": "A load on part of a span gives the integral of $wx(L - x)^2/L^2$, with $x$ from "
    "the end in question.",
    "force": "A point load $a$ from an end and $b$ from the other gives $Pab^2/L^2$ there.",
    "couple": "A clockwise couple $a$ from an end and $b$ from the other gives $Cb(2a - b)/L^2$.",
    "chord": r"Ends that move $\Delta$ apart across a span, turning it clockwise, give "
    r"$-6EI\Delta/L^2$ at both.",
    "turn": r"A support that turns clockwise by $\theta$ gives $4EI\theta/L$, and half that at the "
    "far end.",
    "arm": "Statics gives a cantilever's moment.",
    "joint": "The column with 0 after a joint's letter holds the couple on that joint, which its "
    "members must balance.",
    "release": "An end that is free to turn is released at once to the moment that statics gives "
    "it, and half of the change is carried to the other end.",
}
# Gauss's three points, which integrate a varying load's fixed-end moment exactly.
GAUSS = ((0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18))

Causes = list[tuple[str, Term]]


class Clamping:
    """`letters` name the joints in the table. `pins` has the moment at each end free to turn."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        nodes = list(
            dict.fromkeys(n for run in (*skeleton.spans, *skeleton.arms) for n in run.ends)
        )
        own = all(len(node) == 1 and node.isalpha() for node in nodes)
        if not own and len(nodes) > len(ascii_uppercase):
            raise ValueError("there are more joints than letters")
        self.letters = dict(zip(nodes, nodes if own else ascii_uppercase, strict=False))
        least = min(map(skeleton.rigidity, skeleton.spans))
        alike = all(skeleton.rigidity(span) == least for span in skeleton.spans)
        self.unit_rigidity = (
            1.0 if stiffness.is_relative(skeleton.structure) and not alike else least
        )
        self.pins: dict[str, float] = {}
        self._turning = []
        for joint in skeleton.joints:
            here = [span for span in skeleton.spans if joint in span.ends]
            rigid = [span for span in here if not skeleton.is_released(span, joint)]
            self.pins |= {self.end(span, joint): 0.0 for span in here if span not in rigid}
            if "rz" not in skeleton.holds(joint) and len(rigid) == 1:
                others = sum(end.fixed_end_moment for end in self._outside(joint))
                self.pins[self.end(rigid[0], joint)] = 0.0 - others
            elif "rz" not in skeleton.holds(joint) and rigid:
                self._turning.append(joint)

    def end(self, run: Run, node: str) -> str:
        first, last = run.ends if node == run.ends[0] else run.ends[::-1]
        return self.letters[first] + self.letters[last]

    def loaded(self) -> Frame:
        return self._frame(self._causes, is_loaded=True)

    def swayed(self, movement: Movement) -> Frame:
        """Unloaded, and moved so far that the largest fixed-end moment is 100."""
        skeleton = self.skeleton

        def moment(span: Run) -> float:
            return -skeleton.rigidity(span) * skeleton.turn(span, movement) / span.length

        free = [s for s in skeleton.spans if any(self.end(s, n) not in self.pins for n in s.ends)]
        times = 100 / max(abs(moment(span)) for span in free)

        def causes(span: Run, _: str) -> Causes:
            return [("sway", Term(times * moment(span), tex(abs(times * moment(span)))))]

        return self._frame(causes, is_loaded=False)

    def arm_moments(self) -> dict[str, float]:
        ends = (end for joint in self.skeleton.joints for end in self._outside(joint))
        return {end.name: end.fixed_end_moment for end in ends if not end.name.endswith("0")}

    def _frame(self, causes: Callable[[Run, str], Causes], *, is_loaded: bool) -> Frame:
        ends: list[FrameEnd] = []
        for joint in self.skeleton.joints:
            for span in (span for span in self.skeleton.spans if joint in span.ends):
                name, (other,) = self.end(span, joint), set(span.ends) - {joint}
                if name in self.pins:
                    continue
                terms, far = causes(span, joint), Far.CLAMPED
                if (pin := name[::-1]) in self.pins:
                    clamped = sum(term.moment for _, term in causes(span, other))
                    change, far = self.pins[pin] * is_loaded - clamped, Far.PINNED
                    terms.append(
                        ("release", Term(change / 2, rf"\frac{{{tex(abs(change))}}}{{2}}"))
                    )
                times = self.skeleton.rigidity(span) / self.unit_rigidity
                ends.append(
                    FrameEnd(name, Span(length=span.length, rigidity=times), far, _named(terms))
                )
            ends += self._outside(joint) if is_loaded and joint in self._turning else ()
        return Frame(tuple(ends), tuple(self.letters[joint] for joint in self._turning))

    def _outside(self, joint: str) -> Iterator[FrameEnd]:
        """The cantilevers at a joint, and the couple on it."""
        for arm in (arm for arm in self.skeleton.arms if joint in arm.ends):
            root, terms = arm.length * arm.ends.index(joint), []
            for load in arm.loads():
                force, lever = arm.across(load.force), root - load.at
                working = rf"{tex(abs(force))} \times {tex(abs(lever))}"
                terms += [("arm", Term(force * lever, working))]
                terms += [("arm", Term(load.couple, tex(abs(load.couple))))]
            yield FrameEnd(self.end(arm, joint), Span(length=arm.length), Far.FREE, _named(terms))
        if (on_joint := self.skeleton.loads.get(joint)) and on_joint.couple:
            terms = [("joint", Term(on_joint.couple, tex(abs(on_joint.couple))))]
            yield FrameEnd(f"{self.letters[joint]}0", Span(length=1), Far.FREE, _named(terms))

    def _causes(self, span: Run, node: str) -> Causes:
        skeleton, length, is_first = self.skeleton, span.length, node == span.ends[0]
        sense, over = -1 if is_first else 1, f"{{{tex(length)}^2}}"
        causes = [cause for spread in span.spreads for cause in _spread(span, spread, is_first)]
        for at, force, couple in span.points:
            a, size = at if is_first else length - at, span.across(force)
            b = length - a
            working = rf"\frac{{{tex(abs(size))} \times {tex(a)} \times {tex(b)}^2}}{over}"
            causes.append(("force", Term(sense * size * a * b**2 / length**2, working)))
            product = rf"{tex(abs(couple))} \times {tex(b)} \times {tex(abs(2 * a - b))}"
            moment = -couple * b * (2 * a - b) / length**2
            causes.append(("couple", Term(moment, rf"\frac{{{product}}}{over}")))
        rigidity, turn = skeleton.rigidity(span), skeleton.turn(span, skeleton.settled)
        stiff = tex(rigidity, figures=6)
        working = rf"\frac{{6 \times {stiff} \times {factor(abs(turn) * length)}}}{over}"
        causes.append(("chord", Term(-6 * rigidity * turn / length, working)))
        for end in (end for end in span.ends if not skeleton.is_released(span, end)):
            angle, times = -sum(s.rz for s in skeleton.settlements(end)), 4 if end == node else 2
            working = rf"\frac{{{times} \times {stiff} \times {tex(abs(angle))}}}{{{tex(length)}}}"
            causes.append(("turn", Term(times * rigidity * angle / length, working)))
        return causes


def _spread(span: Run, spread: Spread, is_first: bool) -> Iterator[tuple[str, Term]]:
    length, sense = span.length, -1 if is_first else 1
    extent = spread.end - spread.start
    if extent < (1 - SAME) * length:
        moment = 0.0
        for share, weight in GAUSS:
            x = spread.start + share * extent
            a = x if is_first else length - x
            moment += weight * extent * span.across(spread.intensity(x)) * a * (1 - a / length) ** 2
        yield "partial", Term(sense * moment, tex(abs(moment)))
        return
    near, far = (span.across(w) for w in (spread.first, spread.last)[:: 1 if is_first else -1])
    light = min(near, far, key=abs)
    shares = (
        ("uniform", light, 12),
        ("triangular", near - light, 20),
        ("triangular", far - light, 30),
    )
    for cause, w, under in shares:
        working = rf"\frac{{{tex(abs(w))} \times {tex(length)}^2}}{{{under}}}"
        yield cause, Term(sense * w * length**2 / under, working)


def _named(causes: Causes) -> dict[str, Term]:
    return {f"{cause} {i}": term for i, (cause, term) in enumerate(causes) if term.moment}
