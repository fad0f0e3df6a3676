"""Time limits."""

from __future__ import annotations

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from mwtm_reduce.errors import InputError

T = TypeVar("T")
_LONGEST_WAIT = 1e6  # timers overflow on longer waits


class OutOfTime(BaseException):
    """The deadline passed in an ``interrupting`` block. Like Ctrl-C, it passes error handlers."""


class Deadline:
    """The moment at which a time limit, counted from now, runs out."""

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not seconds >= 0:
            raise InputError(f"the time limit must be 0 seconds or more, not {seconds}")
        self._start = time.monotonic()
        self._seconds = math.inf if seconds is None else seconds

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def remaining(self) -> float:
        return max(0.0, self._seconds - self.elapsed())

    def shorten(self, seconds: float) -> None:
        """Leave at most this long from now."""
        self._seconds = min(self._seconds, self.elapsed() + seconds)

    def until_then(self, items: Iterator[T]) -> Iterator[T]:
        """The items that come in time. Waiting for the next one is cut short."""
        with suppress(OutOfTime, StopIteration):
            while self.remaining():
                with self.interrupting():
                    item = next(items)
                yield item

    @contextmanager
    def interrupting(self) -> Iterator[None]:
        """Raise ``OutOfTime`` in the block when time runs out, where alarms are available."""
        on_main_thread = threading.current_thread() is threading.main_thread()
        if self.remaining() > _LONGEST_WAIT or not on_main_thread or not hasattr(signal, "SIGALRM"):
            yield
            return

        def ring(*_: object) -> None:
            raise OutOfTime

        previous = signal.signal(signal.SIGALRM, ring)
        try:
            signal.setitimer(signal.ITIMER_REAL, max(self.remaining(), 1e-3))
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
