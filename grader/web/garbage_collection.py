"""Tuning the garbage collector, so that it does not slow requests and frees memory after them."""

import ctypes
import gc
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from flask import Flask, g

YOUNG_OBJECTS = 20_000
# A request that takes this much processor time was about a whole class.
LARGE_SECONDS = 0.25

# By default, glibc lets each thread keep the memory of the largest page that it has made.
_libc = ctypes.CDLL(None) if sys.platform == "linux" else None
_glibc = _libc if hasattr(_libc, "malloc_trim") else None
_M_MMAP_THRESHOLD = -3
_MAPPED_BYTES = 2**18


def install(app: Flask) -> None:
    """After a large request, free what it has left, and give that back to the system."""

    @app.before_request
    def begin() -> None:
        g.processor_time = time.thread_time()

    @app.teardown_request
    def end(_error: BaseException | None) -> None:
        if "processor_time" in g and time.thread_time() - g.processor_time > LARGE_SECONDS:
            gc.collect()
            if _glibc:
                _glibc.malloc_trim(ctypes.c_size_t(0))


def settle() -> None:
    """Call once a server has loaded. Never scan what it holds, and scan new objects less often."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)
    if _glibc:  # Once this is set, it no longer rises with each large block that is freed.
        _glibc.mallopt(_M_MMAP_THRESHOLD, _MAPPED_BYTES)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Delay the collection of reference cycles. It may be used as a decorator.

    A template's context is a cycle, and for a page about a whole class it holds tens of megabytes.
    Collections during the view would move that to the oldest generation, which is seldom scanned.
    With the delay, the first collection frees it all. Only the view that paused the collector
    resumes it, so overlapping views cannot keep it paused.
    """
    pausing = gc.isenabled()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()
