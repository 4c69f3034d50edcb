"""What the types on moving loads ask: extremes at the section C, and which wheel is critical."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from grader import Choice, ChoicePart
from grader_structures.conventions import Conventions
from grader_structures.methods.expressions import Mistake
from grader_structures.problems.influence_lines.lettered_beams import Beam
from grader_structures.questions.question import Question
from grader_structures.questions.recognising import leading_to

_QUANTITIES = {"V": "shear", "M": "moment"}
_WORDS = {"max": "Maximum", "min": "Minimum"}


def corners(beam: Beam, quantity: str) -> list[tuple[float, float]]:
    """The influence line for the shear or moment at C, as (deck position, ordinate) points."""
    span, section, found = beam.x("B"), beam.x("C"), []
    left, right = (-1, 1) if quantity == "shear" else (span - section, section)
    for x in (point.x for point in beam.points):
        found += [(x - beam.start, left * x / span)] if x <= section else []
        found += [(x - beam.start, right * (span - x) / span)] if x >= section else []
    return found


def at_section(
    beam: Beam, load: Mapping[str, Any], names: Iterable[str], conventions: Conventions
) -> Question:
    """Works the extremes with these names, such as `V_min` at C, or `M_abs` anywhere in AB."""
    section, find = beam.locate(beam.x("C")), {}
    for name in names:
        letter, which = name.split("_")
        place = {_QUANTITIES[letter]: "AB", "at": "anywhere" if which == "abs" else section[1]}
        find[name] = place | {"under": "live", "extreme": "min" if which == "min" else "max"}
    structure = beam.structure() | {"moving": {"live": dict(load)}, "find": find}
    return Question(structure, conventions=conventions, letters={section: "C"})


def ask_extremes(question: Question, letter: str, mistakes: Collection[Mistake]) -> None:
    """The maximum and the minimum, of those that were worked."""
    names = {f"{letter}_{which}": which for which in _WORDS}
    asked = [name for name in names if name in question.working.answers]
    scale = max((abs(question[name].value) for name in asked), default=0.0)
    for name in asked:
        symbol = rf"{letter}_\text{{{names[name]}}}"
        label = f"{_WORDS[names[name]]} {_QUANTITIES[letter]} at C, ${symbol}$"
        question.ask(name, label, scale=scale, only=mistakes)


def ask_wheel(
    question: Question, label: str, count: int, key: int, wrong: Mapping[int, Mistake], idea: str
) -> None:
    part = ChoicePart(
        name="critical_wheel",
        label=label,
        choices=tuple(Choice(value=str(n), label=f"Wheel {n}") for n in range(1, count + 1)),
        key=(str(key),),
        mistakes=tuple(leading_to(m, str(number)) for number, m in wrong.items() if number != key),
    )
    question.add(lambda _: part)
    moment = question["M_max"]
    placed = [each for each in moment.sources if each.name in ("e", "x") or each.name[:3] == "x1_"]
    question.advise(part.name, idea, [moment, *placed])
