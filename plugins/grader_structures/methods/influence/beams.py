"""A statically determinate level beam with one effect released, and the usual mistakes in it.

Its parts, from hinge to hinge, move without bending. Every x is a deck position.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from grader_structures.mechanics import Effect, Member, NodeEffect, Structure
from grader_structures.methods.expressions import Mistake, Outcome
from grader_structures.methods.naming import is_level_beam

JUMP_SIGN = Mistake(
    "jump-sign",
    "The shear's jump taken the wrong way",
    "Check the direction of the jump. A downward load counts as negative shear while it is left of "
    "the section, so the line steps up as the load passes to the right.",
)
NOT_EXTENDED = Mistake(
    "overhang-not-extended",
    "The line not extended over the overhang",
    "A load on an overhang acts on the span too. The influence line does not stop, level off or "
    "turn back at a support: it runs straight on to the tip.",
)
WRONG_SIDE = Mistake(
    "load-on-wrong-side",
    "Unit load on the wrong side of the cut",
    "This is the value for a load on the other side of the cut. The unit load enters your equation "
    "only when it stands on the part that you keep.",
)
OTHER_REACTION = Mistake(
    "other-reaction",
    "The other support's reaction",
    "This belongs to the other support. A reaction's line rises toward its own support.",
)
NO_KINK = Mistake(
    "no-kink-at-hinge",
    "No kink at the hinge",
    "Your line seems to run straight through a hinge. The part beyond a hinge turns about its own "
    "support, so the line kinks there.",
)
STOPPED = Mistake(
    "stopped-at-hinge",
    "The line stopped at the hinge",
    "You seem to have left out the beam beyond a hinge. A hinge passes no moment, but it does pass "
    "shear, so load beyond it can still count.",
)
MISTAKES = (JUMP_SIGN, NOT_EXTENDED, WRONG_SIDE, OTHER_REACTION, NO_KINK, STOPPED)


class Part(NamedTuple):
    """From hinge to hinge. It is `held` at two nodes, or clamped at one."""

    nodes: tuple[str, ...]
    held: tuple[str, ...]


def parts_of(structure: Structure) -> list[Part]:
    """In an order in which each is held by its supports and by those before it.

    There are none unless this is one level beam that can be taken apart in that way.
    """
    supports = structure.supports
    if not is_level_beam(structure) or any(s.incline is not None for s in supports.values()):
        return []
    nodes = sorted(structure.nodes, key=structure.nodes.__getitem__)
    joining = {frozenset(member.ends): member for member in structure.members.values()}
    chain = [frozenset(pair) for pair in pairwise(nodes)]
    if len(chain) != len(structure.members) or not joining.keys() >= set(chain):
        return []
    runs: list[list[Member]] = []
    for node, pair in zip(nodes, chain, strict=False):
        if not runs or not all(_is_rigid(each, node) for each in (runs[-1][-1], joining[pair])):
            runs.append([])
        runs[-1].append(joining[pair])
    known, clamped = (
        {node for node, s in supports.items() if dof in (*s.holds, *s.springs)}
        for dof in ("y", "rz")
    )
    parts = []
    while runs:
        for run in runs:
            own = tuple(node for node in nodes if any(node in each.ends for each in run))
            held = tuple(node for node in own if node in known)
            clamps = [n for n in own if n in clamped and any(_is_rigid(m, n) for m in run)]
            if (len(held) == 2 and not clamps) or (len(held) == 1 and clamps == [*held]):
                break
        else:
            return []
        runs.remove(run)
        known.update((own[0], own[-1]))
        parts.append(Part(own, held))
    return parts


def _is_rigid(member: Member, node: str) -> bool:
    return node in member.ends and not member.pinned[member.ends.index(node)]


@dataclass(frozen=True)
class Release:
    """The beam with one effect released, in plain numbers.

    Passing the `cut` from left to right, the beam steps up by `step` and its slope falls by `turn`.
    A node at the cut lies on the `node_side` of it. `own` is the part that is released.
    """

    structure: Structure
    effect: Effect
    parts: Sequence[Part]
    own: Part
    x: dict[str, float]
    cut: float
    node_side: int = 0
    step: float = 0.0
    turn: float = 0.0

    def is_right(self, x: float, side: int = 0) -> bool:
        return x > self.cut or (x == self.cut and (side or self.node_side) > 0)

    def opening(self, x: float) -> float:
        """How far the line of the right side lies above that of the left."""
        return self.step - self.turn * (x - self.cut)

    def height(self, x: float, side: int = 0) -> float:
        """That of the released part, run straight on beyond its ends."""

        def opened(x: float, side: int = 0) -> float:
            return self.opening(x) if self.is_right(x, side) else 0.0

        lifted = self.effect.node if isinstance(self.effect, NodeEffect) else None
        is_turned = isinstance(self.effect, NodeEffect) and self.effect.dof == "rz"
        (a, at_a), *others = (
            (self.x[node], float(node == lifted and not is_turned) - opened(self.x[node]))
            for node in self.own.held
        )
        slope = float(is_turned) + (self.turn if self.is_right(a) else 0.0)
        for b, at_b in others:
            slope = (at_b - at_a) / (b - a)
        return round(at_a + slope * (x - a) + opened(x, side), 12) + 0.0

    def displaced(self, x: float, side: int = 0) -> float:
        """The height of the whole beam."""

        def holding(x: float) -> Part:
            return next(p for p in self.parts if self.x[p.nodes[0]] <= x <= self.x[p.nodes[-1]])

        if (part := holding(x)) is self.own:
            return self.height(x, side)
        held = [self.x[node] for node in part.held]
        heights = [0.0 if holding(each) is part else self.displaced(each) for each in held]
        slope = (heights[1] - heights[0]) / (held[1] - held[0]) if held[1:] else 0.0
        return round(heights[0] + slope * (x - held[0]), 12) + 0.0

    def confusions(self, x: float, side: int) -> list[Outcome]:
        """What each mistake gives for a load at x, where that is not the ordinate."""
        first, last = (self.x[self.own.nodes[end]] for end in (0, -1))
        inward = 1 if x == first else -1 if x == last else 0
        if not first <= x <= last:
            return [(NO_KINK, self.height(x)), (STOPPED, 0.0)]
        found = [(STOPPED, 0.0)] if side and side == -inward and len(self.parts) > 1 else []
        return [*found, *self._overhang(x, side), *self._sides(x, side)]

    def _overhang(self, x: float, side: int) -> Iterator[Outcome]:
        """The line stops, levels off or turns back at the support."""
        held = [self.x[node] for node in self.own.held]
        support = min(max(held[0], x), held[-1])
        if len(self.parts) == 1 < len(held) and held[0] <= self.cut <= held[-1]:
            if x != support:
                there = self.height(support)
                yield NOT_EXTENDED, 0.0
                yield NOT_EXTENDED.made(1), there
                yield NOT_EXTENDED.made(2), 2 * there - self.height(x)
            elif side and x == held[side > 0] and not (self.step and x == self.cut):
                yield NOT_EXTENDED, 0.0

    def _sides(self, x: float, side: int) -> Iterator[Outcome]:
        y, way = self.height(x, side), -1 if self.is_right(x, side) else 1
        if isinstance(self.effect, NodeEffect):
            if len(self.parts) == 1 < len(self.own.held):
                yield OTHER_REACTION, 1 - y
            return
        # At the section, the other side's value is the jump drawn from top to bottom.
        yield JUMP_SIGN if self.step and x == self.cut else WRONG_SIDE, y + way * self.opening(x)
        if self.step:  # The unit load taken as upward, in the sum for either side.
            yield JUMP_SIGN.made(1 if way > 0 else 2), y + 2 * way


def released(
    structure: Structure, effect: Effect, origin: float, cut: float | None
) -> Release | None:
    """None unless the principle can be applied part by part. `cut` is the section, if known."""
    if not (parts := parts_of(structure)):
        return None
    assert structure.deck
    x = {node: at[0] - origin for node, at in structure.nodes.items()}
    x |= dict(zip(structure.deck.nodes, structure.deck.positions, strict=True))
    if isinstance(effect, NodeEffect):
        holding = (p for p in parts if effect.node in p.held and effect.quantity == "reaction")
        owns = [p for p in holding if effect.dof == "y" or (effect.dof == "rz" and not p.held[1:])]
        return (
            Release(structure, effect, parts, owns[0], x, x[effect.node])
            if len(owns) == 1
            else None
        )
    if effect.quantity not in ("shear", "moment"):
        return None
    member, at = structure.members[effect.member], effect.at or 0.0
    own = next(part for part in parts if {*member.ends} <= {*part.nodes})
    way, ends = round(member.axis[0]), {0.0: x[member.ends[0]], member.length: x[member.ends[1]]}
    cut = ends.get(at, ends[0.0] + way * at) if cut is None else cut
    step, turn = (1.0, 0.0) if effect.quantity == "shear" else (0.0, way * effect.sense)
    node_side = 1 if cut == max(ends.values()) else -1
    return Release(structure, effect, parts, own, x, cut, node_side, step, turn)
