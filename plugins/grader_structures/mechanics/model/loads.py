"""The standing loads."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, assert_never

from .frame import Member


@dataclass(frozen=True, slots=True)
class NodeLoad:
    """A force or couple on a node. `place` is its place in the file, for error messages."""

    node: str
    fx: float = 0.0
    fy: float = 0.0
    fz: float = 0.0
    mz: float = 0.0
    place: str = "loads"
    is_force: ClassVar[bool] = True


@dataclass(frozen=True, slots=True)
class Settlement:
    """A support's movement, with its `place` in the file."""

    node: str
    dx: float = 0.0
    dy: float = 0.0
    dz: float = 0.0
    rz: float = 0.0
    place: str = "loads"
    is_force: ClassVar[bool] = False


@dataclass(frozen=True, slots=True)
class PointLoad:
    member: str
    at: float
    fx: float = 0.0
    fy: float = 0.0
    mz: float = 0.0
    is_force: ClassVar[bool] = True


@dataclass(frozen=True, slots=True)
class SpreadLoad:
    """`wx` and `wy` are the intensities at `start` and at `end`, as the file gives them.

    If `projected`, `wy` is per horizontal length and `wx` per vertical length. `bulge` makes
    the load parabolic: for `wx` and for `wy`, it is the middle intensity less the mean of the ends.
    """

    member: str
    start: float
    end: float
    wx: tuple[float, float] = (0.0, 0.0)
    wy: tuple[float, float] = (0.0, 0.0)
    projected: bool = False
    bulge: tuple[float, float] = (0.0, 0.0)
    is_force: ClassVar[bool] = True

    def intensity(self, at: float) -> complex:
        """wx + i wy at a position between `start` and `end`."""
        share = (at - self.start) / (self.end - self.start)
        first, last = complex(self.wx[0], self.wy[0]), complex(self.wx[1], self.wy[1])
        return first + (last - first) * share + 4 * complex(*self.bulge) * share * (1 - share)


@dataclass(frozen=True, slots=True)
class Temperature:
    """A rise in temperature on each face. The top is the local +y face."""

    member: str
    top: float
    bottom: float
    place: str = "loads"
    is_force: ClassVar[bool] = False


@dataclass(frozen=True, slots=True)
class Misfit:
    """The member was made too long by `amount`, measured between its ends."""

    member: str
    amount: float
    place: str = "loads"
    is_force: ClassVar[bool] = False


# A load `is_force` if it is a force or a couple. Any other load imposes a movement.
Load = NodeLoad | Settlement | PointLoad | SpreadLoad | Temperature | Misfit


class LoadsByKind(NamedTuple):
    """Code that must handle every kind unpacks this, so that mypy reports a new kind there."""

    on_nodes: list[NodeLoad]
    settlements: list[Settlement]
    points: list[PointLoad]
    spread: list[SpreadLoad]
    strains: list[Temperature | Misfit]


def by_kind(loads: Iterable[Load]) -> LoadsByKind:
    kinds = LoadsByKind([], [], [], [], [])
    for load in loads:
        match load:
            case NodeLoad():
                kinds.on_nodes.append(load)
            case Settlement():
                kinds.settlements.append(load)
            case PointLoad():
                kinds.points.append(load)
            case SpreadLoad():
                kinds.spread.append(load)
            case Temperature() | Misfit():
                kinds.strains.append(load)
            case _:
                assert_never(load)
    return kinds


class FreeStrain(NamedTuple):
    """How a member deforms if nothing holds it. A sagging `curvature` is positive."""

    elongation: float = 0.0
    curvature: float = 0.0


def free_strain(member: Member, loads: Iterable[Load]) -> FreeStrain:
    """What the temperatures and misfits among `loads` do to this member."""
    elongation = curvature = 0.0
    for load in loads:
        if isinstance(load, Misfit) and load.member == member.name:
            elongation += load.amount
        elif isinstance(load, Temperature) and load.member == member.name and member.alpha:
            elongation += member.alpha * member.chord * (load.top + load.bottom) / 2
            if member.depth:
                curvature += member.alpha * (load.bottom - load.top) / member.depth
    return FreeStrain(elongation, curvature)
