"""MaxSAT to MWTM: the clause tree on the clauses as they are, with a dummy node per clause.

Let S be the sum of the soft weights. A hard clause's task earns S + 1. An enforcement task earns

* as in the ``paper``: S, or S + 1 if there are hard clauses. For MAX-E3-SAT that is m;
* if ``tight``: the lesser of the total weights of the clauses that hold x, and that hold not x.

The target is what all tasks earn together. Either way

    optimum = target - (the least cost of an assignment),

and the hard clauses are unsatisfiable exactly when the optimum is below target - S.
docs/explanation/reductions.md has the argument, and coq/ the proof.
"""

import numpy as np

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.formula import HARD, Formula
from mwtm_reduce.model.units import Number
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction

ENFORCEMENTS = ("paper", "tight")


def reduce_maxsat(formula: Formula, *, enforcement: str = "paper") -> ClauseTreeReduction:
    """The reduction from MaxSAT, whose optimum is its target less the least cost of an assignment.

    Args:
        formula: Unweighted, weighted or partial, with clauses of any width.
        enforcement: What a variable's task earns: "paper", or "tight" for the least that will do.

    Returns:
        A ``Reduction``, with ``embed`` as for ``reduce_e3sat``.

    Raises:
        InputError: There is no such enforcement.

    Example:
        >>> formula = Formula([[1, 1, 1], [-1, -1, -1]])
        >>> reduce_maxsat(formula).target, reduce_maxsat(formula, enforcement="tight").target
        (4, 3)
    """
    require_enforcement(enforcement)
    weights = formula.weight_array()
    is_hard = weights == HARD
    soft, hard_clauses = int(weights[~is_hard].sum()), int(is_hard.sum())
    heavy = soft + 10**formula.decimals if hard_clauses else soft
    # Sums of the weights need Python's own numbers once they can pass 64 bits.
    kind = np.int64 if heavy * (len(formula) + formula.variables + 1) < 2**63 else object
    clause_weights = weights.astype(kind)
    clause_weights[is_hard] = heavy
    if enforcement == "paper":
        earnings = np.full(formula.variables, heavy, dtype=kind)
        return ClauseTreeReduction(formula, formula, clause_weights, earnings, len(formula))
    positive, negative = _sides(formula, clause_weights)
    earnings = np.minimum(positive, negative)
    return _Tight(formula, clause_weights, earnings, positive > negative)


def require_enforcement(enforcement: str) -> None:
    if enforcement not in ENFORCEMENTS:
        raise InputError(f"--enforcement takes 'paper' or 'tight', not {quoted(enforcement)}")


def soft_total(formula: Formula) -> Number:
    weights = formula.weight_array()
    return formula.number(int(weights[weights != HARD].sum()))


def _sides(formula: Formula, clause_weights: Ints) -> tuple[Ints, Ints]:
    """For each variable, the weight of the clauses that hold it, and of those that negate it."""
    slots = 2 * formula.variables
    slot = 2 * (np.abs(formula.literals) - 1) + (formula.literals < 0)
    clause, slot = np.divmod(np.unique(formula.clause_of_literal() * slots + slot), max(slots, 1))
    totals = np.zeros(slots, dtype=clause_weights.dtype)
    np.add.at(totals, slot, clause_weights[clause])
    return totals[::2], totals[1::2]


class _Tight(ClauseTreeReduction):
    enforcement = "tight"

    def __init__(self, formula: Formula, weights: Ints, earnings: Ints, heavier: Bools) -> None:
        super().__init__(formula, formula, weights, earnings, len(formula))
        self._earnings, self._heavier = earnings, heavier

    def truth_values(self, placement: Ints) -> Bools:
        """A variable whose enforcement task earns nothing takes its heavier side."""
        variable_below = (placement[len(self.encoded) :] - 1) // 2
        earns = (variable_below == np.arange(len(self._earnings))) & (self._earnings > 0)
        return np.where(earns, super().truth_values(placement), self._heavier)
