"""Keeping Python's collector of reference cycles out of the way of requests."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

YOUNG_OBJECTS = 20_000


def settle() -> None:
    """Once a server has loaded: leave what it holds alone, and look at the new less often."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Put off the collection of reference cycles. It may be used as a decorator.

    A view of a whole class holds hundreds of thousands of rows, none in a cycle. The collector
    would go through them again and again, for a time that grows with the square of the class. Only
    the view that paused it resumes it, so views that overlap cannot keep it paused between them.
    """
    pausing = gc.isenabled()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()
