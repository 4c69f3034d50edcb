"""The standing loads: on nodes, on beams, and supports that move."""

from collections.abc import Iterator

from ..model import (
    Dof,
    Load,
    Member,
    Misfit,
    NodeLoad,
    PointLoad,
    Settlement,
    SpreadLoad,
    Structure,
    Temperature,
)
from .fields import (
    MOST_LOADS,
    MOST_LOADS_ON_A_MEMBER,
    Table,
    error_at,
    fields,
    flag,
    listed,
    number,
    position,
    reference,
    table,
)

_FORCES = ("fx", "fy", "fz", "mz")
_MOVEMENTS: dict[str, Dof] = {"dx": "x", "dy": "y", "dz": "z", "rz": "rz"}
_PLANE_KEYS = ("node", "fx", "fy", "mz", "dx", "dy", "rz")
_SPACE_KEYS = ("node", "fx", "fy", "fz", "dx", "dy", "dz")
_POINT_KEYS = ("member", "at", "fx", "fy", "mz")
_SPREAD_KEYS = ("member", "wx", "wy", "from", "to", "projected")
_STRAIN_KEYS = ("member", "temperature", "misfit")
_MEMBER_KEYS = dict.fromkeys(_POINT_KEYS + _SPREAD_KEYS + _STRAIN_KEYS)


def parse_loads(value: object, frame: Structure) -> tuple[Load, ...]:
    loads: list[Load] = []
    counts: dict[str, int] = {}
    for index, item in enumerate(listed(value, "loads", MOST_LOADS)):
        place = f"loads[{index}]"
        entry = table(item, place)
        if "node" in entry:
            loads += _on_node(entry, place, frame)
        elif "member" in entry:
            loads += _on_member(entry, place, frame)
            name = entry["member"]
            counts[name] = counts.get(name, 0) + 1
            if counts[name] > MOST_LOADS_ON_A_MEMBER:
                cause = f"{name} has more loads than the limit of {MOST_LOADS_ON_A_MEMBER:,}"
                raise error_at(place, cause)
        else:
            fields(entry, place, dict.fromkeys((*_PLANE_KEYS, *_MEMBER_KEYS)))
            raise error_at(place, "a load needs a 'node' or a 'member' to act on")
    return tuple(loads)


def _on_node(entry: Table, place: str, frame: Structure) -> Iterator[Load]:
    keys = _SPACE_KEYS if frame.in_space else _PLANE_KEYS
    fields(entry, place, keys)
    node = reference(entry["node"], f"{place}.node", frame.nodes, "node")
    if len(entry) == 1:
        raise error_at(place, f"the load on {node} needs one of {', '.join(keys[1:])}")
    if not entry.keys().isdisjoint(_FORCES):
        fx, fy, fz, mz = _amounts(entry, place, _FORCES)
        yield NodeLoad(node, fx, fy, fz, mz, place)
    if not entry.keys().isdisjoint(_MOVEMENTS):
        dx, dy, dz, rz = _amounts(entry, place, tuple(_MOVEMENTS))
        support = frame.supports.get(node)
        held = list(support.holds) if support else []
        if support and support.incline is not None:
            held += ["x"] if support.incline % 180 else []
            held += ["y"] if support.incline % 180 != 90 else []
        for key, dof in _MOVEMENTS.items():
            if entry.get(key) and dof not in held:
                cause = f"no support holds {node} in {dof}, so it cannot be moved that way"
                raise error_at(f"{place}.{key}", cause)
        yield Settlement(node, dx, dy, dz, rz, place)


def _on_member(entry: Table, place: str, frame: Structure) -> list[Load]:
    name = reference(entry["member"], f"{place}.member", frame.members, "member")
    member = frame.members[name]
    if "temperature" in entry or "misfit" in entry:
        return list(_strains(fields(entry, place, _STRAIN_KEYS), place, member))
    if not member.bends:
        fields(entry, place, _MEMBER_KEYS)
        raise error_at(place, f"{name} is a bar, which is loaded only at its nodes")
    if "wx" in entry or "wy" in entry:
        return [_spread(fields(entry, place, _SPREAD_KEYS), place, member)]
    if entry.keys().isdisjoint(_FORCES):
        fields(entry, place, _MEMBER_KEYS)
        raise error_at(
            place, f"the load on {name} needs one of fx, fy, mz, wx, wy, temperature, misfit"
        )
    fields(entry, place, _POINT_KEYS, ("at",))
    at = position(entry["at"], f"{place}.at", member.length, f"member {name}")
    return [PointLoad(name, at, *_amounts(entry, place, _POINT_KEYS[2:]))]


def _strains(entry: Table, place: str, member: Member) -> Iterator[Load]:
    name = member.name
    if "misfit" in entry:
        yield Misfit(name, number(entry["misfit"], f"{place}.misfit"), place)
    if "temperature" not in entry:
        return
    value, here = entry["temperature"], f"{place}.temperature"
    faces = value if isinstance(value, (list, tuple)) else (value, value)
    if len(faces) != 2:
        raise error_at(here, "expected a number, or two as [top, bottom]")
    top, bottom = number(faces[0], here), number(faces[1], here)
    if member.alpha is None:
        raise error_at(here, f"member {name} needs 'alpha', its thermal expansion")
    if top != bottom and not member.bends:
        raise error_at(here, f"{name} is a bar, which does not bend; give it one temperature")
    if top != bottom and member.depth is None:
        raise error_at(here, f"member {name} needs 'depth', as its faces differ in temperature")
    yield Temperature(name, top, bottom, place)


def _spread(entry: Table, place: str, member: Member) -> SpreadLoad:
    start, end = 0.0, member.length
    if "from" in entry:
        start = position(entry["from"], f"{place}.from", member.length, f"member {member.name}")
    if "to" in entry:
        end = position(entry["to"], f"{place}.to", member.length, f"member {member.name}")
    if start >= end:
        raise error_at(place, f"on {member.name}, 'from' ({start:g}) must be below 'to' ({end:g})")
    wx, bulge_x = _intensities(entry, "wx", place)
    wy, bulge_y = _intensities(entry, "wy", place)
    projected = flag(entry, "projected", place)
    return SpreadLoad(member.name, start, end, wx, wy, projected, (bulge_x, bulge_y))


def _intensities(entry: Table, key: str, place: str) -> tuple[tuple[float, float], float]:
    """The intensities at the start and the end, and the bulge between them."""
    if key not in entry:
        return (0.0, 0.0), 0.0
    value, place = entry[key], f"{place}.{key}"
    if not isinstance(value, (list, tuple)):
        uniform = number(value, place)
        return (uniform, uniform), 0.0
    if len(value) not in (2, 3):
        raise error_at(place, "expected a number, [start, end] or [start, middle, end]")
    start, *middle, end = (number(each, place) for each in value)
    return (start, end), middle[0] - (start + end) / 2 if middle else 0.0


def _amounts(entry: Table, place: str, keys: tuple[str, ...]) -> list[float]:
    return [number(entry[key], f"{place}.{key}") if key in entry else 0.0 for key in keys]
