"""What is said of a wrong line, and what its mistake is called. No right value is given."""

from collections.abc import Sequence

from grader.answers.kinds.equations import faults
from grader.answers.kinds.equations.faults import Fault
from grader.answers.kinds.equations.part import EquationsPart

_MOST_FAULTS = 2
_SENTENCES = {
    faults.LEFT_OUT: "{} is left out",
    faults.SIGN: "{} has the wrong sign",
    faults.LEVER_ARM: "{} has the wrong lever arm",
    faults.COMPONENT: "you have taken the wrong component of {}",
    faults.SIZE: "the resultant of {} has the wrong size",
    faults.WRONG: "the term for {} is wrong",
    faults.EXTRA: "{} does not act on this body",
    faults.TOTAL: "the numbers do not add up; write one term for each load, to see which is wrong",
}


def about_a_line(number: int, label: str, found: Sequence[Fault]) -> str:
    said = "; ".join(_sentence(each) for each in found[:_MOST_FAULTS])
    more = " There is more to mend in that line." if found[_MOST_FAULTS:] else ""
    return f"Line {number} ({label}): {said}.{more}"


def mistake_name(part: EquationsPart, fault: Fault) -> str:
    """One of `EQUATION_MISTAKES`."""
    term = fault.term
    if term is None or fault.name in (faults.WRONG, faults.EXTRA):
        return f"equation-{fault.name}"
    if term.size is None:
        role = "unknown"
    elif any(each.id == term.id for each in part.resultants):
        role = "resultant"
    else:
        role = "load" if any(term.way) else "couple"
    return f"equation-{fault.name}-{role}"


def _sentence(fault: Fault) -> str:
    term = fault.term
    if term is None:
        return _SENTENCES[fault.name]
    words = term.words or term.id
    if term.size is None and term.words:
        words = f"{term.id} ({term.words})"
    if fault.name == faults.LEVER_ARM and not any(term.way):
        return f"{words} needs no lever arm"
    if fault.name == faults.COMPONENT and not any(term.way):
        return f"{words} has no component in a sum of forces"
    return _SENTENCES[fault.name].format(words)
