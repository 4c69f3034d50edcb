"""From the name of a problem type to what an assignment stores of it."""

from collections.abc import Iterable
from typing import Any

from grader.answers import GENERAL_MISTAKES
from grader.course.site import Site
from grader.course.specs import ProblemSpec
from grader.errors import InvalidError
from grader.plugin import registry
from grader.plugin.records import OptionsError, PluginError
from grader.store.tables import Problem, User


def problem_columns(site: Site, actor: User, course_id: int, spec: ProblemSpec) -> dict[str, Any]:
    """Options are stored with their defaults, so that late joiners get the same kind of problem.

    A type that is installed but broken is let through: its instances then say what is wrong.
    """
    try:
        registry.find(spec.type)
    except PluginError as error:
        raise InvalidError(str(error)) from error
    try:
        title = site.types.describe(spec.type).title
        options = site.types.complete_options(spec.type, spec.options)
    except OptionsError as error:
        raise InvalidError(str(error)) from error
    except PluginError:
        title, options = spec.type, spec.options
    return spec.model_dump(mode="json") | {"title": title, "options": options}


def corrected_columns(site: Site, problem: Problem) -> dict[str, Any]:
    """What a regrade that solves the problem again must change to take in its latest version."""
    return {}


def mistake_titles(site: Site, problems: Iterable[Problem]) -> dict[str, str]:
    """The mistakes that the problems can name."""
    titles = dict(GENERAL_MISTAKES)
    for problem in problems:
        try:
            titles = titles | site.types.describe(problem.type).mistakes
        except PluginError:
            continue
    return titles
