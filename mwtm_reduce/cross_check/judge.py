"""Where the verdict of ``check`` is made, from the two sides' findings. Nothing here runs a solver.

MISMATCH if the sides contradict each other. AGREE if both have answered, and there are grounds to
trust that: two different engines, or a proof that the checker has replayed. Otherwise UNDECIDED.
In ``Evidence``, the *oracle* is the formula's side, and ``mwtm`` the tree's.
"""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal

from mwtm_reduce.cross_check.report import (
    CheckReport,
    Evidence,
    Grounds,
    Verdict,
    reaches,
    shortfall,
)
from mwtm_reduce.cross_check.stages import on_the_tree
from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import Number, to_units
from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.solvers.portfolio import are_one_engine

_INFINITE = Decimal("Infinity")  # the cost of an assignment that breaks a hard clause
_Model = tuple[int, ...]


def grounds_for(engine: str, other_engine: str, is_replayed: bool = False) -> Grounds | None:
    """Why two equal answers can be trusted. An engine that agrees with itself is no reason."""
    if is_replayed:
        return "proof"
    return None if are_one_engine(engine, other_engine) else "two-engines"


def judge(evidence: Evidence) -> CheckReport:
    oracle = evidence.oracle
    claimed = oracle.cost_bound if evidence.maximize else 0
    if oracle.model is not None and evidence.formula.cost(oracle.model) != claimed:
        raise SolverError(f"{evidence.oracle_name} gave a model that does not bear out its answer")
    grounds = grounds_for(evidence.oracle_name, evidence.mwtm_name, oracle.is_replayed)
    compare = _compare_costs if evidence.maximize else _compare_answers
    report = compare(evidence, may_agree=grounds is not None)
    if report.verdict is Verdict.AGREE:
        return replace(report, grounds=grounds)
    return report


def _solutions(evidence: Evidence) -> list[tuple[str, Result, _Model | None]]:
    """Each solution of the tree: who found it, and the assignment that it stands for."""
    named = ((on_the_tree(evidence.mwtm_name), evidence.mwtm), ("BOA", evidence.boa))
    return [
        (name, result, evidence.extracted(result))
        for name, result in named
        if result and result.weight is not None
    ]


def _compare_answers(evidence: Evidence, may_agree: bool) -> CheckReport:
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
    if reached is None or satisfiable is None or not may_agree:
        known = True if models else None  # a model that was checked speaks for itself
        return CheckReport(Verdict.UNDECIDED, evidence, satisfiable=known, model=model)
    return CheckReport(Verdict.AGREE, evidence, satisfiable=satisfiable, model=model)


def _compare_costs(evidence: Evidence, may_agree: bool) -> CheckReport:
    """No side may attain a cost below a bound that a side has proven."""
    formula, oracle = evidence.formula, evidence.oracle
    attained, models, mismatches = _attained_costs(evidence)
    formula_bound = _INFINITE if oracle.satisfiable is False else oracle.cost_bound
    tree_bound = _cost_at(evidence, evidence.mwtm.bound)
    proven = {evidence.oracle_name: formula_bound, on_the_tree(evidence.mwtm_name): tree_bound}
    for prover, bound in proven.items():
        claim = "no assignment keeps the hard clauses" if bound == _INFINITE else f"cost >= {bound}"
        mismatches += [
            f"{prover} proves {claim}, but {finder} attains cost {cost}"
            for finder, cost in attained.items()
            if cost < bound
        ]
    cost = min(models, default=None)
    model = None if cost is None else models[cost]
    if mismatches:
        return CheckReport(
            Verdict.MISMATCH, evidence, model=model, cost=cost, mismatches=tuple(mismatches)
        )

    has_tree_answered = evidence.mwtm.status is Status.OPTIMAL or tree_bound == _INFINITE
    # Equal bounds are an answer. But the bound 0 holds before any engine has said a word.
    is_bound_attained = formula_bound == cost and formula_bound > 0
    has_formula_answered = oracle.satisfiable is not None or is_bound_attained
    have_answered = has_tree_answered and has_formula_answered
    is_agreed = have_answered and may_agree
    # A certificate must prove the bound that is reported, and only the formula's side has a proof.
    least = formula_bound if oracle.proof else max(formula_bound, tree_bound)
    satisfiable: bool | None = None
    if is_agreed:
        satisfiable = _satisfies(formula, least)
    elif cost is not None and _satisfies(formula, cost):
        satisfiable = True
    cost_bound = None if least == _INFINITE else formula.number(to_units(least, formula.decimals))
    return CheckReport(
        Verdict.AGREE if is_agreed else Verdict.UNDECIDED,
        evidence,
        satisfiable=satisfiable,
        model=model,
        cost=cost,
        cost_bound=cost_bound,
        rests_on_one_engine=have_answered and not may_agree,
    )


def _satisfies(formula: Formula, cost: Number) -> bool:
    """With weights, only the hard clauses must hold. Without, all must."""
    return cost < _INFINITE if formula.is_weighted else cost == 0


def _attained_costs(
    evidence: Evidence,
) -> tuple[dict[str, Number], dict[Number, _Model], list[str]]:
    """Each engine's cost, the tree's assignments by their cost, and any that cost too much."""
    oracle = evidence.oracle
    attained = {evidence.oracle_name: oracle.cost_bound if oracle.satisfiable else _INFINITE}
    models: dict[Number, _Model] = {}
    mismatches = []
    for name, result, model in _solutions(evidence):
        promised = attained[name] = _cost_at(evidence, result.weight)
        if model is None:
            continue
        cost = evidence.formula.cost(model)
        if (_INFINITE if cost is None else cost) > promised:
            outcome = "breaks a hard clause" if cost is None else f"costs {cost}"
            mismatches.append(
                f"{name}'s weight {result.weight} stands for cost {promised}, "
                f"but its assignment {outcome}"
            )
        if cost is not None:
            attained[name] = min(promised, cost)
            models.setdefault(cost, model)
    return attained, models, mismatches


def _cost_at(evidence: Evidence, weight: Number | None) -> Number:
    """The cost that a weight of the tree stands for."""
    if weight is None:
        return _INFINITE
    cost = shortfall(evidence.reduction, weight)
    return _INFINITE if cost > soft_total(evidence.formula) else cost
