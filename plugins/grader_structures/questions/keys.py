"""Keys come from the solver, and a working is held to them."""

from collections import defaultdict

from grader_structures.mechanics import Analysis
from grader_structures.methods.expressions import Result
from grader_structures.methods.working import Working

_AGREEMENT = 1e-6
# With a scale of up to this many times its key, a part keeps its plain tolerance.
_MOST_LENGTHS = 10


class DisagreementError(ArithmeticError):
    """A method's value is not the solver's."""


class Keys:
    """`sizes` has the largest value that the working finds in each unit."""

    def __init__(self, working: Working, analysis: Analysis | None = None) -> None:
        self._working = working
        self._analyses = {id(working.structure): analysis} if analysis else {}
        self.sizes: dict[str, float] = defaultdict(float)
        for result in working.results.values():
            if result.scale is None:
                self.sizes[result.unit] = max(self.sizes[result.unit], abs(result.value))

    def scale(self, result: Result) -> float:
        """Distances are no measure of a movement, though they are in the same unit."""
        if result.scale is not None:
            return result.scale
        size, is_length = (
            self.sizes[result.unit],
            result.unit == self._working.structure.units.length,
        )
        return min(size, _MOST_LENGTHS * abs(result.value)) if is_length and result.value else size

    def of(self, result: Result) -> float:
        """The solver's value; or the method's, if it is approximate or has no such value."""
        if result.find is None or self._working.is_approximate:
            return result.value
        structure = result.on or self._working.structure
        if id(structure) not in self._analyses:
            self._analyses[id(structure)] = Analysis(structure)
        key = self._analyses[id(structure)].result(result.find).value
        terms = (abs(each.value) for each in result.sources)
        round_off = 1e-9 * max(self.scale(result), *terms, 1e-3)
        if not abs(key - result.value) <= _AGREEMENT * abs(key) + round_off:
            raise DisagreementError(f"{result.name} is {result.value!r} by hand, but {key!r}")
        return key

    def check(self) -> None:
        """Raises `DisagreementError` unless every result that the solver can give agrees."""
        for result in self._working.results.values():
            self.of(result)
