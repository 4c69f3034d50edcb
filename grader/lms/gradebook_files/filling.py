"""Chooses a column of the gradebook file for each assignment, and fills in the scores."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Annotated, Any, Final, Literal

from pydantic import BeforeValidator, Field

from grader.answers import Value
from grader.assignments.points import points_possible
from grader.enrolment import class_list_file
from grader.errors import InvalidError
from grader.grading import gradebook
from grader.grading.gradebook import Gradebook, points_text
from grader.lms.gradebook_files import layouts, row_matching, saving
from grader.lms.gradebook_files.layouts import Column, System
from grader.reports.spreadsheets import Cell, File
from grader.site import Site
from grader.store.tables import Assignment, User, now

NEW: Final = "new"
SKIP: Final = "skip"

_NO_GRADE = ("", "-")
_EXCUSED = ("ex", "excused", "exempt", "n/a")


def _pairs(given: Any) -> Any:
    """Read a mapping from a query string, where it is written as `12:7,13:new`."""
    if isinstance(given, str):
        return dict(pair.partition(":")[::2] for pair in given.split(",") if pair)
    return given


_Pairs = BeforeValidator(_pairs, json_schema_input_type=str)


class FillSpec(Value):
    """The keys of `columns` and `out_of` are assignment ids. A file's columns count from 1."""

    columns: Annotated[dict[int, int | Literal["new", "skip"]], _Pairs] = Field(
        default_factory=dict, description="As in `12:7,13:new,14:skip`."
    )
    out_of: Annotated[dict[int, Annotated[float, Field(gt=0, le=10**6)]], _Pairs] = Field(
        default_factory=dict, description="As in `12:20`, where the file does not say."
    )
    zero: bool = Field(
        default=False,
        description="Not attempted becomes 0, in an empty cell of work that has opened.",
    )


@dataclass
class Target:
    """Where an assignment goes: a column, `NEW` or `SKIP`.

    It counts the cells `filled`, the old grades `replaced` in them, and the old grades `kept`.
    """

    assignment: Assignment
    column: Column | str
    out_of: float
    opened: bool
    filled: int = 0
    replaced: int = 0
    kept: int = 0

    @property
    def choice(self) -> int | str:
        return self.column.place + 1 if isinstance(self.column, Column) else self.column

    @property
    def stated(self) -> bool:
        """Whether the file says what the column is out of."""
        return isinstance(self.column, Column) and bool(self.column.out_of)


@dataclass
class Filling:
    system: System
    columns: list[Column]
    matches: row_matching.Matches
    edits: saving.Edits
    targets: list[Target] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def file(self) -> File:
        system = self.system
        stem = f"{system.name.lower()}-grades"
        return saving.save(system.table, self.edits, system.decimal_mark, stem)


def _comparable(title: str) -> str:
    """Prepare a title for comparing. Punctuation stays, because `Set 1.1` is not `Set 11`."""
    return re.sub(r"\[(\d+)\]$", r"(\1)", class_list_file.text.tidy(title).casefold())


def _column_by_title(filling: Filling, book: Gradebook, assignment: Assignment) -> Column | str:
    title = _comparable(assignment.title)
    found = [each for each in filling.columns if title in map(_comparable, each.titles)]
    titles = {title, *(_comparable(name) for each in found for name in each.titles)}
    if len(found) > 1 or sum(_comparable(each.title) in titles for each in book.graded) > 1:
        filling.notes.append(f"More than one is called {assignment.title}. Choose its column.")
        return SKIP
    return found[0] if found else NEW


