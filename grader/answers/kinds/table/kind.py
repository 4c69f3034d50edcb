"""Marking a table cell by cell, in reading order."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from grader.answers import hand_rounding
from grader.answers.follow_through import (
    ByHand,
    EarlierAnswers,
    Quantity,
    ValueMark,
    overall_credit,
)
from grader.answers.kinds.base import Kind, TypedNumber
from grader.answers.kinds.table.part import (
    TablePart,
    count_cells,
    open_cells,
    table_cells,
    table_text,
)
from grader.answers.parts import Mistake
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.numbers import read_number
from grader.answers.reading.numerals import write_number
from grader.answers.tolerance import Target, in_words
from grader.answers.validation import located, validate_quantity, validate_unit
from grader.answers.verdict import Verdict
from grader.answers.wording import CORRECT, followed_text, plain, shown_key

# With this many, the key of the largest table still fits in one answer.
MAX_CELLS = 600
_DASHES = "-–—−"


def scales(part: TablePart) -> list[float]:
    """Each row's scale: its own, or else the largest key among the rows with its unit."""
    largest: dict[str, float] = {}
    for row in part.rows:
        sizes = (abs(cell.key) for cell in row.cells if cell)
        largest[row.unit] = max(largest.get(row.unit, 0.0), *sizes, 0.0)
    return [row.scale or largest[row.unit] for row in part.rows]


