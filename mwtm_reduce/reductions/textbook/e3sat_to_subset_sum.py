"""A decimal digit for each variable and then for each clause, and a number for each literal.

A variable's digit must add up to 1. A clause's must add up to 4, which its two slack numbers, 1 and
2, manage exactly when one to three of its literals are chosen. No column carries.

Cormen, Leiserson, Rivest and Stein, Introduction to Algorithms (3rd edition, 2009), section 34.5.5.
"""

from collections.abc import Iterable

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.reductions.digits import Digits
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.placing import literal_name


def reduce(formula: Formula) -> Reduction:
    n, m = formula.variables, len(formula)
    columns = [10**power for power in reversed(range(n + m))]
    number = {sign * x: columns[x - 1] for x in range(1, n + 1) for sign in (1, -1)}
    for clause, column in zip(formula, columns[n:], strict=True):
        for literal in set(clause):
            number[literal] += column
    slacks = [slack * column for column in columns[n:] for slack in (1, 2)]
    total = sum(columns[:n]) + 4 * sum(columns[n:])
    literals, clauses = list(number), range(1, m + 1)
    numbers = Digits(
        [*number.values(), *slacks],
        rows=[
            *map(literal_name, literals),
            *(f"s{j}{mark}" for j in clauses for mark in ("", "'")),
        ],
        columns=[*map(literal_name, range(1, n + 1)), *(f"C{j}" for j in clauses)],
    )

    def decode(chosen: Iterable[int]) -> list[int]:
        return [literals[at] for at in chosen if at < len(literals)]

    return Reduction(numbers, total, decode)
