"""Running jobs on an existing Dask cluster. Jobs carry their data, so no files are shared."""

from __future__ import annotations

import logging
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

from mwtm_reduce.errors import InputError, SolverError, missing_extra, quoted
from mwtm_reduce.runtime.workers.group import Event, Job

_RunLocally = Callable[[str, Iterable[Job], float | None], Iterator[Event]]

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_JOBS_PER_THREAD = 3


def run_on_cluster(
    function: str,
    jobs: Iterable[Job | None],
    limit: float | None,
    address: str,
    local: _RunLocally,
) -> Iterator[Event]:
    """If a Dask worker dies, the scheduler gives its jobs to another."""
    distributed = _distributed()
    waiting = iter(jobs)
    with _connect(distributed, address) as client:
        keys: dict[Any, Hashable] = {}
        ended = distributed.as_completed(loop=client.loop)
        while True:
            room = _JOBS_PER_THREAD * max(4, sum(client.nthreads().values()))
            while len(keys) < room and (job := next(waiting, None)):
                future = client.submit(_serve, local, function, _Parcel(job), limit, pure=False)
                keys[future] = job[0]
                ended.add(future)
            if not keys:
                return
            future = next(ended)
            key = keys.pop(future)
            try:
                event = future.result()
            except CancelledError:
                raise SolverError(f"the Dask scheduler at {address} was lost") from None
            except Exception as error:
                event = Event(key, final=True, error=SolverError(f"failed on Dask: {error!r}"))
            yield event


def require_cluster(address: str) -> None:
    """Fail now if the address is wrong, and not when the first job is due."""
    _connect(_distributed(), address).close()


class _Parcel:
    """Keeps Dask from reading a job's tuples and strings as references to other tasks."""

    def __init__(self, job: Job) -> None:
        self.job = job


def _serve(local: _RunLocally, function: str, parcel: _Parcel, limit: float | None) -> Event:
    """The job runs in a process of its own, so a crash or an overrun spares the Dask worker."""
    (event,) = local(function, [parcel.job], limit)
    return event


def _distributed() -> Any:
    try:
        import distributed
    except ImportError:
        raise missing_extra("--scheduler", "dask") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    return distributed


def _connect(distributed: Any, address: str) -> Any:
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        message = f"no Dask scheduler answers at {quoted(address)} ({error})"
        raise InputError(f"{message}; start one with 'dask scheduler'") from None
    try:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
    except TimeoutError:
        client.close()
        raise InputError(f"the cluster has no workers; run 'dask worker {address}'") from None
    return client
