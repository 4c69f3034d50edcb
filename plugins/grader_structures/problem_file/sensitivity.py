"""Finds the keys that a student who works to four figures could miss by the usual tolerance."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from grader_structures.mechanics import Analysis, StructureError
from grader_structures.mechanics.expressions import Values
from grader_structures.problem_file.template import SolvedVariant, Template
from grader_structures.questions.scales import Scales

# Four figures are accurate to about 1 part in 3,000. Thirty times that is the tolerance of 1 %.
_MOST_GAIN = 30
_NUDGE = 1e-6
_MOST_TRIED = 12


def ill_conditioned_parts(template: Template, values: Values) -> list[str]:
    """The names of the parts with such keys. A variant that cannot be solved has none."""
    if template.method.is_approximate:
        return []  # Its keys are not the solver's values, which are all that is tried here.
    try:
        instance = template.instance(values)
    except StructureError:
        return []
    scales, finds = Scales(instance.analysis), instance.structure.finds
    found = {*_small_differences(instance), *_sensitive(template, instance, values)}
    return [
        question.name
        for question in template.questions
        if question.find in found
        and abs((result := instance.results[question.find]).value)
        > _NUDGE * scales.of(finds[question.find], result)
    ]


def _small_differences(instance: SolvedVariant) -> Iterator[str]:
    """Finds to which the loads make large contributions that nearly cancel."""
    structure = instance.structure
    if not 1 < len(structure.loads) <= _MOST_TRIED:
        return
    if any(member.only for member in structure.members.values()):
        return  # Where bars go slack, the loads' effects do not add.
    with suppress(StructureError):  # Supports may be able to move together, but not alone.
        singly = [Analysis(replace(structure, loads=(load,))) for load in structure.loads]
        for name, find in structure.effects.items():
            if not find.extreme and find.unit_load_at is None:
                gross = sum(abs(analysis.result(find).value) for analysis in singly)
                if gross > _MOST_GAIN * abs(instance.results[name].value):
                    yield name


def _sensitive(template: Template, instance: SolvedVariant, values: Values) -> Iterator[str]:
    """Finds that change far faster than a drawn value does. A jump does not count."""
    if any(find.under for find in instance.structure.effects.values()):
        return  # An extreme is a sum of terms of one sign, and is slow to find again.
    for name in sorted(template.used)[:_MOST_TRIED]:
        with suppress(StructureError):
            nudged = template.instance({**values, name: values[name] * (1 + _NUDGE)}).results
            for find, result in instance.results.items():
                change = abs(nudged[find].value - result.value)
                if _MOST_GAIN * _NUDGE < change / (abs(result.value) or 1) < 0.01:
                    yield find
