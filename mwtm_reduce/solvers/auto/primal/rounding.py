"""From values of nodes to a solution: choose an antichain, then assign the tasks to it."""

from __future__ import annotations

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.auto.dual.lbfgs import shift_for
from mwtm_reduce.solvers.auto.model.dense import DenseTable
from mwtm_reduce.solvers.auto.model.forest import Forest
from mwtm_reduce.solvers.auto.model.matching import assign, greedy
from mwtm_reduce.solvers.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.auto.model.table import WeightTable

_REPAIRS = 6


def on_leaves(table: WeightTable, quickly: bool) -> Ints | None:
    """A first solution, which on a matrix may be a greedy one."""
    leaves = np.flatnonzero(table.forest.is_leaf)
    if not isinstance(table, DenseTable):
        return table.assign(leaves)
    leaves = leaves[: 2 * table.tasks + 100]
    if len(leaves) < table.tasks:
        return None
    weights = table.rows(leaves)
    chosen = (greedy if quickly else assign)(weights)
    is_allowed = (weights[chosen, np.arange(table.tasks)] > -np.inf).all()
    return table.forest.nodes[leaves[chosen]] if is_allowed else None


def antichain(forest: Forest, values: Floats, count: int, combine: np.ufunc = np.maximum) -> Bools:
    """The best antichain once all values are shifted just enough to give it ``count`` nodes.

    With ``logaddexp`` it takes each node that is likelier to be used than not.
    """
    return _chosen(forest, values + fitting_shift(forest, values, count, combine), combine)


def fitting_shift(
    forest: Forest, values: Floats, count: int, combine: np.ufunc = np.maximum
) -> float:
    def size(shift: float) -> float:
        return float(_chosen(forest, values + shift, combine).sum())

    return shift_for(size, count, count)


def _chosen(forest: Forest, values: Floats, combine: np.ufunc) -> Bools:
    return forest.topmost(values > forest.up(values, combine)[0])


def place(table: WeightTable, chosen: Bools, values: Floats) -> Ints | None:
    """Assign the tasks to the chosen nodes and to some good ones that those leave free.

    A task that finds none gets its best node cleared, and the assignment is made again.
    """
    forest, cleared = table.forest, np.zeros(len(table.forest), dtype=bool)
    for _ in range(_REPAIRS):
        free = ~forest.related(chosen) & np.isfinite(values)
        if free.any():
            lifted = np.where(free, values - values[free].min() + 1, -np.inf)
            free = forest.topmost(lifted > forest.up(lifted)[0])
        placement = table.assign(np.concatenate([_best(chosen, values), _best(free, values)]))
        if (placement >= 0).all() or not isinstance(table, SparseTable):
            break
        used = np.zeros(len(forest), dtype=bool)
        used[forest.rows_of(placement[placement >= 0])] = True
        is_open = ~used & ~forest.related(cleared)
        cleared |= forest.topmost(_wanted(table, placement < 0, is_open, used, values))
        chosen = cleared | (used & ~forest.related(cleared))
    return placement


def _wanted(
    table: SparseTable, waiting: Bools, is_open: Bools, used: Bools, values: Floats
) -> Bools:
    """For each waiting task, the open node that displaces the fewest others, and then the best."""
    forest, rows, tasks = table.forest, table.pair_rows, table.pair_tasks
    pairs = np.flatnonzero(np.append(waiting, False)[tasks] & is_open[rows])
    displaced = forest.above(used) + forest.below(used)
    pairs = pairs[np.lexsort((-values[rows[pairs]], displaced[rows[pairs]], tasks[pairs]))]
    wanted = np.zeros(len(forest), dtype=bool)
    wanted[rows[pairs[np.diff(tasks[pairs], prepend=-1) != 0]]] = True
    return wanted


def from_use(table: WeightTable, use: Floats, reduced_costs: Floats) -> Ints | None:
    """Round an LP solution to the nodes where a path's load passes a half, if they suffice."""
    forest = table.forest
    values = use - np.minimum(reduced_costs, 1e9) / 1e10
    chosen = forest.topmost(forest.above(use) + use > 0.5)
    if chosen.sum() < table.tasks:
        # A node counts for as much as the nodes in use below it, and an idle one is a last resort.
        worth = np.where(use > 1e-9, values * np.maximum(forest.below(use), 1), values - 0.5)
        chosen = antichain(forest, 10 * worth, table.tasks)
    return place(table, chosen, values)


def _best(marked: Bools, values: Floats) -> Ints:
    rows = np.flatnonzero(marked)
    return rows[np.argsort(-values[rows], kind="stable")]
