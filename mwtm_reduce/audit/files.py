"""Auditing the reduction in a file, or those in a folder, each in a worker of its own."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from mwtm_reduce.audit.findings import Finding
from mwtm_reduce.audit.reduction import audit_plan, claims_in
from mwtm_reduce.audit.report import AuditReport
from mwtm_reduce.audit.settings import Settings, load_conditions
from mwtm_reduce.audit.trial import RUNS
from mwtm_reduce.errors import InputError, InstallError
from mwtm_reduce.formats.files import require_writable
from mwtm_reduce.reductions.plan import Plan
from mwtm_reduce.runtime.workers import CrashError
from mwtm_reduce.runtime.workers.batch import Runner
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime
from mwtm_reduce.runtime.workers.group import Job

Result = AuditReport | InputError

_AUDIT = "mwtm_reduce.audit.files:audit_file"
_LOADING_SECONDS = 20.0
_GRACE_SECONDS = 3.0  # for a worker to finish the case that it is on
_MOST_SECONDS = 150.0  # for one claim of one file, at the usual effort


def find_reductions(specs: Sequence[str]) -> tuple[dict[str, list[str]], bool]:
    """Each chain by its name, and whether they come from a folder.

    One link may be ``FOLDER:FUNCTION``. Then there is a chain for each file in that folder.
    """
    for at, spec in enumerate(specs):
        folder, _, function = spec.rpartition(":")
        if folder and Path(folder).is_dir():
            if not (files := sorted(Path(folder).glob("*.py"))):
                raise InputError("this folder has no .py file", folder)
            names = [f"{file}:{function}" for file in files]
            return {name: [*specs[:at], name, *specs[at + 1 :]] for name in names}, True
    return {", ".join(specs): list(specs)}, False


def is_for_folder(report: str, is_class: bool) -> bool:
    """Whether ``--report`` names a folder. Raises ``InputError`` if none can be made there."""
    path = Path(report)
    if path.is_dir():
        return True
    if not is_class or path.suffix.lower() in (".html", ".htm") or path.exists():
        return False
    require_writable(path)
    return True


def audit_files(
    chains: dict[str, list[str]],
    plan_of: Callable[[list[str]], Plan],
    settings: Settings,
    runner: Runner,
    time_limit: float | None,
) -> Iterator[tuple[str, Result]]:
    """One result for each, in the order of their names. The files share the time evenly."""
    deadline = Deadline(time_limit)
    most = _MOST_SECONDS * max(1, settings.effort) * len(claims_in(settings))
    plans, results = dict[str, Plan](), dict[str, Result]()
    for name, chain in chains.items():
        try:
            plans[name] = plan_of(chain)
        except InputError as error:
            results[name] = error
    if not plans:
        raise next(error for error in results.values() if isinstance(error, InputError))
    first = next(iter(plans.values()))  # a fault in these is not any one file's
    load_conditions(settings.assume, first.source)
    load_conditions(settings.ensure, first.target)

    def jobs() -> Iterator[Job]:
        for at, (name, plan) in enumerate(plans.items()):
            share = min(1, runner.jobs / (len(plans) - at))
            sent = None if runner.scheduler else time.time()  # a cluster has clocks of its own
            yield name, (plan, settings, min(most, deadline.remaining() * share), sent)

    waiting = list(chains)
    events = runner.run(_AUDIT, jobs(), most + _LOADING_SECONDS)
    grace = _GRACE_SECONDS if time_limit != 0 else 0.0  # a slow start may have used up the time
    for event in Deadline(deadline.remaining() + grace).until_then(events):
        if isinstance(event.error, InstallError):
            raise event.error
        results[event.key] = _without_report(event.error) if event.value is None else event.value
        while waiting and waiting[0] in results:
            yield waiting[0], results[waiting.pop(0)]
    yield from ((name, results.get(name, _without_report(None))) for name in waiting)


def _without_report(error: Exception | None) -> Result:
    """Only the end of its process is held against a reduction. Its own exceptions were caught."""
    if isinstance(error, InputError):
        return error
    if error and not isinstance(error, CrashError):
        return InputError(f"there is no verdict, since the audit {error}")
    check = Finding(RUNS, "it returns an instance of the target problem")
    if error:
        check.problem = f"its process {error}"
        return AuditReport([check])
    check.doubt = "its process was stopped when time ran out"
    return AuditReport([check], unfinished=[RUNS])


def audit_file(plan: Plan, settings: Settings, seconds: float, sent: float | None) -> AuditReport:
    """The seconds count from when the job was ``sent``, since a worker may be slow to start."""
    deadline = Deadline(seconds if sent is None else max(0.0, seconds - (time.time() - sent)))
    try:
        with Deadline(_LOADING_SECONDS).interrupting():
            plan.chain()
    except OutOfTime:
        raise InputError(f"it does not load within {_LOADING_SECONDS:.0f} s") from None
    return audit_plan(plan, settings, deadline)
