"""A clause becomes ten of at most two literals. Seven of those can hold if it does, and six if not.

For (a b c) and a new variable y they are (a), (b), (c), (y), (¬a ¬b), (¬a ¬c), (¬b ¬c), (a ¬y), (b
¬y) and (c ¬y). The optimum grows by 6m. Half of the clauses can always hold, so it grows at most
13-fold. The ten have their clause's weight, and a hard clause outweighs all the soft ones.

Garey, Johnson and Stockmeyer, Some simplified NP-complete graph problems (1976).
"""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import moved


def reduce(formula: Formula, k: int | None = None) -> Reduction:
    given = formula.weights or [1] * len(formula)
    heavy = 1 + sum(int(weight or 0) for weight in given)
    clauses, weights, gained, y = [], [], 0, formula.variables
    for (a, b, c), weight in zip(formula, given, strict=True):
        y += 1
        clauses += [[a], [b], [c], [y], [-a, -b], [-a, -c], [-b, -c], [a, -y], [b, -y], [c, -y]]
        weights += [heavy if weight is None else weight] * 10
        gained += 7 * heavy if weight is None else 6 * int(weight)
    pairs = Formula(clauses, y, weights=weights if formula.is_weighted else None)
    return Reduction(pairs, moved(k, lambda k: max(k, 0) + gained), formula.full_model)
