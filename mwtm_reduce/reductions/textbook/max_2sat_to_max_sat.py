"""The formula and the number stay as they are, since the source is a special case of the target."""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import same_number


def reduce(formula: Formula, k: int | None = None) -> Reduction:
    return Reduction(formula, same_number(k), formula.full_model)
