"""A thin layer over CP-SAT: Boolean models from arrays, and a careful reading of its answer."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from mwtm_reduce.errors import InputError, SolverError
from mwtm_reduce.problem.arrays import Bools, Ints

OnSolution = Callable[[Bools], bool]
OnBound = Callable[[float], bool]
"""Gets a proven lower bound on the loss, inf if there is no solution. Both return True to stop."""


class Model:
    """Boolean variables 0, 1, ..., and a loss to minimise. The negation of ``i`` is ``~i``."""

    def __init__(self, variables: int) -> None:
        self._model = cp_model.CpModel()
        self._proto = self._model.proto
        self._total_loss = 0.0
        for _ in range(variables):
            self._proto.variables.add().domain.extend((0, 1))

    @property
    def has_loss(self) -> bool:
        return self._total_loss > 0

    def add_clauses(self, clauses: Iterable[list[int]]) -> None:
        constraints = self._proto.constraints
        for clause in clauses:
            constraints.add().bool_or.literals.extend(clause)

    def add_row(self, variables: list[int], values: list[int], low: int, high: int) -> None:
        row = self._proto.constraints.add().linear
        row.vars.extend(variables)
        row.coeffs.extend(values)
        row.domain.extend((low, high))

    def minimise(self, variables: Ints, losses: Ints) -> None:
        self._total_loss = float(losses.sum(dtype=np.float64))
        if self._total_loss >= 2.0**62:
            raise InputError("the weights are too large for CP-SAT; round or rescale them")
        if self.has_loss:
            self._proto.objective.vars.extend(variables[losses > 0].tolist())
            self._proto.objective.coeffs.extend(losses[losses > 0].tolist())

    def solve(self, on_solution: OnSolution, on_bound: OnBound, **parameters: Any) -> None:
        solver = cp_model.CpSolver()
        # Presolve can overflow 32 bits and cut off the optimum (google/or-tools#5293).
        safe = {"catch_sigint_signal": False, "cp_model_presolve": self._total_loss < 2**31}
        for name, value in (safe | parameters).items():
            setattr(solver.parameters, name, value)

        def pass_bound(bound: float) -> None:
            # These bounds come as doubles, and may have been rounded upwards.
            proven = math.ceil(min(bound, self._total_loss) - 1e-6 - 1e-12 * self._total_loss)
            if self.has_loss and on_bound(proven):
                solver.stop_search()

        solver.best_bound_callback = pass_bound
        listener = _Listener(on_solution)
        status = solver.solve(self._model, listener)
        if status == cp_model.MODEL_INVALID:
            raise SolverError(f"refused its model: {solver.solution_info()}")
        if status == cp_model.INFEASIBLE:
            on_bound(math.inf)
        elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            on_solution(np.array(solver.response_proto.solution, dtype=bool))
            # The proven bound is used, never the status: OPTIMAL has been seen after a stop.
            on_bound(solver.response_proto.inner_objective_lower_bound if self.has_loss else 0)


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, on_solution: OnSolution) -> None:
        super().__init__()
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        if self._on_solution(np.array(self.response_proto.solution, dtype=bool)):
            self.stop_search()
