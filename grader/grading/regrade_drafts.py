"""Turning an instructor's corrections into a regrade, with each change described in words."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import select

from grader.assignments import assignments, problem_types
from grader.assignments.points import check_pools
from grader.courses import audit
from grader.errors import InvalidError
from grader.grading.regrade_results import corrected
from grader.grading.specs import Correction, RegradeSpec
from grader.site import Site
from grader.store.tables import Assignment, Content, Instance, Problem, Regrade


def _changed_columns(site: Site, problem: Problem, correction: Correction) -> dict[str, Any]:
    wanted = correction.model_dump(mode="json", include={"points", "tolerances", "dropped"})
    wanted = {name: value for name, value in wanted.items() if value is not None}
    if correction.solve_again:
        wanted |= problem_types.corrected_columns(site, problem)
    return {name: value for name, value in wanted.items() if value != getattr(problem, name)}


def _setting_text(setting: float | dict[str, Any] | None) -> str:
    """Describe a share of credit or a tolerance."""
    if not isinstance(setting, dict):
        return "the default" if setting is None else audit.score_text(setting)
    kind, value = setting["kind"], setting["value"]
    texts = {"relative": f"{100 * value:g}%", "figures": f"{value:g} figures"}
    return texts.get(kind, f"±{value:g}")


def _differences(what: str, before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    return [
        f"{what}{name} from {_setting_text(before.get(name))} to {_setting_text(after.get(name))}"
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def _marking_changes(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    old, new = (
        {"tolerance": each["tolerance"], "follow-through": each["follow_through"]}
        | {f"credit for {name}": share for name, share in each["mistake_credit"].items()}
        for each in (before, after)
    )
    return _differences("", old, new)


def _problem_changes(problem: Problem, wanted: dict[str, Any], correction: Correction) -> list[str]:
    words = {
        "points": f"points from {problem.points:g} to {wanted.get('points', 0):g}",
        "dropped": "dropped" if wanted.get("dropped") else "counts again",
        "file_version": f"version {wanted.get('file_version')} of its file",
    }
    changes = [text for name, text in words.items() if name in wanted]
    if "tolerances" in wanted:
        changes += _differences("tolerance of ", problem.tolerances, wanted["tolerances"])
    if correction.solve_again:
        changes.append("solved again with the newest version")
    if correction.offer_new:
        changes.append("students who keep an older question may take the new one")
    return [f"problem {problem.position + 1}: {change}" for change in changes]


def _check_part_names(site: Site, problem: Problem, names: Iterable[str]) -> None:
    """Refuse a part name that no variant has. Variants may have different parts."""
    unknown, known = set(names) - problem.tolerances.keys(), set()
    query = select(Content.parts).join(Instance).where(Instance.problem_id == problem.id)
    with site.db.read() as session:
        for parts in session.scalars(query.execution_options(yield_per=50)) if unknown else ():
            known |= {part["name"] for part in parts}
            if unknown <= known:
                return
    if known:
        raise InvalidError(
            f"Problem {problem.position + 1} has no part {min(unknown - known)!r}. "
            f"Its parts are {', '.join(sorted(known))}."
        )


def from_spec(site: Site, assignment: Assignment, spec: RegradeSpec) -> Regrade:
    regrade = Regrade(assignment_id=assignment.id, reason=spec.reason, marking=assignment.marking)
    regrade.changes, regrade.problems, regrade.solve_again = [], {}, []
    regrade.previous, regrade.offer = {}, []
    if spec.marking:
        assignments.check_marking(site, spec.marking, assignment.problems, assignment)
        # What the request leaves out stays as it is.
        given = spec.marking.model_dump(mode="json")
        regrade.marking = assignment.marking | {n: given[n] for n in spec.marking.model_fields_set}
        regrade.changes += _marking_changes(assignment.marking, regrade.marking)
    for correction in spec.problems:
        if correction.problem > len(assignment.problems):
            raise InvalidError(f"This assignment has no problem {correction.problem}.")
        problem = assignment.problems[correction.problem - 1]
        if str(problem.id) in regrade.problems:
            raise InvalidError(f"Problem {correction.problem} is listed twice.")
        if correction.solve_again:
            regrade.solve_again += [problem.id]
            regrade.offer += [problem.id] if correction.offer_new else []
        elif correction.offer_new:
            raise InvalidError(
                f"To offer the new question of problem {correction.problem}, "
                "also take its newest version."
            )
        else:
            _check_part_names(site, problem, correction.tolerances or ())
        regrade.problems[str(problem.id)] = wanted = _changed_columns(site, problem, correction)
        regrade.changes += _problem_changes(problem, wanted, correction)
        regrade.previous[str(problem.id)] = {"points": problem.points, "dropped": problem.dropped}
    check_pools(corrected(assignment, regrade))
    return regrade


def to_spec(assignment: Assignment, regrade: Regrade) -> RegradeSpec:
    """The request that would make this dry run again."""
    problems = [
        {name: wanted[name] for name in ("points", "tolerances", "dropped") if name in wanted}
        | {"problem": problem.position + 1, "solve_again": problem.id in regrade.solve_again}
        | {"offer_new": problem.id in regrade.offer}
        for problem in assignment.problems
        if (wanted := regrade.problems.get(str(problem.id))) is not None
    ]
    given = {"reason": regrade.reason, "marking": regrade.marking, "problems": problems}
    return RegradeSpec.model_validate(given)
