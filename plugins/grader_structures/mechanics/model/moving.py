"""The deck, and the loads that travel over it."""

from dataclasses import dataclass
from typing import ClassVar

from .frame import Direction, Member


@dataclass(frozen=True, slots=True)
class Deck:
    """The path of moving loads. Panel i runs from `nodes[i]` to `nodes[i + 1]`.

    `positions` are the nodes' horizontal distances from the first. `beams[i]` is the member that
    loads in panel i bear on, or None where they reach the nodes by the lever rule.
    """

    nodes: tuple[str, ...]
    positions: tuple[float, ...]
    beams: tuple[str | None, ...]

    @property
    def length(self) -> float:
        return self.positions[-1]

    def panel_of(self, member: Member) -> int | None:
        """The panel whose two nodes the member joins, if there is one."""
        if not all(end in self.nodes for end in member.ends):
            return None
        left, right = sorted(self.nodes.index(end) for end in member.ends)
        return left if right == left + 1 else None


@dataclass(frozen=True, slots=True)
class Train:
    """Wheels, a uniform load, or wheels with a uniform load behind them; all act downward.

    `offsets` (one a wheel), `udl_start` and `udl_end` are distances behind the train's front.
    `udl` is 0 where there is none, and `udl_end` is infinite for an endless one.
    """

    wheels: tuple[float, ...]
    offsets: tuple[float, ...]
    udl: float
    udl_start: float
    udl_end: float
    directions: tuple[Direction, ...]


@dataclass(frozen=True, slots=True)
class Pattern:
    """A downward uniform load that may cover any parts of the deck."""

    udl: float
    wheels: ClassVar[tuple[float, ...]] = ()


MovingLoad = Train | Pattern
