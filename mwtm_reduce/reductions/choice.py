"""Which of the paper's two reductions applies."""

from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.e3sat import reduce_e3sat
from mwtm_reduce.reductions.maxsat import reduce_maxsat


def reduce_formula(formula: Formula, maximize: bool) -> ClauseTreeReduction:
    """A formula with weights always gets the MaxSAT reduction."""
    return (reduce_maxsat if maximize or formula.is_weighted else reduce_e3sat)(formula)
