"""What an assignment is worth, given its pools and its dropped problems."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from grader.errors import InvalidError
from grader.store.tables import Assignment, Problem


@dataclass(frozen=True)
class Pool:
    """Problems of equal points, of which each student gets `count`."""

    name: str
    problems: list[Problem]
    count: int

    @property
    def dropped(self) -> bool:
        return all(problem.dropped for problem in self.problems)


def pools_of(assignment: Assignment) -> dict[str, Pool]:
    members = defaultdict(list)
    for problem in assignment.problems:
        if problem.pool:
            members[problem.pool].append(problem)
    return {name: Pool(name, each, assignment.pools.get(name, 1)) for name, each in members.items()}


def check_pools(assignment: Assignment) -> None:
    """Check that all students can earn the same points, whichever problems they get."""
    for pool in pools_of(assignment).values():
        if pool.count > len(pool.problems):
            raise InvalidError(
                f"Each student should get {pool.count} problems of the pool {pool.name!r}, "
                f"which has only {len(pool.problems)}."
            )
        if len({problem.points for problem in pool.problems}) > 1:
            raise InvalidError(f"The problems of the pool {pool.name!r} must have equal points.")


def problems_each(assignment: Assignment) -> int:
    """How many problems a student gets."""
    pooled = sum(pool.count for pool in pools_of(assignment).values())
    return pooled + sum(not problem.pool for problem in assignment.problems)


def points_possible(assignments: Iterable[Assignment]) -> float:
    """The points that a student can earn."""
    total = 0.0
    for each in assignments:
        total += sum(p.points for p in each.problems if not (p.pool or p.dropped))
        pools = pools_of(each).values()
        total += sum(pool.count * pool.problems[0].points for pool in pools if not pool.dropped)
    return total


def points_earned(assignment: Assignment, problem: Problem, score: float | None) -> float | None:
    """The points for a score on a problem. None if it was not attempted or does not count.

    If a pool's problem is dropped, the total stays the same, because most students did not get that
    problem. The students who did get it receive its full points.
    """
    if problem.dropped:
        pool_counts = problem.pool and not pools_of(assignment)[problem.pool].dropped
        return problem.points if pool_counts else None
    return None if score is None else score * problem.points
