"""Worker processes. Solvers run in them because only a process can be stopped for certain.

A worker is a fresh interpreter that never imports the caller's ``__main__``, so scripts need no
guard. Idle workers are kept, so a series of calls pays for its imports once.
"""

from __future__ import annotations

import atexit
import io
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from mwtm_reduce.errors import SolverError
from mwtm_reduce.runtime.children import Child
from mwtm_reduce.runtime.forking import NO_FORK
from mwtm_reduce.runtime.workers import READY, CrashError

Listener = Callable[[str, Any], None]

_CHILD = "mwtm_reduce.runtime.workers.child"
_KEPT_BYTES, _SHOWN_LINES = 2000, 3

_alive: set[Worker] = set()
_idle: list[Worker] = []


class Worker:
    """One process, which serves calls of the function named ``module:function``."""

    def __init__(self, function: str) -> None:
        self.function = function
        self._listener: Listener = lambda kind, value: None
        self._stderr_tail, self._is_paused = b"", False
        with NO_FORK:
            self._child = self._start()
            _alive.add(self)
        self._process = self._child.process
        # The pipes have no buffers. Each thread brings one of its own.
        self._pipes: Any = self._process.stdin, self._process.stdout, self._process.stderr
        self._stderr_reader = threading.Thread(target=self._keep_stderr_tail, daemon=True)
        self._stderr_reader.start()
        threading.Thread(target=self._receive, daemon=True).start()

    def _start(self) -> Child:
        paths = os.pathsep.join(_import_paths())
        # With one order for sets of texts, a run with one seed does the same work each time.
        fixed = {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
        try:
            return Child(
                [sys.executable, "-P", "-m", _CHILD, self.function],
                env={**os.environ, **fixed},
            )
        except (OSError, TypeError) as error:
            raise SolverError(
                f"a worker could not start with {sys.executable!r}: {error}"
            ) from None

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def call(self, arguments: tuple[Any, ...], reports: bool, listener: Listener) -> None:
        """Start a call and return at once. Messages reach ``listener`` on another thread."""
        self._listener = listener
        request = (arguments, reports)
        threading.Thread(target=self._send, args=(request,), daemon=True).start()

    def widen(self) -> None:
        """Speed up sending a large call. A user has few such pipes, so not every worker asks."""
        if sys.platform == "linux":
            import fcntl

            with suppress(OSError):
                fcntl.fcntl(self._pipes[0], fcntl.F_SETPIPE_SZ, 1 << 20)

    def pause(self, is_paused: bool) -> None:
        if is_paused != self._is_paused and hasattr(signal, "SIGSTOP"):
            self._is_paused = is_paused
            self._process.send_signal(signal.SIGSTOP if is_paused else signal.SIGCONT)

    def release(self) -> None:
        self.pause(False)
        with NO_FORK:
            _idle.append(self)

    def kill(self) -> None:
        with NO_FORK:
            _alive.discard(self)
        self._child.end()
        with suppress(OSError):
            self._pipes[0].close()

    def _send(self, request: object) -> None:
        try:
            _Pickler(_WholeWrites(self._pipes[0]), protocol=5).dump(request)
        except (OSError, ValueError):
            self._listener("error", self._crash())
        except Exception as error:
            self._listener("error", SolverError(f"could not be sent its job: {error!r}"))

    def _receive(self) -> None:
        with io.BufferedReader(self._pipes[1]) as replies:
            # Whatever the interpreter printed as it started comes first, and is no reply.
            while (line := replies.readline()) and not line.endswith(READY):
                pass
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    kind, value = pickle.load(replies)
                    self._listener(kind, value)
        crash = self._crash()
        self._listener("error", crash)

    def _keep_stderr_tail(self) -> None:
        with self._pipes[2] as stderr, suppress(OSError):
            while text := stderr.read(1 << 16):
                self._stderr_tail = (self._stderr_tail + text)[-_KEPT_BYTES:]

    def _crash(self) -> CrashError:
        code = self._process.wait()
        self._stderr_reader.join(timeout=1)
        lines = self._stderr_tail.decode(errors="replace").splitlines()
        said = " | ".join([line.strip() for line in lines if line.strip(" ^~")][-_SHOWN_LINES:])
        message = f"crashed with exit code {code}"
        if code < 0:
            name = signal.strsignal(-code)
            message = f"was ended by signal {-code} ({name}); it may have run out of memory"
        return CrashError(f"{message}; it last said: {said}" if said else message)


class _Pickler(pickle.Pickler):
    """It sends NumPy's own dtypes by name. With a copy of one, ``ufunc.at`` is 20 times slower."""

    def reducer_override(self, value: Any) -> Any:
        if type(value).__module__ == "numpy.dtypes" and value.isbuiltin:
            return sys.modules["numpy"].dtype, (value.str,)
        return NotImplemented


class _WholeWrites:
    """A pipe may take only part of what is written, which ``pickle`` would not notice."""

    def __init__(self, pipe: io.RawIOBase) -> None:
        self._pipe = pipe

    def write(self, data: Any) -> None:
        rest = pickle.PickleBuffer(data).raw()
        while rest:
            rest = rest[self._pipe.write(rest) :]


def _import_paths() -> Iterator[str]:
    """Python passes over the entries that are no paths, and so do we."""
    for entry in sys.path:
        with suppress(TypeError, ValueError, OSError):
            if b"\0" not in os.fsencode(entry):
                yield os.path.abspath(os.fsdecode(entry))


def start_worker(function: str) -> Worker:
    """An idle worker for that function if there is one, and else a new one."""
    with NO_FORK:
        for worker in _idle:
            if worker.function == function and worker.is_alive:
                _idle.remove(worker)
                return worker
    return Worker(function)


def warm_up(function: str) -> None:
    """Start a worker now, to load its libraries while the caller loads its own."""
    worker = start_worker(function)
    worker.widen()
    worker.release()


@atexit.register
def _kill_all() -> None:
    _idle.clear()
    for worker in list(_alive):
        worker.kill()


def _forget_after_fork() -> None:
    """The workers belong to the parent."""
    _alive.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_after_fork)
