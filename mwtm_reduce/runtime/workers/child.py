"""The program that a worker process runs: take a call, send its reports and result, repeat."""

from __future__ import annotations

import os
import pickle
import queue
import signal
import sys
import threading
from contextlib import suppress
from pkgutil import resolve_name
from typing import IO, Any

from mwtm_reduce.errors import InputError, InstallError, SolverError
from mwtm_reduce.runtime.memory import collect_rarely, give_back
from mwtm_reduce.runtime.workers import READY, CrashError


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_rarely()
    name = sys.argv[1]
    # Solvers print and read as they please, so the pipes move off the standard streams.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    replies.write(READY)
    replies.flush()
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    with suppress(Exception):  # the first call meets the failure again, and reports it
        resolve_name(name)
    threading.Thread(target=_receive, args=(requests, calls), daemon=True).start()
    lock = threading.Lock()

    def send(kind: str, value: Any) -> None:
        message = pickle.dumps((kind, value), protocol=5)
        with lock:
            replies.write(message)
            replies.flush()

    while True:
        _serve(name, calls.get(), send)
        give_back()


def _serve(name: str, call: Any, send: Any) -> None:
    try:
        if isinstance(call, Exception):
            raise call
        arguments, reports = call
        extra = {"report": lambda value: send("report", value)} if reports else {}
        send("result", resolve_name(name)(*arguments, **extra))
    except (InputError, InstallError, SolverError) as error:
        send("error", error)
    except MemoryError:
        send("error", CrashError("ran out of memory"))
    except Exception as error:
        send("error", SolverError(f"failed with {type(error).__name__}: {error}"))


def _receive(requests: IO[bytes], calls: queue.SimpleQueue[Any]) -> None:
    try:
        while True:
            calls.put(pickle.load(requests))
    except (EOFError, pickle.UnpicklingError):
        os._exit(0)
    except Exception as error:
        calls.put(error)


if __name__ == "__main__":
    main()
