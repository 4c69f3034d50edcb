"""The entries of `find` that are worked out from diagrams, or from other finds."""

from collections.abc import Collection, Mapping
from typing import Literal

from ..expressions import ExpressionError, Values, parse_expression
from ..model import AnyFind, Collapse, Find, Formula, PositionOf, Structure, Zero, needs_section
from .fields import Table, choice, error_at, fields, flag, number, quoted, reference, suggestion

KEYS: dict[str, tuple[str, ...]] = {
    "position_of": ("position_of",),
    "zero": ("zero", "member", "nth"),
    "collapse": ("collapse",),
    "formula": ("formula", "unit"),
}
LONGEST_UNIT = 40

_DIAGRAMS: tuple[Literal["moment", "shear"], ...] = ("moment", "shear")

Finds = Mapping[str, AnyFind]


def position_of(entry: Table, place: str, earlier: Finds, names: Collection[str]) -> PositionOf:
    fields(entry, place, KEYS["position_of"])
    place += ".position_of"
    name = reference(entry["position_of"], place, names, "find")
    if name not in earlier:
        raise error_at(place, f"{quoted(name)} must be an earlier find")
    find = earlier[name]
    if not (isinstance(find, Find) and needs_section(find.effect)):
        cause = f"{quoted(name)} is not an extreme along a member"
        raise error_at(place, f"{cause}; it needs at = 'anywhere', or 'wheel'")
    return PositionOf(find)


def zero(entry: Table, place: str, frame: Structure) -> Zero:
    fields(entry, place, KEYS["zero"], ("member",))
    quantity = choice(entry["zero"], f"{place}.zero", _DIAGRAMS)
    name = reference(entry["member"], f"{place}.member", frame.members, "member")
    if not frame.members[name].bends:
        raise error_at(f"{place}.member", f"{name} is a bar, which has no {quantity}")
    nth = number(entry.get("nth", 1), f"{place}.nth")
    if not (nth.is_integer() and nth >= 1):
        raise error_at(f"{place}.nth", f"expected a whole number from 1 up, not {quoted(nth)}")
    return Zero(quantity, name, int(nth))


def collapse(entry: Table, place: str, frame: Structure) -> Collapse:
    if not flag(fields(entry, place, KEYS["collapse"]), "collapse", place):
        raise error_at(f"{place}.collapse", "expected true")
    if frame.is_truss:
        raise error_at(place, "collapse is in bending, so it needs a beam with 'Mp'")
    return Collapse()


def formula(
    entry: Table, place: str, earlier: Finds, names: Collection[str], values: Values
) -> Formula:
    fields(entry, place, KEYS["formula"])
    text, unit = entry["formula"], entry.get("unit", "")
    if not (isinstance(unit, str) and len(unit) <= LONGEST_UNIT and unit.isprintable()):
        cause = f"expected a unit of up to {LONGEST_UNIT} characters, in quotes"
        raise error_at(f"{place}.unit", f"{cause}, not {quoted(unit)}")
    place += ".formula"
    if not isinstance(text, str):
        raise error_at(place, f"expected arithmetic, in quotes, not {quoted(text)}")
    try:
        expression = parse_expression(text)
    except ExpressionError as error:
        raise error_at(place, f"{quoted(text)} {error}") from None
    others = sorted(name for name in expression.names if name not in earlier)
    for name in others:
        if name not in values:
            hint = "" if name in names else suggestion(name, [*earlier, *values])
            raise error_at(place, f"{quoted(name)} is not an earlier find{hint}")
    return Formula(expression, unit, tuple((name, values[name]) for name in others))
