"""The restricted master problem: the LP over the pairs so far, kept warm in CLP's dual simplex."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
from ortools.linear_solver import pywraplp

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.mwtm.auto.lp.path_constraints import PathConstraints
from mwtm_reduce.solvers.mwtm.auto.model.table import POOL, RowPairs, WeightTable

_NEVER_MET = 2.0  # constraints keep a share at 1 or less, so this leaves the duals to them
_SOME = 1e-7  # the engine's tolerance
_WORTH_KEEPING = 0.4  # with a smaller share of its columns left, a new LP is quicker


@dataclass(frozen=True)
class LpSolution:
    value: float
    prices: Floats
    use: Floats
    """Each node's total share."""
    placement: Ints | None
    """The solution itself, if it is whole."""
    shortfall: float
    """The total share of the tasks that have no node."""
    gave_up: bool = False


class Master:
    """The compact LP. A task may go without a node, at a penalty, so it is always feasible.

    Leaves go into a pool, on which tasks with a default weight draw. So a column is (node, task),
    or (leaf, POOL), which supplies the pool, or (POOL, task), which draws on it.

    CLP's objective limit is out of reach here. In its place, one artificial column stands for a
    complete solution of a set value. If the real optimum is lower, the LP *gives up* by taking it,
    which the dual simplex finds out early.

    Costs are taken relative to ``prices`` and in steps of ``unit``, which keeps them small.
    """

    def __init__(self, table: WeightTable, prices: Floats, unit: float, penalty: float) -> None:
        self._table, self._anchor, self._unit = table, prices, unit
        # Each row's row in the first table, with which the LP stays when the table narrows.
        self._first_rows = np.arange(len(table.forest))
        self._lp = pywraplp.Solver.CreateSolver("CLP") or pywraplp.Solver.CreateSolver("GLOP")
        self._objective = self._lp.Objective()
        self._objective.SetMaximization()
        self._parameters = options = pywraplp.MPSolverParameters()
        options.SetIntegerParam(options.PRESOLVE, options.PRESOLVE_OFF)
        options.SetIntegerParam(options.LP_ALGORITHM, options.DUAL)
        self._task_constraints = [self._lp.Constraint(1, 1) for _ in range(table.tasks)]
        self._unplaced = [self._variable(own) for own in self._task_constraints]
        self._pool = self._lp.Constraint(0, 0)
        self._giving_up = self._lp.NumVar(0, 0, "")
        for own in self._task_constraints:
            own.SetCoefficient(self._giving_up, 1)
        self._tree = PathConstraints(self._lp, table.forest, self._giving_up)
        self._columns: list[Any] = []
        self._known: set[tuple[int, int]] = set()
        self.rows = self.tasks = np.zeros(0, dtype=np.int64)
        self._on = np.zeros(0, dtype=bool)
        self.set_penalty(penalty)
        defaulted = np.flatnonzero(table.default_weights > -np.inf)
        self.add((np.full(len(defaulted), POOL), defaulted, table.default_weights[defaulted]))

    def set_penalty(self, penalty: float) -> None:
        self.penalty = penalty
        for variable in self._unplaced:
            self._objective.SetCoefficient(variable, -penalty / self._unit)

    def add(self, pairs: RowPairs) -> int:
        """Add those of some pairs that are new, and return their number."""
        own = np.append(self._first_rows, POOL)[pairs[0]]
        wanted = zip(own.tolist(), pairs[1].tolist(), strict=True)
        fresh = {pair: at for at, pair in enumerate(wanted) if pair not in self._known}
        self._known.update(fresh)
        new = list(fresh.values())
        rows, tasks, weights = pairs[0][new], pairs[1][new], pairs[2][new]
        pool_price = self._table.pool_price(self._anchor)
        charged = np.append(self._anchor, pool_price)[tasks] - pool_price * (rows == POOL)
        gains = (weights - charged) / self._unit
        for (row, task), gain in zip(fresh, gains.tolist(), strict=True):
            variable = self._variable(self._pool if task == POOL else self._task_constraints[task])
            if row == POOL:
                self._pool.SetCoefficient(variable, -1)
            else:
                self._tree.occupy(row, variable)
            self._objective.SetCoefficient(variable, gain)
            self._columns.append(variable)
        self.rows, self.tasks = np.append(self.rows, rows), np.append(self.tasks, tasks)
        self._on = np.append(self._on, np.ones(len(rows), dtype=bool))
        return len(rows)

    def restrict_to(self, table: WeightTable) -> bool:
        """Go on with a table of fewer pairs, unless so few are left that a new LP is quicker."""
        old, new = self._table.forest, table.forest
        rows = np.append(new.rows_of(old.nodes), POOL)[self.rows]
        keep = (self.rows == POOL) | table.allows(rows, self.tasks)
        if keep.sum() <= _WORTH_KEEPING * len(keep):
            return False
        for at in np.flatnonzero(~keep).tolist():
            self._columns[at].SetUb(0.0)
        self._table, self._columns = table, list(compress(self._columns, keep))
        self.rows, self.tasks = rows[keep], self.tasks[keep]
        self._on, self._first_rows = self._on[keep], self._first_rows[old.rows_of(new.nodes)]
        return True

    def solve(self, enabled: Bools, give_up_at: float = -math.inf) -> LpSolution | None:
        """The optimum on the enabled nodes, or None on a failure. It gives up at that value."""
        anchored, may_give_up = float(self._anchor.sum()), give_up_at > -math.inf
        self._giving_up.SetUb(_NEVER_MET if may_give_up else 0.0)
        if may_give_up:
            self._objective.SetCoefficient(self._giving_up, (give_up_at - anchored) / self._unit)
        on = np.append(enabled, True)[self.rows]
        for at in np.flatnonzero(on != self._on).tolist():
            self._columns[at].SetUb(_NEVER_MET if on[at] else 0.0)
        self._on = on
        if self._lp.Solve(self._parameters) != self._lp.OPTIMAL:
            return None
        value = self._objective.Value() * self._unit + anchored
        prices = self._anchor + self._unit * np.array(
            [own.dual_value() for own in self._task_constraints]
        )
        if self._giving_up.solution_value() > _SOME:
            return LpSolution(value, prices, np.zeros(len(enabled)), None, 0.0, gave_up=True)
        active = np.flatnonzero(on)
        shares = np.array([self._columns[at].solution_value() for at in active.tolist()])
        return LpSolution(
            value,
            prices,
            np.bincount(self.rows[active] + 1, shares, len(enabled) + 1)[1:].astype(float),
            self._placement(active[shares > 0.999]),
            len(prices) - float(shares[self.tasks[active] != POOL].sum()),
        )

    def _variable(self, constraint: Any) -> Any:
        variable = self._lp.NumVar(0, _NEVER_MET, "")
        constraint.SetCoefficient(variable, 1)
        return variable

    def _placement(self, whole: Ints) -> Ints | None:
        rows, tasks = self.rows[whole], self.tasks[whole]
        offered, rows, tasks = rows[tasks == POOL], rows[tasks != POOL], tasks[tasks != POOL]
        if len(tasks) < self._table.tasks or len(offered) != (rows == POOL).sum():
            return None
        rows[rows == POOL] = offered
        return np.asarray(self._table.forest.nodes[rows[np.argsort(tasks)]])
