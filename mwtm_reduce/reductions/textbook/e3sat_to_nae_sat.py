"""The clause (a b c) becomes (a b y) and (¬y c z), where y is new and all clauses share z.

The opposite of a solution is a solution too, so z may be taken to be false.

Sipser, Introduction to the Theory of Computation, a problem of chapter 7.
"""

from collections.abc import Iterable

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction


def reduce(formula: Formula) -> Reduction:
    z = formula.variables + 1
    clauses = []
    for y, (a, b, c) in enumerate(formula, z + 1):
        clauses += [[a, b, y], [-y, c, z]]

    def decode(literals: Iterable[int]) -> list[int]:
        true = set(literals)
        return [x for x in range(1, z) if (x in true) != (z in true)]

    return Reduction(Formula.from_lists(clauses, z + len(formula)), None, decode)
