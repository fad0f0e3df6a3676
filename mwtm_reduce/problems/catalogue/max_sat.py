"""Can k clauses hold at once? A solution is the true literals.

If a reduction returns a formula with weights, k is a weight, and its hard clauses must hold.
"""

from collections.abc import Iterator

from mwtm_reduce.model.formula import HARD, Formula
from mwtm_reduce.problems.catalogue import sat
from mwtm_reduce.problems.kinds.formulas import Formulas, shown_clause
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _weighted(formula: Formula, literals: list[int]) -> Iterator[tuple[list[int], int, int]]:
    counts = sat.counts_of_true(formula, literals)
    for (clause, count), weight in zip(counts, formula.weight_array().tolist(), strict=True):
        yield clause, count, weight


def _test(formula: Formula, literals: list[int]) -> Iterator[str]:
    for clause, count, weight in _weighted(formula, literals):
        if weight == HARD and not count:
            yield f"the hard clause {shown_clause(clause)} is false"


def _satisfied(formula: Formula, literals: list[int]) -> int:
    return sum(w for _, count, w in _weighted(formula, literals) if count and w != HARD)


def _encode(model: Model, formula: Formula, k: int | None) -> Reader:
    clauses, read = sat.in_model(model, formula)
    gains = []
    for clause, weight in zip(clauses, formula.weight_array().tolist(), strict=True):
        holds = model.true if weight == HARD else model.variable()
        model.clause([-holds, *clause])
        if weight != HARD:
            gains.append((weight, holds))
    model.sum_at_least(gains, k)
    return read


PROBLEM = Problem(
    "max-sat",
    instance=Formulas(weighted=True),
    solution="assignment",
    test=_test,
    maximize=_satisfied,
    encode=_encode,
)
