"""Reading class lists as learning systems and spreadsheets save them."""

from grader.course.roster.people import MAX_STUDENTS, Person, read
from grader.course.roster.text import MAX_BYTES

__all__ = ["MAX_BYTES", "MAX_STUDENTS", "Person", "read"]
