"""The audit of one reduction or chain: each of its claims in turn, on the one runner."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mwtm_reduce.audit import diagnosis, recording, runner
from mwtm_reduce.audit.claims.claim import Claim
from mwtm_reduce.audit.claims.names import Maker, claims_named
from mwtm_reduce.audit.findings import Coverage, Growth
from mwtm_reduce.audit.growth import SIZE
from mwtm_reduce.audit.property import Severity, ViolationError
from mwtm_reduce.audit.report import AuditReport
from mwtm_reduce.audit.settings import Settings, function_of, load_conditions
from mwtm_reduce.audit.stages import limits_for
from mwtm_reduce.audit.trial import ENSURE, RUNS, Trial
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import Step
from mwtm_reduce.reductions.custom import blaming, files_of
from mwtm_reduce.reductions.plan import Plan, load_problem
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime


def plan_for(
    source: str | Problem | None,
    target: str | Problem | None,
    reductions: Sequence[str | Callable[..., Any]],
    via: Sequence[str | Problem],
    maximize: bool,
) -> Plan:
    """With ``maximize``, the source E3-SAT stands for MAX-E3-SAT."""
    plan = Plan.named(source, target, reductions, via, default_source="e3sat")
    if not maximize:
        return plan
    if plan.stops[0] != "e3sat":
        raise InputError("--max is for reductions from e3sat; for others, give --claim optimum")
    return replace(plan, stops=("max-e3sat", *plan.stops[1:]))


def claims_in(settings: Settings) -> dict[str, Maker]:
    if settings.maximize:
        return claims_named(["optimum", *settings.claims])
    return claims_named(settings.claims or ["answer"])


def audit_plan(plan: Plan, settings: Settings, deadline: Deadline) -> AuditReport:
    claims = [
        _claim(plan, name, make, settings, deadline) for name, make in claims_in(settings).items()
    ]
    report = AuditReport(coverage=Coverage(has_tiny=claims[0].cases.has_tiny), growth=Growth())
    claims[0].growth = report.growth
    if not claims[0].cases.has_tiny:
        report.warnings.append(
            f"The problem {claims[0].source.name} has no tiny case, so only what its draw yields "
            "was tried, and a counterexample may be large. Give it the kind of its instances."
        )
    # A crash in a user's problem or condition is an error of its own, and no verdict.
    with blaming(_other_files(plan, settings), only_within=True):
        for claim in claims:
            is_broken = any(c.problem for c in report.checks if c.name in (RUNS, ENSURE, SIZE))
            outcome = runner.Outcome() if is_broken else _run(claim, settings, deadline, report)
            _record(report, claim, outcome)
        if report.passed:
            with suppress(OutOfTime):
                report.example = recording.example(claims[0])
    return report


def _claim(plan: Plan, name: str, make: Maker, settings: Settings, deadline: Deadline) -> Claim:
    steps = _steps(plan, name)
    first, last = steps[0].link, steps[-1].link
    assumed = [*settings.assume, *(first.assumes if first else ())]
    ensured = [*settings.ensure, *(last.ensures if last else ())]
    effort = limits_for(settings.effort)
    trial = Trial(steps, load_conditions(ensured, plan.target), effort, deadline)
    claim = make(trial, Cases(plan.source, load_conditions(assumed, plan.source), effort))
    if settings.maximize and name == "optimum":
        claim.name = "max-optimum"
    return claim


def _steps(plan: Plan, claim: str) -> list[Step]:
    steps = list(plan.chain(claim=claim).steps)
    if not steps:
        raise InputError(f"there is nothing to audit from {plan.source.name} to itself")
    if claim == "gap":  # the last link opens it
        steps[:-1] = plan.chain().steps[:-1]
    return steps


def _other_files(plan: Plan, settings: Settings) -> list[str]:
    problems = [load_problem(stop) for stop in plan.stops if not isinstance(stop, str)]
    functions = [part for problem in problems for part in vars(problem).values()]
    functions += map(function_of, [*settings.assume, *settings.ensure])
    return [file for file in files_of(*functions) if not diagnosis.is_ours(file)]


def _run(
    claim: Claim, settings: Settings, deadline: Deadline, report: AuditReport
) -> runner.Outcome:
    outcome = runner.run(claim, settings.seed, settings.effort, deadline)
    failures = [own for own in outcome.violations if own.severity is not Severity.SUSPICION]
    with suppress(OutOfTime):
        for failure in failures[:1]:
            diagnosis.confirm(claim, failure)
            if explosion := _explosion_behind(claim, failure, settings):
                outcome.violations.append(explosion)
            if hint := diagnosis.wrong_direction(claim, failure, outcome.coverage):
                report.remarks.append(hint)
            report.link = report.link or diagnosis.link_at_fault(claim, failure, settings.seed)
    return outcome


def _explosion_behind(
    claim: Claim, found: ViolationError, settings: Settings
) -> ViolationError | None:
    """A call that hangs on a small case may be that of an exponential construction."""
    if found.is_stuck and claim.growth and not claim.growth.rows:
        try:
            claim.before_large_cases(settings.seed, settings.effort)
        except ViolationError as other:
            if other.check == SIZE and other.severity is Severity.DECISIVE:
                return other
    return None


def _record(report: AuditReport, claim: Claim, outcome: runner.Outcome) -> None:
    assert report.coverage
    scope = f"{claim.source.name} to {claim.target.name}"
    recording.record(report, claim.checks, scope, outcome, (claim.source, claim.target))
    report.coverage.absorb(outcome.coverage)
    report.trends += claim.trends()
    has_held = all(report.status(c) == "held" for c in report.checks if c.name in claim.checks)
    if has_held and (consequence := claim.consequence()):
        report.remarks.append(consequence)
