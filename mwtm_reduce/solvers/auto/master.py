"""The LP over the pairs that matter so far, kept warm in CLP while pairs come and go."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from ortools.linear_solver import pywraplp

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.problem.tree import NO_NODE
from mwtm_reduce.solvers.auto.table import POOL, RowPairs, Table

_NEVER_MET = 2.0  # the rows keep a share at 1 or less, and such a bound leaves the duals to them


@dataclass(frozen=True)
class Vertex:
    value: float
    prices: Floats
    use: Floats
    """Each node's total share."""
    placement: Ints | None
    """The solution itself, if it is whole."""
    shortfall: float
    """The total share of the tasks that have no node."""


class Master:
    """The compact LP. A task may go without a node, at a penalty, so it is always feasible.

    Leaves go into a pool, and the tasks that have a floor draw on it.

    Costs are taken relative to ``prices`` and in steps of ``unit``, which keeps them small.
    """

    def __init__(self, table: Table, prices: Floats, unit: float, penalty: float) -> None:
        self._table, self._anchor, self._unit = table, prices, unit
        self._lp = pywraplp.Solver.CreateSolver("CLP") or pywraplp.Solver.CreateSolver("GLOP")
        self._objective = self._lp.Objective()
        self._objective.SetMaximization()
        self._parameters = options = pywraplp.MPSolverParameters()
        options.SetIntegerParam(options.PRESOLVE, options.PRESOLVE_OFF)
        options.SetIntegerParam(options.LP_ALGORITHM, options.DUAL)
        self._task_rows = [self._lp.Constraint(1, 1) for _ in range(table.tasks)]
        self._unplaced = [self._variable(row) for row in self._task_rows]
        self._pool = self._lp.Constraint(0, 0)
        self._node_rows: dict[int, Any] = {}
        self._loads: dict[int, Any] = {}
        self._columns: list[Any] = []
        self._known: set[tuple[int, int]] = set()
        self.rows = self.tasks = np.zeros(0, dtype=np.int64)
        self._on = np.zeros(0, dtype=bool)
        self.set_penalty(penalty)
        floored = np.flatnonzero(table.floors > -np.inf)
        self.add((np.full(len(floored), POOL), floored, table.floors[floored]))

    def set_penalty(self, penalty: float) -> None:
        self.penalty = penalty
        for variable in self._unplaced:
            self._objective.SetCoefficient(variable, -penalty / self._unit)

    def add(self, pairs: RowPairs) -> int:
        """Add those of some pairs that are new, and return their number."""
        wanted = zip(pairs[0].tolist(), pairs[1].tolist(), strict=True)
        fresh = {pair: at for at, pair in enumerate(wanted) if pair not in self._known}
        self._known.update(fresh)
        new = list(fresh.values())
        rows, tasks, weights = pairs[0][new], pairs[1][new], pairs[2][new]
        pool_price = self._table.pool_price(self._anchor)
        charged = np.append(self._anchor, pool_price)[tasks] - pool_price * (rows == POOL)
        gains = (weights - charged) / self._unit
        for (row, task), gain in zip(fresh, gains.tolist(), strict=True):
            variable = self._variable(self._pool if task == POOL else self._task_rows[task])
            if row == POOL:
                self._pool.SetCoefficient(variable, -1)
            else:
                self._node_row(row).SetCoefficient(variable, 1)
            self._objective.SetCoefficient(variable, gain)
            self._columns.append(variable)
        self.rows, self.tasks = np.append(self.rows, rows), np.append(self.tasks, tasks)
        self._on = np.append(self._on, np.ones(len(rows), dtype=bool))
        return len(rows)

    def solve(self, enabled: Bools) -> Vertex | None:
        """The optimum on the enabled nodes, or None if the engine fails."""
        on = np.append(enabled, True)[self.rows]
        for at in np.flatnonzero(on != self._on).tolist():
            self._columns[at].SetUb(_NEVER_MET if on[at] else 0.0)
        self._on = on
        if self._lp.Solve(self._parameters) != self._lp.OPTIMAL:
            return None
        active = np.flatnonzero(on)
        shares = np.array([self._columns[at].solution_value() for at in active.tolist()])
        duals = np.array([row.dual_value() for row in self._task_rows])
        return Vertex(
            self._objective.Value() * self._unit + float(self._anchor.sum()),
            self._anchor + duals * self._unit,
            np.bincount(self.rows[active] + 1, shares, len(enabled) + 1)[1:].astype(float),
            self._placement(active[shares > 0.999]),
            len(duals) - float(shares[self.tasks[active] != POOL].sum()),
        )

    def _variable(self, row: Any) -> Any:
        variable = self._lp.NumVar(0, _NEVER_MET, "")
        row.SetCoefficient(variable, 1)
        return variable

    def _placement(self, whole: Ints) -> Ints | None:
        rows, tasks = self.rows[whole], self.tasks[whole]
        offered, rows, tasks = rows[tasks == POOL], rows[tasks != POOL], tasks[tasks != POOL]
        if len(tasks) < self._table.tasks or len(offered) != (rows == POOL).sum():
            return None
        rows[rows == POOL] = offered
        return np.asarray(self._table.forest.nodes[rows[np.argsort(tasks)]])

    def _node_row(self, node: int) -> Any:
        """The row that adds a node's use to its parent's load. Ancestors get theirs first."""
        forest, missing, upper = self._table.forest, [], node
        while upper != NO_NODE and upper not in self._node_rows:
            missing.append(upper)
            upper = forest.parents[upper]
        for lower in reversed(missing):
            if forest.is_leaf[lower]:
                row = self._lp.Constraint(-self._lp.infinity(), 1)
            else:
                row, self._loads[lower] = self._lp.Constraint(0, 0), self._lp.NumVar(0, 1, "")
                row.SetCoefficient(self._loads[lower], -1)
            if upper != NO_NODE:
                row.SetCoefficient(self._loads[upper], 1)
            self._node_rows[lower], upper = row, lower
        return self._node_rows[node]
