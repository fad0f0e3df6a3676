"""E3-SAT to MWTM: the clause tree with every weight 1, and no dummy nodes.

It has 1 + 2n + 3m nodes and n + m tasks, and reaches weight n + m exactly when the formula is
satisfiable.
"""

import numpy as np

from mwtm_reduce.errors import InputError
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.normalise import normalise


def reduce_e3sat(formula: Formula) -> ClauseTreeReduction:
    """The paper's reduction from E3-SAT.

    Args:
        formula: Any CNF formula. Clauses of other widths than three are first padded or split.

    Returns:
        A ``Reduction``. Its ``embed(model)`` gives the solution that a truth assignment stands for.

    Raises:
        InputError: The formula has weights.

    Example:
        >>> reduction = reduce_e3sat(Formula([[1, -2, -1], [1, 3, -4], [2, 3, 4]]))
        >>> reduction.instance, reduction.target
        (<Instance: 18 nodes, 7 tasks>, 7)
        >>> reduction.extract(reduction.embed([1, 2, -3, 4]))
        (1, 2, -3, 4)
    """
    if formula.is_weighted:
        raise InputError("a formula with weights needs the MaxSAT reduction")
    encoded = normalise(formula)
    clausal, enforcing = np.ones(len(encoded), dtype=int), np.ones(encoded.variables, dtype=int)
    return ClauseTreeReduction(formula, encoded, clausal, enforcing, dummy_nodes=0)
