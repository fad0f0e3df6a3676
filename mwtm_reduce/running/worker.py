"""Worker processes. Solvers run in them because only a process can be stopped for certain.

A worker is a fresh interpreter that never imports the caller's ``__main__``, so scripts need no
guard. Idle workers are kept, so a series of calls pays for its imports once.
"""

from __future__ import annotations

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from mwtm_reduce.errors import SolverError

Listener = Callable[[str, Any], None]

_CHILD = "mwtm_reduce.running.child"

_alive: set[Worker] = set()
_idle: list[Worker] = []
_lock = threading.Lock()


class Worker:
    """One process, which serves calls of the function named ``module:function``."""

    def __init__(self, function: str) -> None:
        self.function = function
        self._listener: Listener = lambda kind, value: None
        self._lifeline = os.pipe() if sys.platform == "linux" else ()
        child_ends = self._lifeline[:1]
        paths = os.pathsep.join(os.path.abspath(path) for path in sys.path)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", _CHILD, function, *map(str, child_ends)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            pass_fds=child_ends,
            start_new_session=True,
            env={**os.environ, "PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
        )
        _alive.add(self)
        threading.Thread(target=self._receive, daemon=True).start()

    @classmethod
    def hire(cls, function: str) -> Worker:
        with _lock:
            for worker in _idle:
                if worker.function == function and worker._process.poll() is None:
                    _idle.remove(worker)
                    return worker
        return cls(function)

    def call(self, arguments: tuple[Any, ...], reports: bool, listener: Listener) -> None:
        """Start a call and return at once. Messages reach ``listener`` on another thread."""
        self._listener = listener
        request = (arguments, reports)
        threading.Thread(target=self._send, args=(request,), daemon=True).start()

    def widen(self) -> None:
        """Speed up sending a large call. A user has few such pipes, so not every worker asks."""
        if sys.platform == "linux" and self._process.stdin:
            import fcntl

            with suppress(OSError):
                fcntl.fcntl(self._process.stdin, fcntl.F_SETPIPE_SZ, 1 << 20)

    def release(self) -> None:
        with _lock:
            _idle.append(self)

    def kill(self) -> None:
        with _lock:
            if self not in _alive:
                return
            _alive.remove(self)
        self._process.kill()
        self._cut_lifeline()
        self._process.wait()
        if self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()

    def _cut_lifeline(self) -> None:
        for end in self._lifeline[::-1]:
            os.close(end)

    def _send(self, request: object) -> None:
        assert self._process.stdin
        try:
            pickle.dump(request, self._process.stdin, protocol=5)
            self._process.stdin.flush()
        except (OSError, ValueError):
            self._listener("error", self._crash())
        except Exception as error:
            self._listener("error", SolverError(f"could not be sent its job: {error!r}"))

    def _receive(self) -> None:
        assert self._process.stdout
        with self._process.stdout as replies, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                kind, value = pickle.load(replies)
                self._listener(kind, value)
        crash = self._crash()
        self._listener("error", crash)

    def _crash(self) -> SolverError:
        code = self._process.wait()
        if code >= 0:
            return SolverError(f"crashed with exit code {code}")
        name = signal.strsignal(-code)
        return SolverError(f"was ended by signal {-code} ({name}); it may have run out of memory")


def warm_up(function: str) -> None:
    """Start a worker now, to load its libraries while the caller loads its own."""
    worker = Worker.hire(function)
    worker.widen()
    worker.release()


@atexit.register
def dismiss_all() -> None:
    _idle.clear()
    for worker in list(_alive):
        worker.kill()


def _forget_after_fork() -> None:
    for worker in _alive:
        worker._cut_lifeline()
    _alive.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_after_fork)
