"""Marking a table cell by cell, in reading order."""

from grader.answers.follow_through import Ledger, Mark, overall_credit
from grader.answers.kinds.base import Checker
from grader.answers.kinds.boxes import count_cells, open_cells, table_cells, table_text
from grader.answers.parts import TablePart
from grader.answers.reading.characters import UnreadableError
from grader.answers.reading.numbers import read_number
from grader.answers.reading.numerals import write_number
from grader.answers.tolerance import Target, in_words, tolerance_of
from grader.answers.verdict import Verdict
from grader.answers.wording import CORRECT, carried_text, plain, shown_key


def scales(part: TablePart) -> list[float]:
    """Each row's scale: its own, or else the largest key among the rows with its unit."""
    largest: dict[str, float] = {}
    for row in part.rows:
        sizes = (abs(cell.key) for cell in row.cells if cell)
        largest[row.unit] = max(largest.get(row.unit, 0.0), *sizes, 0.0)
    return [row.scale or largest[row.unit] for row in part.rows]


class TableChecker(Checker[TablePart, dict[str, float]]):
    """A blank cell is zero, as it is in a table worked by hand."""

    def read(self, text: str) -> dict[str, float]:
        texts = {place: cell.strip() for place, cell in table_cells(self.part, text).items()}
        if not any(texts.values()):
            raise UnreadableError("Fill in the table.")
        count = count_cells(text.rstrip())
        if not count <= len(texts) <= count_cells(text):  # closing blank lines may be blank cells
            raise UnreadableError(f"The table has {len(texts)} cells to fill in, not {count}.")
        values, faults = {}, {}
        for place, row, _, _ in open_cells(self.part):
            try:
                reading = read_number(texts[place] or "0", row.unit, self.rules.decimal_mark)
                values[place] = reading.value
            except UnreadableError as error:
                faults[place] = error
        if faults:
            place, fault = next(iter(faults.items()))
            raise UnreadableError(f"In {self._name(place)}: {fault}", places=faults)
        return values

    def describe(self, answer: dict[str, float]) -> str:
        mark = self.rules.decimal_mark
        cells = {place: write_number(value, mark=mark) for place, value in answer.items()}
        return table_text(self.part, cells)

    def mark(self, answer: dict[str, float], ledger: Ledger) -> Verdict:
        keys = self._keys()
        marks = {
            place: ledger.mark(cell, answer[place], keys[place], row.unit)
            for place, row, _, cell in open_cells(self.part)
        }
        slips = [place for place, mark in marks.items() if not (mark.right or mark.carried)]
        first = marks[slips[0]].mistake if slips else None
        credit = overall_credit((mark, keys[place].accepts(0)) for place, mark in marks.items())
        right = all(mark.right for mark in marks.values())
        return Verdict(
            status="correct" if right else "incorrect",
            message=CORRECT if right else self._feedback(marks, slips),
            credit=credit if right or any(answer.values()) else 0.0,
            reading=self.describe(answer),
            mistake=first.name if first else None,
            followed=any(mark.carried and mark.credit for mark in marks.values()),
            details={place: mark.status for place, mark in marks.items()},
        )

    def key_text(self) -> str:
        mark = self.rules.decimal_mark
        cells = {place: shown_key(key, mark) for place, key in self._keys().items()}
        return table_text(self.part, cells)

    def rule(self) -> str:
        units = {row.unit for _, row, _, _ in open_cells(self.part)}
        unit = units.pop() if len(units) == 1 else ""
        words = in_words(tolerance_of(self.part, self.rules), unit, self.rules.decimal_mark)
        return f"Each entry must be {words}. A blank cell counts as zero."

    def _keys(self) -> dict[str, Target]:
        tolerance, scale = tolerance_of(self.part, self.rules), scales(self.part)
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

    def _feedback(self, marks: dict[str, Mark], slips: list[str]) -> str:
        sentences = []
        if slips:
            sentences.append(f"The first wrong cell is in {self._name(slips[0])}.")
            if mistake := marks[slips[0]].mistake:
                sentences.append(mistake.hint)
        if count := sum(mark.carried for mark in marks.values()):
            sentences.append(carried_text(count, "cell", "cells", self.rules))
        return " ".join(sentences)
