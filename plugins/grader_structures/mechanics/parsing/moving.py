"""The deck and the loads that travel over it."""

import math
from collections.abc import Mapping
from itertools import accumulate, pairwise

from ..model import SAME_PLACE, Deck, Direction, Member, MovingLoad, Pattern, Train
from .fields import (
    MOST_MOVING_LOADS,
    MOST_NODES,
    MOST_WHEELS,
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
)
from .frame import Nodes

# In deck lengths. Further back than this, a float cannot tell which side of a jump a wheel is on.
LONGEST_TRAIN = 10_000

_KEYS = ("wheels", "gaps", "udl", "udl_gap", "udl_length", "pattern", "travel")
_TRAVEL: dict[str, tuple[Direction, ...]] = {
    "right": ("right",),
    "left": ("left",),
    "both": ("right", "left"),
}


def parse_deck(file: Table, nodes: Nodes, members: Mapping[str, Member]) -> Deck | None:
    floor_beams = flag(file, "floor_beams", "")
    if "deck" not in file:
        return None
    path = [reference(n, "deck", nodes, "node") for n in listed(file["deck"], "deck", MOST_NODES)]
    if len(path) < 2 or len(set(path)) < len(path):
        raise error_at("deck", "expected two or more nodes, each listed once")
    joining: dict[frozenset[str], list[str]] = {}
    for member in members.values():
        if member.bends and not floor_beams:
            joining.setdefault(frozenset(member.ends), []).append(member.name)
    widths = [_run(nodes[left], nodes[right]) for left, right in pairwise(path)]
    narrowest = max(SAME_PLACE * sum(widths), SMALLEST)
    beams = []
    for (left, right), width in zip(pairwise(path), widths, strict=True):
        if width <= narrowest:
            cause = f"nodes go from left to right, but {right} is not to the right of {left}"
            raise error_at("deck", cause)
        between = joining.get(frozenset((left, right)), [])
        if len(between) > 1:
            raise error_at("deck", f"both {between[0]} and {between[1]} join {left} to {right}")
        beams.append(between[0] if between else None)
    return Deck(tuple(path), (0.0, *accumulate(widths)), tuple(beams))


def _run(left: tuple[float, ...], right: tuple[float, ...]) -> float:
    """The horizontal distance, which in space is the distance in plan."""
    if len(left) == 2:
        return right[0] - left[0]
    return math.hypot(right[0] - left[0], right[2] - left[2])


def parse_moving(value: object, deck_length: float) -> Mapping[str, MovingLoad]:
    return {
        name: _moving_load(entry, f"moving.{name}", deck_length)
        for name, entry in named(value, "moving", MOST_MOVING_LOADS).items()
    }


def _moving_load(value: object, place: str, deck_length: float) -> MovingLoad:
    entry = fields(value, place, _KEYS)
    directions = _TRAVEL[choice(entry.get("travel", "both"), f"{place}.travel", tuple(_TRAVEL))]
    udl = positive(entry["udl"], f"{place}.udl") if "udl" in entry else 0.0
    if flag(entry, "pattern", place):
        fields(entry, f"{place} (a pattern load)", ("udl", "pattern", "travel"), ("udl",))
        return Pattern(udl)
    wheels, offsets = _wheels(entry, place)
    if not wheels and not udl:
        raise error_at(place, "a moving load needs 'wheels' or 'udl'")
    for key in ("udl_length", "udl_gap"):
        if key in entry and not udl:
            raise error_at(place, f"{key!r} needs 'udl'")
    udl_start = _gap(entry.get("udl_gap", 0), f"{place}.udl_gap")
    if udl_start and not wheels:
        raise error_at(place, "'udl_gap' is measured from the last wheel, so it needs 'wheels'")
    udl_start += offsets[-1] if wheels else 0.0
    if udl_start > LONGEST_TRAIN * deck_length:
        raise error_at(
            place, f"the gaps add up to over the limit of {LONGEST_TRAIN:,} deck lengths"
        )
    udl_end = math.inf
    if "udl_length" in entry:
        udl_end = udl_start + positive(entry["udl_length"], f"{place}.udl_length")
    return Train(wheels, offsets, udl, udl_start, udl_end, directions)


def _wheels(entry: Table, place: str) -> tuple[tuple[float, ...], tuple[float, ...]]:
    weights = listed(entry.get("wheels", ()), f"{place}.wheels", MOST_WHEELS)
    gaps = listed(entry.get("gaps", ()), f"{place}.gaps", MOST_WHEELS)
    needed = max(len(weights) - 1, 0)
    if len(gaps) != needed:
        cause = f"expected {needed} for {len(weights)} wheels, but there are {len(gaps)}"
        raise error_at(f"{place}.gaps", cause)
    wheels = tuple(positive(weight, f"{place}.wheels[{i}]") for i, weight in enumerate(weights))
    behind = accumulate(_gap(gap, f"{place}.gaps[{i}]") for i, gap in enumerate(gaps))
    return wheels, (0.0, *behind) if wheels else ()


def _gap(value: object, place: str) -> float:
    gap = number(value, place)
    if gap < 0:
        raise error_at(place, f"a distance cannot be negative, as {quoted(gap)} is")
    return gap
