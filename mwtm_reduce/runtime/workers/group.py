"""Several calls running side by side in workers, watched through one stream of events."""

from __future__ import annotations

import os
import queue
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any, Self

from mwtm_reduce.errors import SolverError
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.worker import Worker, start_worker

Job = tuple[Hashable, tuple[Any, ...]]
"""A key, and the arguments of one call."""

_POLL_SECONDS = 0.2


@dataclass(frozen=True)
class Event:
    """A progress report, a result or an error from the call that was started under ``key``."""

    key: Any
    value: Any = None
    final: bool = False
    error: Exception | None = None

    def unwrap(self) -> Any:
        """The value, or else raise the error. A solver's failure is named after its key."""
        if isinstance(self.error, SolverError):
            raise SolverError(f"{self.key} {self.error}")
        if self.error:
            raise self.error
        return self.value


class WorkerGroup:
    """Leaving the ``with`` block kills every call that is still running."""

    def __init__(self) -> None:
        self._running: dict[Hashable, Worker] = {}
        self._inbox: queue.SimpleQueue[tuple[Worker, Hashable, str, Any]] = queue.SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for key in list(self._running):
            self.stop(key)

    def start(self, key: Hashable, function: str, *arguments: Any, reports: bool = False) -> None:
        """Call ``module:function``. With ``reports``, it also gets a ``report`` callback."""
        worker = self._running[key] = start_worker(function)

        def listen(kind: str, value: Any) -> None:
            self._inbox.put((worker, key, kind, value))

        worker.call(arguments, reports, listen)

    def stop(self, key: Hashable) -> None:
        if worker := self._running.pop(key, None):
            worker.kill()

    def _attend(self) -> float:
        """Do what is due between events. Returns the seconds until more may be."""
        return _POLL_SECONDS

    def has_news(self) -> bool:
        return not self._inbox.empty()

    def events(self, deadline: Deadline) -> Iterator[Event]:
        """Events as they come, until all calls have ended or time runs out."""
        while deadline.remaining() > 0:
            seconds = self._attend()
            if not self._running:
                return
            try:
                message = self._inbox.get(timeout=min(deadline.remaining(), seconds))
            except queue.Empty:
                continue
            worker, key, kind, value = message
            if self._running.get(key) is not worker:  # it has been stopped
                continue
            if kind == "error":
                self.stop(key)
                yield Event(key, final=True, error=value)
                continue
            if kind == "result":
                self._running.pop(key).release()
            yield Event(key, value, final=kind == "result")


def call(label: str, function: str, *arguments: Any, deadline: Deadline) -> Any:
    """The result of one call in a worker, or None if time runs out."""
    with WorkerGroup() as workers:
        workers.start(label, function, *arguments)
        return next((event.unwrap() for event in workers.events(deadline)), None)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
