"""MaxSAT to MWTM: the clause tree on the clauses as they are, with a dummy node per clause.

Let S be the sum of the soft weights. Without hard clauses, an enforcement task earns S: for
MAX-E3-SAT that is the paper's m, and the optimum is k* + mn. With hard clauses, those and the
enforcement tasks earn S + 1 each. Either way

    optimum = target - (the least cost of an assignment),

and the hard clauses are unsatisfiable exactly when the optimum is below target - S.
docs/reductions.md has the proof.
"""

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError
from mwtm_reduce.problem.formula import HARD, Formula
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction


def reduce_maxsat(formula: Formula) -> ClauseTreeReduction:
    """Reduce an unweighted, weighted or partial MaxSAT formula with clauses of any width.

    >>> reduction = reduce_maxsat(Formula([[1, 1, 1], [-1, -1, -1]]))
    >>> reduction.instance, reduction.target
    (<Instance: 11 nodes, 3 tasks>, 4)
    """
    weights, soft = formula.weight_array(), soft_total(formula)
    hard_clauses = int((weights == HARD).sum())
    heavy = soft + 1 if hard_clauses else soft
    target = heavy * (formula.variables + hard_clauses) + soft
    if target > limits.TOTAL_WEIGHT:
        raise InputError(
            f"the weights are too large for exact arithmetic: the reduction's total of {target:,} "
            f"is past {limits.TOTAL_WEIGHT:,}; scale the soft weights down"
        )
    clause_weights = np.where(weights == HARD, heavy, weights)
    return ClauseTreeReduction(formula, formula, clause_weights, heavy, dummy_nodes=len(formula))


def soft_total(formula: Formula) -> int:
    weights = formula.weight_array()
    return int(weights[weights != HARD].sum())
