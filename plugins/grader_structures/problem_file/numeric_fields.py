"""A number in a problem file, which may be an expression, and the places where one can stand."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from grader_structures.mechanics.parsing.fields import error_at, number, quoted, suggestion
from grader_structures.problem_file.expressions import (
    Expression,
    ExpressionError,
    Values,
    parse_expression,
)

# A path is spelt with * for a name of the author's choosing, and # for a place in a list.
_NUMERIC = re.compile(
    r"nodes/\*/#|members/\*/E[IA]|supports/\*/(incline|springs/\w+)"
    r"|loads/#/([fd][xyz]|[mr]z|at|from|to|w[xy](/#)?)"
    r"|moving/\*/((wheels|gaps)/#|udl|udl_gap|udl_length)|find/\*/(at|unit_load_at|wheel)"
)
_DEEPEST_NUMBER = 4


@dataclass(frozen=True)
class Amount:
    """A number or a condition, with the place that its faults cite."""

    expression: Expression
    place: str

    def value(self, values: Values) -> float:
        try:
            return self.expression.value(values)
        except ExpressionError as error:
            raise error_at(self.place, f"{quoted(self.expression.text)} {error}") from None


class Reader:
    """Reads amounts over the names that the file draws, and keeps them all in `seen`."""

    def __init__(self, names: Collection[str]) -> None:
        self.names = names
        self.seen: list[Amount] = []

    def amount(self, value: object, place: str, *, condition: bool = False) -> Amount:
        if not isinstance(value, str):
            if condition:
                raise error_at(place, f"expected a condition in quotes, not {quoted(value)}")
            fixed = number(value, place)
            return Amount(Expression(f"{fixed:g}", frozenset(), 1, lambda _: fixed), place)
        try:
            expression = parse_expression(value, condition=condition)
        except ExpressionError as error:
            raise error_at(place, f"{quoted(value)} {error}") from None
        for name in sorted(expression.names.difference(self.names)):
            raise error_at(place, f"unknown name {quoted(name)}{self.hint(name, place)}")
        self.seen.append(amount := Amount(expression, place))
        if not expression.names and "pi" not in self.names:
            amount.value({})
        return amount

    def hint(self, name: str, place: str = "") -> str:
        words = ["anywhere"] if re.fullmatch(r"find\..*\.at", place) else []
        drawn = f"; 'random' draws {', '.join(self.names) or 'nothing'}"
        return suggestion(name, [*self.names, *words]) or drawn

    def structure(self, value: Any, place: str = "", path: tuple[str, ...] = ()) -> Any:
        """The same tree, with an `Amount` for each text that stands where a number belongs."""
        if isinstance(value, str):
            is_word = value == "anywhere" and path[::2] == ("find", "at")
            numeric = not is_word and _NUMERIC.fullmatch("/".join(path))
            return self.amount(value, place) if numeric else value
        if len(path) == _DEEPEST_NUMBER:
            return value
        if isinstance(value, list):
            return [self.structure(v, f"{place}[{i}]", (*path, "#")) for i, v in enumerate(value)]
        if isinstance(value, dict):
            return {
                key: self.structure(
                    item,
                    f"{place}.{key}" if place else key,
                    (*path, "*" if len(path) == 1 else key),
                )
                for key, item in value.items()
            }
        return value


def amounts_in(tree: Any) -> Iterator[Amount]:
    if isinstance(tree, Amount):
        yield tree
    elif isinstance(tree, list | dict):
        for item in tree.values() if isinstance(tree, dict) else tree:
            yield from amounts_in(item)


def evaluated(tree: Any, values: Values, depth: int = 0) -> Any:
    """The tree with plain numbers."""
    if isinstance(tree, Amount):
        return int_if_whole(tree.value(values))
    if isinstance(tree, list) and depth < _DEEPEST_NUMBER:
        return [evaluated(item, values, depth + 1) for item in tree]
    if isinstance(tree, dict) and depth < _DEEPEST_NUMBER:
        return {key: evaluated(item, values, depth + 1) for key, item in tree.items()}
    return int_if_whole(tree) if isinstance(tree, float) else tree


def int_if_whole(value: float) -> float:
    """A whole number is written as one, whether the file was TOML or JSON."""
    return int(value) if abs(value) < 1e15 and value == int(value) else value
