"""Reports at a pace that leaves most of the time to the search."""

from __future__ import annotations

import threading
import time
from dataclasses import replace
from typing import Self

from mwtm_reduce.model.outcome import Outcome, ProofStep, Report

_PAUSE = 20  # after a report, this many times as long as it took
_LONGEST_PAUSE = 0.1


class Throttled:
    """A report holds a whole solution, and thousands of small parts may each improve on it.

    One that comes too soon waits, and gives way to the next. No step of a proof is lost.
    """

    def __init__(self, report: Report | None) -> None:
        self._report, self._lock = report, threading.RLock()
        self._waiting: Outcome | None = None
        self._steps: list[ProofStep] = []
        self._timer: threading.Timer | None = None
        self._due = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._send()

    def __call__(self, outcome: Outcome) -> None:
        with self._lock:
            self._waiting = outcome
            self._steps += outcome.steps
            if (early := self._due - time.monotonic()) <= 0:
                self._send()
            elif not self._timer:
                self._timer = threading.Timer(early, self._send)
                self._timer.start()

    def _send(self) -> None:
        with self._lock:
            if self._timer:
                self._timer.cancel()
            outcome, steps = self._waiting, tuple(self._steps)
            self._waiting, self._steps, self._timer = None, [], None
            if outcome and self._report:
                start = time.monotonic()
                self._report(replace(outcome, steps=steps))
                end = time.monotonic()
                self._due = end + min(_PAUSE * (end - start), _LONGEST_PAUSE)
