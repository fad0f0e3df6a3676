"""The audit of the paper, as a batch with a job for each claim and each mutant."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mwtm_reduce.audit import recording, runner
from mwtm_reduce.audit.api import audit_reduction
from mwtm_reduce.audit.findings import Finding
from mwtm_reduce.audit.paper import formula_claims, mutants, tree_claims
from mwtm_reduce.audit.paper.claim import PaperClaim
from mwtm_reduce.audit.paper.errata import errata
from mwtm_reduce.audit.report import AuditReport
from mwtm_reduce.audit.settings import Settings
from mwtm_reduce.audit.stages import THOROUGH
from mwtm_reduce.errors import InputError, InstallError, Interrupted
from mwtm_reduce.runtime.workers.batch import Runner
from mwtm_reduce.runtime.workers.deadline import Deadline

_RUN = "mwtm_reduce.audit.paper.driver:run_job"
_JOB_SECONDS = 2400  # several times what the longest needs, when it is thorough
_MUTANT_EFFORT = 0.15  # tiny cases show each, and a broken decoder would meet all the others too
_ERRATA = "errata"
_STATEMENTS = {own.name: own for own in formula_claims.CLAIMS + tree_claims.CLAIMS}
JOBS = [*_STATEMENTS, _ERRATA, *mutants.FAULTS]


def audit(
    settings: Settings,
    workers: Runner,
    time_limit: float | None,
    on_job: Callable[[str | None], None],
) -> AuditReport:
    """``on_job`` is called as each job ends, with what went wrong if it crashed."""
    done: dict[str, AuditReport] = {}

    def merged() -> AuditReport:
        parts = [done[name] for name in JOBS if name in done]
        return AuditReport(
            [check for part in parts for check in part.checks],
            [mutant for part in parts for mutant in part.mutants],
            [error for part in parts for error in part.errata],
            unfinished=[name for name in JOBS if name not in done],
        )

    try:
        events = workers.run(_RUN, ((name, (name, settings)) for name in JOBS), _JOB_SECONDS)
        for event in Deadline(time_limit).until_then(events):
            if isinstance(event.error, InputError | InstallError):
                raise event.error
            if event.value is not None:
                done[event.key] = event.value
            on_job(f"the job for {event.key} {event.error}" if event.error else None)
    except KeyboardInterrupt:
        raise Interrupted(merged()) from None
    return merged()


def run_job(name: str, settings: Settings) -> AuditReport:
    if name == _ERRATA:
        return AuditReport(errata=errata(settings.seed))
    if name in mutants.FAULTS:
        return AuditReport(mutants=[_hunt(name, settings.seed)])
    statement, report = _STATEMENTS[name], AuditReport()
    claim, domain = PaperClaim(statement), statement.domain
    outcome = runner.run(claim, settings.seed, settings.effort, Deadline(None))
    scope = domain.scope(settings.effort >= THOROUGH)
    recording.record(report, claim.checks, scope, outcome, (domain.problem, domain.problem))
    return report


def _hunt(mutant: str, seed: int) -> Finding:
    maximize = mutant in mutants.MAX_FAULTS
    broken = partial(mutants.build, mutant, maximize)
    checks = audit_reduction(broken, maximize=maximize, effort=_MUTANT_EFFORT, seed=seed).checks
    found = next((check for check in checks if check.problem), Finding("", ""))
    return replace(found, name=mutant, statement=mutants.FAULTS[mutant])
