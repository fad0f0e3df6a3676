"""A decimal digit for each variable and each clause, and a number for each literal.

A variable's digit must add up to 1. A clause's must add up to 4, which its two slack numbers
manage exactly when one to three of its literals are chosen.
"""

from mwtm_reduce import Reduction


def reduce(formula):
    n, clauses = formula.variables, formula.clauses
    literals = [sign * x for x in range(1, n + 1) for sign in (1, -1)]
    digits = [10 ** (n + j) for j in range(len(clauses))]
    numbers = [
        10 ** (abs(x) - 1)
        + sum(d for d, clause in zip(digits, clauses, strict=True) if x in clause)
        for x in literals
    ]
    numbers += [slack * digit for digit in digits for slack in (1, 2)]
    total = sum(10**x for x in range(n)) + 4 * sum(digits)
    return Reduction(numbers, total, lambda chosen: [literals[at] for at in chosen if at < 2 * n])
