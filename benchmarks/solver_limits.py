"""Times work near the solver's stated limits: python benchmarks/solver_limits.py"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import time
from collections.abc import Iterator

import solver_work as work

from grader_structures import solve

TRAIN = {
    "wheels": [100 + i % 3 for i in range(200)],
    "gaps": [1 + i * 0.37 % 1 for i in range(199)],
}


def cases() -> Iterator[tuple[str, work.File]]:
    yield "Truss of 2,997 bars", work.pratt_truss(1, panels=750)
    truss = work.pratt_truss(1, panels=500)
    truss["deck"] = [f"L{i}" for i in range(501)]
    truss["find"] = {"N": {"axial": "U7L8", "extreme": "max", "under": "train"}}
    yield "200 wheels, one diagonal of a 500-panel truss", {**truss, "moving": {"train": TRAIN}}
    for span in (50, 300):
        beam = work.absolute_maximum(span / 10)
        title = f"200 wheels, absolute maximum moment on {span} m"
        yield title, {**beam, "moving": {"train": TRAIN}}
    yield (
        "The same, with a uniform load behind",
        {**beam, "moving": {"train": {**TRAIN, "udl": 50}}},
    )


def main() -> None:
    solve(work.pratt_truss(1, panels=100))  # Loads SciPy before any timing.
    print("| Work | CPU seconds |\n|---|--:|")
    for title, file in cases():
        start = time.process_time()
        solve(file)
        print(f"| {title} | {time.process_time() - start:.2f} |")


if __name__ == "__main__":
    main()
