"""Which row of a gradebook file is whose. A wrong match gives one student another's grade."""

from collections import defaultdict
from dataclasses import dataclass, replace

from grader.enrolment.class_list_file import Person, people
from grader.enrolment.class_list_plan import clashes
from grader.errors import InvalidError
from grader.lms.gradebook_files.layouts import Canvas, System
from grader.store.tables import Enrolment


@dataclass(frozen=True)
class Stranger:
    """A row that is left as it is."""

    line: int
    name: str
    why: str


@dataclass(frozen=True)
class Matches:
    """`students` is by line. `missing` are the course's students who have no row."""

    students: dict[int, Enrolment]
    strangers: list[Stranger]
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


def _whose(row: Person, found: set[Enrolment]) -> Enrolment | str:
    """The student, or why there is none."""
    if not found:
        return "No student here has its email, username or student ID."
    if len(found) > 1:
        return f"It could be {' or '.join(sorted(each.name for each in found)[:3])}."
    (student,) = found
    # A spreadsheet may have taken the leading zeros off.
    ids = {each.lstrip("0").casefold() for each in (row.student_id, student.student_id) if each}
    if len(ids) > 1:
        return f"It may be {student.name}, who has another student ID here."
    if clashes(row, student.user):
        return f"It may be {student.name}, who has another email or username here."
    return student


def match(system: System, students: list[Enrolment]) -> Matches:
    """By email, username and student ID, which must agree. Names alone match nobody."""
    by_login, by_id = defaultdict(set), defaultdict(set)
    for each in students:
        for login in filter(None, (each.user.email, each.user.username)):
            by_login[login].add(each)
        if each.student_id:
            by_id[each.student_id].add(each)
    # Canvas's own `ID` is a student ID only where the class list came from such a file.
    own_ids = isinstance(system, Canvas) and "SIS User ID" not in system.headings
    chosen = {each.user.chosen_login: each for each in students if each.user.chosen_login}
    claims, strangers = defaultdict(list), []
    for row in _rows(system):
        if own_ids and row.name not in {each.name for each in by_id[row.student_id or ""]}:
            row = replace(row, student_id=None)
        found = by_login[row.email or ""] | by_login[row.username or ""]
        student = _whose(row, found | by_id[row.student_id or ""])
        if twin := chosen.get(row.email or "") or chosen.get(row.username or ""):
            student = f"It may be {twin.name}, whose login is yet to be confirmed under People."
        if isinstance(student, str):
            strangers.append(Stranger(row.line, row.name, student))
        else:
            claims[student].append(row)
    for student, rows in claims.items():
        if len(rows) > 1:
            why = f"{len(rows)} rows seem to be {student.name}."
            strangers += [Stranger(row.line, row.name, why) for row in rows]
    matched = {student: rows[0].line for student, rows in claims.items() if len(rows) == 1}
    return Matches(
        {line: student for student, line in matched.items()},
        sorted(strangers, key=lambda each: each.line),
        [each for each in students if each not in matched],
    )
