"""The clause (x y z) becomes (¬x a b), (y b c) and (¬z c d), with four new variables.

If x and z are false then so are b and c, and y must be true.

The problem is from Schaefer, The complexity of satisfiability problems (1978), whose gadget is
larger.
"""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction


def reduce(formula: Formula) -> Reduction:
    clauses, used = [], formula.variables
    for x, y, z in formula:
        a, b, c, d = range(used + 1, used + 5)
        clauses += [[-x, a, b], [y, b, c], [-z, c, d]]
        used = d
    return Reduction(Formula.from_lists(clauses, used), None, formula.full_model)
