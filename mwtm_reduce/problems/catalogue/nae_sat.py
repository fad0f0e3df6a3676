"""Can each clause have a true and a false literal? A solution is the true literals."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.catalogue import sat
from mwtm_reduce.problems.kinds import formula_families
from mwtm_reduce.problems.kinds.formulas import Formulas, shown_clause
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(formula: Formula, literals: list[int]) -> Iterator[str]:
    for number, (clause, count) in enumerate(sat.counts_of_true(formula, literals), 1):
        if count in (0, len(clause)):
            yield f"the literals of clause {number}, {shown_clause(clause)}, are all equal"


def _encode(model: Model, formula: Formula) -> Reader:
    clauses, read = sat.in_model(model, formula)
    for clause in clauses:
        model.clause(clause)
        model.clause(-literal for literal in clause)
    return read


def _all_equal(literals: list[int]) -> list[list[int]]:
    return [[one, -other] for one, other in pairwise(literals)]


def _draw(rng: Random, n: int) -> Sequence[Arguments]:
    """Clauses that a hidden assignment meets come first, in some. That leaves few solutions.

    A clause of one literal is a no by itself, so only the tiny cases have those.
    """
    if n > 2 and rng.random() < 0.25:
        return formula_families.wide_with_one_solution(rng, n, _all_equal)
    widths, repeats = rng.choice(([3], [3], [2, 3], [2, 3, 4, 6])), rng.random() < 0.3
    clauses = [
        formula_families.random_clause(rng, range(1, n + 1), rng.choice(widths), repeats)
        for _ in range(4 * n + 4)
    ]
    if rng.random() < 0.5:
        true = {rng.choice((x, -x)) for x in range(1, n + 1)}
        clauses.sort(key=lambda clause: true.issuperset(clause) or true.isdisjoint(clause))
    return formula_families.gaining(rng, clauses, n)


PROBLEM = Problem(
    "nae-sat",
    instance=Formulas(hard_ratio=2.1),  # where random NAE-3-SAT turns from yes to no
    solution="assignment",
    test=_test,
    encode=_encode,
    draw=_draw,
)
