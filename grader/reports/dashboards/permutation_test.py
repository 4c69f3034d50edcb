"""Whether groups of students differ by more than chance, when many groupings have been tried.

This is a permutation test on the largest statistic (single-step max-T). It assumes nothing about
the distribution of the scores, and does not count correlated givens as separate tests.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from grader.reports.dashboards import averages

SHUFFLES = 999
MIN_GROUP = 3

_AT_ONCE = 111

Grouping = Sequence[Sequence[int]]


def _strengths(
    scores: NDArray[np.float64], members: NDArray[np.float64], starts: NDArray[np.intp]
) -> NDArray[np.float64]:
    """For each row of standardised scores, how far apart each grouping's means lie.

    The sum of squares between groups is near chi-squared. Wilson and Hilferty's cube root puts
    groupings with more and fewer groups on one scale.
    """
    sizes, sums = members.sum(axis=0), scores @ members
    between = np.add.reduceat(sums**2 / sizes, starts, axis=1)
    between -= np.add.reduceat(sums, starts, axis=1) ** 2 / np.add.reduceat(sizes, starts)
    freedom = np.diff(starts, append=len(sizes)) - 1
    spread = 2 / (9 * freedom)
    scaled = (np.cbrt(between.round(9) / freedom) - 1 + spread) / np.sqrt(spread)
    return np.asarray(scaled, dtype=np.float64)


def p_values(scores: Sequence[float], groupings: Sequence[Grouping]) -> list[float | None]:
    """For each grouping of the scores' indices, the chance that luck alone puts any grouping's
    groups this far apart. None if it does not have two groups large enough to compare."""
    large = [[group for group in each if len(group) >= MIN_GROUP] for each in groupings]
    tested = [index for index, each in enumerate(large) if len(each) > 1]
    found = dict.fromkeys(tested, 1.0)
    if tested and averages.varies(scores):
        groups = [group for index in tested for group in large[index]]
        members = np.zeros((len(scores), len(groups)))
        for column, group in enumerate(groups):
            members[list(group), column] = 1
        starts = np.cumsum([0, *(len(large[index]) for index in tested[:-1])])
        standard = (np.array(scores) - np.mean(scores)) / np.std(scores)
        (observed,) = _strengths(standard[np.newaxis], members, starts)
        # Seeded, so that a page shows the same result when it is loaded again.
        shuffler, as_extreme = np.random.default_rng(0), np.ones(len(tested))
        for _ in range(SHUFFLES // _AT_ONCE):
            shuffled = shuffler.permuted(np.tile(standard, (_AT_ONCE, 1)), axis=1)
            largest = _strengths(shuffled, members, starts).max(axis=1, keepdims=True)
            as_extreme += (largest >= observed - 1e-6).sum(axis=0)
        found = dict(zip(tested, (as_extreme / (SHUFFLES + 1)).tolist(), strict=True))
    return [found.get(index) for index in range(len(groupings))]
