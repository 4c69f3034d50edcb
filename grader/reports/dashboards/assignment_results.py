"""An assignment's results: the spread of scores, and the statistics of each problem."""

import statistics
from collections import defaultdict

from pydantic import BaseModel, Field

from grader.assignments.points import points_earned, points_possible
from grader.courses import access
from grader.grading import gradebook
from grader.grading.gradebook import Gradebook
from grader.reports.dashboards import (
    averages,
    class_work,
    help_used,
    part_results,
    participation,
    timeline,
)
from grader.reports.dashboards.class_work import InstanceRow, ProblemWork, Scope
from grader.reports.dashboards.counts import EVERYONE, Count, Counts, Dashboard
from grader.reports.dashboards.titles import numbered
from grader.site import Site
from grader.store.tables import User, now

BANDS = 10


class Band(BaseModel):
    """Scores from `low` up to `high`. Only the last band includes its `high`."""

    low: float
    high: float
    students: Count


class Distribution(BaseModel):
    """The scores of students who have started, as shares of the assignment's points."""

    mean: float | None
    median: float | None
    deviation: float | None = Field(description="The population's standard deviation.")
    bands: list[Band] = Field(description="Empty if every problem is dropped.")


class ProblemResults(BaseModel):
    id: int
    problem: int = Field(description="Its place in the assignment, from 1.")
    title: str
    pool: str | None
    dropped: bool
    dealt: Count
    attempted: Count
    mean_score: float | None = Field(description="Its difficulty: the lower, the harder.")
    mean_attempts: float | None = Field(description="For each part answered.")
    discrimination: averages.Discrimination
    parts: list[part_results.PartStatistics]


class AssignmentStatistics(participation.Turnout):
    students: Count
    distribution: Distribution
    progress: timeline.ProgressOverTime
    problems: list[ProblemResults]
    help: help_used.HelpUsed


def _distribution(
    counts: Counts, points: dict[int, float], possible: float, current: list[InstanceRow]
) -> Distribution:
    shares = {user_id: earned / possible for user_id, earned in points.items() if possible}
    banded = defaultdict(list)
    for instance in current:
        if (share := shares.get(instance.user_id)) is not None:
            banded[min(BANDS - 1, int(BANDS * share + averages.ROUND_OFF))].append(instance)
    bands = []
    for index in range(BANDS if possible else 0):
        low, high = index / BANDS, (index + 1) / BANDS
        title = f"Scored {low:.0%} to {'' if high == 1 else 'under '}{high:.0%}"
        students = counts.add(f"score.{low:.1f}", title, banded[index])
        bands.append(Band(low=low, high=high, students=students))
    values = list(shares.values())
    return Distribution(
        mean=averages.mean(values),
        median=statistics.median(values) if values else None,
        deviation=statistics.pstdev(values) if values else None,
        bands=bands,
    )


def _problem(
    counts: Counts,
    book: Gradebook,
    points: dict[int, float],
    work: ProblemWork,
    asked: list[part_results.PartStatistics],
) -> ProblemResults:
    (assignment,), problem, attempted = book.assignments, work.problem, work.attempted
    pairs = []
    for instance in attempted:
        given = book.problems_of(instance.user_id, assignment)
        earned = points_earned(assignment, problem, instance.score) or 0.0
        has_rest = any(other is not problem and not other.dropped for other, _ in given)
        rest = points.get(instance.user_id, earned) - earned if has_rest else None
        pairs.append((instance.score or 0.0, rest))
    tries = [tally["tries"] for _, _, tally in work.tried()]
    name = numbered(problem)
    return ProblemResults(
        id=problem.id,
        problem=problem.position + 1,
        title=problem.title,
        pool=problem.pool,
        dropped=problem.dropped,
        dealt=counts.add(f"dealt.{problem.id}", f"Were given {name}", work.current),
        attempted=counts.add(f"attempted.{problem.id}", f"Attempted {name}", attempted),
        mean_score=averages.mean([score for score, _ in pairs]),
        mean_attempts=averages.mean(tries),
        discrimination=averages.discrimination(pairs),
        parts=asked,
    )


def of_assignment(
    site: Site, actor: User, assignment_id: int, scope: Scope, wanted: str | None = None
) -> Dashboard[AssignmentStatistics]:
    """With `wanted`, the key of a count, the other counts may be incomplete."""
    counts, time = Counts(wanted), now()
    with site.db.read() as session:
        assignment = access.staffed_assignment(session, actor, assignment_id)
        book = gradebook.fill(session, assignment.course, [assignment])
        chosen = class_work.of(book.students, scope)
        tallies = counts.may_want("part.")
        unsorted = class_work.work(session, assignment.problems, chosen.students, tallies)
        works = sorted(unsorted, key=lambda each: each.problem.position)
        current = [instance for each in works for instance in each.current]
        over_time = timeline.of(session, counts, assignment, book.class_settings, current, time)
        asked = part_results.of_assignment(session, counts, works)
        helped = help_used.of(session, counts, assignment.problems, chosen.students)
    started = participation.starters(current)
    points = {user_id: book.points(user_id, [assignment]) or 0.0 for user_id in started}
    stuck = participation.stuck(assignment, book.class_settings, current, time)
    report = AssignmentStatistics(
        students=counts.add(EVERYONE, f"Were given {assignment.title}", current),
        distribution=_distribution(counts, points, points_possible([assignment]), current),
        progress=over_time,
        problems=[_problem(counts, book, points, w, asked[w.problem.id]) for w in works],
        help=helped,
        **dict(participation.of(counts, assignment, current, stuck)),
    )
    return Dashboard(assignment.course, [assignment], chosen, counts, report)
