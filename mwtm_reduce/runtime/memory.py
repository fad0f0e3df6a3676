"""Handing freed memory back to the system, and sparing the garbage collector."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # so what waits to be collected is some 10 MB at most


def give_back() -> None:
    """glibc keeps freed arrays, which are most of a process after a large reduction."""
    import ctypes  # here, so that the command's start does not wait for it

    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def collect_rarely() -> None:
    """For a process of our own. At Python's usual rate, a tenth of its start goes to collecting."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


@contextmanager
def collector_paused() -> Iterator[None]:
    """While millions of small objects are made, Python's search for cycles takes half the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
