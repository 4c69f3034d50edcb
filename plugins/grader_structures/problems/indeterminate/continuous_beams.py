"""The givens of a continuous beam, and the quick arithmetic by which a draw is judged fair.

Joints are lettered from the left. Loads act downward. End moments are positive clockwise.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any, Literal, NamedTuple

from grader import Value
from grader_structures.methods.displacement.balancing import Column, Distribution
from grader_structures.methods.expressions import Number
from grader_structures.methods.notation import UNITS, UnitSystem

BeamEnd = Literal["fixed", "pinned", "overhang"]


class Span(Value):
    """A span or an overhang. `rigidity` is a multiple of EI; `at` is from the left end."""

    length: float
    rigidity: float = 1.0
    udl: float = 0.0
    point: float = 0.0
    at: float = 0.0

    def mirrored(self) -> "Span":
        return self.model_copy(update={"at": self.length - self.at if self.point else 0.0})

    def fixed_end_moments(self) -> tuple[float, float]:
        """Those of its loads, at its first end and at its last."""
        length, far, udl = self.length, self.length - self.at, self.udl * self.length**2 / 12
        first, last = (
            self.point * a * b**2 / length**2 for a, b in ((self.at, far), (far, self.at))
        )
        return -udl - first, udl + last


class Settlement(Value):
    """A support that sinks by `amount`, in mm or inches, and the EI that this makes matter."""

    support: str
    amount: float
    ei: float


class ContinuousBeam(Value):
    """`spans` includes the overhangs. A `symmetric` beam is worked on its left half."""

    units: UnitSystem = "SI"
    spans: tuple[Span, ...]
    left: BeamEnd
    right: BeamEnd
    settlement: Settlement | None = None
    symmetric: bool = False

    @property
    def joints(self) -> str:
        return ascii_uppercase[: len(self.spans) + 1]

    @property
    def members(self) -> dict[str, Span]:
        return {self.joints[i : i + 2]: span for i, span in enumerate(self.spans)}

    @property
    def supports(self) -> dict[str, str]:
        """Each support's kind. One pin holds the beam lengthwise unless a fixed end does."""
        held = self.joints[self.left == "overhang" : len(self.joints) - (self.right == "overhang")]
        kinds = dict.fromkeys(held, "roller")
        fixed = [j for j, end in ((held[0], self.left), (held[-1], self.right)) if end == "fixed"]
        return kinds | (dict.fromkeys(fixed, "fixed") or {held[0]: "pin"})

    @property
    def pins(self) -> tuple[str, ...]:
        """The outermost supports that let the beam turn."""
        first, *_, last = supports = self.supports
        return tuple(joint for joint in (first, last) if supports[joint] != "fixed")

    def is_overhang(self, name: str) -> bool:
        return not set(name) <= set(self.supports)

    def sinking(self, joint: str) -> float:
        """How far a joint sinks, in the unit of length."""
        if self.settlement is None or self.settlement.support != joint:
            return 0.0
        return self.settlement.amount / UNITS[self.units].small_per_length

    def rigidity(self, span: Span) -> float:
        return span.rigidity * (self.settlement.ei if self.settlement else 1.0)


@dataclass(frozen=True)
class MemberEnd:
    """One end of a span, or the supported end of an overhang."""

    beam: ContinuousBeam
    name: str

    @property
    def member(self) -> str:
        return "".join(sorted(self.name))

    @property
    def span(self) -> Span:
        return self.beam.members[self.member]

    @property
    def sense(self) -> int:
        """The sign of a hogging moment here."""
        return -1 if self.name == self.member else 1

    @property
    def near(self) -> float:
        """The distance from this end to the point load."""
        return self.span.at if self.sense < 0 else self.span.length - self.span.at

    @property
    def drop(self) -> float:
        """How much further the member's right end sinks than its left."""
        return self.beam.sinking(self.member[1]) - self.beam.sinking(self.member[0])

    @property
    def terms(self) -> dict[str, float]:
        """What each cause adds to the moment here while every support is clamped."""
        span, length, near = self.span, self.span.length, self.near
        if self.beam.is_overhang(self.name):
            udl, point, settlement = span.udl * length**2 / 2, span.point * near, 0.0
        else:
            udl = span.udl * length**2 / 12
            point = span.point * near * (length - near) ** 2 / length**2
            settlement = -6 * self.beam.rigidity(span) * self.drop / length**2
        terms = {"udl": self.sense * udl, "point": self.sense * point, "settlement": settlement}
        return {cause: moment for cause, moment in terms.items() if moment}

    @property
    def coefficient(self) -> int:
        """The stiffness, as a multiple of the member's own EI/L."""
        beam = self.beam
        if beam.is_overhang(self.name):
            return 0
        if beam.symmetric and 2 * beam.joints.index(self.member[0]) + 1 == len(beam.spans):
            return 2
        return 3 if self.name[1] in beam.pins else 4