def _choose_columns(filling: Filling, book: Gradebook, spec: FillSpec) -> None:
    if unknown := (spec.columns.keys() | spec.out_of.keys()) - {each.id for each in book.graded}:
        raise InvalidError(f"Assignment {min(unknown)} is not a graded assignment of this course.")
    numbered = {each.place + 1: each for each in filling.columns}
    for each in book.graded:
        choice, possible = spec.columns.get(each.id), points_possible([each])
        if isinstance(choice, int) and choice not in numbered:
            raise InvalidError(f"Column {choice} of the file does not take points.")
        column: Column | str | None = numbered[choice] if isinstance(choice, int) else choice
        if column is None:
            column = _column_by_title(filling, book, each)
            if isinstance(column, Column) and column.place + 1 in spec.columns.values():
                column = SKIP
        stated = column.out_of if isinstance(column, Column) else None
        out_of = stated or spec.out_of.get(each.id) or possible
        filling.targets.append(
            Target(each, column if possible else SKIP, out_of, each in book.opened)
        )
        if isinstance(column, Column) and not (stated or each.id in spec.out_of):
            filling.notes.append(
                f"The file does not say what {column.heading} is out of. "
                f"We assume {points_text(possible)}. Change that if it is wrong."
            )
    uses = Counter(each.column for each in filling.targets if isinstance(each.column, Column))
    for shared, count in uses.items():
        if count > 1:
            raise InvalidError(f"Only one assignment can go to the column {shared.heading}.")


def _scores(filling: Filling, book: Gradebook, target: Target, *, zero: bool) -> dict[int, Cell]:
    """Return the scores by line. Keep excused cells, and the grades of students with no attempt.

    A dropped problem in a pool gives points without an attempt, so points do not prove an attempt.
    Until an assignment opens, only real scores are written.
    """
    assignment, column, time = target.assignment, target.column, now()
    scale, scores = target.out_of / points_possible([assignment]), dict[int, Cell]()
    rows, still_open, withheld = dict(filling.system.table.rows), 0, 0
    for line, student in filling.matches.students.items():
        cell = rows[line][column.place :][:1] if isinstance(column, Column) else []
        old, points = "".join(cell).strip(), book.points(student.user_id, [assignment])
        attempted = points is not None and book.has_started(student.user_id, assignment)
        if old.casefold() in _EXCUSED or not (attempted or old in _NO_GRADE):
            target.kept += 1
        elif attempted or (target.opened and (points is not None or zero)):
            scores[line] = score = round((points or 0.0) * scale, 4)
            before = filling.system.number(old)
            target.replaced += old not in _NO_GRADE and (
                before is None or abs(before - score) > 0.00501
            )
            settings = book.settings(student.user_id, assignment)
            still_open += points is None and not settings.is_over(time)
            withheld += attempted and settings.withholds_scores(time)
    target.filled = len(scores)
    if zero and not target.opened:
        filling.notes.append(f"{assignment.title} has not opened, so nobody is given 0 for it.")
    if still_open:
        filling.notes.append(f"{assignment.title}: {still_open} of those given 0 can still answer.")
    if withheld:
        filling.notes.append(
            f"{assignment.title}: {withheld} of these scores cannot be seen here until it closes. "
            f"Leave it out, or hide its column in {filling.system.name}."
        )
    return scores


def fill(site: Site, actor: User, course_id: int, data: bytes, spec: FillSpec) -> Filling:
    """Work out what goes into the file. The result's `file()` returns it. Nothing is stored."""
    book = gradebook.of_course(site, actor, course_id, whole_class=True)
    system = layouts.recognise(class_list_file.read_table(data))
    edits = saving.Edits(len(system.headings), system.new_place(), system.left_out())
    filling = Filling(system, system.columns(), row_matching.match(system, book.students), edits)
    _choose_columns(filling, book, spec)
    for target in filling.targets:
        if target.column == SKIP:
            continue
        scores = _scores(filling, book, target, zero=spec.zero)
        if isinstance(target.column, Column):
            edits.cells[target.column.place] = scores
        else:
            out_of = points_text(target.out_of).replace(".", system.decimal_mark)
            edits.new.append({**scores, **system.new_cells(target.assignment.title, out_of)})
    if edits.new and system.new_advice:
        filling.notes.append(system.new_advice)
    return filling
