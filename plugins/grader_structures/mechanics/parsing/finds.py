"""The entries of `find`."""

from collections.abc import Mapping
from typing import cast, get_args

from ..expressions import Values
from ..model import (
    AnyFind,
    Effect,
    Extreme,
    Find,
    Member,
    MemberEffect,
    NodeEffect,
    Quantity,
    Side,
    Structure,
    needs_section,
)
from . import derived
from .fields import (
    MOST_FINDS,
    MOST_LISTED_LOADS,
    Table,
    choice,
    error_at,
    fields,
    flag,
    listed,
    named,
    number,
    position,
    quoted,
    reference,
    table,
)
from .frame import dofs_of

_SIDES: tuple[Side, ...] = ("before", "after")
_EXTREMES: tuple[Extreme, ...] = ("max", "min")
_ALONG_MEMBERS: tuple[str, ...] = get_args(Quantity)
_ADDED = ("unit_load_at", "extreme", "under", "with_loads")
_ANY_ADDED = frozenset(_ADDED)
_KEYS: dict[str, tuple[str, ...]] = {
    "reaction": ("reaction", "dof", *_ADDED),
    "displacement": ("displacement", "dof", *_ADDED),
    **{quantity: (quantity, "at", "side", "wheel", *_ADDED) for quantity in _ALONG_MEMBERS},
    "end_moment": ("end_moment", "node", *_ADDED),
}
_KINDS = _KEYS | derived.KEYS
EVERY_KEY = tuple(dict.fromkeys(key for keys in _KINDS.values() for key in keys))


def parse_finds(value: object, frame: Structure, values: Values) -> Mapping[str, AnyFind]:
    finds: dict[str, AnyFind] = {}
    entries = named(value, "find", MOST_FINDS)
    for name, item in entries.items():
        place = f"find.{name}"
        entry = table(item, place)
        kinds = entry.keys() & _KINDS.keys()
        if len(kinds) != 1:
            fields(entry, place, EVERY_KEY)
            raise error_at(place, f"expected exactly one of {', '.join(_KINDS)}")
        (kind,) = kinds
        if kind in _KEYS:
            finds[name] = _find(kind, entry, place, frame)
            continue
        match kind:
            case "position_of":
                finds[name] = derived.position_of(entry, place, finds, entries)
            case "zero":
                finds[name] = derived.zero(entry, place, frame)
            case "collapse":
                finds[name] = derived.collapse(entry, place, frame)
            case "formula":
                finds[name] = derived.formula(entry, place, finds, entries, values)
    return finds


def _find(quantity: str, entry: Table, place: str, frame: Structure) -> Find:
    effect = parse_effect(quantity, entry, place, frame)
    searched = needs_section(effect)
    if not searched and _ANY_ADDED.isdisjoint(entry):
        return Find(effect)
    with_loads = flag(entry, "with_loads", place)
    if "unit_load_at" in entry:
        if searched or with_loads or "under" in entry or "extreme" in entry:
            cause = "'unit_load_at' gives one ordinate at one section"
            raise error_at(place, f"{cause}: drop under, extreme, with_loads, wheel and 'anywhere'")
        if frame.deck is None:
            raise error_at(place, "'unit_load_at' needs a deck")
        here = f"{place}.unit_load_at"
        return Find(effect, position(entry["unit_load_at"], here, frame.deck.length, "the deck"))
    if "under" not in entry:
        if with_loads or "wheel" in entry:
            raise error_at(place, f"{'with_loads' if with_loads else 'wheel'!r} needs 'under'")
        if not searched:
            if "extreme" in entry:
                raise error_at(place, "'extreme' needs 'under' or at = 'anywhere'")
            return Find(effect)
    if "extreme" not in entry:
        raise error_at(place, "'extreme' is missing: say max or min")
    extreme = choice(entry["extreme"], f"{place}.extreme", _EXTREMES)
    under = _under(entry["under"], f"{place}.under", frame) if "under" in entry else ()
    wheel = _wheel(entry["wheel"], f"{place}.wheel", under, frame) if "wheel" in entry else None
    return Find(effect, None, extreme, under, with_loads, wheel)


def parse_effect(quantity: str, entry: Table, place: str, frame: Structure) -> Effect:
    here = f"{place}.{quantity}"
    if quantity in ("reaction", "displacement"):
        fields(entry, place, _KEYS[quantity], ("dof",))
        node = reference(entry[quantity], here, frame.nodes, "node")
        dof = choice(entry["dof"], f"{place}.dof", dofs_of(frame.nodes))
        if quantity == "displacement":
            return NodeEffect("displacement", node, dof)
        if node not in frame.supports:
            raise error_at(here, f"node {node} has no support")
        return NodeEffect("reaction", node, dof)
    fields(entry, place, _KEYS[quantity], ("node",) if quantity == "end_moment" else ())
    member = frame.members[reference(entry[quantity], here, frame.members, "member")]
    if quantity == "end_moment":
        first = choice(entry["node"], f"{place}.node", member.ends) == member.ends[0]
        return MemberEffect("moment", member.name, 0.0 if first else member.length, clockwise=True)
    return _section(cast(Quantity, quantity), member, entry, place, frame)


def _section(
    quantity: Quantity, member: Member, entry: Table, place: str, frame: Structure
) -> Effect:
    name = member.name
    if quantity in ("deflection", "slope") and frame.in_space:
        raise error_at(place, "a bar in space has no local y; find a node's displacement instead")
    side = choice(entry["side"], f"{place}.side", _SIDES) if "side" in entry else "after"
    if "wheel" in entry:
        if "at" in entry:
            raise error_at(place, "'wheel' takes the place of 'at'; keep one of them")
        if frame.deck is None or frame.deck.panel_of(member) is None:
            raise error_at(place, f"no wheel passes over {name}, as it is not a panel of the deck")
        return MemberEffect(quantity, name, None)
    if "at" not in entry:
        if member.bends or quantity == "deflection":
            raise error_at(place, f"'at' is missing: give a distance along {name}, or 'anywhere'")
        return MemberEffect(quantity, name, 0.0)
    if isinstance(entry["at"], str):
        if entry["at"] != "anywhere":
            cause = f"expected a number or 'anywhere', not {quoted(entry['at'])}"
            raise error_at(f"{place}.at", cause)
        return MemberEffect(quantity, name, None)
    at = position(entry["at"], f"{place}.at", member.length, f"member {name}")
    return MemberEffect(quantity, name, at, side)


def _under(value: object, place: str, frame: Structure) -> tuple[str, ...]:
    names = listed(value, place, MOST_LISTED_LOADS) if isinstance(value, list | tuple) else [value]
    if not names:
        raise error_at(place, "expected at least one moving load")
    return tuple(reference(name, place, frame.moving, "moving load") for name in names)


def _wheel(value: object, place: str, under: tuple[str, ...], frame: Structure) -> int:
    loads = [frame.moving[name] for name in under]
    counts = [len(load.wheels) for load in loads if load.wheels]
    if len(counts) != 1:
        raise error_at(place, "exactly one of the loads in 'under' must have wheels")
    wheel = number(value, place)
    if not (wheel.is_integer() and 1 <= wheel <= counts[0]):
        raise error_at(place, f"expected a whole number from 1 to {counts[0]}, not {quoted(wheel)}")
    return int(wheel)
