"""The paper's tree for MaxSAT, in which a variable's task earns no more than it must.

That is the lesser of the number of clauses with x, and of those with ¬x. So the optimum grows at
most fourfold, and errors do not grow. docs/explanation/reductions.md has the argument.
"""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook import max_sat_to_mwtm


def reduce(formula: Formula, k: int | None = None) -> Reduction:
    return max_sat_to_mwtm.reduce(formula, k, "tight")
