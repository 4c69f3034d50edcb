"""What every type needs: fair variants, and its common options."""

import math
from collections.abc import Callable, Collection, Iterable
from typing import Self, TypeVar

from pydantic import Field, model_validator

from grader import Value
from grader_structures.methods.notation import UnitSystem

T = TypeVar("T")
# What students call the left end of a beam that starts at A.
FROM_A = ("A", "the left end")


_MOST_DRAWS = 5000
# The default tolerance, with a margin so that a value typed to four figures stays on its side.
_RELATIVE = 0.011
_LEAST_SHARE_OF_TERMS = 0.15


def first_fair(propose: Callable[[], T], is_fair: Callable[[T], bool]) -> T:
    """Draw until a variant is fair. Settle the arrangement first, or easy ones will be favoured."""
    for _ in range(_MOST_DRAWS):
        if is_fair(variant := propose()):
            return variant
    raise ValueError(f"these options gave no fair variant in {_MOST_DRAWS} draws")


def is_robust(terms: Collection[float], least_share: float = _LEAST_SHARE_OF_TERMS) -> bool:
    """Whether a sum is neither zero nor the small difference of large terms."""
    return abs(sum(terms)) > least_share * sum(map(abs, terms))


def are_unseen(keys: Iterable[float], shown: Collection[float]) -> bool:
    """Whether no key happens to be one of the numbers printed in the question."""
    return not any(math.isclose(abs(key), n, rel_tol=_RELATIVE) for key in keys for n in shown)


class TypeOptions(Value):
    """Every group of tick boxes needs a tick, and no `fewest_x` may exceed its `most_x`."""

    units: UnitSystem = Field(
        "SI", title="Units", description="SI uses kN and m. US uses kip and ft."
    )

    @property
    def asks_more(self) -> bool:
        """Whether another option adds a part, so that `parts` may be empty."""
        return False

    @model_validator(mode="after")
    def _ticked_and_ordered(self) -> Self:
        for name, value in self:
            if value == () and not (name == "parts" and self.asks_more):
                title = type(self).model_fields[name].title
                raise ValueError(f"tick at least one box under {title}")
            things = name.removeprefix("fewest_")
            if things != name and value > getattr(self, f"most_{things}"):
                raise ValueError(f"the fewest {things} cannot be more than the most {things}")
        return self
