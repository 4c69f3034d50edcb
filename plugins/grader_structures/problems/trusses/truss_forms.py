"""Through trusses that differ from a Pratt truss in their diagonals or their top chord."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Literal

from grader_structures.problems.trusses.trusses import Point, Truss, truss_of

Web = Literal["Pratt", "Howe", "Warren", "Warren with verticals"]


def through_truss(web: Web, panels: int, panel: float, depth: float) -> Truss:
    """All but a plain Warren truss need an even number of panels."""
    if web == "Warren":
        return truss_of("Warren through", panels, panel, depth)
    pratt, inner = truss_of("Pratt through", panels, panel, depth), range(1, panels - 1)
    if web == "Pratt":
        return pratt
    rising = [i for i in inner if (i < panels // 2 if web == "Howe" else i % 2 == 0)]
    return _with_diagonals(pratt, inner, rising)


def sloped_chord_truss(panel: float, heights: Sequence[float]) -> Truss:
    """A symmetric Pratt truss whose verticals have these heights, from U1 to midspan."""
    pratt = truss_of("Pratt through", 2 * len(heights), panel, heights[0])
    tops = enumerate([*heights, *heights[-2::-1]], 1)
    return replace(pratt, joints=pratt.joints | {f"U{i}": Point(i * panel, y) for i, y in tops})


def _with_diagonals(truss: Truss, inner: range, rising: Collection[int]) -> Truss:
    """Panel i runs from Li to the next joint. Those in `rising` have a diagonal that rises."""
    kept = {
        bar: ends
        for bar, ends in truss.bars.items()
        if truss.kind(bar) != "diagonal" or {"L0", truss.roller} & {*ends}
    }
    new = ((f"L{i}", f"U{i + 1}") if i in rising else (f"U{i}", f"L{i + 1}") for i in inner)
    return replace(truss, bars=kept | {a + b: (a, b) for a, b in new})
