"""What the arch and the suspension bridge share: fairness to rounding, and a line's sketch."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from grader import SketchPart, Station
from grader_structures.methods.arches.three_hinges import SIDES, Blend, Pair
from grader_structures.methods.influence.line import Line
from grader_structures.questions.parts import Parts

# Relief by H is the point of these structures, so terms may be closer than elsewhere. At this
# share, terms that are right to four figures still give their sum to well within 1 %.
LEAST_SHARE_OF_TERMS = 0.085
# Half the default tolerance, which leaves room for a student who rounds at other steps.
_MOST_ROUNDING_ERROR = 0.005


def four_figures(value: float) -> float:
    return float(f"{value:.4g}")


def survives_rounding(blend: Blend, exact: Pair, by_hand: Pair, of_horizontal: float) -> bool:
    """Whether the effect is still right from the values that four-figure working reaches."""
    simple, thrust, first, second = map(four_figures, (*by_hand, blend.of_simple, of_horizontal))
    rough = first * simple + second * thrust
    return math.isclose(rough, sum(blend.terms(exact)), rel_tol=_MOST_ROUNDING_ERROR)


def sketch(line: Line, places: Mapping[str, float], **fields: Any) -> Callable[[Parts], SketchPart]:
    stations = []
    for name, x in places.items():
        before, after = (round(line.at(x, side).value, 12) + 0.0 for side in SIDES)
        jump = None if after == before else after
        stations.append(Station(x=x, label=name, ordinate=before, after=jump))
    return lambda _: SketchPart(stations=tuple(stations), unit=line.unit, points=2, **fields)
