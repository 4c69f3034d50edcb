"""A rigid frame, or the part of one that symmetry leaves, set up for moment distribution.

Members are taken clockwise round the frame, so each is a `Span` whose loads press inward.
End moments are positive clockwise.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple

from grader_structures.methods.moment_distribution import Distribution, End
from grader_structures.methods.notation import tex
from grader_structures.problems.indeterminate.continuous_beams import Span


class Far(IntEnum):
    """What a member's far end does. The value is its stiffness as a multiple of EI/L."""

    FREE = 0
    SYMMETRIC = 2
    PINNED = 3
    CLAMPED = 4
    ANTISYMMETRIC = 6


class Term(NamedTuple):
    """One cause's share of a fixed-end moment, with the LaTeX of its size."""

    moment: float
    working: str


@dataclass(frozen=True)
class FrameEnd:
    name: str
    span: Span
    far: Far
    terms: Mapping[str, Term] = field(default_factory=dict)

    @property
    def fixed_end_moment(self) -> float:
        return sum((term.moment for term in self.terms.values()), 0.0)

    @property
    def stiffness(self) -> float:
        return self.far * self.span.rigidity / self.span.length


@dataclass(frozen=True)
class Frame:
    """The columns of the table, and the joints that turn. A pinned foot has no column."""

    ends: tuple[FrameEnd, ...]
    joints: tuple[str, ...]

    @property
    def distribution(self) -> Distribution:
        ends = (
            End(end.name, end.fixed_end_moment, end.stiffness, 0.5 * (end.far is Far.CLAMPED))
            for end in self.ends
        )
        return Distribution(tuple(ends), self.joints)

    @property
    def clamped(self) -> dict[str, float]:
        return {end.name: end.fixed_end_moment for end in self.ends}

    def moments(self) -> dict[str, float]:
        return self.distribution.totals()

    def changed(self, change: Callable[[FrameEnd], FrameEnd]) -> "Frame":
        return replace(self, ends=tuple(map(change, self.ends)))


def load_terms(span: Span, sense: int) -> dict[str, Term]:
    """The fixed-end moments at a member's first end, where `sense` is -1, or at its last."""
    length, terms = span.length, {}
    near = span.at if sense < 0 else length - span.at
    if span.udl:
        working = rf"\frac{{{tex(span.udl)} \times {tex(length)}^2}}{{12}}"
        terms["udl"] = Term(sense * span.udl * length**2 / 12, working)
    if span.point and 2 * near == length:
        working = rf"\frac{{{tex(span.point)} \times {tex(length)}}}{{8}}"
        terms["central"] = Term(sense * span.point * length / 8, working)
    elif span.point:
        product = rf"{tex(span.point)} \times {tex(near)} \times {tex(length - near)}^2"
        moment = sense * span.point * near * (length - near) ** 2 / length**2
        terms["point"] = Term(moment, rf"\frac{{{product}}}{{{tex(length)}^2}}")
    return terms


def free_moment(span: Span) -> float:
    """At the middle of a simply supported span that carries a uniform and a central load."""
    return span.udl * span.length**2 / 8 + span.point * span.length / 4


def end_moment_finds(symbol: str, ends: Iterable[str]) -> dict[str, Any]:
    """A structure file's `find` for the moments at these ends."""
    return {f"{symbol}_{e}": {"end_moment": "".join(sorted(e)), "node": e[0]} for e in ends}
