"""A row for each clause says that its literals add up to at least 1, where ¬x counts as 1 - x.

Karp, Reducibility among combinatorial problems (1972).
"""

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.reduction import Reduction


def reduce(formula: Formula) -> Reduction:
    # A first row that always holds gives the matrix its width, even if there is no clause.
    matrix, bounds = [[0] * formula.variables], [0]
    for clause in formula:
        row = [0] * formula.variables
        for literal in clause:
            row[abs(literal) - 1] += -1 if literal > 0 else 1
        matrix.append(row)
        bounds.append(sum(literal < 0 for literal in clause) - 1)
    return Reduction((matrix, bounds), None, lambda ones: [column + 1 for column in ones])
