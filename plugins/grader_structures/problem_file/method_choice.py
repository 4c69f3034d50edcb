"""The method that a file names, and working a variant by it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from grader_structures.conventions import Conventions
from grader_structures.mechanics import Analysis, Effect, Structure
from grader_structures.mechanics.expressions import Values
from grader_structures.mechanics.parsing.fields import (
    choice,
    error_at,
    fields,
    flag,
    listed,
    quoted,
)
from grader_structures.mechanics.parsing.finds import parse_effect
from grader_structures.methods import naming
from grader_structures.methods.catalogue import all_methods, unworked, work
from grader_structures.methods.force.flexibility import MOST_REDUNDANTS
from grader_structures.methods.working import Asked, RedundantsError, UnsuitedError, Working
from grader_structures.problem_file.numeric_fields import Amount, Reader
from grader_structures.questions.keys import DisagreementError, Keys
from grader_structures.questions.tasks import Task

KEYS = ("method", "working", "redundants")
_FORMS = {"reaction": ("reaction", "dof"), "axial": ("axial",), "moment": ("moment", "at")}
_EXAMPLES = '{ reaction = "B", dof = "y" }, { axial = "AC" } or { moment = "AB", at = 0 }'


@dataclass(frozen=True)
class MethodChoice:
    """With `working`, the method's intermediate results are parts."""

    name: str | None
    working: bool
    redundants: Sequence[Mapping[str, Any]]

    @property
    def is_approximate(self) -> bool:
        return self.name is not None and all_methods()[self.name].approximate

    def work(
        self,
        analysis: Analysis,
        values: Values,
        conventions: Conventions,
        tasks: Mapping[str, Task],
    ) -> Working:
        structure = analysis.structure
        redundants = tuple(
            self._redundant(n, structure, values) for n in range(len(self.redundants))
        )
        asked = Asked(
            structure.finds, conventions, naming.sections(structure), redundants, tasks=tasks
        )
        try:
            working = work(structure, asked, self.name, analysis)
        except RedundantsError as error:
            raise error_at("redundants", str(error)) from None
        except UnsuitedError as error:
            title = all_methods()[self.name or ""].title
            raise error_at("method", f"{title} cannot be used, because {error}") from None
        for name, reason in working.missing.items() if working.is_approximate else ():
            raise error_at(f"find.{name}", f"the {self.name} method does not give it: {reason}")
        try:
            keys = Keys(working, analysis)
            for result in working.answers.values():
                keys.of(result)
        except DisagreementError:
            cause = "working by hand loses too many figures on this structure"
            if self.name or self.working or tasks:
                raise error_at("method" if self.name else "working", cause) from None
            return unworked(structure, asked, cause, analysis)
        if self.working and not working.steps:
            reasons = "; ".join(dict.fromkeys(working.missing.values()))
            raise error_at("working", f"there is no working to mark: {reasons}")
        return working

    def _redundant(self, index: int, structure: Structure, values: Values) -> Effect:
        place, written = f"redundants[{index}]", self.redundants[index]
        entry = {k: v.value(values) if isinstance(v, Amount) else v for k, v in written.items()}
        if "axial" in entry:  # A pin-ended beam may be cut too, and has no one place for that.
            entry["at"] = 0
        return parse_effect(next(key for key in _FORMS if key in entry), entry, place, structure)


def read_method(file: Mapping[str, Any], reader: Reader) -> MethodChoice:
    name = choice(file["method"], "method", sorted(all_methods())) if "method" in file else None
    redundants = []
    for index, entry in enumerate(
        listed(file.get("redundants", ()), "redundants", MOST_REDUNDANTS)
    ):
        place = f"redundants[{index}]"
        if not isinstance(entry, Mapping):
            raise error_at(place, f"expected a table such as {_EXAMPLES}, not {quoted(entry)}")
        entry = dict(fields(entry, place, [key for keys in _FORMS.values() for key in keys]))
        if sorted(entry) not in map(sorted, _FORMS.values()):
            raise error_at(place, f"expected a table such as {_EXAMPLES}")
        if "at" in entry:
            entry["at"] = reader.amount(entry["at"], f"{place}.at")
        redundants.append(entry)
    if redundants and name not in ("force", "castigliano", None):
        raise error_at(
            "redundants", f'they are for method = "force" or "castigliano", not "{name}"'
        )
    return MethodChoice(
        name or ("force" if redundants else None), flag(file, "working", ""), redundants
    )
