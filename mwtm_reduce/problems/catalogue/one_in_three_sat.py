"""Can exactly one of each clause's three literals be true? A solution is the true literals.

A literal that a clause repeats counts each time.
"""

from collections.abc import Iterator, Sequence
from random import Random

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.catalogue import sat
from mwtm_reduce.problems.kinds import formula_families
from mwtm_reduce.problems.kinds.formulas import Formulas, shown_clause
from mwtm_reduce.problems.kinds.kind import Arguments, mixed
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(formula: Formula, literals: list[int]) -> Iterator[str]:
    for number, (clause, count) in enumerate(sat.counts_of_true(formula, literals), 1):
        if count != 1:
            yield f"clause {number}, {shown_clause(clause)}, has {count} true literals"


def _encode(model: Model, formula: Formula) -> Reader:
    clauses, read = sat.in_model(model, formula)
    for clause in clauses:
        model.exactly_one(clause)
    return read


def _draw(rng: Random, n: int) -> Sequence[Arguments]:
    """Random clauses clash at once, so some that a hidden assignment meets come first."""
    true = [rng.choice((x, -x)) for x in range(1, n + 1)]
    planted = []
    for _ in range(rng.randint(0, 2 * n)):
        one, second, third = rng.choices(true, k=3)
        planted.append(mixed(rng, [one, -second, -third]))
    others = [formula_families.random_clause(rng, range(1, n + 1), 3, True) for _ in range(n + 3)]
    return formula_families.gaining(rng, planted + others, n)


PROBLEM = Problem(
    "one-in-three-sat",
    instance=Formulas(least=3, most=3, hard_ratio=0.62),  # where it turns from yes to no
    solution="assignment",
    test=_test,
    encode=_encode,
    draw=_draw,
)
