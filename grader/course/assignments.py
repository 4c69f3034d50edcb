"""Building, publishing and changing assignments."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import delete, exists, select
from sqlalchemy.orm import Session

from grader.answers import GENERAL_MISTAKES, Rules
from grader.course import access, dealing, specs
from grader.course.access import AssignmentAccess
from grader.course.site import Site
from grader.course.specs import AssignmentSpec, Marking, ProblemSpec, Terms
from grader.errors import ConflictError, InvalidError, NotFoundError
from grader.plugin import registry
from grader.plugin.records import OptionsError, PluginError
from grader.store.tables import Assignment, Content, Instance, Problem, Submission, User, now


def _problem_fields(site: Site, spec: ProblemSpec) -> dict[str, Any]:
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


def _set_terms(assignment: Assignment, terms: Terms, timezone: str) -> None:
    assignment.title, assignment.attempts = terms.title, terms.attempts
    assignment.due_at, assignment.solutions = specs.instant(terms.due, timezone), terms.solutions


def _publish(session: Session, assignment: Assignment) -> None:
    if not assignment.problems:
        raise InvalidError("An assignment needs at least one problem before it is published.")
    if not assignment.published_at and access.is_closed(assignment, now()):
        raise InvalidError("Its due time has passed. Change that before publishing.")
    assignment.published_at = assignment.published_at or now()
    session.flush()
    dealing.deal(session, assignment.course_id)


def create(site: Site, actor: User, course_id: int, spec: AssignmentSpec) -> int:
    with site.db.read() as session:
        access.taught_course(session, actor, course_id)
    problems = [
        Problem(position=position, **_problem_fields(site, problem))
        for position, problem in enumerate(spec.problems)
    ]
    known = mistake_titles(site, problems)
    if unknown := sorted(spec.marking.mistake_credit.keys() - known.keys()):
        raise InvalidError(f"There is no mistake {unknown[0]!r}. Known: {', '.join(known)}.")
    with site.db.write() as session:
        course = access.taught_course(session, actor, course_id, lock=True)
        assignment = Assignment(
            course_id=course_id, problems=problems, marking=spec.marking.model_dump(mode="json")
        )
        _set_terms(assignment, spec, course.timezone)
        session.add(assignment)
        session.flush()
        if spec.published:
            _publish(session, assignment)
        return assignment.id


def of_course(site: Site, actor: User, course_id: int) -> list[Assignment]:
    with site.db.read() as session:
        return access.assignments(session, access.course(session, actor, course_id))


def get(site: Site, actor: User, assignment_id: int) -> AssignmentAccess:
    with site.db.read() as session:
        return access.assignment(session, actor, assignment_id)


def get_taught(site: Site, actor: User, assignment_id: int) -> Assignment:
    with site.db.read() as session:
        return access.taught_assignment(session, actor, assignment_id)


@contextmanager
def _editing(
    site: Site, actor: User, assignment_id: int, *, draft: bool = False
) -> Iterator[tuple[Session, Assignment]]:
    with site.db.write() as session:
        assignment = access.taught_assignment(session, actor, assignment_id, lock=True)
        if draft and assignment.published_at:
            raise ConflictError("A published assignment's problems and marking cannot change.")
        yield session, assignment


def change(
    site: Site, actor: User, assignment_id: int, terms: Terms, marking: Marking | None = None
) -> None:
    """Change the terms and, in a draft, the marking."""
    with _editing(site, actor, assignment_id, draft=marking is not None) as (_, assignment):
        _set_terms(assignment, terms, assignment.course.timezone)
        if marking:
            assignment.marking = marking.model_dump(mode="json")


def problem_of(assignment: Assignment, problem_id: int) -> Problem:
    for problem in assignment.problems:
        if problem.id == problem_id:
            return problem
    raise NotFoundError("This assignment has no such problem.")


def save_problem(
    site: Site, actor: User, assignment_id: int, spec: ProblemSpec, problem_id: int | None = None
) -> None:
    """Add a problem to a draft, or replace the one with that id."""
    get_taught(site, actor, assignment_id)
    fields = _problem_fields(site, spec)
    with _editing(site, actor, assignment_id, draft=True) as (_, assignment):
        if problem_id:
            problem = problem_of(assignment, problem_id)
            for name, value in fields.items():
                setattr(problem, name, value)
        elif len(assignment.problems) >= specs.MAX_PROBLEMS:
            raise InvalidError(f"An assignment has at most {specs.MAX_PROBLEMS} problems.")
        else:
            assignment.problems.append(Problem(position=len(assignment.problems), **fields))


def move_problem(
    site: Site, actor: User, assignment_id: int, problem_id: int, places: int | None
) -> None:
    """Move a draft's problem so many places down, or with None, out."""
    with _editing(site, actor, assignment_id, draft=True) as (_, assignment):
        problem = problem_of(assignment, problem_id)
        order = [other for other in assignment.problems if other is not problem]
        if places is not None:
            order.insert(max(0, problem.position + places), problem)
        for position, each in enumerate(order):
            each.position = position
        assignment.problems = order


def publish(site: Site, actor: User, assignment_id: int) -> None:
    with _editing(site, actor, assignment_id) as (session, assignment):
        _publish(session, assignment)


def close(site: Site, actor: User, assignment_id: int) -> None:
    """Take no more answers from now on."""
    with _editing(site, actor, assignment_id) as (_, assignment):
        if not access.is_closed(assignment, now()):
            assignment.due_at = now()


def withdraw(site: Site, actor: User, assignment_id: int) -> None:
    """Make a draft again of an assignment that nobody has answered."""
    with _editing(site, actor, assignment_id) as (session, assignment):
        ours = Instance.problem_id.in_(dealing.problem_ids(assignment_id))
        instance_ids = select(Instance.id).where(ours)
        session.execute(instance_ids.with_for_update())  # Waits for answers being stored.
        if session.scalar(select(exists().where(Submission.instance_id.in_(instance_ids)))):
            raise ConflictError("Students have answered this assignment, so it stays published.")
        session.execute(delete(Content).where(Content.id.in_(instance_ids)))
        session.execute(delete(Instance).where(ours))
        assignment.published_at = None


def delete_draft(site: Site, actor: User, assignment_id: int) -> int:
    """Delete a draft, and return its course's id."""
    with _editing(site, actor, assignment_id, draft=True) as (session, assignment):
        session.delete(assignment)
        return assignment.course_id


def rules(assignment: Assignment, tolerances: dict[str, Any]) -> Rules:
    """How one of its problems, with those tolerances of single parts, is marked."""
    own = {"part_tolerances": tolerances, "decimal_mark": assignment.course.decimal_mark}
    return Rules.model_validate(assignment.marking | own)


def mistake_titles(site: Site, problems: Iterable[Problem]) -> dict[str, str]:
    """The mistakes that the problems can name."""
    titles = dict(GENERAL_MISTAKES)
    for problem in problems:
        try:
            titles = titles | site.types.describe(problem.type).mistakes
        except PluginError:
            continue
    return titles
