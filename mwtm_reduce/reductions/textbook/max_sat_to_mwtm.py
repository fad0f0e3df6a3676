"""The tree of the reduction from SAT, with a dummy node on which a clause's task earns nothing.

A variable's task earns as much as all the clauses together, so it is never worth giving up.

This is the reduction from MaxSAT of the paper that this project follows.
"""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.maxsat import reduce_maxsat, soft_total
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import moved


def reduce(formula: Formula, k: int | None = None, enforcement: str = "paper") -> Reduction:
    made = reduce_maxsat(formula, enforcement=enforcement)
    gained = int(made.target - soft_total(formula))
    return Reduction(made.instance, moved(k, lambda k: max(k, 0) + gained), made.extract)
