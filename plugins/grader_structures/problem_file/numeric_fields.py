"""The fields of a problem file that hold a number or an expression."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from grader_structures.mechanics.expressions import (
    Expression,
    ExpressionError,
    Values,
    parse_expression,
)
from grader_structures.mechanics.parsing.fields import error_at, number, quoted, suggestion

# In a path, * stands for a name that the author chose, and # for an index in a list.
_NUMERIC = re.compile(
    r"nodes/\*/#|members/\*/E[IA]|supports/\*/(incline|springs/\w+)"
    r"|loads/#/([fd][xyz]|[mr]z|at|from|to|w[xy](/#)?)"
    r"|moving/\*/((wheels|gaps)/#|udl|udl_gap|udl_length)|find/\*/(at|unit_load_at|wheel)"
)
_DEEPEST_NUMBER = 4


@dataclass(frozen=True)
class Amount:
    """A number or a condition, with its place in the file for error messages."""

    expression: Expression
    place: str

    def value(self, values: Values) -> float:
        try:
            return self.expression.value(values)
        except ExpressionError as error:
            raise error_at(self.place, f"{quoted(self.expression.text)} {error}") from None


class Reader:
    """Reads amounts that may use the given names, and collects them in `amounts`."""

    def __init__(self, names: Collection[str]) -> None:
        self.names = names
        self.amounts: list[Amount] = []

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
        self.amounts.append(amount := Amount(expression, place))
        if not expression.names and "pi" not in self.names:
            amount.value({})
        return amount

    def hint(self, name: str, place: str = "") -> str:
        words = ["anywhere"] if re.fullmatch(r"find\..*\.at", place) else []
        drawn = f"; 'random' draws {', '.join(self.names) or 'nothing'}"
        return suggestion(name, [*self.names, *words]) or drawn

    def structure(self, value: Any, place: str = "", path: tuple[str, ...] = ()) -> Any:
        """A copy of the tree, with an `Amount` for each text in a numeric field."""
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
    """A copy of the tree, with each `Amount` replaced by its value."""
    if isinstance(tree, Amount):
        return int_if_whole(tree.value(values))
    if isinstance(tree, list) and depth < _DEEPEST_NUMBER:
        return [evaluated(item, values, depth + 1) for item in tree]
    if isinstance(tree, dict) and depth < _DEEPEST_NUMBER:
        return {key: evaluated(item, values, depth + 1) for key, item in tree.items()}
    return int_if_whole(tree) if isinstance(tree, float) else tree


def int_if_whole(value: float) -> float:
    """This makes TOML and JSON files agree, since JSON's numbers are all read as floats."""
    return int(value) if abs(value) < 1e15 and value == int(value) else value
