"""Checks a structure file's mapping, and turns it into the frozen model."""

from ..expressions import Values
from ..model import Structure
from .fields import error_at, fields
from .finds import parse_finds
from .frame import parse_members, parse_nodes, parse_supports, parse_units
from .loads import parse_loads
from .moving import parse_deck, parse_moving

_REQUIRED = ("units", "nodes", "members")
KEYS = (*_REQUIRED, "hinges", "supports", "loads", "deck", "floor_beams", "moving", "find")


def parse(mapping: object, values: Values | None = None) -> Structure:
    """The structure that a parsed TOML or JSON file describes. Raises `StructureError`.

    A `formula` may use `values`, as well as the earlier finds.
    """
    file = fields(mapping, "", KEYS, _REQUIRED)
    units = parse_units(file["units"])
    nodes = parse_nodes(file["nodes"])
    members, hinges = parse_members(file["members"], file.get("hinges", ()), nodes)
    supports = parse_supports(file.get("supports", {}), nodes)
    deck = parse_deck(file, nodes, members)
    if deck is None and file.get("moving"):
        raise error_at("moving", "moving loads need a deck to travel over")
    moving = parse_moving(file["moving"], deck.length if deck else 0.0) if "moving" in file else {}
    frame = Structure(units, nodes, members, hinges, supports, (), deck, moving, {})
    loads = parse_loads(file.get("loads", ()), frame)
    finds = parse_finds(file.get("find", {}), frame, values or {})
    return Structure(units, nodes, members, hinges, supports, loads, deck, moving, finds)
