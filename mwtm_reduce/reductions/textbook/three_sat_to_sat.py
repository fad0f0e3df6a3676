"""The formula stays as it is, since the source is a special case of the target."""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction


def reduce(formula: Formula) -> Reduction:
    return Reduction(formula, None, formula.full_model)
