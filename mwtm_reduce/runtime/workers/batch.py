"""The one way to run many jobs: in local processes or threads, or on a Dask cluster.

Jobs are taken as there is room, so they can depend on the results so far. A None among them means
"none for now", and the next is asked for after the next result.
"""

from __future__ import annotations

import time
from collections.abc import Hashable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import Event, Job, WorkerGroup

_WATCH_SECONDS = 0.2


@dataclass(frozen=True)
class Runner:
    jobs: int = 1
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs < 1:
            raise InputError(f"--jobs must be 1 or more, not {self.jobs}")

    def run(
        self, function: str, jobs: Iterable[Job | None], limit: float | None = None
    ) -> Iterator[Event]:
        """One final event per job, as they end.

        A job that fails has an error, and one that is killed after ``limit`` seconds has the
        value None. Neither disturbs another.
        """
        if self.scheduler is None:
            return run_locally(function, jobs, limit, self.jobs)
        from mwtm_reduce.runtime.workers.cluster import run_on_cluster

        return run_on_cluster(function, jobs, limit, self.scheduler, run_locally)


def run_locally(
    function: str, jobs: Iterable[Job | None], limit: float | None, processes: int = 1
) -> Iterator[Event]:
    waiting = iter(jobs)
    started: dict[Hashable, float] = {}
    with WorkerGroup() as workers:
        while True:
            while len(started) < processes and (job := next(waiting, None)):
                workers.start(job[0], function, *job[1])
                started[job[0]] = time.monotonic()
            if not started:
                return
            if event := next(workers.events(Deadline(_WATCH_SECONDS)), None):
                del started[event.key]
                yield event
            for key, start in list(started.items()):
                if (
                    limit is not None
                    and time.monotonic() - start > limit
                    and not workers.has_news()
                ):
                    workers.stop(key)
                    del started[key]
                    yield Event(key, final=True)


def run_in_threads(function: str, jobs: Iterable[Job | None], threads: int) -> Iterator[Event]:
    """For short jobs in compiled code, which leave the interpreter free. An error is raised."""
    waiting, call = iter(jobs), resolve_name(function)
    keys: dict[Future[Any], Hashable] = {}
    with ThreadPoolExecutor(threads) as pool:
        while True:
            while len(keys) < threads and (job := next(waiting, None)):
                keys[pool.submit(call, *job[1])] = job[0]
            if not keys:
                return
            future = wait(keys, return_when=FIRST_COMPLETED).done.pop()
            yield Event(keys.pop(future), future.result(), final=True)
