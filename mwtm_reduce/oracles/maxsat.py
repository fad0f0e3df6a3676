"""The MaxSAT optimum from python-sat's RC2."""

from __future__ import annotations

from collections.abc import Callable

from mwtm_reduce.errors import InputError
from mwtm_reduce.oracles.answer import Answer
from mwtm_reduce.oracles.library import python_sat
from mwtm_reduce.oracles.sat import new_solver
from mwtm_reduce.problem.formula import HARD, Formula


def optimise(formula: Formula, solver_name: str, report: Callable[[Answer], None]) -> Answer:
    """Report a rising lower bound on the cost, and return the optimum."""
    names = python_sat("solvers").SolverNames
    with new_solver(solver_name):
        if solver_name.lower() in (*names.kissat404, *names.lingeling, *names.cadical103):
            raise InputError(f"RC2 cannot run on {solver_name}; try glucose4 or cadical195")
    rc2, wcnf = python_sat("examples.rc2"), python_sat("formula").WCNF()
    # RC2 takes no empty clause, and stratified it skips the hard clauses if nothing is soft.
    # A spare variable that is always true gives it a literal and a soft clause.
    true = formula.variables + 1
    wcnf.append([true])
    weights = formula.weight_array().tolist()
    wcnf.append([true], weight=max([1, *weights]))
    for clause, weight in zip(formula, weights, strict=True):
        if weight:
            wcnf.append(sorted(set(clause)) or [-true], weight=None if weight == HARD else weight)
    algorithm = rc2.RC2Stratified if len(set(wcnf.wght)) > 1 else rc2.RC2
    with algorithm(wcnf, solver=solver_name, adapt=True, exhaust=True, minz=True) as solver:
        process_core = solver.process_core

        def process_and_report() -> None:
            process_core()
            report(Answer(cost_bound=formula.number(solver.cost), stage="searching"))

        solver.process_core = process_and_report
        report(Answer(stage="searching"))
        model = solver.compute()
        if model is None:
            return Answer(False)
        return Answer(True, formula.full_model(model), formula.number(solver.cost))
