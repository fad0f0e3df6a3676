"""Is the formula satisfiable? A solution is the true literals.

A variable that it omits is false.
"""

from collections.abc import Iterable, Iterator

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds.formulas import Formulas, shown_clause
from mwtm_reduce.problems.modelling.model import Chosen, Model, Reader
from mwtm_reduce.problems.problem import Problem


def counts_of_true(formula: Formula, literals: Iterable[int]) -> Iterator[tuple[list[int], int]]:
    """Each clause, with how many of its literals are true. One that comes twice counts twice."""
    true = set(literals)
    return ((clause, sum(literal in true for literal in clause)) for clause in formula)


def _test(formula: Formula, literals: list[int]) -> Iterator[str]:
    for number, (clause, count) in enumerate(counts_of_true(formula, literals), 1):
        if not count:
            yield f"clause {number}, {shown_clause(clause)}, is false"


def in_model(model: Model, formula: Formula) -> tuple[list[list[int]], Reader]:
    """The clauses in the model's literals, with a choice for each variable."""
    variables = range(1, formula.variables + 1)
    literal = {sign * x: sign * model.choice(x) for x in variables for sign in (1, -1)}

    def read(chosen: Chosen) -> list[int]:
        true = set(chosen)
        return [x if x in true else -x for x in variables]

    return [[literal[own] for own in clause] for clause in formula], read


def _encode(model: Model, formula: Formula) -> Reader:
    clauses, read = in_model(model, formula)
    for clause in clauses:
        model.clause(clause)
    return read


PROBLEM = Problem("sat", instance=Formulas(), solution="assignment", test=_test, encode=_encode)
