"""The equations of equilibrium that give an effect, wherever a unit load stands."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader_structures.mechanics import Effect, Find, MemberEffect, NodeEffect, NodeLoad, Structure
from grader_structures.mechanics.model import SAME_PLACE
from grader_structures.methods.equilibrium import balances
from grader_structures.methods.equilibrium.bodies import Balance, Bodies, Body
from grader_structures.methods.equilibrium.planning import Move, Planner
from grader_structures.methods.equilibrium.statics import Statics
from grader_structures.methods.equilibrium.truss import rows
from grader_structures.methods.expressions import ZERO
from grader_structures.methods.influence.ordinates import Spot
from grader_structures.methods.naming import place, position
from grader_structures.methods.worksheet import Worksheet

# Far enough from a section to count as one side of it, as a share of the member.
HAIR = 4 * SAME_PLACE


class Load(NamedTuple):
    """A unit force on a node, or on a member at a position."""

    place: complex
    on: str
    at: float | None = None
    way: complex = -1j

    def is_on(self, body: Body) -> bool:
        if self.at is None:
            return self.on in body.nodes
        return any(piece.member.name == self.on and piece.holds(self.at) for piece in body.pieces)

    def term(self, row: Balance) -> float:
        """What it adds to an equation, if it is on that body."""
        if row.axis:
            return (self.way / row.axis).real
        return (self.way * (self.place - row.pivot).conjugate()).imag


def load_at(structure: Structure, spot: Spot) -> Load:
    """The spot is at a node of the deck, or on one of its beams."""
    deck, (x, side) = structure.deck, spot
    assert deck
    if x in deck.positions and not side:
        node = deck.nodes[deck.positions.index(x)]
        return Load(position(structure, node), node)
    panel = sum(each < x or (each == x and side > 0) for each in deck.positions) - 1
    member = structure.members[deck.beams[panel] or ""]
    first, second = (deck.positions[deck.nodes.index(end)] for end in member.ends)
    at, onward = member.length * (x - first) / (second - first), 1 if second > first else -1
    beside = at + (side or -1) * onward * HAIR * member.length
    return Load(place(structure, member.name, at), member.name, beside)


class Plan:
    """`known` are forces whose lines are found in another way.

    The effect is the sum of some unknowns, each times its share in `shares`.
    """

    def __init__(self, sheet: Worksheet, effect: Effect, known: Sequence[Effect] = ()) -> None:
        assert sheet.structure.deck
        # With a load at every node of the deck, no bar is taken to be idle that is not.
        loads = tuple(NodeLoad(node, fy=-1.0) for node in sheet.structure.deck.nodes)
        asked = replace(sheet.asked, finds={"": Find(effect)})
        rough = Worksheet(replace(sheet.structure, loads=loads), asked, sheet.analysis)
        self.statics = statics = Statics(rough, known=dict.fromkeys(known, ZERO), way="sections")
        if sheet.structure.is_truss and not known:  # The usual section needs no search.
            usual = [*balances.of_the_whole(statics.bodies), *_across(statics.bodies, effect)]
            if (planner := Planner(usual, ())).reach(effect):
                statics.planner = planner
        self.effect, self.known = effect, known
        self.shares: dict[Effect, float] = {}
        self.moves: list[Move[Balance]] = []

    def make(self) -> bool:
        """Finds the shares and the moves, or says that equilibrium does not give the effect."""
        statics, effect = self.statics, self.effect
        if not statics.can_find(effect):
            return False
        if (unknown := statics.bodies.unknown(effect)) not in statics.planner.needs:
            statics.value(effect)  # This plans the cut at a section.
        if unknown in statics.planner.needs:
            self.shares = {unknown: getattr(effect, "sense", 1.0)}
        elif isinstance(effect, NodeEffect):
            self.shares = statics.components(effect)
        needed = {each for own in self.shares for each in statics.planner.needs[own]}
        self.moves = [*{id(m): m for u, m in statics.planner.moves.items() if u in needed}.values()]
        return True

    def inputs(self, move: Move[Balance], row: Balance) -> Iterator[Effect]:
        """The forces in an equation that were found before it."""
        earlier = self.statics.planner.needs[next(iter(move.shares))].difference(move.shares)
        return (each for each in row.factors if each in earlier or each in self.known)

    def values(self, load: Load | None, known: Mapping[Effect, float] = {}) -> dict[Effect, float]:
        """Every force on the way, and the effect. A known force that is not given is zero."""
        found = {each: known.get(each, 0.0) for each in self.known}
        for move in self.moves:
            sums = [
                [
                    *(row.factors[each] * found[each] for each in self.inputs(move, row)),
                    load.term(row) if load and load.is_on(row.body) else 0.0,
                ]
                for row in move.rows
            ]
            for unknown, shares in move.shares.items():
                pairs = zip(shares, sums, strict=True)
                found[unknown] = round(-sum(s * term for s, terms in pairs for term in terms), 11)
        return found | {self.effect: sum(s * found[each] for each, s in self.shares.items())}


def _across(bodies: Bodies, bar: Effect) -> list[Balance]:
    """The equation that gives a bar's force from an upright section through two others, if any.

    The section through an upright bar passes one of its ends on either side.
    """
    structure = bodies.structure
    if not isinstance(bar, MemberEffect):
        return []
    ends = structure.members[bar.member].ends
    start, end = (structure.nodes[node][0] for node in ends)
    before = {node for node, at in structure.nodes.items() if at[0] < start + (end - start) / 4}
    for left in [before | {node} for node in ends] if start == end else [before]:
        right = structure.nodes.keys() - left
        body = bodies.holding(right if right.isdisjoint(structure.supports) else left)
        cut = {each.unknown for each in rows.cut_bars(body)}
        if len(cut) == 3 and min(len(left), len(right)) > 2:
            return [r for r in rows.of_a_part(bodies, body) if cut & r.factors.keys() == {bar}][:1]
    return []


def redundants(structure: Structure, effect: Effect) -> Iterator[Effect]:
    """Forces that can be released, the likeliest to lead to the effect first."""
    straight = [member for member in structure.beams if not member.curve]
    ends = [MemberEffect("moment", m.name, at) for m in straight for at in (0.0, m.length)]
    if isinstance(effect, MemberEffect) and effect.quantity == "shear":
        yield from (each for each in ends if each.member == effect.member)
    for node, support in reversed([*structure.supports.items()]):
        yield from (NodeEffect("reaction", node, dof) for dof in (*support.holds, *support.springs))
    yield from (
        MemberEffect("axial", m.name, 0.0) for m in structure.members.values() if not m.bends
    )
    yield from ends
