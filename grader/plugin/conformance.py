"""The conformance kit: what every problem type must do, tried over many seeds."""

import json
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from grader.answers import GENERAL_MISTAKES, Rules
from grader.plugin import conventions, help_checks, inspection
from grader.plugin.records import PluginError, StalledError, Variant
from grader.plugin.sandbox import Sandbox, checker

DEFAULT_SEEDS = 100
# At least this many of the first hundred seeds must give different problems.
LEAST_DIFFERENT = 95
REPEAT_EVERY = 10
MAX_ERRORS = 20


@dataclass
class Report:
    """The kit's result. `different` counts the distinct variants among the first hundred seeds."""

    seeds: int = 0
    different: int = 0
    mistakes: set[str] = field(default_factory=set)
    errors: list[str] = field(default_factory=list)


def _inspect(sandbox: Sandbox, name: str, variant: Variant) -> Iterator[str]:
    mark = checker(sandbox, name, variant.parts, Rules(), own_check=variant.own_check)
    for each in inspection.CHECKS:
        yield from each(variant, mark)


def check(
    name: str, seeds: int, options: Mapping[str, Any], seconds: float, choices: Mapping[str, Any]
) -> Report:
    """Try seeds from 0. Some are rebuilt in a second process, where sets have another order."""
    report, questions = Report(), []
    with closing(Sandbox(seconds)) as first_process, closing(Sandbox(seconds)) as other_process:
        chosen = conventions.checked(first_process, choices)
        sandbox, second = first_process.under(chosen), other_process.under(chosen)
        declared = set(sandbox.describe(name).mistakes)
        options = sandbox.complete_options(name, options)
        for seed in range(seeds):
            report.seeds += 1
            try:
                helped = sandbox.helped(name, seed, options)
                variant = helped.variant
                errors = [*_inspect(sandbox, name, variant), *help_checks.errors(helped)]
                if seed % REPEAT_EVERY == 0 and second.build(name, seed, options) != variant:
                    errors.append("it gave another problem when built again")
                report.mistakes |= inspection.mistake_names(variant)
                questions.append(json.dumps(variant.givens, sort_keys=True))
            except StalledError as error:
                report.errors.append(f"Seed {seed}: {error}")
                return report
            except PluginError as error:
                errors = [str(error)]
            report.errors += [f"Seed {seed}: {error}" for error in dict.fromkeys(errors)]
            if len(report.errors) >= MAX_ERRORS:
                return report
    first = questions[:100]
    report.different = len(set(first))
    if len(first) - report.different > 100 - LEAST_DIFFERENT:
        report.errors.append(
            f"Only {report.different} of {len(first)} variants differ. At least {LEAST_DIFFERENT} "
            "in 100 must, so draw more values, or in finer steps."
        )
    for mistake in sorted(report.mistakes - declared - GENERAL_MISTAKES.keys()):
        report.errors.append(f"The mistake {mistake} has no title in the type's `mistakes`.")
    return report
