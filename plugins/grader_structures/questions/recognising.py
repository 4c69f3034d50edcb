"""Which mistakes a wrong answer can be put down to."""

import math
from collections.abc import Iterable, Sequence

import grader
from grader_structures.methods.expressions import Mistake, Outcome, Result

# The default tolerance, with a margin so that a value typed to four figures stays on its side.
RELATIVE, _OF_SCALE = 0.011, 0.0011


def titles(*mistakes: Mistake) -> dict[str, str]:
    """For `ProblemType.mistakes`."""
    return {each.name: each.title for each in mistakes}


def leading_to(mistake: Mistake, value: float | str) -> grader.Mistake:
    return grader.Mistake(name=mistake.name, hint=mistake.hint, value=value)


def outcomes_of(result: Result) -> list[Outcome]:
    """Those of the mistakes that are made before it or at it, then its confusions."""
    return [*sorted(result.wrong.items(), key=lambda each: each[0].way), *result.confusions]


def recognised(
    outcomes: Iterable[Outcome], key: float, scale: float, taken: Sequence[float] = ()
) -> tuple[grader.Mistake, ...]:
    """Those that can be told from the key, its negative, each other and the values `taken`."""

    def reach(value: float) -> float:
        return max(RELATIVE * abs(value), _OF_SCALE * scale)

    wrong = [(m, v) for m, v in outcomes if math.isfinite(v) and abs(v - key) > reach(key)]
    kept: list[Outcome] = []
    for mistake, value in wrong:
        rivals = [-key, *taken, *(other for rival, other in wrong if rival.name != mistake.name)]
        rivals += [other for _, other in kept]
        if all(abs(value - other) > reach(value) + reach(other) for other in rivals):
            kept.append((mistake, value))
    return tuple(leading_to(*each) for each in kept)
