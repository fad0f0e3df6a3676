"""Which of the paper's two reductions applies."""

from mwtm_reduce.errors import InputError
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.e3sat import reduce_e3sat
from mwtm_reduce.reductions.maxsat import reduce_maxsat, require_enforcement


def reduce_formula(
    formula: Formula, maximize: bool, enforcement: str = "paper"
) -> ClauseTreeReduction:
    """A formula with weights always gets the MaxSAT reduction."""
    if maximize or formula.is_weighted:
        return reduce_maxsat(formula, enforcement=enforcement)
    require_enforcement(enforcement)
    if enforcement != "paper":
        raise InputError(f"--enforcement {enforcement} is for MaxSAT; give --max too")
    return reduce_e3sat(formula)
