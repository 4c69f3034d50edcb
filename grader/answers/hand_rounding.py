"""How far a value may be from its key because it was worked by hand, rounding at each step."""

import math
from collections.abc import Mapping

from grader.answers.formulas import Formula
from grader.answers.parts import Tolerance
from grader.answers.tolerance import DEFAULT_TOLERANCE

# Quantities of this size are worked to one decimal, and smaller ones to two.
ONE_DECIMAL_FROM = 5
# The total of a table's column gathers the rounding of about this many entries.
ROUNDINGS_IN_A_TOTAL = 6
# Errors that act together change a product by a little more than they do one by one.
_MARGIN = 1.1


def is_allowed(tolerance: Tolerance) -> bool:
    """An instructor who sets a strict or an exact tolerance means it."""
    return tolerance.kind == "relative" and tolerance.value >= DEFAULT_TOLERANCE.value


def in_words(tolerance: Tolerance) -> str:
    """What to add to the words of a tolerance."""
    return ", apart from the usual rounding by hand" if is_allowed(tolerance) else ""


def usual_error(scale: float) -> float:
    """The most that one rounding changes a quantity of this size."""
    if scale >= ONE_DECIMAL_FROM:
        return 0.05
    return 0.005 if scale >= 0.1 else 0.0


def written_error(answer: float, scale: float) -> float:
    """The most that rounding has changed this answer, to judge by its decimals."""
    for error in (usual_error(scale), usual_error(scale) / 10):
        if error and abs(math.remainder(answer, 2 * error)) < 1e-9:
            return error
    return 0.0


def passed_on(formula: Formula, values: Mapping[str, float], errors: Mapping[str, float]) -> float:
    """The most that these errors in a formula's values change its result."""
    if (exact := formula.value(values)) is None:
        return 0.0
    total = 0.0
    for name, error in errors.items():
        moved = (formula.value({**values, name: values[name] + by}) for by in (error, -error))
        total += max((abs(each - exact) for each in moved if each is not None), default=0.0)
    return _MARGIN * total
