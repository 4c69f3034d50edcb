"""Reading class lists as learning systems and spreadsheets save them."""

from grader.enrolment.class_list_file.columns import MEANINGS
from grader.enrolment.class_list_file.people import MAX_FAULTS_NAMED, Person, students, sure_table
from grader.enrolment.class_list_file.table import MAX_STUDENTS, Layout, Table, survey
from grader.enrolment.class_list_file.text import ENCODINGS, MAX_BYTES, SEPARATORS, EncodingError

__all__ = [
    "ENCODINGS",
    "MAX_BYTES",
    "MAX_FAULTS_NAMED",
    "MAX_STUDENTS",
    "MEANINGS",
    "SEPARATORS",
    "EncodingError",
    "Layout",
    "Person",
    "Table",
    "students",
    "sure_table",
    "survey",
]
