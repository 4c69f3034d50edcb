"""A part for each entry of `find`, after those of the working if the file asks for that."""

from collections.abc import Sequence

from grader import Part
from grader_structures.mechanics import Analysis, Find
from grader_structures.mechanics.expressions import Values
from grader_structures.mechanics.parsing.fields import error_at
from grader_structures.methods import labels
from grader_structures.methods.expressions import Result
from grader_structures.methods.working import Table, Working
from grader_structures.problem_file.mistakes import Misreadings, every_mistake
from grader_structures.problem_file.questions import Question
from grader_structures.questions.parts import Ask, Parts, restates
from grader_structures.questions.recognising import recognised
from grader_structures.questions.scales import Scales

MOST_INTERMEDIATE_PARTS = 100
_ZERO = 1e-6


def intermediates(parts: Parts) -> list[Result | Table]:
    """What the working has to ask. Too much is refused."""
    marked = list(parts.marked(parts.working.answers.values()))
    if len(marked) > MOST_INTERMEDIATE_PARTS:
        cause = f"it has {len(marked)} results to ask, and the limit is {MOST_INTERMEDIATE_PARTS}"
        raise error_at("working", cause)
    return marked


def parts_of(
    analysis: Analysis,
    working: Working,
    questions: Sequence[Question],
    values: Values,
    *,
    with_working: bool,
    maker: Parts | None = None,
) -> tuple[Part, ...]:
    structure, made = analysis.structure, list[Part]()
    parts, scales = maker or Parts(working, every_mistake(), analysis), Scales(analysis)
    misreadings = None if working.is_approximate else Misreadings(analysis)
    marked = intermediates(parts) if with_working else []
    taken = {question.name for question in questions}

    def part(question: Question, same: Result | None = None) -> Part:
        if make := working.tasks.get(question.find):
            chosen = {
                "name": question.name,
                "label": question.label and question.label.filled(values),
                "points": question.points(values),
                "tolerance": question.tolerance(values),
            }
            task: Part = make(parts, {key: value for key, value in chosen.items() if value})
            return task
        find, result = structure.finds[question.find], working.answers[question.find]
        exact, key = analysis.result(find), parts.keys.of(result)
        scale = scales.of(find, exact)
        if working.is_approximate:
            scale = (parts.keys.scale(result) if isinstance(find, Find) else abs(key)) or 1.0
        label = question.label.filled(values) if question.label else labels.label(structure, find)
        fields = {
            "sign": labels.sign(structure, find),
            "points": question.points(values),
            "tolerance": question.tolerance(values),
        }
        if abs(key) <= _ZERO * scale:  # A zero, as at a hinge, is to be seen and not worked out.
            fields["follows"] = None
        named = recognised(misreadings.outcomes(find), key, scale) if misreadings else ()
        ask = Ask(question.name, result, label, scale, unit=exact.unit, named=named, fields=fields)
        return parts.instead_of(same, ask) if same else parts.number(ask)

    waiting = list(questions)
    for item in marked:
        numbers = (each for each in waiting if each.find in working.answers)
        twin = next((q for q in numbers if restates(working.answers[q.find], item)), None)
        if twin and isinstance(item, Result):  # It is asked here, since later parts rest on it.
            waiting.remove(twin)
            made.append(part(twin, item))
        else:
            made.append(parts.intermediate(item, taken))
    return (*made, *map(part, waiting))
