"""A thin layer over CP-SAT: Boolean models from arrays, and a careful reading of its answer.

It uses ``cp_model_helper``, the compiled layer under ``cp_model``, which loads without pandas.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from ortools.sat.python import cp_model_helper as cp_sat

from mwtm_reduce.errors import InputError, SolverError
from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.digits import lines
from mwtm_reduce.solvers.mwtm.clausal.clauses import ClauseArrays

OnSolution = Callable[[Bools], bool]
OnBound = Callable[[float], bool]
"""Gets a proven lower bound on the loss, inf if there is no solution. Both return True to stop."""

# With presolve off, 10 or more workers have called a feasible model infeasible
# (google/or-tools#5295).
_MOST_WORKERS_WITHOUT_PRESOLVE = 8


class Model:
    """Boolean variables 0, 1, ..., and a loss to minimise. The negation of ``i`` is ``~i``."""

    def __init__(self, variables: int) -> None:
        self._proto = cp_sat.CpModelProto()
        self._total_loss = 0.0
        self._merge(b"variables{domain:[0,1]}" * variables)

    def _merge(self, text: bytes) -> None:
        """Text is the quickest way in: a call per clause costs several times as much."""
        if not self._proto.merge_text_format(text.decode()):
            raise SolverError("could not read its model")

    @property
    def has_loss(self) -> bool:
        return self._total_loss > 0

    def add_clauses(self, clauses: ClauseArrays) -> None:
        if len(clauses.literals):
            opening = b"constraints{bool_or{literals:["
            is_last = np.diff(clauses.owners, append=-1) != 0
            text = lines(clauses.literals, ([b",", b";"], is_last.astype(np.int8)))
            self._merge(opening + text[:-1].replace(b";", b"]}}" + opening) + b"]}}")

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
        solver = self._solver(parameters)

        def pass_bound(bound: float) -> None:
            # These bounds come as doubles, and may have been rounded upwards.
            proven = math.ceil(min(bound, self._total_loss) - 1e-6 - 1e-12 * self._total_loss)
            if self.has_loss and on_bound(proven):
                solver.stop_search()

        listener = _Listener(on_solution)
        if self.has_loss:
            solver.add_best_bound_callback(pass_bound)
            solver.add_solution_callback(listener)
        self._conclude(solver.solve(self._proto), on_solution, on_bound)

    def _solver(self, parameters: dict[str, Any]) -> cp_sat.SolveWrapper:
        solver, settings = cp_sat.SolveWrapper(), cp_sat.SatParameters()
        # Presolve can overflow 32 bits and cut off the optimum (google/or-tools#5293).
        safe: dict[str, Any] = {
            "catch_sigint_signal": False,
            "cp_model_presolve": self._total_loss < 2**31,
        }
        chosen = safe | parameters
        if not chosen["cp_model_presolve"]:
            chosen["num_workers"] = min(chosen["num_workers"], _MOST_WORKERS_WITHOUT_PRESOLVE)
        for name, value in chosen.items():
            setattr(settings, name, value)
        solver.set_parameters(settings)
        return solver

    def _conclude(
        self, response: cp_sat.CpSolverResponse, on_solution: OnSolution, on_bound: OnBound
    ) -> None:
        if response.status == cp_sat.MODEL_INVALID:
            raise SolverError(f"refused its model: {response.solution_info}")
        if response.status == cp_sat.INFEASIBLE:
            on_bound(math.inf)
        elif response.status in (cp_sat.OPTIMAL, cp_sat.FEASIBLE):
            on_solution(_values(response))
            # The proven bound is used, never the status: OPTIMAL has been seen after a stop.
            on_bound(response.inner_objective_lower_bound if self.has_loss else 0)


def _values(response: cp_sat.CpSolverResponse) -> Bools:
    return np.fromiter(response.solution, dtype=bool)


class _Listener(cp_sat.SolutionCallback):
    def __init__(self, on_solution: OnSolution) -> None:
        super().__init__()
        self._on_solution = on_solution

    def OnSolutionCallback(self) -> None:
        if self._on_solution(_values(self.Response())):  # type: ignore[no-untyped-call]
            self.StopSearch()
