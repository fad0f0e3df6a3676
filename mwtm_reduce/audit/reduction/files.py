"""Auditing the reduction in a file, or those in a folder, each in a worker of its own."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mwtm_reduce.audit.report import AuditReport, Finding
from mwtm_reduce.errors import InputError, InstallError
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.custom import CustomReduction, UserCode
from mwtm_reduce.runtime.workers.batch import Runner
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime
from mwtm_reduce.runtime.workers.group import Job

_AUDIT = "mwtm_reduce.audit.reduction.files:audit_file"
_LOADING_SECONDS = 20.0
_GRACE_SECONDS = 2.0  # for a worker to start, and to finish the case that it is on
_MOST_SECONDS = {False: 120.0, True: 1200.0}  # for one file, by whether the audit is thorough


@dataclass(frozen=True)
class Task:
    source: str | UserCode
    target: str | UserCode
    maximize: bool
    thorough: bool
    seed: int


def problem_named(name: str, flag: str) -> str | UserCode:
    if ":" in name:
        return UserCode.named(name, flag)
    if name not in PROBLEMS:
        built_in(name)
    return name


def find_reductions(spec: str) -> tuple[list[str], bool]:
    """Each as ``FILE.py:FUNCTION``, and whether they come from a folder."""
    folder, _, function = spec.rpartition(":")
    if not folder or not Path(folder).is_dir():
        return [spec], False
    if not (files := sorted(Path(folder).glob("*.py"))):
        raise InputError("this folder has no .py file", folder)
    return [f"{file}:{function}" for file in files], True


def audit_files(
    specs: list[str], task: Task, runner: Runner, time_limit: float | None
) -> Iterator[tuple[str, AuditReport | InputError]]:
    """One result for each, as they end. The files share the time evenly."""
    deadline, most = Deadline(time_limit), _MOST_SECONDS[task.thorough]
    for given in (task.source, task.target):
        _problem(given)  # a fault here is not any one file's
    waiting: dict[str, InputError | None] = dict.fromkeys(specs)

    def jobs() -> Iterator[Job]:
        for at, spec in enumerate(specs):
            share = min(1, runner.jobs / (len(specs) - at))
            try:
                code = CustomReduction.named(spec)
            except InputError as error:
                waiting[spec] = error
                continue
            yield spec, (code, task, min(most, deadline.remaining() * share))

    events = runner.run(_AUDIT, jobs(), most + _LOADING_SECONDS)
    for event in Deadline(deadline.remaining() + _GRACE_SECONDS).until_then(events):
        del waiting[event.key]
        if isinstance(event.error, InstallError):
            raise event.error
        yield event.key, _without_report(event.error) if event.value is None else event.value
    yield from ((spec, _without_report(error)) for spec, error in waiting.items())


def _without_report(error: Exception | None) -> AuditReport | InputError:
    if isinstance(error, InputError):
        return error
    problem = error and f"its process {error}"
    check = Finding("runs", "it returns an instance of the target problem", problem=problem or None)
    return AuditReport([check], unfinished=[] if error else ["runs"])


def audit_file(code: CustomReduction, task: Task, seconds: float) -> AuditReport:
    deadline = Deadline(seconds)
    from mwtm_reduce.audit.reduction.api import audit_reduction

    try:
        with Deadline(_LOADING_SECONDS).interrupting():
            function = code.load()
    except OutOfTime:
        raise InputError(f"it does not load within {_LOADING_SECONDS:.0f} s", code.file) from None
    return audit_reduction(
        function,
        _problem(task.source),
        _problem(task.target),
        maximize=task.maximize,
        thorough=task.thorough,
        time_limit=deadline.remaining(),
        seed=task.seed,
    )


def _problem(given: str | UserCode) -> str | Problem:
    if isinstance(given, str):
        return given
    if not isinstance(problem := given.value(), Problem):
        raise InputError(f"{given.name} must be a Problem", given.file)
    return problem
