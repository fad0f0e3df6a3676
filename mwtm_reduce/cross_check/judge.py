"""From the two sides' findings to a verdict. Nothing here runs a solver."""

from __future__ import annotations

import math
from typing import Any

from mwtm_reduce.cross_check.report import CheckReport, Evidence, Verdict, reaches
from mwtm_reduce.cross_check.stages import on_the_tree
from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import Number
from mwtm_reduce.reductions.maxsat import soft_total


def judge(evidence: Evidence) -> CheckReport:
    oracle = evidence.oracle
    claimed = oracle.cost_bound if evidence.maximize else 0
    if oracle.model is not None and evidence.formula.cost(oracle.model) != claimed:
        raise SolverError(f"{evidence.oracle_name} gave a model that does not bear out its answer")
    return _judge_maxsat(evidence) if evidence.maximize else _judge_sat(evidence)


def _solutions(evidence: Evidence) -> list[tuple[str, Result, tuple[int, ...] | None]]:
    named = ((on_the_tree(evidence.mwtm_name), evidence.mwtm), ("BOA", evidence.boa))
    return [(n, r, evidence.extracted(r)) for n, r in named if r and r.weight is not None]


def _judge_sat(evidence: Evidence) -> CheckReport:
    target, satisfiable = evidence.reduction.target, evidence.oracle.satisfiable
    reached = reaches(evidence.mwtm, target)
    mismatches, models = [], []
    for name, result, model in _solutions(evidence):
        if not reaches(result, target):
            continue  # falling short is no evidence
        if satisfiable is False:
            mismatches.append(f"{name} reaches {target}, but the formula is unsatisfiable")
        if reached is False:
            prover = on_the_tree(evidence.mwtm_name)
            mismatches.append(f"{name} reaches {target}, which {prover} proved out of reach")
        if model is not None and len(false := evidence.formula.false_clauses(model)):
            mismatches.append(f"{name}'s extracted assignment leaves clause {false[0] + 1} false")
        elif model is not None:
            models.append(model)
    if reached is False and satisfiable:
        mismatches.append(f"the formula is satisfiable, but weight {target} cannot be reached")
    model = models[0] if models else None
    if mismatches:
        return CheckReport(Verdict.MISMATCH, evidence, model=model, mismatches=tuple(mismatches))
    if reached is None or satisfiable is None:
        return CheckReport(Verdict.UNDECIDED, evidence, True if models else None, model)
    return CheckReport(Verdict.AGREE, evidence, satisfiable, model)


def _judge_maxsat(evidence: Evidence) -> CheckReport:
    """Both sides speak in costs here. An assignment that breaks a hard clause costs infinity."""
    formula, oracle, mwtm = evidence.formula, evidence.oracle, evidence.mwtm
    target, soft = evidence.reduction.target, soft_total(formula)

    def cost_at(weight: Number | None) -> Any:
        shortfall: Any = math.inf if weight is None else target - weight
        return math.inf if shortfall > soft else shortfall

    mismatches = []
    models: dict[Number, tuple[int, ...]] = {}
    attained: dict[str, Any] = {
        evidence.oracle_name: oracle.cost_bound if oracle.satisfiable else math.inf
    }
    for name, result, model in _solutions(evidence):
        attained[name] = cost_at(result.weight)
        if model is None:
            continue
        cost = formula.cost(model)
        if (math.inf if cost is None else cost) > attained[name]:
            mismatches.append(
                f"{name}'s weight {result.weight} stands for cost {attained[name]}, but its "
                f"assignment {'breaks a hard clause' if cost is None else f'costs {cost}'}"
            )
        if cost is not None:
            attained[name] = min(attained[name], cost)
            models.setdefault(cost, model)
    proven: dict[str, Any] = {
        evidence.oracle_name: math.inf if oracle.satisfiable is False else oracle.cost_bound,
        on_the_tree(evidence.mwtm_name): cost_at(mwtm.bound),
    }
    for prover, bound in proven.items():
        claim = "no assignment keeps the hard clauses" if bound == math.inf else f"cost >= {bound}"
        mismatches += [
            f"{prover} proves {claim}, but {finder} attains cost {cost}"
            for finder, cost in attained.items()
            if cost < bound
        ]
    best_cost = min(models) if models else None
    best = models[min(models)] if models else None
    if mismatches:
        return CheckReport(Verdict.MISMATCH, evidence, None, best, best_cost, None, (*mismatches,))
    settled = mwtm.status is Status.OPTIMAL or cost_at(mwtm.bound) == math.inf
    agreed = settled and oracle.satisfiable is not None
    # A certificate must prove the bound that is reported, and only the formula's side has a proof.
    lower = proven[evidence.oracle_name] if oracle.proof else max(proven.values())
    if formula.is_weighted:
        satisfiable = oracle.satisfiable if agreed else (True if models else None)
    else:
        satisfiable = True if best_cost == 0 else (lower == 0 if agreed else None)
    verdict = Verdict.AGREE if agreed else Verdict.UNDECIDED
    cost_bound = (
        None if lower == math.inf else formula.number(math.ceil(lower * 10**formula.decimals))
    )
    return CheckReport(verdict, evidence, satisfiable, best, best_cost, cost_bound)
