"""Whether an instance is the tree of a MaxSAT formula. coq/ proves, for that tree, that

    no solution weighs more than the target less the least cost of an assignment,

where an assignment that breaks a hard clause counts as costing all the soft clauses.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

import numpy as np

from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.formula import Clauses, PlainFormula
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.tree import NO_NODE

_ROOT = 0


def maxsat_target(formula: PlainFormula, is_tight: bool, instance: PlainInstance) -> Fraction:
    """The reduction's target, provided that ``instance`` is that reduction."""
    n, m, literals = formula.clauses.variables, len(formula.clauses), formula.clauses.literals
    heavy = formula.soft_total()
    if None in formula.weights:  # a hard clause must outweigh all soft ones together
        heavy += formula.units_per_one
    of_clauses = [heavy if weight is None else weight for weight in formula.weights]
    of_variables = _lighter_sides(formula.clauses, of_clauses) if is_tight else [heavy] * n
    earnings = of_clauses + of_variables

    # The root; x and not x for each variable; each occurrence of a literal; a dummy per clause.
    variable_nodes = 2 * np.abs(literals) - (literals > 0)
    parents = np.concatenate([[NO_NODE], [_ROOT] * (2 * n), variable_nodes, [_ROOT] * m])
    # From node 1 on, each earns for one task. Every other pair weighs 0.
    enforcement_tasks = np.repeat(m + np.arange(n), 2)
    task_on = np.append(enforcement_tasks, np.repeat(np.arange(m), formula.clauses.widths))
    earned = np.array(earnings, dtype=object)[task_on]
    earning = np.flatnonzero(earned)

    fault = "the instance is not the reduction of the formula"
    require(np.array_equal(instance.tree.parents, parents), fault)
    require(instance.task_count == n + m and not instance.forbidden_pairs(), fault)
    nodes, tasks, values = instance.weights.pairs(np.not_equal, np.zeros(n + m))
    require(np.array_equal(nodes, 1 + earning) and np.array_equal(tasks, task_on[earning]), fault)
    given = instance.units(values).astype(object) * formula.units_per_one
    require(np.array_equal(given, earned[earning] * instance.units_per_one), fault)
    return formula.number(sum(earnings))


def _lighter_sides(clauses: Clauses, weights: list[int]) -> list[int]:
    """For each variable, the lesser of the weights of the clauses that hold it and its negation."""
    holding: Counter[int] = Counter()
    for clause, weight in zip(clauses, weights, strict=True):
        holding.update(dict.fromkeys(clause, weight))
    return [min(holding[x], holding[-x]) for x in range(1, clauses.variables + 1)]
