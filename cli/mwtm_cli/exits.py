"""Exit codes, and the one place where an exception becomes one."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Iterable
from enum import IntEnum
from functools import wraps
from typing import Any

import typer

from mwtm_cli import console
from mwtm_reduce.errors import InputError, InstallError, SolverError


class Exit(IntEnum):
    """In order of priority, for a batch."""

    INTERRUPTED = 130
    NEGATIVE = 1
    INTERNAL = 70
    BAD_INPUT = 2
    UNDECIDED = 3
    OK = 0
    CLOSED_PIPE = 141


def worst(codes: Iterable[Exit]) -> Exit:
    return min(codes, key=list(Exit).index, default=Exit.OK)


def complain(error: BaseException) -> Exit:
    if isinstance(error, InputError | InstallError):
        console.note(str(error))
        return Exit.BAD_INPUT
    if isinstance(error, SolverError | MemoryError):
        console.note(f"no answer: {error if isinstance(error, SolverError) else 'out of memory'}")
    else:
        console.note(f"internal failure, {error!r}; MWTM_TRACEBACK=1 shows where")
    return Exit.INTERNAL


def guarded(command: Callable[..., Exit]) -> Callable[..., None]:
    @wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        console.prepare()
        try:
            code = command(*arguments, **options)
        except KeyboardInterrupt:
            console.note("interrupted")
            code = Exit.INTERRUPTED
        except BrokenPipeError:
            console.abandon_output()
            code = Exit.CLOSED_PIPE
        except Exception as error:
            if os.environ.get("MWTM_TRACEBACK"):
                raise
            code = complain(error)
        if code is Exit.INTERRUPTED:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # a second Ctrl-C must not break the exit
        console.settle()
        raise typer.Exit(int(code))

    return run
