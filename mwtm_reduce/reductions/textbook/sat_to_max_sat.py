"""Ask for all of the clauses to hold."""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction


def reduce(formula: Formula) -> Reduction:
    return Reduction(formula, len(formula), formula.full_model)
