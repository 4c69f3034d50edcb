"""The maximum of an envelope along a member, where no closed form gives it."""

import heapq
import math
from collections.abc import Callable, Iterable
from itertools import pairwise

from .piecewise import ROUND_OFF

TYPICAL_STEPS = 120
_FIRST_STEPS = 32
_TOLERANCE = 1e-10
_PARABOLA_STEP = 1e-4


def highest(envelope: Callable[[float], float], breaks: Iterable[float], margin: float) -> float:
    """The x between the outermost `breaks` at which `envelope` is greatest.

    It may jump at a break, so each is tried, and so are the points `margin` to either side. Then
    the interval that could hide the highest value is halved, until none could beat the best. What
    an interval could hide is twice the bulge seen in its parent, which is certain where the curve
    is concave. It falls by no more than the quarter that a parabola's would at each halving.
    """
    stops = sorted(set(breaks))
    tried = {x: envelope(x) for x in stops}
    waiting: list[tuple[float, float, float, float]] = []

    def wait(left: float, right: float, hidden: float) -> None:
        heapq.heappush(waiting, (-max(tried[left], tried[right]) - hidden, left, right, hidden))

    for start, end in pairwise(stops):
        if end - start <= 4 * margin:
            continue
        count = max(2, math.ceil(_FIRST_STEPS * (end - start) / (stops[-1] - stops[0])))
        points = [start + margin + (end - start - 2 * margin) * i / count for i in range(count + 1)]
        values = [envelope(x) for x in points]
        tried.update(zip(points, values, strict=True))
        bends = [abs(sum(values[i : i + 3]) - 3 * values[i + 1]) for i in range(count - 1)]
        for left, right in pairwise(points):
            wait(left, right, max(bends))

    best = max(tried.values())
    round_off = ROUND_OFF * max(map(abs, tried.values()))
    while waiting:
        bound, left, right, hidden = heapq.heappop(waiting)
        if -bound <= best + _TOLERANCE * abs(best) + round_off:
            break
        middle = (left + right) / 2
        tried[middle] = envelope(middle)
        best = max(best, tried[middle])
        bulge = abs(tried[middle] - (tried[left] + tried[right]) / 2)
        if bulge > round_off and right - left > margin:
            wait(left, middle, max(2 * bulge, hidden / 4))
            wait(middle, right, max(2 * bulge, hidden / 4))
    x = next(x for x, value in tried.items() if value >= best - round_off)
    # A smooth peak is too flat for its values to place it well. A parabola through three does.
    step = _PARABOLA_STEP * (stops[-1] - stops[0])
    if x not in stops and stops[0] < x - step and x + step < stops[-1]:
        before, after = envelope(x - step), envelope(x + step)
        if max(before, after) < tried[x]:
            vertex = x + step * (after - before) / (2 * (2 * tried[x] - before - after))
            if envelope(vertex) >= best - round_off:
                return vertex
    return x
