"""What a structure file asks for."""

from dataclasses import dataclass
from typing import Literal, TypeGuard, assert_never

from ..expressions import Expression
from .frame import Dof, Extreme, Quantity, Side


@dataclass(frozen=True, slots=True)
class NodeEffect:
    quantity: Literal["reaction", "displacement"]
    node: str
    dof: Dof


@dataclass(frozen=True, slots=True)
class MemberEffect:
    """A quantity at a section. `at` is None where the section is still to be found.

    An end moment is the moment at that end with `clockwise` set: its sign is then turned at the
    member's second end. If it is `turned` too, it is positive anticlockwise.
    """

    quantity: Quantity
    member: str
    at: float | None
    side: Side = "after"
    clockwise: bool = False
    turned: bool = False

    @property
    def sense(self) -> float:
        """The factor from the member's diagram to this effect."""
        return -1.0 if (self.clockwise and bool(self.at)) != self.turned else 1.0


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
