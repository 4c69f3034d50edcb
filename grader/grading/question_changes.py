"""Whether two versions of a variant ask the same question, judged by what the student is shown.

A doubt counts as a change, because a student then keeps the question and the marks that they have.
"""

import math
import re
from dataclasses import dataclass

from grader.answers import Part, Rules, check_parts, key_text, key_value, kind_of
from grader.answers.kinds.number.part import NumberPart
from grader.plugin.records import Variant

_NOISE = 1e-9


@dataclass(frozen=True)
class Difference:
    """`reason` is for the instructor. `reworded` names the parts whose keys changed along with the
    words, while the structure stayed: the old words may have been the error."""

    same_question: bool
    reason: str
    reworded: tuple[str, ...] = ()


def _same_key(old: Part, new: Part) -> bool:
    if isinstance(old, NumberPart) and isinstance(new, NumberPart):
        return math.isclose(old.key, new.key, rel_tol=_NOISE, abs_tol=_NOISE * old.scale)
    if key_value(old) == key_value(new):
        return True
    return check_parts([new], {new.name: key_text(old)}, Rules())[new.name].status == "correct"


def _same_form(old: Part, new: Part) -> bool:
    """Whether an answer to the one can be read as an answer to the other, and means the same."""
    forms = [
        (part.kind, getattr(part, "unit", ""), [len(v) for v in kind_of(part).outline().values()])
        for part in (old, new)
    ]
    # A release may name a positive sense that was only in the label before.
    signs = {getattr(part, "sign", None) for part in (old, new)} - {None}
    return forms[0] == forms[1] and len(signs) < 2


def _words(variant: Variant, names: list[str]) -> list[object]:
    """All that is shown for these parts. A figure is judged by its description, if it has one."""
    question, parts = variant.question, {part.name: part for part in variant.parts}
    asked = [(parts[name].label, kind_of(parts[name]).outline()) for name in names]
    return [question.statement, question.description or question.figure, *asked]


def _numbers(variant: Variant, names: list[str]) -> set[str]:
    """The numbers in the statement and in these parts' labels."""
    statement = re.sub(r"<[^>]*>", " ", variant.question.statement)
    labels = [part.label for part in variant.parts if part.name in names]
    return set(re.findall(r"\d+(?:\.\d+)?", " ".join([statement, *labels])))


def _sign_turned(old: Part, new: Part) -> bool:
    if not (isinstance(old, NumberPart) and isinstance(new, NumberPart)):
        return False
    return old.label != new.label and math.isclose(old.key, -new.key)


def has_same_keys(old: Variant, new: Variant) -> bool:
    after = {part.name: part for part in new.parts}
    return all(part.name in after and _same_key(part, after[part.name]) for part in old.parts)


def compare(old: Variant, new: Variant, *, is_file: bool) -> Difference:
    """Compare two versions that were built from the same givens."""
    # A file's description gives all of its structure that the student is shown, and no more.
    described_alike = old.question.description == new.question.description
    if is_file and old.structure != new.structure and not described_alike:
        return Difference(False, "the structure, its loads or its sections are different")
    before, after = ({part.name: part for part in each.parts} for each in (old, new))
    shared = [name for name in before if name in after]
    if reformed := [name for name in shared if not _same_form(before[name], after[name])]:
        return Difference(False, f"the unit, sign or form of {', '.join(reformed)} is different")
    rekeyed = [name for name in shared if not _same_key(before[name], after[name])]
    if added := [name for name in after if name not in before]:
        return Difference(False, f"it now asks for {', '.join(added)}")
    if removed := [name for name in before if name not in after]:
        return Difference(False, f"it no longer asks for {', '.join(removed)}", tuple(rekeyed))
    if not rekeyed:
        if _words(old, shared) == _words(new, shared):
            return Difference(True, "the keys are the same")
        return Difference(True, "the wording is new, and the keys are the same")
    # If the same things are found in the same structure, other words cannot ask another question.
    # A file can: its keys may depend on the method or the redundants that it names.
    same_model = not is_file and bool(old.structure) and old.structure == new.structure
    same_model &= _numbers(old, rekeyed) == _numbers(new, rekeyed)
    same_model &= not any(_sign_turned(before[name], after[name]) for name in rekeyed)
    names = ", ".join(rekeyed)
    if same_model or _words(old, rekeyed) == _words(new, rekeyed):
        return Difference(True, f"the key of {names} is new")
    return Difference(False, f"both the words and the key of {names} are different", tuple(rekeyed))
