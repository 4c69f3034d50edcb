"""Moving loads the slow way: stand them on the deck as ordinary loads, and solve.

Nothing here uses an influence line, so it checks the solver's moving loads against its statics.
"""

import math
from itertools import pairwise

import numpy as np

from tests.mechanics.builders import analyse, length_of

QUANTITIES = ("axial", "shear", "moment", "deflection", "slope")


def stations(file):
    first = file["nodes"][file["deck"][0]][0]
    return [file["nodes"][node][0] - first for node in file["deck"]]


def _panels(file):
    for (left, right), (start, end) in zip(
        pairwise(file["deck"]), pairwise(stations(file)), strict=True
    ):
        yield left, right, start, end


def section_at(file, member, position):
    """The distance along a deck member of a deck position."""
    first, second = (stations(file)[file["deck"].index(n)] for n in file["members"][member]["ends"])
    return length_of(file, member) * (position - first) / (second - first)


def wheel_loads(file, weight, position):
    for left, right, start, end in _panels(file):
        if start <= position <= end:
            if not file.get("floor_beams"):
                at = section_at(file, left + right, position)
                return [{"member": left + right, "at": at, "fy": -weight}]
            share = (position - start) / (end - start)
            return [
                {"node": left, "fy": weight * (share - 1)},
                {"node": right, "fy": -weight * share},
            ]
    return []


def just_inside(file, member, section, load):
    """A wheel on the node at a member's end section counts on the member, if that is worse."""
    if "at" not in load or section is None:
        return load
    length = length_of(file, member)
    for node, end in zip(file["members"][member]["ends"], (0, length), strict=True):
        others = file["members"][load["member"]]["ends"]
        places = dict(zip(others, (0, length_of(file, load["member"])), strict=True))
        if abs(section - end) < 1e-9 and abs(load["at"] - places.get(node, math.inf)) < 1e-9:
            return {**load, "member": member, "at": abs(end - 2e-8)}
    return load


def udl_loads(file, udl, low, high):
    loads = []
    for left, right, start, end in _panels(file):
        a, b = max(low, start), min(high, end)
        if b - a < 1e-8:
            continue
        if file.get("floor_beams"):
            loads += wheel_loads(file, udl * (b - a), (a + b) / 2)
            continue
        first, last = sorted(section_at(file, left + right, place) for place in (a, b))
        loads.append(
            {"member": left + right, "wy": -udl, "projected": True, "from": first, "to": last}
        )
    return loads


def offsets(train):
    return np.cumsum([0, *train.get("gaps", [])]) if "wheels" in train else []


def train_loads(file, train, front, direction):
    back = -1 if direction == "right" else 1
    behind, loads = offsets(train), []
    for weight, offset in zip(train.get("wheels", []), behind, strict=True):
        loads += wheel_loads(file, weight, front + back * offset)
    if "udl" in train:
        head = front + back * (max(behind, default=0) + train.get("udl_gap", 0))
        tail = head + back * train.get("udl_length", math.inf)
        loads += udl_loads(file, train["udl"], *sorted((head, tail)))
    return loads


def positions(file, train, step):
    """(front, direction) on a grid over every crossing, skipping where nothing changes."""
    deck = stations(file)[-1]
    lead = max(offsets(train), default=0) + train.get("udl_gap", 0)
    tail = lead + train.get("udl_length", 0)
    travels = np.arange(0, deck + tail + step, step)
    travels = travels[(travels <= deck + lead) | (travels >= tail)]
    if train.get("travel") != "left":
        yield from ((travel, "right") for travel in travels)
    if train.get("travel") != "right":
        yield from ((deck - travel, "left") for travel in travels)


def solved(file, loads):
    return analyse({**file, "loads": loads, "moving": {}, "find": {}})


def read(analysis, find, section):
    """The quantity on each side of the section."""
    for quantity in ("reaction", "displacement"):
        if quantity in find:
            return [getattr(analysis, quantity)(find[quantity], find["dof"])]
    quantity = next(key for key in QUANTITIES if key in find)
    diagram = analysis.diagram(find[quantity], quantity)
    return [diagram.at(section, side) for side in ("before", "after")]
