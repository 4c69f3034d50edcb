"""Units, nodes, members and supports."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from operator import sub
from typing import Literal

from ..curves import Curve, Shape
from ..model import SAME_PLACE, Dof, Member, Support, Units
from .fields import (
    MOST_MEMBERS,
    MOST_NODES,
    SMALLEST,
    Table,
    choice,
    error_at,
    fields,
    flag,
    listed,
    named,
    number,
    positive,
    quoted,
    reference,
    table,
)

Nodes = Mapping[str, tuple[float, ...]]

_FORCES = ("N", "kN", "MN", "kgf", "tf", "lb", "lbf", "kip")
_LENGTHS = ("mm", "cm", "m", "in", "ft")
_USUAL_KEYS = ("ends", "kind", "EI", "EA", "release")
_FURTHER_KEYS = ("alpha", "depth", "GA", "Mp", "only", "curve", "through", "secant")
_MEMBER_KEYS = dict.fromkeys(_USUAL_KEYS + _FURTHER_KEYS)
_FURTHER = frozenset(_FURTHER_KEYS)
_SHAPES: tuple[Shape, ...] = ("parabola", "circle")
_ONLY: tuple[Literal["tension", "compression"], ...] = ("tension", "compression")
# The least and greatest distances of a curve from its chord, as shares of its horizontal run.
FLATTEST_CURVE = 1e-4
TALLEST_CURVE = 100
# A semicircle typed to four figures may pass the vertical by this angle, in radians.
_PAST_VERTICAL = 1e-3


def dofs_of(nodes: Nodes) -> tuple[Dof, ...]:
    return ("x", "y", "z") if len(next(iter(nodes.values()))) == 3 else ("x", "y", "rz")


def parse_units(value: object) -> Units:
    force, _, length = value.partition("-") if isinstance(value, str) else ("", "", "")
    if force not in _FORCES or length not in _LENGTHS:
        raise error_at(
            "units",
            f"expected a force ({', '.join(_FORCES)}) and a length ({', '.join(_LENGTHS)}) "
            f"joined like 'kN-m', not {quoted(value)}",
        )
    return Units(force, length)


def parse_nodes(value: object) -> Nodes:
    nodes: dict[str, tuple[float, ...]] = {}
    dimensions = 0
    for name, point in named(value, "nodes", MOST_NODES).items():
        place = f"nodes.{name}"
        if not isinstance(point, (list, tuple)) or len(point) not in (2, 3):
            raise error_at(place, "expected [x, y], or [x, y, z] in a space truss")
        dimensions = dimensions or len(point)
        if len(point) != dimensions:
            raise error_at(place, f"has {len(point)} coordinates; the first node has {dimensions}")
        nodes[name] = tuple([number(coordinate, place) for coordinate in point])
    if not nodes:
        raise error_at("nodes", "a structure needs at least two nodes")
    return nodes


def parse_members(
    value: object, hinged: object, nodes: Nodes
) -> tuple[Mapping[str, Member], tuple[str, ...]]:
    """The members, and the hinges that pin them."""
    hinges = dict.fromkeys(
        reference(node, "hinges", nodes, "node") for node in listed(hinged, "hinges", MOST_NODES)
    )
    entries = named(value, "members", MOST_MEMBERS)
    if not entries:
        raise error_at("members", "a structure needs at least one member")
    extent = max([max(axis) - min(axis) for axis in zip(*nodes.values(), strict=True)])
    shortest = max(SAME_PLACE * extent, SMALLEST)
    members = {name: _member(name, entries[name], nodes, hinges, shortest) for name in entries}
    return members, tuple(hinges)


def _member(
    name: str, value: object, nodes: Nodes, hinges: Collection[str], shortest: float
) -> Member:
    place = f"members.{name}"
    entry = fields(value, place, _MEMBER_KEYS, ("ends",))
    ends, ends_place = entry["ends"], f"{place}.ends"
    if not isinstance(ends, (list, tuple)) or len(ends) != 2:
        raise error_at(ends_place, "expected a list of two nodes")
    first = reference(ends[0], ends_place, nodes, "node")
    second = reference(ends[1], ends_place, nodes, "node")
    run = list(map(sub, nodes[second], nodes[first]))
    length = math.hypot(*run)
    if length <= shortest:
        raise error_at(place, f"has zero length: its ends {first} and {second} are at one point")
    axis = tuple([component / length for component in run])
    bar = "kind" in entry and choice(entry["kind"], f"{place}.kind", ("beam", "bar")) == "bar"
    if len(axis) == 3 and not bar:
        raise error_at(place, "a space truss has only bars, so this member needs kind = 'bar'")
    released: Collection[str] = ()
    if "release" in entry:
        here = f"{place}.release"
        released = [choice(end, here, ends) for end in listed(entry["release"], here, 2)]
    stiffness = positive(entry["EI"], f"{place}.EI") if "EI" in entry else 1.0
    axial = positive(entry["EA"], f"{place}.EA") if "EA" in entry else None
    start = bar or first in hinges or first in released
    end = bar or second in hinges or second in released
    kind: Literal["beam", "bar"] = "bar" if bar else "beam"
    member = Member(name, (first, second), kind, stiffness, axial, (start, end), length, axis)
    if _FURTHER.isdisjoint(entry):
        return member
    return _with_further_keys(member, entry, place, nodes)


def _with_further_keys(member: Member, entry: Table, place: str, nodes: Nodes) -> Member:
    depth, shear, plastic = (
        positive(entry[key], f"{place}.{key}") if key in entry else None
        for key in ("depth", "GA", "Mp")
    )
    alpha = number(entry["alpha"], f"{place}.alpha") if "alpha" in entry else None
    only = choice(entry["only"], f"{place}.only", _ONLY) if "only" in entry else None
    if only and member.bends:
        raise error_at(f"{place}.only", "only a bar can go slack, so this needs kind = 'bar'")
    member = replace(member, alpha=alpha, depth=depth, GA=shear, Mp=plastic, only=only)
    if "curve" not in entry:
        if "through" in entry or flag(entry, "secant", place):
            raise error_at(place, "'through' and 'secant' need 'curve': parabola or circle")
        return member
    if not member.bends:
        raise error_at(f"{place}.curve", "a bar is straight; only a beam can be curved")
    curve = _curve(entry, place, *(complex(*nodes[end]) for end in member.ends))
    return replace(member, curve=curve, length=abs(curve.end.real))


def _curve(entry: Table, place: str, first: complex, second: complex) -> Curve:
    shape = choice(entry["curve"], f"{place}.curve", _SHAPES)
    if "through" not in entry:
        raise error_at(place, "'through' is missing: give a point [x, y] on the curve")
    point, here = entry["through"], f"{place}.through"
    if not isinstance(point, (list, tuple)) or len(point) != 2:
        raise error_at(here, "expected a point on the curve, as [x, y]")
    through, end = complex(number(point[0], here), number(point[1], here)) - first, second - first
    if not (end.real and SAME_PLACE < through.real / end.real < 1 - SAME_PLACE):
        raise error_at(here, "its x must lie between those of the member's ends")
    if not 1e-9 <= abs(end.real) <= 1e9:
        raise error_at(place, "a curved member's horizontal run must be from 1e-9 to 1e9")
    curve = Curve(shape, through, end, flag(entry, "secant", place))
    rise = abs(curve.bend * end.real) / 4
    if rise < FLATTEST_CURVE:
        raise error_at(here, "is in line with the ends; for a straight member, leave 'curve' out")
    if shape == "parabola":
        if rise > TALLEST_CURVE:
            raise error_at(here, f"the rise is over the limit of {TALLEST_CURVE} times the span")
        return curve
    heights = [math.copysign(1.0, curve.bend) * (curve.centre - tip).imag for tip in (0, end)]
    if min(heights) < -_PAST_VERTICAL * abs(curve.centre):
        cause = "the arc turns past the vertical, so two sections have one horizontal position"
        raise error_at(here, f"{cause}; split the member where its tangent is vertical")
    return curve


def parse_supports(value: object, nodes: Nodes) -> Mapping[str, Support]:
    dofs = dofs_of(nodes)
    return {
        reference(node, "supports", nodes, "node"): _support(entry, f"supports.{node}", dofs)
        for node, entry in named(value, "supports", MOST_NODES).items()
    }


def _support(value: object, place: str, dofs: tuple[Dof, ...]) -> Support:
    if isinstance(value, str):
        kind = choice(value, place, ("fixed", "pin", "roller"))
        if kind == "roller":
            return Support(("y",), {})
        return Support(dofs[:2] if kind == "pin" and "rz" in dofs else dofs, {})
    if isinstance(value, list | tuple):
        return Support(_held(value, place, dofs), {})
    if not isinstance(value, Mapping):
        expected = "fixed, pin, roller, a list of held directions or a table"
        raise error_at(place, f"expected {expected}, not {quoted(value)}")
    entry = fields(value, place, ("holds", "springs", "incline"))
    holds = _held(entry.get("holds", ()), f"{place}.holds", dofs)
    springs = {
        choice(dof, f"{place}.springs", dofs): positive(stiffness, f"{place}.springs.{dof}")
        for dof, stiffness in table(entry.get("springs", {}), f"{place}.springs").items()
    }
    for dof in springs:
        if dof in holds:
            raise error_at(place, f"{dof} is both held and on a spring; keep one of them")
    if "incline" not in entry:
        return Support(holds, springs)
    if "z" in dofs:
        raise error_at(f"{place}.incline", "a space truss cannot have an inclined roller")
    if "x" in holds or "y" in holds:
        raise error_at(
            place, "incline already holds the node on its surface; holds may add only rz"
        )
    return Support(holds, springs, number(entry["incline"], f"{place}.incline"))


def _held(value: object, place: str, dofs: tuple[Dof, ...]) -> tuple[Dof, ...]:
    held = {choice(dof, place, dofs) for dof in listed(value, place, 4)}
    return tuple(dof for dof in dofs if dof in held)
