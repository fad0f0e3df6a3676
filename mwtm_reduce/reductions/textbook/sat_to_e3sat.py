"""A long clause is split into a chain, and a short one is padded with variables that must be false.

So (a b c d e) becomes (a b y) (¬y c z) (¬z d e).

The splitting is as in Garey and Johnson, Computers and Intractability (1979), section 3.1.1.
"""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.normalise import normalise
from mwtm_reduce.reductions.reduction import Reduction


def reduce(formula: Formula) -> Reduction:
    return Reduction(normalise(formula), None, formula.full_model)
