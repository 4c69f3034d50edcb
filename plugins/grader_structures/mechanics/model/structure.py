"""A whole structure file."""

from collections.abc import Mapping
from dataclasses import dataclass

from .finds import AnyFind, Collapse, Find
from .frame import Member, Support, Units
from .loads import Load, LoadsByKind, by_kind
from .moving import Deck, MovingLoad


@dataclass(frozen=True, slots=True)
class Structure:
    units: Units
    nodes: Mapping[str, tuple[float, ...]]
    members: Mapping[str, Member]
    hinges: tuple[str, ...]
    supports: Mapping[str, Support]
    loads: tuple[Load, ...]
    deck: Deck | None
    moving: Mapping[str, MovingLoad]
    finds: Mapping[str, AnyFind]

    @property
    def effects(self) -> Mapping[str, Find]:
        """The finds that ask for an effect."""
        return {name: find for name, find in self.finds.items() if isinstance(find, Find)}

    @property
    def asks_collapse(self) -> bool:
        return any(isinstance(find, Collapse) for find in self.finds.values())

    @property
    def in_space(self) -> bool:
        return len(next(iter(self.nodes.values()))) == 3

    @property
    def beams(self) -> list[Member]:
        return [member for member in self.members.values() if member.bends]

    @property
    def is_truss(self) -> bool:
        return not self.beams

    @property
    def loads_by_kind(self) -> LoadsByKind:
        return by_kind(self.loads)

    def load_positions(self) -> list[tuple[str, float]]:
        """(member, distance) of each point load on a member, and of each end of a spread load."""
        _, _, points, spread, _ = self.loads_by_kind
        edges = [(load.member, edge) for load in spread for edge in (load.start, load.end)]
        return [(load.member, load.at) for load in points] + edges
