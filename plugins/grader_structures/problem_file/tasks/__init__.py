"""The entries of `find` that ask for something other than a number.

Each module here reads one kind. It has `KEYS`, of which the first names the kind, and
`read(entry, place, structure)`, which checks an entry of plain values and returns its `Task`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

from grader_structures.mechanics import Structure
from grader_structures.mechanics.expressions import Values
from grader_structures.mechanics.parsing.fields import error_at, fields
from grader_structures.methods.method import Forces
from grader_structures.methods.working import UnsuitedError
from grader_structures.methods.worksheet import Worksheet
from grader_structures.problem_file import questions
from grader_structures.problem_file.numeric_fields import Reader, evaluated
from grader_structures.questions.tasks import Maker, Task

_POSITIONS = ("at", "from", "to")


@cache
def kinds() -> Mapping[str, ModuleType]:
    modules = [import_module(f"{__name__}.{each.name}") for each in iter_modules(__path__)]
    return {module.KEYS[0]: module for module in modules}


def kind_of(entry: object) -> str | None:
    return next((key for key in kinds() if isinstance(entry, dict) and key in entry), None)


@dataclass(frozen=True)
class FileTask:
    question: questions.Question
    kind: str
    entry: Mapping[str, Any]

    def task(self, structure: Structure, values: Values) -> Task:
        place = f"find.{self.question.find}"
        task: Task = kinds()[self.kind].read(evaluated(self.entry, values), place, structure)

        def located(sheet: Worksheet, forces: Forces) -> Maker:
            try:
                return task(sheet, forces)
            except UnsuitedError as error:
                raise error_at(place, f"cannot be asked, because {error}") from None

        return located


def read_task(question: questions.Question, kind: str, entry: object, reader: Reader) -> FileTask:
    """A position may be an expression, in the entry or in a table inside it."""
    place = f"find.{question.find}"
    checked = fields(entry, place, (*kinds()[kind].KEYS, *questions.KEYS))

    def with_amounts(table: Mapping[str, Any], here: str) -> dict[str, Any]:
        return {
            key: reader.amount(value, f"{here}.{key}")
            if key in _POSITIONS and value != "anywhere"
            else value
            for key, value in table.items()
        }

    own = with_amounts({k: v for k, v in checked.items() if k not in questions.KEYS}, place)
    inner = {k: with_amounts(v, f"{place}.{k}") for k, v in own.items() if isinstance(v, dict)}
    return FileTask(question, kind, own | inner)
