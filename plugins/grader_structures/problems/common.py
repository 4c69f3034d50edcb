"""What every type needs: fair variants, named mistakes, and the instructor's choice of parts."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self, TypeVar

from pydantic import Field, model_validator

from grader import Mistake, NumberPart, Part, SketchPart, Value
from grader_structures.methods import expressions
from grader_structures.methods.notation import UnitSystem

T = TypeVar("T")
# A mistake's name, and the value that it leads to.
Outcome = tuple[str, float]
# What students call the left end of a beam that starts at A.
FROM_A = ("A", "the left end")


_MOST_DRAWS = 5000
# The default tolerance, with a margin so that a value typed to four figures stays on its side.
_RELATIVE, _OF_SCALE = 0.011, 0.0011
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


class Slip(NamedTuple):
    """A kind of mistake: its title for instructors and its hint for students."""

    title: str
    hint: str


class Slips(dict[str, Slip]):
    """A type's mistakes, by name."""

    @property
    def titles(self) -> dict[str, str]:
        return {name: slip.title for name, slip in self.items()}

    def named(self, name: str) -> expressions.Mistake:
        return expressions.Mistake(name, *self[name])

    def mistake(self, name: str, value: float | str) -> Mistake:
        return Mistake(name=name, hint=self[name].hint, value=value)

    def recognised(
        self, outcomes: Iterable[Outcome], key: float, scale: float
    ) -> tuple[Mistake, ...]:
        """Those outcomes that can be told from the key, from its negative and from each other."""

        def reach(value: float) -> float:
            return max(_RELATIVE * abs(value), _OF_SCALE * scale)

        wrong = [(name, value) for name, value in outcomes if abs(value - key) > reach(key)]
        kept: list[Outcome] = []
        for name, value in wrong:
            rivals = [-key, *(other for slip, other in wrong if slip != name)]
            rivals += [other for _, other in kept]
            if all(abs(value - other) > reach(value) + reach(other) for other in rivals):
                kept.append((name, value))
        return tuple(self.mistake(name, value) for name, value in kept)

    def part(
        self,
        name: str,
        label: str,
        key: float,
        unit: str,
        scale: float,
        outcomes: Iterable[Outcome] = (),
        **more: Any,
    ) -> NumberPart:
        """A number part that names the mistakes which lead to `outcomes`."""
        mistakes = self.recognised(outcomes, key, scale)
        return NumberPart(
            name=name, label=label, key=key, unit=unit, scale=scale, mistakes=mistakes, **more
        )


def asked(groups: Mapping[str, Sequence[Part]], wanted: Collection[str]) -> tuple[Part, ...]:
    """The parts of the wanted groups.

    In `follows`, a part left out gives way to its own formula, so that a slip is still carried
    across it, or else to its key.
    """
    left_out = {
        part.name: part
        for group, parts in groups.items()
        for part in parts
        if group not in wanted and isinstance(part, NumberPart)
    }
    name = re.compile(r"\b[A-Za-z]\w*")

    def stand_in(found: re.Match[str]) -> str:
        if (part := left_out.get(found[0])) is None:
            return found[0]
        return f"({formula(part.follows) or format(part.key, '.12g')})"

    def formula(follows: str | None) -> str | None:
        follows = name.sub(stand_in, follows or "")
        return follows if name.search(follows) else None

    def rewritten(part: Part) -> Part:
        if isinstance(part, NumberPart):
            return part.model_copy(update={"follows": formula(part.follows)})
        if isinstance(part, SketchPart):
            stations = tuple(
                each.model_copy(
                    update={
                        "follows": formula(each.follows),
                        "after_follows": formula(each.after_follows),
                    }
                )
                for each in part.stations
            )
            return part.model_copy(update={"stations": stations})
        return part

    return tuple(rewritten(part) for group in groups if group in wanted for part in groups[group])
