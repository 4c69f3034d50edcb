"""Refusing parts that could not be marked fairly, before any student sees them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from grader.answers.formulas import parse_formula
from grader.answers.kinds.boxes import NONE_OF_THEM, open_cells
from grader.answers.kinds.sketch.diagram import key_diagram, mistaken_diagram
from grader.answers.kinds.table.kind import scales
from grader.answers.parts import Cell, ChoicePart, NumberPart, Part, SketchPart, Station, TablePart
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.units import is_known

# With these, the key of the largest table or sketch still fits in one answer.
MAX_CELLS = 600
MAX_STATIONS = 200
# How nearly `follows` must give the key: its constants may have been rounded in writing.
AGREEMENT = 1e-3


def validate_parts(parts: Sequence[Part]) -> None:
    """Raise `ValueError`, naming the part and the cause, unless every part can be marked."""
    tables = [part for part in parts if isinstance(part, TablePart)]
    cells = [cell for table in tables for row in table.rows for cell in row.cells if cell]
    names = [part.name for part in parts] + [cell.name for cell in cells if cell.name]
    _refuse_repeats(names, "parts and cells need names of their own")
    keys: dict[str, float] = {}
    for part in parts:
        try:
            match part:
                case NumberPart():
                    _validate_unit(part.unit)
                    _validate_value(part, part.scale, keys)
                case ChoicePart():
                    _validate_choice(part)
                case TablePart():
                    _validate_table(part, keys)
                case SketchPart():
                    _validate_sketch(part, keys)
        except ValueError as error:
            raise ValueError(f"part {part.name!r}: {error}") from None


def _refuse_repeats(names: Iterable[str], rule: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{rule}, but {name!r} is used {count} times")


def _validate_unit(unit: str) -> None:
    if not is_known(unit):
        raise ValueError(f"unknown unit {unit!r}")


def _validate_value(item: NumberPart | Cell, scale: float, keys: dict[str, float]) -> None:
    """Check an item against the `keys` before it, then add its own."""
    for mistake in item.mistakes:
        if isinstance(mistake.value, str):
            raise ValueError(f"mistake {mistake.name!r} must lead to a number")
    _validate_formula("follows", item.follows, item.key, scale, keys)
    if item.name:
        keys[item.name] = item.key


def _validate_formula(
    field: str, follows: str | None, key: float, scale: float, keys: dict[str, float]
) -> None:
    if follows is not None:
        try:
            _validate_follows(follows, key, scale, keys)
        except ValueError as error:
            raise ValueError(f"{field}={follows[:80]!r} {error}") from None


def _validate_follows(follows: str, key: float, scale: float, keys: dict[str, float]) -> None:
    formula = parse_formula(follows)
    if unknown := sorted(formula.names - keys.keys() - {"pi"}):
        raise ValueError(f"names {unknown[0]!r}, which is not an earlier number part or cell")
    used = {name: keys[name] for name in formula.names & keys.keys()}
    result = formula.value(used)
    if result is None:
        raise ValueError("has no value when the keys are put in")
    round_off = max([1e-5 * scale, *(1e-12 * abs(value) for value in used.values())])
    if abs(result - key) > AGREEMENT * abs(key) + round_off:
        raise ValueError(f"gives {result:.6g} from the keys, but the key is {key:.6g}")


def _validate_choice(part: ChoicePart) -> None:
    values = [choice.value for choice in part.choices]
    if not values:
        raise ValueError("there are no choices")
    _refuse_repeats(values, "choices need values of their own")
    if part.many and NONE_OF_THEM in values:
        raise ValueError(f"{NONE_OF_THEM!r} is offered already; an empty key makes it right")
    if not (part.key or part.many):
        raise ValueError("the key is empty, so no choice is right")
    for value in part.key:
        if value not in values:
            raise ValueError(f"the key {value!r} is not among the choices")
    for mistake in part.mistakes:
        if mistake.value not in values:
            raise ValueError(f"mistake {mistake.name!r} leads to none of the choices")


def _validate_table(part: TablePart, keys: dict[str, float]) -> None:
    for row, scale in zip(part.rows, scales(part), strict=True):
        if len(row.cells) != len(part.columns):
            counts = f"{len(row.cells)} cells for {len(part.columns)} columns"
            raise ValueError(f"row {row.label!r} has {counts}")
        _validate_unit(row.unit)
        for column, cell in zip(part.columns, row.cells, strict=True):
            try:
                if cell:
                    _validate_value(cell, scale, keys)
            except ValueError as error:
                raise ValueError(f"row {row.label!r}, column {column!r}: {error}") from None
    if not 1 <= (count := len(list(open_cells(part)))) <= MAX_CELLS:
        raise ValueError(f"a table needs 1 to {MAX_CELLS} cells to fill in, not {count}")


def _validate_sketch(part: SketchPart, keys: dict[str, float]) -> None:
    if not 2 <= (count := len(part.stations)) <= MAX_STATIONS:
        raise ValueError(f"a sketch needs 2 to {MAX_STATIONS} stations, not {count}")
    for left, right in pairwise(part.stations):
        if right.x <= left.x:
            raise ValueError(f"station {right.label!r} is not to the right of {left.label!r}")
    if part.shapes and len(part.shapes) != count - 1:
        raise ValueError(f"there are {len(part.shapes)} shapes for {count - 1} stretches")
    _validate_unit(part.unit)
    _validate_unit(part.x_unit)
    scale = key_diagram(part).largest
    for station in part.stations:
        try:
            _validate_station(station, scale, keys)
        except ValueError as error:
            raise ValueError(f"station {station.label!r}: {error}") from None
    for mistake in part.mistakes:
        try:
            mistaken_diagram(part, mistake)
        except UnreadableError as error:
            raise ValueError(f"mistake {mistake.name!r} must lead to a sketch. {error}") from None


def _validate_station(station: Station, scale: float, keys: dict[str, float]) -> None:
    _validate_formula("follows", station.follows, station.ordinate, scale, keys)
    if station.after is not None:
        _validate_formula("after_follows", station.after_follows, station.after, scale, keys)
    elif station.after_follows is not None:
        raise ValueError("after_follows needs a jump, but there is no ordinate after one")
