"""What a simulated student types: the key, a mistake that the type names, or one of their own."""

from collections.abc import Iterator, Sequence
from random import Random

from grader import answers
from grader.answers import ChoicePart, NumberPart, Part, SketchPart, TablePart
from grader.answers.kinds.boxes import open_cells

MOST_ROUNDS = 4

_GIVES_UP = 0.2


def _wrong_number(chance: Random, part: NumberPart) -> str:
    named = [each.value for each in part.mistakes if not isinstance(each.value, str)]
    roll, size = chance.random(), part.key or part.scale or 1.0
    halved = Random(part.name).random() < 0.3  # A class shares a slip on only some parts.
    if named and roll < (0.3 if halved else 0.7):
        value = named[0] if chance.random() < 0.6 else chance.choice(named)
    elif halved and roll < 0.8:
        value = size / 2
    elif 0.8 < roll < 0.88:
        value = size * chance.choice((-1, -1, -1, 1000, 1.02))
    else:
        value = size * chance.uniform(0.6, 1.9)
    return f"{value:.4g}"


def _wrong_choice(chance: Random, part: ChoicePart) -> str:
    named = [str(each.value) for each in part.mistakes]
    others = named or [each.value for each in part.choices if each.value not in part.key]
    picked = [chance.choice(others)] if others else []
    kept = part.key if part.many and picked else ()
    return answers.choice_text(part, [*kept, *picked]) or answers.NONE_OF_THEM


def _wrong_table(chance: Random, part: TablePart) -> str:
    cells = {place: cell.key for place, _, _, cell in open_cells(part)}
    place = chance.choice(list(cells))
    cells[place] = cells[place] / 2 or 1.0
    return answers.table_text(part, {place: f"{value:.4g}" for place, value in cells.items()})


def _wrong_sketch(chance: Random, part: SketchPart) -> str:
    if part.mistakes and chance.random() < 0.7:
        return str(chance.choice(part.mistakes).value)
    fields = answers.sketch_fields(part, answers.key_text(part))
    for index, station in enumerate(part.stations):
        fields[f"ordinate.{index}"] = f"{station.ordinate / 2:.4g}"
    return answers.sketch_text(part, fields)


def _wrong(chance: Random, part: Part) -> str:
    if isinstance(part, NumberPart):
        return _wrong_number(chance, part)
    if isinstance(part, ChoicePart):
        return _wrong_choice(chance, part)
    if isinstance(part, TablePart):
        return _wrong_table(chance, part)
    return _wrong_sketch(chance, part)


def rounds(
    chance: Random, parts: Sequence[Part], skill: float, *, feedback: bool
) -> Iterator[dict[str, str]]:
    """The answers of each submission. Later parts are harder, and feedback brings them back."""
    odds = {part.name: skill ** (0.5 + index / len(parts)) for index, part in enumerate(parts)}
    left = list(parts)
    for earlier in range(MOST_ROUNDS if feedback else 1):
        wrong = [part for part in left if chance.random() > odds[part.name] * 0.8**earlier]
        yield {
            part.name: _wrong(chance, part) if part in wrong else answers.key_text(part)
            for part in left
        }
        left = wrong
        if not left or chance.random() < _GIVES_UP:
            return
