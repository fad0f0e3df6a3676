"""The MaxSAT optimum from python-sat's RC2, which goes by cores."""

from __future__ import annotations

from mwtm_reduce.errors import InputError
from mwtm_reduce.solvers.sat.clauses import HARD, Bounds, OnBounds, WeightedClauses
from mwtm_reduce.solvers.sat.python_sat import python_sat, values_of

_WITHOUT_CORES = ("kissat404", "lingeling", "cadical103")


def optimise(clauses: WeightedClauses, solver_name: str | None, report: OnBounds) -> Bounds:
    """Report a rising lower bound on the cost, and return the optimum."""
    solver_name = solver_name or "glucose3"
    if solver_name in _WITHOUT_CORES:
        raise InputError(f"RC2 cannot run on {solver_name}; try glucose4 or cadical195")
    alias = getattr(python_sat("solvers").SolverNames, solver_name)[0]
    rc2, wcnf = python_sat("examples.rc2"), python_sat("formula").WCNF()
    # RC2 takes no empty clause, and stratified it skips the hard clauses if nothing is soft.
    # A spare variable that is always true gives it a literal and a soft clause.
    true = clauses.variables + 1
    wcnf.append([true])
    weights = clauses.weights.tolist()
    wcnf.append([true], weight=max([1, *weights]))
    for clause, weight in zip(clauses, weights, strict=True):
        if weight:
            wcnf.append(sorted(set(clause)) or [-true], weight=None if weight == HARD else weight)
    algorithm = rc2.RC2Stratified if len(set(wcnf.wght)) > 1 else rc2.RC2
    with algorithm(wcnf, solver=alias, adapt=True, exhaust=True, minz=True) as solver:
        process_core = solver.process_core

        def process_and_report() -> None:
            process_core()
            report(Bounds(bound=solver.cost))

        solver.process_core = process_and_report
        report(Bounds())
        model = solver.compute()
        if model is None:
            return Bounds(bound=clauses.soft_total + 1)
        return Bounds(values_of(model, clauses.variables), solver.cost, solver.cost)
