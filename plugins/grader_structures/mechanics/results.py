"""What the solver gives back: a value, its unit and where it occurs."""

from dataclasses import dataclass

from .model import Direction, Find, Units, is_movement, is_turning


@dataclass(frozen=True, slots=True)
class Placement:
    """Where one moving load stands for an extreme. Every position is a deck position.

    `front` is that of the leading wheel, or of the head of a uniform load that travels alone. It
    and `direction` are None for a pattern load, and for a load that is best kept off the deck.
    `wheels` has every wheel's position, on the deck or not. `covered` lists the stretches of deck
    under uniform load. `critical_wheel`, from 1, stands at the section or on a peak of the line.
    """

    load: str
    front: float | None = None
    direction: Direction | None = None
    wheels: tuple[float, ...] = ()
    critical_wheel: int | None = None
    covered: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True, slots=True)
class Result:
    """`section` is the distance along the member, or None for a quantity at a node."""

    value: float
    unit: str
    section: float | None = None
    placements: tuple[Placement, ...] = ()


@dataclass(frozen=True, slots=True)
class Envelope:
    """The greatest and least values of a quantity at each of a member's `sections`."""

    sections: tuple[float, ...]
    greatest: tuple[float, ...]
    least: tuple[float, ...]


def unit_of(find: Find, units: Units) -> str:
    """The unit, spelt like `kN*m`. An influence ordinate is per unit of force."""
    turning, ordinate = is_turning(find.effect), find.unit_load_at is not None
    if is_movement(find.effect):
        movement = "rad" if turning else units.length
        return f"{movement}/{units.force}" if ordinate else movement
    if turning:
        return units.length if ordinate else f"{units.force}*{units.length}"
    return "" if ordinate else units.force