def member_ends(beam: ContinuousBeam) -> Iterator[MemberEnd]:
    """The ends that have a column in the table, from left to right."""
    names = [name for member in beam.members for name in (member, member[::-1])]
    for name in names[: len(names) // 2] if beam.symmetric else names:
        if name[0] in beam.supports:
            yield MemberEnd(beam, name)


class TableEnd(NamedTuple):
    """It is named by its joint and then its far joint."""

    name: str
    start: float
    stiffness: float


def distribution(
    ends: Sequence[TableEnd], joints: Sequence[str], pins: Sequence[str] = ()
) -> Distribution:
    """The table in which these joints are balanced, and these pins are released."""
    columns, names = [], {end.name for end in ends}
    for name, start, stiffness in ends:
        whole = sum(end.stiffness for end in ends if end.name[0] == name[0])
        factor = stiffness / whole if name[0] in (*joints, *pins) else 0.0
        far = name[::-1] if name[::-1] in names else None
        columns.append(Column(name, name[0], Number(factor), Number(start), far))
    return Distribution(columns, pins)


def converged(table: Distribution) -> dict[str, float]:
    return {name: moment.value for name, moment in table.converged().items()}


def distribution_of(beam: ContinuousBeam) -> Distribution:
    ends = [
        TableEnd(e.name, sum(e.terms.values()), e.coefficient * e.span.rigidity / e.span.length)
        for e in member_ends(beam)
    ]
    joints, pins = [end.name[0] for end in ends], beam.pins
    inner = [j for j in dict.fromkeys(joints) if joints.count(j) == 2 and j not in pins]
    return distribution(ends, inner, [joint for joint in pins if joint in joints])


def unknown_ends(beam: ContinuousBeam) -> list[str]:
    """One end at each support whose moment statics does not give."""
    firsts = {end.name[0]: end.name for end in reversed([*member_ends(beam)])}
    return sorted(name for joint, name in firsts.items() if joint not in beam.pins)


def final_moments(beam: ContinuousBeam, table: Distribution | None = None) -> dict[str, float]:
    """The moment at every supported end. A mirror image turns the other way."""
    moments = converged(table or distribution_of(beam))
    if beam.symmetric:
        mirror = str.maketrans(beam.joints, beam.joints[::-1])
        moments |= {name.translate(mirror): -moment for name, moment in moments.items()}
    return moments


def end_moment_finds(ends: Iterable[str]) -> dict[str, Any]:
    """A structure file's `find` for the moments at these ends."""
    return {f"M_{end}": {"end_moment": "".join(sorted(end)), "node": end[0]} for end in ends}


def reactions(beam: ContinuousBeam, moments: Mapping[str, float]) -> dict[str, float]:
    """The upward reactions that go with the moments at both ends of every span."""
    forces = dict.fromkeys(beam.supports, 0.0)
    for name, span in beam.members.items():
        load = span.udl * span.length + span.point
        if beam.is_overhang(name):
            right = load * (name[1] in forces)
        else:
            right = span.udl * span.length / 2
            right += (span.point * span.at + moments[name] + moments[name[::-1]]) / span.length
        for joint, force in zip(name, (load - right, right), strict=True):
            if joint in forces:
                forces[joint] += force
    return forces


def structure_of(beam: ContinuousBeam) -> dict[str, Any]:
    """The beam as a structure file, without `find`."""
    nodes, x = {"A": [0.0, 0.0]}, 0.0
    loads: list[dict[str, Any]] = []
    for name, span in beam.members.items():
        x += span.length
        nodes[name[1]] = [x, 0.0]
        if span.udl:
            loads.append({"member": name, "wy": -span.udl})
        if span.point and 0 < span.at < span.length:
            loads.append({"member": name, "at": span.at, "fy": -span.point})
        elif span.point:
            loads.append({"node": name[span.at > 0], "fy": -span.point})
    loads += [{"node": j, "dy": -beam.sinking(j)} for j in beam.supports if beam.sinking(j)]
    return {
        "units": UNITS[beam.units].name,
        "nodes": nodes,
        "members": {n: {"ends": [*n], "EI": beam.rigidity(s)} for n, s in beam.members.items()},
        "supports": beam.supports,
        "loads": loads,
    }