class TableKind(Kind[TablePart, dict[str, float]]):
    """A blank cell or a dash is zero, as it is in a table worked by hand."""

    has_cells = True

    def validate(self, keys: dict[str, float]) -> None:
        part = self.part
        for row, scale in zip(part.rows, scales(part), strict=True):
            if len(row.cells) != len(part.columns):
                counts = f"{len(row.cells)} cells for {len(part.columns)} columns"
                raise ValueError(f"row {row.label!r} has {counts}")
            validate_unit(row.unit)
            for column, cell in zip(part.columns, row.cells, strict=True):
                with located(f"row {row.label!r}, column {column!r}:"):
                    if cell:
                        validate_quantity(cell, scale, keys)
        if not 1 <= (count := len(list(open_cells(part)))) <= MAX_CELLS:
            raise ValueError(f"a table needs 1 to {MAX_CELLS} cells to fill in, not {count}")

    def read(self, text: str) -> dict[str, float]:
        texts = {place: cell.strip() for place, cell in table_cells(self.part, text).items()}
        if not any(cell.strip(_DASHES) for cell in texts.values()):
            raise UnreadableError("Fill in the table.")
        count = count_cells(text.rstrip())
        if not count <= len(texts) <= count_cells(text):  # closing blank lines may be blank cells
            raise UnreadableError(f"The table has {len(texts)} cells to fill in, not {count}.")
        values, errors = {}, {}
        for place, row, _, _ in open_cells(self.part):
            try:
                typed = texts[place] if texts[place].strip(_DASHES) else "0"
                values[place] = read_number(
                    typed, row.unit, self.rules.decimal_mark, row.sign
                ).value
            except UnreadableError as error:
                errors[place] = error
        if errors:
            place, first = next(iter(errors.items()))
            raise UnreadableError(f"In {self._name(place)}: {first}", places=errors)
        return values

    def describe(self, answer: dict[str, float]) -> str:
        mark = self.rules.decimal_mark
        cells = {place: write_number(value, mark=mark) for place, value in answer.items()}
        return table_text(self.part, cells)

    def mark(self, answer: dict[str, float], earlier: EarlierAnswers) -> Verdict:
        keys = self._keys()
        marks = {
            place: earlier.mark(cell, answer[place], keys[place], row.unit, roundings=1)
            for place, row, _, cell in open_cells(self.part)
        }
        wrong = [place for place, mark in marks.items() if not (mark.right or mark.followed)]
        first = marks[wrong[0]].mistake if wrong else None
        credit = overall_credit(
            (mark, keys[place].accepts(0) or not answer[place]) for place, mark in marks.items()
        )
        right = all(mark.right for mark in marks.values())
        return Verdict(
            status="correct" if right else "incorrect",
            message=CORRECT if right else self._feedback(marks, wrong),
            credit=credit if right or any(answer.values()) else 0.0,
            reading=self.describe(answer),
            mistake=first.name if first else None,
            followed=any(mark.followed and mark.credit for mark in marks.values()),
            details={place: mark.status for place, mark in marks.items()},
        )

    def key_text(self) -> str:
        mark = self.rules.decimal_mark
        cells = {place: shown_key(key, mark) for place, key in self._keys().items()}
        return table_text(self.part, cells)

    def rule(self) -> str:
        units = {row.unit for _, row, _, _ in open_cells(self.part)}
        unit = units.pop() if len(units) == 1 else ""
        words = in_words(self.tolerance(), unit, self.rules.decimal_mark)
        words += hand_rounding.in_words(self.tolerance())
        return f"Each entry must be {words}. A blank cell counts as zero."

    def unfinished(self, text: str) -> str | None:
        """A finished table may have a few blanks, which stand for zeros."""
        rows: dict[str, list[bool]] = {}
        for place, cell in table_cells(self.part, text).items():
            rows.setdefault(place.split(",")[0], []).append(not cell.strip())
        blank, cells = sum(map(sum, rows.values())), sum(map(len, rows.values()))
        if 6 * blank <= cells and not any(all(row) and len(row) > 2 for row in rows.values()):
            return None
        count = "one cell is" if blank == 1 else f"{blank} cells are"
        return (
            f"Check all left this table, because {count} blank. Fill it in, or press its own "
            "Check to count blank cells as zero."
        )

    def mistaken_answers(self) -> Iterator[tuple[str, Mistake, str]]:
        right = table_cells(self.part, self.key_text())
        for place, _, _, cell in open_cells(self.part):
            for mistake in cell.mistakes:
                text = table_text(self.part, right | {place: self.typed(float(mistake.value))})
                yield f"{self.part.name}, cell {place}", mistake, text

    def from_boxes(self, boxes: Mapping[str, str], values: Sequence[str]) -> str:
        return table_text(self.part, boxes)

    def to_boxes(self, text: str) -> Mapping[str, str]:
        return table_cells(self.part, text)

    def outline(self) -> dict[str, Any]:
        return {"cells": [(row.label, column) for _, row, column, _ in open_cells(self.part)]}

    def quantities(self) -> Iterable[Quantity]:
        return (cell for row in self.part.rows for cell in row.cells if cell)

    def declare(self, earlier: EarlierAnswers) -> None:
        for row, scale in zip(self.part.rows, scales(self.part), strict=True):
            for cell in filter(None, row.cells):
                earlier.declare(cell, None if cell.given else ByHand(row.unit, scale))

    def wrong_number(self, text: str, details: Mapping[str, str]) -> TypedNumber | None:
        for place, row, _, _ in open_cells(self.part):
            if details.get(place) == "incorrect":
                typed, key = table_cells(self.part, text)[place].strip(), self._keys()[place]
                return TypedNumber(typed or "0", key.value, row.unit, key.scale, row.sign)
        return None

    def _keys(self) -> dict[str, Target]:
        tolerance, scale = self.tolerance(), scales(self.part)
        return {
            place: Target(cell.key, tolerance, scale[int(place.split(",")[0])], negligible=True)
            for place, _, _, cell in open_cells(self.part)
        }

    def _name(self, place: str) -> str:
        row, column = map(int, place.split(","))
        labels = [plain(each.label) for each in self.part.rows]
        # Labels such as "Balance" come round again in every cycle.
        unique = labels[row] and labels.count(labels[row]) == 1
        name = f"“{labels[row]}”" if unique else f"{row + 1} ({labels[row]})".removesuffix(" ()")
        heading = plain(self.part.columns[column])
        return f"row {name}, column " + (f"“{heading}”" if heading else str(column + 1))

    def _feedback(self, marks: dict[str, ValueMark], wrong: list[str]) -> str:
        sentences = []
        if wrong:
            sentences.append(f"The first wrong cell is in {self._name(wrong[0])}.")
            if mistake := marks[wrong[0]].mistake:
                sentences.append(mistake.hint)
        if count := sum(mark.followed for mark in marks.values()):
            sentences.append(followed_text(count, "cell", "cells", self.rules))
        return " ".join(sentences)
