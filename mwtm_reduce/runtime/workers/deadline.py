"""Time limits."""

from __future__ import annotations

import ctypes
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any, TypeVar

from mwtm_reduce.errors import InputError

T = TypeVar("T")
_LONGEST_WAIT = 1e6  # timers overflow on longer waits
_SHORTEST_WAIT = 1e-3  # an alarm of 0 seconds never rings
_SECONDS_BETWEEN_LOOKS = 0.05  # on Windows nothing can interrupt a wait
_SECONDS_TO_UNWIND = 1.0  # for ``finally`` clauses, before ``OutOfTime`` is raised again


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

    def interrupting(self) -> AbstractContextManager[None]:
        """Raise ``OutOfTime`` in the block when time runs out, on any system and thread.

        It is raised again each second, in case the block swallows it. Blocks may be nested, and
        the limit of an outer one also raises inside an inner one.

        This stops Python code. Only a worker's end stops a solver's C code for certain.
        """
        seconds = max(self.remaining(), _SHORTEST_WAIT)
        if seconds > _LONGEST_WAIT:
            return nullcontext()
        return _alarm(seconds) if _is_alarm_free() else _watchdog(seconds)


def interruptibly(function: Callable[..., T], *arguments: Any) -> T:
    """Make a call that blocks outside Python, and still heed Ctrl-C and ``interrupting``.

    It runs on another thread. If the caller is stopped, that thread goes on until the call ends.
    """
    results: list[T] = []
    errors: list[Exception] = []
    running = threading.Lock()
    running.acquire()

    def run() -> None:
        try:
            results.append(function(*arguments))
        except Exception as error:
            errors.append(error)
        finally:
            running.release()

    threading.Thread(target=run, daemon=True).start()
    while not running.acquire(timeout=_SECONDS_BETWEEN_LOOKS):
        pass
    if errors:
        raise errors[0]
    return results[0]


def _is_alarm_free() -> bool:
    """Windows has no alarm. Elsewhere a process has one, which rings on the main thread."""
    return (
        hasattr(signal, "SIGALRM")
        and threading.current_thread() is threading.main_thread()
        and signal.getitimer(signal.ITIMER_REAL)[0] == 0
    )


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Unlike a watchdog, a signal also ends a sleep, a read that blocks, or a huge power."""

    def ring(*_: object) -> None:
        raise OutOfTime

    previous = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, _SECONDS_TO_UNWIND)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@contextmanager
def _watchdog(seconds: float) -> Iterator[None]:
    """A second thread has the interpreter raise the exception in this one."""
    watched = ctypes.c_ulong(threading.get_ident())
    running = threading.Lock()  # unlike an Event's, its methods cannot be interrupted half-way
    running.acquire()

    def watch() -> None:
        wait = seconds
        while not running.acquire(timeout=wait):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(watched, ctypes.py_object(OutOfTime))
            wait = _SECONDS_TO_UNWIND

    watchdog = threading.Thread(target=watch, daemon=True)
    try:
        watchdog.start()
        yield
    finally:
        running.release()
        if watchdog.is_alive():
            watchdog.join()  # so that nothing is raised after the block
