"""A structure, its loads and what to find, as frozen values.

x is to the right and y is up; couples and rotations are positive anticlockwise. Distances along a
member run from its first end, and its local y is a quarter turn anticlockwise from that direction.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple, TypeGuard, assert_never

from .curves import Curve
from .expressions import Expression

Dof = Literal["x", "y", "z", "rz"]
Side = Literal["before", "after"]
Extreme = Literal["max", "min"]
Direction = Literal["right", "left"]
Quantity = Literal["axial", "shear", "moment", "deflection", "slope"]

# Two positions closer than this share of the length that they lie on are the same position.
SAME_PLACE = 1e-9


class StructureError(ValueError):
    """The structure file is malformed, or describes a structure that cannot be solved."""


@dataclass(frozen=True, slots=True)
class Units:
    force: str
    length: str

    @property
    def moment(self) -> str:
        return f"{self.force}·{self.length}"

    @property
    def intensity(self) -> str:
        return f"{self.force}/{self.length}"


@dataclass(frozen=True, slots=True)
class Member:
    """A beam or a bar. `axis` is the unit vector from the first end to the second.

    `pinned` is true at each end that carries no moment: a release, a hinge or a bar's end. With
    `EA` None, no force changes its length, and with `GA` None it has no shear strain. Positions on
    it run from 0 to `length`, which for a curved member is its horizontal run.
    """

    name: str
    ends: tuple[str, str]
    kind: Literal["beam", "bar"]
    EI: float
    EA: float | None
    pinned: tuple[bool, bool]
    length: float
    axis: tuple[float, ...]
    alpha: float | None = None
    depth: float | None = None
    GA: float | None = None
    Mp: float | None = None
    only: Literal["tension", "compression"] | None = None
    curve: Curve | None = None

    @property
    def chord(self) -> float:
        """The distance between its ends."""
        return abs(self.curve.end) if self.curve else self.length

    @property
    def bends(self) -> bool:
        """Whether it can carry shear and moment. If not, it carries only an axial force."""
        return self.kind == "beam"

    def local(self, x: float, y: float) -> tuple[float, float]:
        """A global vector's components along the member and along its local y."""
        cos, sin = self.axis
        return x * cos + y * sin, y * cos - x * sin

    def offset(self, at: float) -> complex:
        """Where a section is, from the first end, in a plane."""
        return self.curve.offset(at) if self.curve else at * complex(*self.axis)

    def tangent(self, at: float) -> complex:
        """The unit vector along the member at a section, in a plane."""
        return self.curve.tangent(at) if self.curve else complex(*self.axis)


@dataclass(frozen=True, slots=True)
class Support:
    """`incline` is the slope in degrees of a roller's surface; `holds` then has no x or y."""

    holds: tuple[Dof, ...]
    springs: Mapping[Dof, float]
    incline: float | None = None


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


@dataclass(frozen=True, slots=True)
class NodeEffect:
    quantity: Literal["reaction", "displacement"]
    node: str
    dof: Dof


@dataclass(frozen=True, slots=True)
class MemberEffect:
    """A quantity at a section. `at` is None where the section is still to be found.

    An end moment is the moment at that end with `clockwise` set: its sign is then turned at the
    member's second end.
    """

    quantity: Quantity
    member: str
    at: float | None
    side: Side = "after"
    clockwise: bool = False

    @property
    def sense(self) -> float:
        """The factor from the member's diagram to this effect."""
        return -1.0 if self.clockwise and self.at else 1.0


Effect = NodeEffect | MemberEffect


def needs_section(effect: Effect) -> TypeGuard[MemberEffect]:
    """Whether the solver must find the section, as it must for an extreme "anywhere"."""
    return isinstance(effect, MemberEffect) and effect.at is None


def is_movement(effect: Effect) -> bool:
    match effect.quantity:
        case "displacement" | "deflection" | "slope":
            return True
        case "reaction" | "axial" | "shear" | "moment":
            return False
        case _:
            assert_never(effect.quantity)


def is_turning(effect: Effect) -> bool:
    """Whether the effect is a moment or a rotation."""
    if isinstance(effect, NodeEffect):
        return effect.dof == "rz"
    return effect.quantity in ("moment", "slope")


@dataclass(frozen=True, slots=True)
class Find:
    """An entry of `find` that asks for an effect. `wheel` counts from 1."""

    effect: Effect
    unit_load_at: float | None = None
    extreme: Extreme | None = None
    under: tuple[str, ...] = ()
    with_loads: bool = False
    wheel: int | None = None

    @property
    def is_standing(self) -> bool:
        """Whether it is asked under the standing loads alone."""
        return not self.under and self.unit_load_at is None


@dataclass(frozen=True, slots=True)
class PositionOf:
    """Where along its member an extreme lies."""

    find: Find


@dataclass(frozen=True, slots=True)
class Zero:
    """Where a diagram changes sign within a member, for the `nth` time from the first end."""

    quantity: Literal["moment", "shear"]
    member: str
    nth: int = 1


@dataclass(frozen=True, slots=True)
class Collapse:
    """The factor on the loads at plastic collapse in bending."""


@dataclass(frozen=True, slots=True)
class Formula:
    """Arithmetic over earlier finds. `values` are those of its other names."""

    expression: Expression
    unit: str
    values: tuple[tuple[str, float], ...] = ()


AnyFind = Find | PositionOf | Zero | Collapse | Formula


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
