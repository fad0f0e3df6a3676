"""From the paths on a command line to each file's answer."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.text import display_name, read_bytes, suffix_of
from mwtm_reduce.runtime.workers.batch import Runner
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime
from mwtm_reduce.runtime.workers.group import Job
from mwtm_reduce.workflows.check_files.job import (
    Checked,
    OnProgress,
    Options,
    check_bytes,
    unanswered,
)

_CHECK = "mwtm_reduce.workflows.check_files.job:check_bytes"
_SUFFIXES = (".cnf", ".wcnf", ".dimacs")
_SECONDS_BEFORE_KILL = 5.0


def find_files(paths: Sequence[str], options: Options) -> list[str]:
    """The files as given, and the instances in each folder. A folder with none stays as it is."""
    found, suffixes = [], _suffixes(options)
    for path in paths:
        inside = sorted(Path(path).rglob("*")) if os.path.isdir(path) else []
        files = [f for f in inside if suffix_of(f) in suffixes and not f.name.startswith(".")]
        found += [str(file) for file in files if not file.is_dir()] or [path]
    return found


def _suffixes(options: Options) -> tuple[str, ...]:
    return options.question.suffixes if options.question else _SUFFIXES


def _read(path: str, options: Options) -> bytes:
    if os.path.isdir(path):
        raise InputError(f"this folder has no {', '.join(_suffixes(options))} files", path)
    return read_bytes(path)


def check_file(path: str, options: Options, deadline: Deadline, on_progress: OnProgress) -> Checked:
    """Check one file in this process."""
    name = display_name(path)
    try:
        with deadline.interrupting():
            data = _read(path, options)
    except OutOfTime:
        return unanswered(name, options)
    except InputError as error:
        return unanswered(name, options, error)
    return check_bytes(data, name, replace(options, time_limit=deadline.remaining()), on_progress)


def check_files(paths: Sequence[str], options: Options, runner: Runner) -> Iterator[Checked]:
    """Each file's answer, in the order of ``paths``. Ctrl-C first releases those that are ready."""
    ready: dict[int, Checked] = {}

    def jobs() -> Iterator[Job]:
        for at, path in enumerate(paths):
            try:
                yield at, (_read(path, options), display_name(path), options)
            except InputError as error:
                ready[at] = unanswered(display_name(path), options, error)

    limit = None if options.time_limit is None else options.time_limit + _SECONDS_BEFORE_KILL
    due = 0
    try:
        for event in runner.run(_CHECK, jobs(), limit):
            name = display_name(paths[event.key])
            ready[event.key] = event.value or unanswered(name, options, event.error)
            while due in ready:
                due += 1
                yield ready.pop(due - 1)
    except (KeyboardInterrupt, Exception):
        yield from (ready[at] for at in sorted(ready))
        raise
    yield from (ready[at] for at in sorted(ready))
