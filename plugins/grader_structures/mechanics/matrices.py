"""Matrix operations: dense for small matrices, and sparse for large ones.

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
_NULL_PROBES = 4


def assemble(rows: list[dict[int, float]], size: int) -> Any:
    """The symmetric matrix whose last rows are `rows`, each a map from column to entry."""
    first = size - len(rows)
    if size <= LARGEST_DENSE:
        lower = np.zeros((size, size))
        # Writing through a memoryview is several times faster than indexing the array.
        cells: Any = lower.reshape(-1).data
        for row, entries in enumerate(rows, first):
            for column, entry in entries.items():
                cells[row * size + column] = entry
        return lower + lower.T
    from scipy.sparse import csr_array

    values = [entry for entries in rows for entry in entries.values()]
    columns = [column for entries in rows for column in entries]
    starts = np.cumsum([0] * (first + 1) + [len(entries) for entries in rows])
    lower = csr_array((values, columns, starts), shape=(size, size))
    return (lower + lower.T).tocsc()


def pivots(rows: list[dict[int, float]]) -> dict[int, int]:
    """A largest set of independent rows, each with a column of its own.

    This is Gaussian elimination in which a pivot is large in both its row and its column, so
    that what is left of a dependent row is no more than round-off.
    """
    # A row that holds one freedom, as most supports do, needs no arithmetic.
    held = {
        column: index
        for index, row in enumerate(rows)
        for column, entry in row.items()
        if len(row) == 1 and abs(entry) == 1
    }
    chosen = {index: column for column, index in held.items()}
    live = [index for index, row in enumerate(rows) if not row.keys() <= held.keys()]
    columns = sorted({column for index in live for column in rows[index]} - held.keys())
    numbers = {column: number for number, column in enumerate(columns)}
    left = np.zeros((len(live), len(columns)))
    for i, index in enumerate(live):
        for column in rows[index].keys() - held.keys():
            left[i, numbers[column]] = rows[index][column]
    for start in _banded_order(left):
        while pivot := _pivot_from(left, start):
            i, j = pivot
            chosen[live[i]] = columns[j]
            down, across = left[:, j].nonzero()[0][:, None], left[i].nonzero()[0]
            left[down, across] -= left[down, j] / left[i, j] * left[i, across]
            left[down, j] = 0.0
    return chosen


def _banded_order(matrix: Array) -> list[int]:
    """The columns, in an order that keeps elimination from filling the matrix."""
    if matrix.shape[1] <= max(LARGEST_DENSE, 1):
        return list(range(matrix.shape[1]))
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    links = abs(csr_array(matrix))
    return list(reverse_cuthill_mckee((links.T @ links).tocsr(), symmetric_mode=True))


def _pivot_from(matrix: Array, column: int) -> tuple[int, int] | None:
    """Finds a pivot, starting at the column's largest entry. Clears a column of round-off."""
    row = int(abs(matrix[:, column]).argmax())
    if abs(matrix[row, column]) <= SINGULAR:
        matrix[:, column] = 0.0
        return None
    while True:
        best = int(abs(matrix[row]).argmax())
        # Moving to a slightly larger entry would only leave the band.
        if abs(matrix[row, best]) <= 2 * abs(matrix[row, column]):
            return row, column
        row, column = int(abs(matrix[:, best]).argmax()), best


def null_space(matrix: Any) -> Array:
    """Orthonormal columns that `matrix` sends to zero. If it is sparse, a few stand for all."""
    if isinstance(matrix, np.ndarray):
        _, values, vectors = np.linalg.svd(matrix)
        return np.asarray(vectors[np.count_nonzero(values > SINGULAR) :].T)
    trials = _null_filter(matrix)(probes(matrix.shape[1], _NULL_PROBES))
    vectors, values, _ = np.linalg.svd(trials, False)
    return np.asarray(vectors[:, : np.count_nonzero(values > 1e-3)])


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
    """Random columns, which are the same on every call."""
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
    """Evaluates polynomials whose coefficients run along the first axis."""
    values: Array = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        values = values * x + coefficient
    return values
