"""Times `grader_structures.solve` beside other solvers: python benchmarks/solver.py

Both sides start from the same mapping, with new numbers on every call, and must agree. They take
turns and are timed in CPU seconds on one thread, so a busy machine slows both alike. The exit
status is 1 if a target is missed.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

import solver_peers as peers
import solver_work as work

from grader_structures import solve

LEAST_ROUNDS = 5
SECONDS_A_RACE = 4
SECONDS_A_TURN = 0.02
MOST_MEGABYTES = 300

Solver = Callable[[work.File], list[float]]


class Race(NamedTuple):
    """`agreement` is the gap allowed between the answers, as a share of each."""

    title: str
    build: Callable[[float], work.File]
    peer_name: str
    peer: Solver
    target: float | None
    agreement: float = 1e-5


PORTAL = partial(work.frame, storeys=1, bays=1, height=8, width=8)
TOWER = partial(work.frame, storeys=20, bays=10, height=3.5, width=6)
SHORT_TRUSS = partial(work.pratt_truss, panels=8)
LONG_TRUSS = partial(work.pratt_truss, panels=200)
TARGETS = [
    Race("6, 8, 6 m continuous beam", work.continuous_beam, "PyCBA", peers.pycba_static, 2),
    Race("8 by 8 m portal with sway", PORTAL, "anaStruct", peers.anastruct, 5, 1e-3),
    Race("8-panel Pratt truss", SHORT_TRUSS, "anaStruct", peers.anastruct, 10),
    # PyCBA's grid of positions and sections falls short of the peak.
    Race("Absolute maximum moment", work.absolute_maximum, "PyCBA", peers.pycba_moving, 50, 1e-2),
    Race("Support moment's extremes", work.support_moment, "PyCBA", peers.pycba_moving, 75, 1e-2),
    Race("200-panel truss", LONG_TRUSS, "PyNite", peers.pynite, 10),
    Race("20-storey, 10-bay frame", TOWER, "PyNite", peers.pynite, 10),
]
COMPILED = [
    Race(race.title, race.build, "OpenSeesPy", peers.opensees, None)
    for race in TARGETS
    if race.peer is not peers.pycba_moving
]


def ours(file: work.File) -> list[float]:
    return list(solve(file).values())


def check_agreement(race: Race, file: work.File) -> None:
    mine, theirs = ours(file), race.peer(file)
    floor = 1e-8 * max(map(abs, mine))
    for name, a, b in zip(file["find"], mine, theirs, strict=True):
        if not abs(a - b) <= race.agreement * abs(a) + floor:
            sys.exit(f"{race.title}: {name} is {a} here and {b} in {race.peer_name}")


def seconds_a_call(solver: Solver, files: list[work.File]) -> float:
    start = time.process_time()
    for file in files:
        solver(file)
    return (time.process_time() - start) / len(files)


def run(race: Race) -> tuple[float, float]:
    """Median seconds a call: ours, then the peer's."""
    rng = Random(0)

    def fresh(count: int) -> list[work.File]:
        return [race.build(rng.uniform(0.98, 1.02)) for _ in range(count)]

    for file in fresh(3):
        check_agreement(race, file)
    solvers = (ours, race.peer)
    counts = [1 + int(SECONDS_A_TURN / max(seconds_a_call(s, fresh(2)), 1e-4)) for s in solvers]
    turns = list(zip(solvers, counts, strict=True))
    rounds: list[list[float]] = []
    finish = time.process_time() + SECONDS_A_RACE
    while len(rounds) < LEAST_ROUNDS or time.process_time() < finish:
        rounds.append([seconds_a_call(solver, fresh(count)) for solver, count in turns])
    return median(mine for mine, _ in rounds), median(theirs for _, theirs in rounds)


def peak_megabytes() -> float:
    """The peak memory of a new process that solves both large structures. Needs Linux."""
    script = (
        "import solver; solver.ours(solver.LONG_TRUSS(1)); solver.ours(solver.TOWER(1));"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    return (
        int(subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parent))
        / 1e3
    )


def main() -> int:
    missed = False
    print(
        "| Work | Peer | Peer, ms | Here, ms | Times faster | Target |\n|---|---|--:|--:|--:|--:|"
    )
    for race in TARGETS + COMPILED:
        try:
            mine, theirs = run(race)
        # OpenSeesPy raises RuntimeError when its compiled part does not load.
        except (ImportError, RuntimeError) as error:
            print(f"| {race.title} | {race.peer_name} | not run: {error} | | | |")
            missed |= race.target is not None
            continue
        short = race.target is not None and theirs / mine < race.target
        missed |= short
        times = f"{theirs * 1e3:.2f} | {mine * 1e3:.2f} | {theirs / mine:.1f}"
        target = f"{race.target or ''}{', missed' if short else ''}"
        print(f"| {race.title} | {race.peer_name} | {times} | {target} |", flush=True)
    if sys.platform == "linux":
        peak = peak_megabytes()
        missed |= peak >= MOST_MEGABYTES
        print(f"\nPeak memory on the large structures: {peak:.0f} MB (target {MOST_MEGABYTES})")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
