"""Exit codes, and the one place where an exception becomes one."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import IntEnum
from functools import wraps
from json import dumps
from typing import Any

import typer
from typer.core import TyperGroup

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


def complain(error: BaseException, json: bool = False) -> Exit:
    code, message = Exit.INTERNAL, f"internal failure, {error!r}; MWTM_TRACEBACK=1 shows where"
    if isinstance(error, InputError | InstallError):
        code, message = Exit.BAD_INPUT, str(error)
    elif isinstance(error, SolverError | MemoryError):
        message = f"no answer: {error if isinstance(error, SolverError) else 'out of memory'}"
    elif isinstance(error, KeyboardInterrupt):
        code, message = Exit.INTERRUPTED, "interrupted"
    console.note(message)
    if json:
        say_error(message, code, error if isinstance(error, InputError) else None)
    return code


def say_error(message: str, code: int, place: InputError | None = None) -> None:
    record = {"error": message, "file": place and place.file, "line": place and place.line}
    with suppress(InputError, BrokenPipeError):  # standard output may be what has failed
        console.say(dumps(record | {"exit_code": int(code)}))


class Commands(TyperGroup):
    """With ``--json``, an error in the command line is printed as JSON too."""

    def invoke(self, context: Any) -> Any:
        wants_json = "--json" in context.args
        try:
            return super().invoke(context)
        except Exception as error:
            # Typer does not export the class of these errors.
            if wants_json and hasattr(error, "format_message"):
                say_error(error.format_message(), Exit.BAD_INPUT)
            raise


def guarded(command: Callable[..., Exit]) -> Callable[..., None]:
    @wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        console.prepare()
        try:
            code = command(*arguments, **options)
        except KeyboardInterrupt as stop:
            code = complain(stop, options.get("json", False))
        except BrokenPipeError:
            console.abandon_output()
            code = Exit.CLOSED_PIPE
        except Exception as error:
            if os.environ.get("MWTM_TRACEBACK"):
                raise
            code = complain(error, options.get("json", False))
        if code is Exit.INTERRUPTED:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # a second Ctrl-C must not break the exit
        console.flush()
        raise typer.Exit(int(code))

    return run
