"""The fields of a problem file that hold a number or an expression."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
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
    r"nodes/\*/#|members/\*/(E[IA]|GA|Mp|alpha|depth|through/#)"
    r"|supports/\*/(incline|springs/\w+)"
    r"|loads/#/([fd][xyz]|[mr]z|at|from|to|misfit|(w[xy]|temperature)(/#)?)"
    r"|moving/\*/((wheels|gaps)/#|udl|udl_gap|udl_length)|find/\*/(at|unit_load_at|wheel|nth)"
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


@dataclass(frozen=True)
class FormulaText(Amount):
    """A find's formula. Its expression's `names` are only the drawn values in it."""

    def filled(self, values: Values) -> str:
        """The formula with numbers for the drawn values, as a structure file would have it."""
        drawn = {name: values[name] for name in self.expression.names}
        numbers = {name: f"({v:.13g})" if v < 0 else f"{v:.13g}" for name, v in drawn.items()}
        return with_names(self.expression.text, numbers)


def with_names(formula: str, changes: Mapping[str, str]) -> str:
    """The formula, with other text for some of its names."""
    # Numbers are matched too, so that the e of 1e3 is left alone.
    word = r"[0-9.]+(?:[eE][-+]?[0-9]+)?|[^\W²³]+(?:\s*\()?"
    return re.sub(word, lambda found: changes.get(found[0], found[0]), formula)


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

    def formula(self, text: str, place: str, earlier: Collection[str]) -> FormulaText:
        """A formula over the `earlier` finds and the drawn values."""
        try:
            expression = parse_expression(text)
        except ExpressionError as error:
            raise error_at(place, f"{quoted(text)} {error}") from None
        for name in sorted(expression.names):
            if name in earlier and name in self.names:
                raise error_at(
                    place, f"{quoted(name)} is both a find and a drawn value; rename one"
                )
            if name not in earlier and name not in self.names:
                hint = suggestion(name, [*earlier, *self.names])
                raise error_at(
                    place, f"{quoted(name)} is not an earlier find or a drawn value{hint}"
                )
        drawn = replace(expression, names=expression.names.intersection(self.names), angles=())
        self.amounts.append(formula := FormulaText(drawn, place))
        return formula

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
            value = self._with_formulas(value) if path == ("find",) else value
            return {
                key: self.structure(
                    item,
                    f"{place}.{key}" if place else key,
                    (*path, "*" if len(path) == 1 else key),
                )
                for key, item in value.items()
            }
        return value

    def _with_formulas(self, finds: Mapping[str, Any]) -> dict[str, Any]:
        read: dict[str, Any] = {}
        for name, entry in finds.items():
            if isinstance(entry, dict) and isinstance(text := entry.get("formula"), str):
                entry = entry | {"formula": self.formula(text, f"find.{name}.formula", read)}
            read[name] = entry
        return read


def amounts_in(tree: Any) -> Iterator[Amount]:
    if isinstance(tree, Amount):
        yield tree
    elif isinstance(tree, list | dict):
        for item in tree.values() if isinstance(tree, dict) else tree:
            yield from amounts_in(item)


def evaluated(tree: Any, values: Values, depth: int = 0) -> Any:
    """A copy of the tree, with each `Amount` replaced by its value."""
    if isinstance(tree, FormulaText):
        return tree.filled(values)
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
