"""Reading class lists in the formats that an LMS or a spreadsheet saves."""

from grader.enrolment.class_list_file.columns import MEANINGS
from grader.enrolment.class_list_file.people import Person, students
from grader.enrolment.class_list_file.table import MAX_STUDENTS, Layout, Table, read_table
from grader.enrolment.class_list_file.text import ENCODINGS, MAX_BYTES, SEPARATORS, EncodingError
