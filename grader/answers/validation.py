"""Checks that several kinds make of a part, before any student sees it. They raise `ValueError`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from grader.answers.follow_through import Quantity
from grader.answers.formulas import Formula, parse_routes
from grader.answers.reading.units import is_known

# How nearly `follows` must give the key: its constants may have been rounded in writing.
AGREEMENT = 1e-3


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the place in front of an error's message."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place} {error}") from None


def refuse_repeats(names: Iterable[str], rule: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{rule}, but {name!r} is used {count} times")


def validate_unit(unit: str) -> None:
    if not is_known(unit):
        raise ValueError(f"unknown unit {unit!r}")


def validate_quantity(item: Quantity, scale: float, keys: dict[str, float]) -> None:
    """Check an item against the `keys` before it, then add its own."""
    for mistake in item.mistakes:
        if isinstance(mistake.value, str):
            raise ValueError(f"mistake {mistake.name!r} must lead to a number")
    validate_formula("follows", item.follows, item.key, scale, keys)
    if item.name:
        keys[item.name] = item.key


def validate_formula(
    field: str, follows: str | None, key: float, scale: float, keys: dict[str, float]
) -> None:
    if follows is not None:
        with located(f"{field}={follows[:80]!r}"):
            for route in parse_routes(follows or " "):
                _validate_route(route, key, scale, keys)


def _validate_route(formula: Formula, key: float, scale: float, keys: dict[str, float]) -> None:
    if unknown := sorted(formula.names - keys.keys() - {"pi"}):
        raise ValueError(f"names {unknown[0]!r}, which is not an earlier number part or cell")
    used = {name: keys[name] for name in formula.names & keys.keys()}
    result = formula.value(used)
    if result is None:
        raise ValueError("has no value when the keys are put in")
    round_off = max([1e-5 * scale, *(1e-12 * abs(value) for value in used.values())])
    if abs(result - key) > AGREEMENT * abs(key) + round_off:
        raise ValueError(f"gives {result:.6g} from the keys, but the key is {key:.6g}")
