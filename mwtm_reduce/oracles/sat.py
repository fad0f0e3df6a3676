"""Satisfiability from a SAT solver."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from mwtm_reduce.errors import InputError, SolverError, quoted
from mwtm_reduce.oracles.answer import Answer
from mwtm_reduce.oracles.library import python_sat
from mwtm_reduce.problem.formula import Formula


def decide(
    formula: Formula, solver_name: str, report: Callable[[Answer], None] = lambda _: None
) -> Answer:
    with new_solver(solver_name) as solver:
        solver.append_formula(_plain_clauses(formula))
        report(Answer(stage="searching"))
        satisfiable = solver.solve()
        if satisfiable is None:
            raise SolverError("stopped without an answer")
        if not satisfiable:
            return Answer(False)
        return Answer(True, formula.full_model(solver.get_model() or ()))


def new_solver(name: str, **options: Any) -> Any:
    solvers = python_sat("solvers")
    try:
        return solvers.Solver(name=name, **options)
    except solvers.NoSuchSolverError:
        known = ", ".join(key for key in vars(solvers.SolverNames) if not key.startswith("_"))
        raise InputError(f"python-sat has no solver {quoted(name)}; it has {known}") from None
    except (AssertionError, ImportError) as error:
        raise InputError(f"the solver {quoted(name)} is not available: {error}") from None


def _plain_clauses(formula: Formula) -> Iterator[list[int]]:
    """Some solvers crash on an empty clause or formula, so a spare variable is always true."""
    true = formula.variables + 1
    yield [true]
    yield from (clause or [-true] for clause in formula)
