"""A number part for each entry of `find`."""

from collections.abc import Sequence

from grader import NumberPart
from grader_structures.mechanics.expressions import Values
from grader_structures.methods import labels
from grader_structures.problem_file import follow_through
from grader_structures.problem_file.mistakes import MISTAKES, Misreadings
from grader_structures.problem_file.questions import Question, follows_of_formulas
from grader_structures.problem_file.template import SolvedVariant
from grader_structures.questions.scales import Scales

_ZERO = 1e-6


def parts_of(
    instance: SolvedVariant, questions: Sequence[Question], values: Values
) -> tuple[NumberPart, ...]:
    structure, effects = instance.structure, instance.structure.effects
    scales, misreadings = Scales(instance.analysis), Misreadings(instance.analysis)
    formulas = follow_through.formulas(
        instance.analysis, {q.name: effects[q.find] for q in questions if q.find in effects}
    )
    formulas |= follows_of_formulas(structure, questions)
    parts = []
    for question in questions:
        find, result = structure.finds[question.find], instance.results[question.find]
        scale = scales.of(find, result)
        # A zero, as at a hinge, is to be seen and not worked out.
        is_zero = abs(result.value) <= _ZERO * scale
        parts.append(
            MISTAKES.part(
                question.name,
                question.label.filled(values) if question.label else labels.label(structure, find),
                result.value,
                result.unit,
                scale,
                misreadings.outcomes(find),
                sign=labels.sign(structure, find),
                points=question.points(values),
                tolerance=question.tolerance(values),
                follows=None if is_zero else formulas.get(question.name),
            )
        )
    return tuple(parts)
