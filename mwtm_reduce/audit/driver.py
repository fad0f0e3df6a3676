"""An audit as a batch of jobs."""

from __future__ import annotations

from collections.abc import Callable

from mwtm_reduce.audit.report import AuditReport, Plan
from mwtm_reduce.audit.trial import pieces
from mwtm_reduce.errors import InputError, InstallError, Interrupted
from mwtm_reduce.runtime.workers.batch import Runner
from mwtm_reduce.runtime.workers.deadline import Deadline

_RUN = "mwtm_reduce.audit.trial:run_piece"
_JOB_SECONDS = 600  # several times what the longest needs, when it is thorough


def audit(
    plan: Plan, runner: Runner, time_limit: float | None, on_job: Callable[[str | None], None]
) -> AuditReport:
    """``on_job`` is called as each job ends, with what went wrong if it crashed."""
    todo = pieces()
    names = [piece.claim or piece.mutant or "errata" for piece in todo]
    done: dict[int, AuditReport] = {}

    def merged() -> AuditReport:
        report = AuditReport()
        for at in sorted(done):
            report.absorb(done[at])
        report.unfinished = list(dict.fromkeys(n for at, n in enumerate(names) if at not in done))
        return report

    try:
        jobs = runner.run(_RUN, enumerate((plan, piece) for piece in todo), _JOB_SECONDS)
        for event in Deadline(time_limit).until_then(jobs):
            if isinstance(event.error, InputError | InstallError):
                raise event.error
            if event.value is not None:
                done[event.key] = event.value
            on_job(f"the job for {names[event.key]} {event.error}" if event.error else None)
    except KeyboardInterrupt:
        raise Interrupted(merged()) from None
    return merged()
