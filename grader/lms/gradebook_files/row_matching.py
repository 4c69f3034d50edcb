"""Matches the rows of a gradebook file to students. A wrong match gives someone the wrong grade."""

from collections import defaultdict
from dataclasses import dataclass, replace

from grader.courses.members import sort_key
from grader.enrolment.class_list_file import Person, people
from grader.enrolment.class_list_plan import clashes
from grader.errors import InvalidError
from grader.lms.gradebook_files.layouts import Canvas, System
from grader.store.tables import Enrolment


@dataclass(frozen=True)
class UnmatchedRow:
    """A row that matches no student. It is left unchanged."""

    line: int
    name: str
    why: str


@dataclass(frozen=True)
class Matches:
    """The keys of `students` are line numbers. `missing` are the students who have no row."""

    students: dict[int, Enrolment]
    unmatched: list[UnmatchedRow]
    missing: list[Enrolment]


def _rows(system: System) -> list[Person]:
    rows = []
    for line, cells in system.student_rows():
        try:
            people.check_shape(cells, len(system.headings), system.table.separator)
            rows.append(people.person(line, cells, system.places))
        except ValueError as error:
            raise InvalidError(f"Line {line}: {error}.") from error
    return rows


def _student_for(row: Person, found: set[Enrolment]) -> Enrolment | str:
    """Return the row's student, or a message that says why there is none."""
    if not found:
        return "No student here has its email, username or student ID."
    if len(found) > 1:
        names = sorted((each.name for each in found), key=sort_key)
        return f"It could be {' or '.join(names[:3])}."
    (student,) = found
    # A spreadsheet may have removed the leading zeros.
    ids = {each.lstrip("0").casefold() for each in (row.student_id, student.student_id) if each}
    if len(ids) > 1:
        return f"It may be {student.name}, who has another student ID here."
    if clashes(row, student.user):
        return f"It may be {student.name}, who has another email or username here."
    return student


def match(system: System, students: list[Enrolment]) -> Matches:
    """Match by email, username and student ID, which must agree. A name alone is not enough."""
    by_login, by_id = defaultdict(set), defaultdict(set)
    for each in students:
        for login in filter(None, (each.user.email, each.user.username)):
            by_login[login].add(each)
        if each.student_id:
            by_id[each.student_id].add(each)
    # Canvas's `ID` column holds our student IDs only if the class list came from such a file.
    canvas_ids = isinstance(system, Canvas) and "SIS User ID" not in system.headings
    chosen = {each.user.chosen_login: each for each in students if each.user.chosen_login}
    rows_of, unmatched = defaultdict(list), []
    for row in _rows(system):
        if canvas_ids and row.name not in {each.name for each in by_id[row.student_id or ""]}:
            row = replace(row, student_id=None)
        found = by_login[row.email or ""] | by_login[row.username or ""]
        student = _student_for(row, found | by_id[row.student_id or ""])
        if other := chosen.get(row.email or "") or chosen.get(row.username or ""):
            student = f"It may be {other.name}, whose login is not yet confirmed under People."
        if isinstance(student, str):
            unmatched.append(UnmatchedRow(row.line, row.name, student))
        else:
            rows_of[student].append(row)
    for student, rows in rows_of.items():
        if len(rows) > 1:
            why = f"{len(rows)} rows seem to be {student.name}."
            unmatched += [UnmatchedRow(row.line, row.name, why) for row in rows]
    matched = {student: rows[0].line for student, rows in rows_of.items() if len(rows) == 1}
    return Matches(
        {line: student for student, line in matched.items()},
        sorted(unmatched, key=lambda each: each.line),
        [each for each in students if each not in matched],
    )
