"""Which assignment goes to which column, and the scores that go there."""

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
    """A query string spells a mapping as `12:7,13:new`."""
    if isinstance(given, str):
        return dict(pair.partition(":")[::2] for pair in given.split(",") if pair)
    return given


_Pairs = BeforeValidator(_pairs, json_schema_input_type=str)


class FillSpec(Value):
    """`columns` and `out_of` are by assignment id. A file's columns count from 1."""

    columns: Annotated[dict[int, int | Literal["new", "skip"]], _Pairs] = Field(
        default_factory=dict, description="As in `12:7,13:new,14:skip`."
    )
    out_of: Annotated[dict[int, Annotated[float, Field(gt=0, le=10**6)]], _Pairs] = Field(
        default_factory=dict, description="As in `12:20`, where the file does not say."
    )
    zero: bool = Field(default=False, description="Not attempted becomes 0, in an empty cell.")


@dataclass
class Target:
    """Where an assignment goes: a column, `NEW` or `SKIP`.

    Of the cells `filled`, `replaced` held another grade. `kept` are grades that stay.
    """

    assignment: Assignment
    column: Column | str
    out_of: float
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


def _plain(title: str) -> str:
    """Punctuation stays: `Set 1.1` is not `Set 11`."""
    return re.sub(r"\[(\d+)\]$", r"(\1)", class_list_file.text.tidy(title).casefold())


def _by_title(filling: Filling, book: Gradebook, assignment: Assignment) -> Column | str:
    title = _plain(assignment.title)
    found = [each for each in filling.columns if title in map(_plain, each.titles)]
    fitting = {title, *(_plain(name) for each in found for name in each.titles)}
    if len(found) > 1 or sum(_plain(each.title) in fitting for each in book.graded) > 1:
        filling.notes.append(f"More than one is called {assignment.title}: choose its column.")
        return SKIP
    return found[0] if found else NEW


def _choose(filling: Filling, book: Gradebook, spec: FillSpec) -> None:
    if unknown := (spec.columns.keys() | spec.out_of.keys()) - {each.id for each in book.graded}:
        raise InvalidError(f"Assignment {min(unknown)} is not among this course's graded ones.")
    numbered = {each.place + 1: each for each in filling.columns}
    for each in book.graded:
        choice, possible = spec.columns.get(each.id), points_possible([each])
        if isinstance(choice, int) and choice not in numbered:
            raise InvalidError(f"Column {choice} of the file does not take points.")
        column: Column | str | None = numbered[choice] if isinstance(choice, int) else choice
        if column is None:
            column = _by_title(filling, book, each)
            if isinstance(column, Column) and column.place + 1 in spec.columns.values():
                column = SKIP
        stated = column.out_of if isinstance(column, Column) else None
        out_of = stated or spec.out_of.get(each.id) or possible
        filling.targets.append(Target(each, column if possible else SKIP, out_of))
        if isinstance(column, Column) and not (stated or each.id in spec.out_of):
            filling.notes.append(
                f"The file does not say what {column.heading} is out of. "
                f"It is taken as {points_text(possible)}: change that if it is not."
            )
    uses = Counter(each.column for each in filling.targets if isinstance(each.column, Column))
    for shared, count in uses.items():
        if count > 1:
            raise InvalidError(f"Only one assignment can go to the column {shared.heading}.")


def _scores(filling: Filling, book: Gradebook, target: Target, *, zero: bool) -> dict[int, Cell]:
    """An excused student stays so, and no grade gives way to one that was not attempted.

    A pool's dropped problem gives points without an attempt, so having points is not the test.
    """
    assignment, column, time = target.assignment, target.column, now()
    scale, scores = target.out_of / points_possible([assignment]), dict[int, Cell]()
    rows, early, withheld = dict(filling.system.table.rows), 0, 0
    for line, student in filling.matches.students.items():
        there = rows[line][column.place :][:1] if isinstance(column, Column) else []
        old, points = "".join(there).strip(), book.points(student.user_id, [assignment])
        attempted = points is not None and book.has_started(student.user_id, assignment)
        if old.casefold() in _EXCUSED or not (attempted or old in _NO_GRADE):
            target.kept += 1
        elif points is not None or zero:
            scores[line] = score = round((points or 0.0) * scale, 4)
            before = filling.system.number(old)
            target.replaced += old not in _NO_GRADE and (
                before is None or abs(before - score) > 0.00501
            )
            own = book.settings(student.user_id, assignment)
            early += points is None and not own.is_over(time)
            withheld += attempted and own.withholds_scores(time)
    target.filled = len(scores)
    if early:
        filling.notes.append(f"{assignment.title}: {early} of those given 0 can still answer.")
    if withheld:
        filling.notes.append(
            f"{assignment.title}: {withheld} of these scores cannot be seen here until it closes. "
            f"Leave it out, or hide its column in {filling.system.name}."
        )
    return scores


def fill(site: Site, actor: User, course_id: int, data: bytes, spec: FillSpec) -> Filling:
    """What would go into the file; its `file()` has that. Nothing is stored."""
    book = gradebook.of_course(site, actor, course_id, whole_class=True)
    system = layouts.recognise(class_list_file.read_table(data))
    edits = saving.Edits(len(system.headings), system.new_place(), system.left_out())
    filling = Filling(system, system.columns(), row_matching.match(system, book.students), edits)
    _choose(filling, book, spec)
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
