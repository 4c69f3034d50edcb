"""The two things asked of a matrix, each done densely when it is small and sparsely when large.

SciPy takes longer to import than a thousand small structures take to solve, so it is loaded only
for large ones.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

LARGEST_DENSE = 250
# With entries of order 1, a smaller singular value is round-off in the coordinates.
SINGULAR = 1e-9
EPSILON = float(np.finfo(float).eps)
_SPARE_PROBES = 4


def assemble(rows: list[dict[int, float]], size: int) -> Any:
    """The symmetric matrix whose last rows are `rows`, each a map from column to entry."""
    first = size - len(rows)
    if size <= LARGEST_DENSE:
        lower = np.zeros((size, size))
        for row, entries in enumerate(rows, first):
            for column, entry in entries.items():
                lower[row, column] = entry
        return lower + lower.T
    from scipy.sparse import csr_array

    values = [entry for entries in rows for entry in entries.values()]
    columns = [column for entries in rows for column in entries]
    starts = np.cumsum([0] * (first + 1) + [len(entries) for entries in rows])
    lower = csr_array((values, columns, starts), shape=(size, size))
    return (lower + lower.T).tocsc()


def null_space(matrix: Any, *, whole: bool = True) -> Array:
    """Orthonormal columns that `matrix` sends to zero.

    Without `whole`, a few random ones may stand for them all.
    """
    height, width = matrix.shape
    if whole and width > 1.5 * height and not isinstance(matrix, np.ndarray):
        # So many columns are sure to be found that sparsity would save nothing.
        matrix = matrix.toarray()
    if isinstance(matrix, np.ndarray):
        _, values, vectors = np.linalg.svd(matrix)
        return np.asarray(vectors[np.count_nonzero(values > SINGULAR) :].T)
    keep_null_part = _null_filter(matrix)
    count = _SPARE_PROBES + (max(width - height, 0) if whole else 0)
    while True:
        vectors, values, _ = np.linalg.svd(keep_null_part(probes(width, count)), False)
        found = np.count_nonzero(values > 1e-3)
        if not whole or found + _SPARE_PROBES <= count:
            return np.asarray(vectors[:, :found])
        count = min(2 * count, width + _SPARE_PROBES)


def _null_filter(matrix: Any) -> Callable[[Array], Array]:
    """Each pass scales a singular vector by s² / (s² + value²), where s is `SINGULAR`.

    The bordered form does so without forming the matrix's square, which would lose half the digits.
    """
    from scipy.sparse import block_array, eye_array
    from scipy.sparse.linalg import splu

    height, width = matrix.shape
    blocks = [[SINGULAR * eye_array(height), matrix], [matrix.T, -SINGULAR * eye_array(width)]]
    factors = splu(block_array(blocks, format="csc"))

    def keep_null_part(vectors: Array) -> Array:
        padding = np.zeros((height, vectors.shape[1]))
        for _ in range(3):
            vectors = factors.solve(np.vstack([padding, -SINGULAR * vectors]))[height:]
        return vectors

    return keep_null_part


def probes(height: int, count: int) -> Array:
    """Columns in no special direction; the same on every call."""
    return np.random.default_rng(0).standard_normal((height, count))


class Factors(NamedTuple):
    """A factorised matrix.

    `spread` tells how far errors of given sizes move each unknown. `growth` is, or estimates, a
    bound on the norm of the inverse.
    """

    matrix: Any
    inverse: Callable[[Array], Array]
    spread: Callable[[Array], Array]
    growth: float

    def far_from_singular(self) -> bool:
        return self.growth < 1e-3 / SINGULAR

    def solve(self, right: Array, refinements: int) -> tuple[Array, Array]:
        """The solution for each column, and an estimate of the round-off in each unknown.

        Refinement gives small unknowns their digits when others are many times larger.
        """
        solution = self.inverse(right)
        for _ in range(refinements):
            solution += self.inverse(right - self.matrix.dot(solution))
        return solution, EPSILON * self.spread(abs(self.matrix).dot(abs(solution)))


def factorise(matrix: Any, diagonal: Array) -> Factors | None:
    """Factors of `matrix` with its empty diagonal filled in, or None if a pivot is zero."""
    if isinstance(matrix, np.ndarray):
        whole = matrix.copy()
        whole.flat[:: len(whole) + 1] = diagonal
        try:
            inverse = np.linalg.inv(whole)
        except np.linalg.LinAlgError:
            return None
        sizes = abs(inverse)
        return Factors(whole, inverse.dot, sizes.dot, float(sizes.max()) * len(sizes))
    from scipy.sparse import eye_array
    from scipy.sparse.linalg import splu

    # Zeros are stored on the diagonal so that SuperLU never meets an empty column.
    sparse = (matrix + eye_array(len(diagonal))).tocsc()
    sparse.setdiag(diagonal)
    try:
        solve = splu(sparse).solve
    except RuntimeError:
        return None
    trials = probes(len(diagonal), 3).T[:, :, None]

    def spread(sizes: Array) -> Array:
        return np.asarray(sum(abs(solve(sizes * trial)) for trial in trials))

    return Factors(sparse, solve, spread, float(spread(np.ones((len(diagonal), 1))).max()))


def horner(coefficients: Array, x: Array | float) -> Array:
    """Polynomials whose coefficients run along the first axis."""
    values: Array = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        values = values * x + coefficient
    return values
