"""Figures of a cantilever bridge's tower. `side` is 1 with the train on the right, or -1."""

from typing import Any

from grader_structures.drawing import Figure, Symbol
from grader_structures.methods.notation import Units
from grader_structures.methods.towers import Tower
from grader_structures.numerals import numeral

_DOWN = (0, -1)
_FRAME = ("AB", "AG", "BH", "GH", "AC", "CG", "BD", "DH")


def bridge(tower: Tower, side: int, units: Units) -> str:
    outline = _outline(tower, units)
    nodes, level = outline["nodes"], outline["nodes"]["C"][1]
    figure = _lettered(Figure(outline, names=False, dimensions=False), "CDEF")
    for bearing in "AB":
        below = (nodes[bearing][0], -nodes["F"][0] / 9)
        figure.label(below, Symbol(bearing), side="below")
    figure.force((0, 2 * level), _DOWN, Symbol("W"))
    for way in (-1, 1):
        middle = way * (nodes["D"][0] + tower.span / 2)
        figure.force((middle, level), _DOWN, Symbol("S"), pulls=True)
    train = side * (tower.width / 2 + tower.reach)
    figure.force((train, _top(tower, level, tower.reach)), _DOWN, Symbol("T"))
    if tower.reach != tower.arm:
        start = nodes["D" if tower.reach > tower.arm else "B"][0]
        figure.dimension(sorted([side * start, train]), side="above")
    return figure.dimension([nodes[node][0] for node in "ECABDF"]).svg()


def free_body(tower: Tower, side: int, units: Units) -> str:
    """The tower and its arms, on the point of tipping."""
    outline = _outline(tower, units)
    nodes, level = outline["nodes"], outline["nodes"]["C"][1]
    figure = Figure(outline, names=False, dimensions=False, supports=False, only=_FRAME)
    _lettered(figure, "ABCD").force((0, 2 * level), _DOWN, _force("W", tower.weight))
    for tip in "CD":
        figure.force(tip, _DOWN, _force("S", tower.span_weight / 2, "/2"), pulls=True)
    train = side * (tower.width / 2 + tower.train_lever)
    top = _top(tower, level, tower.train_lever)
    figure.force((train, top), _DOWN, _force("P", tower.train_share))
    figure.force("B" if side > 0 else "A", (0, 1), Symbol("R"))
    return figure.dimension(sorted({train, *(nodes[node][0] for node in "CABD")})).svg()


def _force(letter: str, value: float, after: str = "") -> Symbol:
    return Symbol(letter, after=f"{after} = {numeral(value, 5)}")


def _top(tower: Tower, level: float, reach: float) -> float:
    return level * max(1.0, 2 - reach / tower.arm)


def _lettered(figure: Figure, nodes: str) -> Figure:
    for node in nodes:
        if node in "CD":
            figure.label(node, Symbol(node), side="below")
        else:
            figure.label(node, Symbol(node), side="left" if node in "AE" else "right")
    return figure


def _outline(tower: Tower, units: Units) -> dict[str, Any]:
    """Only for drawing: the tower's height plays no part in the problem."""
    edge = tower.width / 2
    tip, level = edge + tower.arm, 0.4 * tower.arm
    right = {"AB": (edge, 0), "CD": (tip, level), "EF": (tip + tower.span, level)}
    right["GH"] = (edge, 2 * level)
    return {
        "units": units.name,
        "nodes": {
            name: [way * x, y]
            for pair, (x, y) in right.items()
            for name, way in zip(pair, (-1, 1), strict=True)
        },
        "members": {name: {"ends": list(name)} for name in (*_FRAME, "EC", "DF")},
        "hinges": ["C", "D"],
        "supports": {"A": "pin", "B": "pin", "E": "roller", "F": "roller"},
    }
