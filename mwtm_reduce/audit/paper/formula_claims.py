"""The claims about the reductions. Truth tables answer for the formulas."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mwtm_reduce.audit.claims.answer import Answer
from mwtm_reduce.audit.paper import cases
from mwtm_reduce.audit.paper.claim import Statement, require
from mwtm_reduce.audit.trial import Trial
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.formula import Formula, model_of
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.model.plain import checked_weight, placement_of
from mwtm_reduce.model.units import Number, to_number
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.reductions.chain import Step
from mwtm_reduce.reductions.e3sat import reduce_e3sat
from mwtm_reduce.reductions.maxsat import reduce_maxsat
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.solvers.mwtm.baselines import brute_force
from mwtm_reduce.solvers.mwtm.cpsat import search
from mwtm_reduce.solvers.sat import sat
from mwtm_reduce.solvers.sat.oracle.run import clauses_of

_BRUTE_FORCE_TASKS = 7
_TRUTH_TABLE_VARIABLES = 12


def best_assignment(formula: Formula) -> tuple[int, tuple[int, ...]]:
    """The fewest clauses that an assignment leaves false, and such an assignment."""
    table = (np.arange(2**formula.variables)[:, None] >> np.arange(formula.variables) & 1) > 0
    false = np.zeros(len(table), dtype=np.int64)
    for clause in formula:
        literals = np.array(clause, dtype=np.int64)
        false += (table[:, np.abs(literals) - 1] != (literals > 0)).all(axis=1)
    return int(false.min()), model_of(table[false.argmin()])


def _is_satisfiable(formula: Formula) -> bool:
    if formula.variables > _TRUTH_TABLE_VARIABLES:
        return sat.decide(clauses_of(formula)).values is not None
    return best_assignment(formula)[0] == 0


@dataclass(frozen=True)
class Solved:
    weight: Number
    placement: Ints


def solve_exactly(instance: Instance, target: Number | None = None) -> Solved | None:
    """An optimal solution, or with a target any that reaches it. None if there is no such."""
    if len(instance.tasks) <= _BRUTE_FORCE_TASKS:
        best = brute_force.optimum(instance)
        placement = best and np.array([node for _, node in sorted(best[1].items())], dtype=np.int64)
    else:
        units = None if target is None else int(target * 10**instance.decimals)
        placement = search.solve(instance, Goal(target=units)).placement
    if placement is None:
        return None
    weight = to_number(checked_weight(instance, placement), instance.decimals)
    return Solved(weight, placement) if target is None or weight >= target else None


def _sizes(formula: Formula) -> bool:
    n, m = formula.variables, len(formula)
    for reduction, dummies, target in (
        (reduce_e3sat(formula), 0, n + m),
        (reduce_maxsat(formula), m, m + m * n),
    ):
        found = len(reduction.instance.nodes), len(reduction.instance.tasks), reduction.target
        expected = 1 + 2 * n + 3 * m + dummies, n + m, target
        require(found == expected, f"nodes, tasks and target are {found}, not {expected}")
    return _is_satisfiable(formula)


def _feasible(formula: Formula) -> bool:
    solved = solve_exactly(reduce_e3sat(formula).instance, target=0)
    require(solved, "the instance has no solution at all")
    return _is_satisfiable(formula)


def _normal_form(formula: Formula) -> bool:
    normal, satisfiable = normalise(formula), _is_satisfiable(formula)
    require(normal.is_e3, "a clause does not have three literals")
    require(_is_satisfiable(normal) == satisfiable, "satisfiability has changed")
    return satisfiable


def _embeds(formula: Formula) -> bool:
    false, model = best_assignment(formula)
    if not false:
        reduction = reduce_e3sat(formula)
        placement = placement_of(reduction.instance, reduction.embed(model))
        weight = checked_weight(reduction.instance, placement)
        require(weight == reduction.target, f"the assignment's solution has weight {weight}")
    return not false


def _answer(source: str, reduce: Callable[..., Reduction], *case: Any) -> bool:
    """Both directions and the decoder, as for any other reduction."""
    step = Step("the paper's reduction", built_in(source), built_in("mwtm"), reduce)
    return bool(Answer(Trial([step]), Cases(step.source)).test(case, 1).is_yes)


def _decides(formula: Formula) -> bool:
    is_yes = _answer("e3sat", reduce_e3sat, formula)
    require(is_yes == _is_satisfiable(formula), "the truth table gives the other answer")
    return is_yes


def _optimum(formula: Formula, enforcement: str = "paper") -> bool:
    """The truth table gives the optimum, so two bounds settle it, with no search."""
    made, (false, _) = reduce_maxsat(formula, enforcement=enforcement), best_assignment(formula)

    def with_bound(formula: Formula, k: int) -> Reduction:
        return Reduction(made.instance, made.target - (len(formula) - k), made.decoded)

    best = len(formula) - false
    answers = [_answer("max-e3sat", with_bound, formula, k) for k in (best, best + 1)]
    require(answers == [True, False], f"the truth table leaves {false} clauses false")
    return not false


def _tight(formula: Formula) -> bool:
    sides = [
        [sum(sign * x in clause for clause in formula) for sign in (1, -1)]
        for x in range(1, formula.variables + 1)
    ]
    m, enforcing = len(formula), sum(map(min, sides))
    require(2 * enforcing <= 3 * m, f"E is {enforcing}, which is more than 3m/2")
    target = reduce_maxsat(formula, enforcement="tight").target
    require(target == m + enforcing, f"the target is {target}, not m + E = {m + enforcing}")
    return _optimum(formula, "tight")


CLAIMS = [
    Statement("sizes", "1 + 2n + 3m nodes (m more for MAX), and n + m tasks", cases.E3, _sizes),
    Statement("feasible", "a reduced instance always has a solution", cases.E3, _feasible),
    Statement("padding", "padding, corrected, keeps satisfiability", cases.SHORT, _normal_form),
    Statement("splitting", "so does splitting (not in the paper)", cases.WIDE, _normal_form),
    Statement("complete", "a satisfiable formula reaches n + m", cases.E3, _embeds),
    Statement("sound", "weight n + m gives a satisfying assignment", cases.E3, _decides),
    Statement("max-optimum", "the MAX optimum is k* + mn", cases.E3, _optimum),
    Statement("tight-optimum", "the tight optimum is k* + E, and E <= 3m/2", cases.E3, _tight),
]
