"""Reading class lists as learning systems and spreadsheets save them."""

from grader.enrolment.class_list_file.columns import MEANINGS
from grader.enrolment.class_list_file.people import (
    MAX_ERRORS_SHOWN,
    Person,
    read_table_strictly,
    students,
)
from grader.enrolment.class_list_file.table import MAX_STUDENTS, Layout, Table, read_table
from grader.enrolment.class_list_file.text import ENCODINGS, MAX_BYTES, SEPARATORS, EncodingError

__all__ = [
    "ENCODINGS",
    "MAX_BYTES",
    "MAX_ERRORS_SHOWN",
    "MAX_STUDENTS",
    "MEANINGS",
    "SEPARATORS",
    "EncodingError",
    "Layout",
    "Person",
    "Table",
    "read_table",
    "read_table_strictly",
    "students",
]
