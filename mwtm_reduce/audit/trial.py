"""Running one claim on its cases, and shrinking a counterexample."""

from __future__ import annotations

import tempfile
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir

from mwtm_reduce.audit import formula_claims, mutants, tree_claims
from mwtm_reduce.audit.claim import Claim
from mwtm_reduce.audit.errata import errata
from mwtm_reduce.audit.reduction.api import audit_reduction
from mwtm_reduce.audit.reduction.trial import ViolationError
from mwtm_reduce.audit.report import AuditReport, Finding, Plan
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.cross_check.reproducer import smaller_formulas
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.dimacs import format_formula
from mwtm_reduce.formats.instance_json import format_instance
from mwtm_reduce.model.formula import Formula

_CLAIMS = formula_claims.CLAIMS + tree_claims.CLAIMS
_PARTS = 4
_DRAWN = {False: 200, True: 2000}


@dataclass(frozen=True)
class Piece:
    """A job's share of an audit: a part of a claim's cases, a mutant, or else the errata."""

    claim: str | None = None
    part: int = 0
    mutant: str | None = None


def pieces() -> list[Piece]:
    """The last part of each claim is its drawn cases."""
    parts = [Piece(claim.name, part) for claim in _CLAIMS for part in range(_PARTS + 1)]
    return [*parts, *(Piece(mutant=mutant) for mutant in mutants.FAULTS), Piece()]


def run_piece(plan: Plan, piece: Piece) -> AuditReport:
    if piece.mutant:
        return AuditReport(mutants=[_hunt(plan, piece.mutant)])
    if not piece.claim:
        return AuditReport(errata=errata())
    claim = next(claim for claim in _CLAIMS if claim.name == piece.claim)
    finding = Finding(claim.name, claim.statement, claim.cases.scope(plan.thorough))
    if piece.part < _PARTS:
        _try_every(
            claim, islice(claim.cases.every(plan.thorough), piece.part, None, _PARTS), finding
        )
    else:
        _try_drawn(claim, plan, finding)
    return AuditReport(checks=[finding])


def _hunt(plan: Plan, mutant: str) -> Finding:
    maximize = mutant in mutants.MAX_FAULTS
    broken = partial(mutants.build, mutant, maximize)
    checks = audit_reduction(broken, maximize=maximize, seed=plan.seed).checks
    found = next((check for check in checks if check.problem), Finding("", ""))
    return replace(found, name=mutant, statement=mutants.FAULTS[mutant])


def _outcome(claim: Claim, case: Any) -> bool | str:
    """Whether the case is a yes-instance, or else what is wrong."""
    try:
        return claim.test(case)
    except (ViolationError, FaultError, InputError) as problem:
        return str(problem)


def _try(claim: Claim, case: Any, finding: Finding) -> bool:
    outcome = _outcome(claim, case)
    if isinstance(outcome, bool):
        finding.yes += outcome
        finding.no += not outcome
    return isinstance(outcome, bool)


def _try_every(claim: Claim, cases: Any, finding: Finding) -> None:
    for case in cases:
        if not _try(claim, case, finding):
            _record(claim, case, finding)
            return


def _try_drawn(claim: Claim, plan: Plan, finding: Finding) -> None:
    failed = []

    @hypothesis.seed(plan.seed)
    @hypothesis.settings(
        max_examples=_DRAWN[plan.thorough],
        database=None,
        deadline=None,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(claim.cases.drawn(plan.thorough))
    def holds(case: Any) -> None:
        finding.drawn += 1
        if not _try(claim, case, finding):
            failed.append(case)
            raise ViolationError(claim.name, "")

    # Hypothesis would otherwise leave its caches in the user's folder.
    with tempfile.TemporaryDirectory() as home, suppress(ViolationError, hypothesis.errors.Flaky):
        set_hypothesis_home_dir(home)
        holds()
    if failed:
        _record(claim, failed[-1], finding)


def _record(claim: Claim, case: Any, finding: Finding) -> None:
    def fails(case: Any) -> bool:
        return isinstance(_outcome(claim, case), str)

    if isinstance(case, Formula):
        case = [case, *smaller_formulas(case, fails, keep_widths=True)][-1]
    outcome = _outcome(claim, case)
    finding.problem = outcome if isinstance(outcome, str) else "it fails only some of the time"
    is_formula = isinstance(case, Formula)
    finding.counterexample = format_formula(case) if is_formula else "".join(format_instance(case))
