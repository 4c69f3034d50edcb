"""For views that go through the work of a whole class."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Put off the collection of reference cycles. It may be used as a decorator.

    Such a view holds hundreds of thousands of rows, none in a cycle. The collector would go
    through them all again and again, for a time that grows with the square of the class. Only the
    view that paused it resumes it, so views that overlap cannot keep it paused between them.
    """
    pausing = gc.isenabled()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()
