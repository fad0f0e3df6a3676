"""Is there a vector x of 0 and 1 with Ax ≤ b? A solution is the positions of its ones."""

from collections.abc import Iterator, Sequence
from typing import Any

from mwtm_reduce.problems.kinds.matrices import Inequalities, width
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(matrix: Any, bounds: Sequence[int], ones: set[int]) -> Iterator[str]:
    for at, (row, bound) in enumerate(zip(matrix, bounds, strict=True)):
        if (total := sum(int(row[column]) for column in ones)) > bound:
            yield f"row {at} comes to {total}, and its bound is {bound}"


def _encode(model: Model, matrix: Any, bounds: Sequence[int]) -> Reader:
    x = [model.choice(column) for column in range(width(matrix))]
    rows = dict.fromkeys(
        (tuple((int(a), x[column]) for column, a in enumerate(row) if a), int(bound))
        for row, bound in zip(matrix, bounds, strict=True)
    )
    for terms, bound in rows:
        opposite = tuple((-a, literal) for a, literal in terms), -bound
        if opposite not in rows:
            model.sum_at_most(terms, bound)
        elif (terms, bound) >= opposite:
            model.sum_equals(terms, bound)  # once for the two rows, and far easier to solve
    return set


PROBLEM = Problem(
    "integer-programming", instance=Inequalities(), solution="subset", test=_test, encode=_encode
)
