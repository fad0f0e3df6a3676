"""From the outcome of a run to the findings of a report."""

from __future__ import annotations

from typing import Any

from mwtm_reduce.audit.claims.claim import Claim
from mwtm_reduce.audit.findings import Exhibit, Finding, Findings
from mwtm_reduce.audit.property import Severity, ViolationError
from mwtm_reduce.audit.replay import as_python
from mwtm_reduce.audit.runner import Outcome
from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.output.pictures.cases import case_picture
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.problem import Problem

Problems = tuple[Problem, Problem]
"""The source and the target."""


def record(
    report: Findings, checks: dict[str, str], scope: str, outcome: Outcome, problems: Problems
) -> None:
    """Add one run's checks. Those that an earlier run made too are merged with them."""
    coverage = outcome.coverage
    known = {check.name: check for check in report.checks}
    violations = {violation.check: violation for violation in outcome.violations}
    for name, statement in checks.items():
        if name not in known:
            report.checks.append(known.setdefault(name, Finding(name, statement, scope)))
        finding, violation = known[name], violations.get(name)
        finding.yes += coverage.yes
        finding.no += coverage.no
        finding.drawn += coverage.drawn
        if finding.problem:
            continue
        if violation and violation.severity is Severity.SUSPICION:
            finding.doubt = violation.problem
        elif violation:
            _fill(finding, violation, problems)
        elif outcome.is_finished:
            finding.doubt = finding.doubt or coverage.shortfall()
        else:
            report.unfinished.append(name)
    failed = {check.name for check in report.checks if check.problem}
    report.unfinished = [name for name in dict.fromkeys(report.unfinished) if name not in failed]


def _fill(finding: Finding, violation: ViolationError, problems: Problems) -> None:
    source, target = problems
    finding.is_enumerated = violation.is_enumerated
    finding.problem, finding.decoded = violation.problem, violation.decoded
    for solution in (violation.source_solution, violation.solution):
        if solution is not None:
            finding.solution = repr(solution)
    if violation.case is not None:
        finding.counterexample = _stored(source, violation.case)
        finding.replay = as_python(violation.case)
        finding.exhibits += exhibits(source, violation.case, violation.source_solution)
    if violation.reduced is not None:
        finding.reduced = _stored(target, violation.reduced)
        finding.exhibits += exhibits(target, violation.reduced, violation.solution, True)
    if violation.decoded:
        finding.exhibits.append(Exhibit("decoded", "Your decoder makes of it", violation.decoded))


def exhibits(
    problem: Problem, case: Arguments, solution: Any, is_reduced: bool = False
) -> list[Exhibit]:
    """An instance, and its solution if there is one."""
    key, title = (
        ("reduced", "It was reduced to") if is_reduced else ("counterexample", "The instance")
    )
    found = [
        Exhibit(key, title, instances.show(problem, case), case_picture(problem, case, solution))
    ]
    if solution is not None:
        whose = "what it was reduced to" if is_reduced else "the instance"
        found.append(Exhibit("solution", f"A solution of {whose}", repr(solution)))
    return found


def _stored(problem: Problem, case: Arguments) -> str:
    """For programs, which can save a formula and check it."""
    if isinstance(case[0], Formula) and case[1:] in ((), (None,)) and not problem.show:
        return format_formula(case[0])
    return instances.show(problem, case)


def example(claim: Claim) -> list[Exhibit]:
    """A small yes-instance and what it became, each with a solution if the decoder gives one."""
    if not claim.example:
        return []
    made, solution = claim.example
    decoded = claim.trial.decoded(made, solution) if made.has_decoder else None
    return exhibits(claim.source, made.case, decoded) + exhibits(
        claim.target, made.reduced, solution, is_reduced=True
    )
