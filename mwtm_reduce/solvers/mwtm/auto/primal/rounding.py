"""Rounding, or the Lagrangian heuristic: choose an antichain by the nodes' values, and then solve
the assignment problem on it.
"""

from __future__ import annotations

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.mwtm.auto.dual import cardinality
from mwtm_reduce.solvers.mwtm.auto.model.dense import DenseTable
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest
from mwtm_reduce.solvers.mwtm.auto.model.matching import assign, greedy
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.mwtm.auto.model.table import WeightTable, least

_REPAIRS = 6  # each clears nodes for the tasks that are left over, and may displace others
_TOO_MANY = 1.02  # nodes per task, past which the antichain wastes weight on nodes that stay idle
_KNAPSACK_ROWS = 4000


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


def antichain(forest: Forest, values: Floats, size: int, combine: np.ufunc = np.maximum) -> Bools:
    """The best antichain once all values are shifted just enough to give it ``size`` nodes."""
    shift = cardinality.shift_for_size(forest, values, size, combine)
    return cardinality.best_antichain(forest, values + shift, combine)


def from_prices(subproblem: Subproblem, margins: Floats, smoothed: Floats) -> None:
    """Offer a solution that the margins suggest. Both arrays are in steps of the temperature."""
    table = subproblem.table
    if subproblem.done:
        return
    # Noise breaks ties one by one, so that the size can be met exactly.
    values = margins + 0.01 * subproblem.context.rng.random(len(table.forest))
    chosen = antichain(table.forest, values, table.tasks)
    subproblem.offer(place(table, chosen, smoothed))
    if chosen.sum() > _TOO_MANY * table.tasks and not subproblem.done:
        subproblem.offer(_of_exact_size(table, values, smoothed, chosen))


def _of_exact_size(
    table: WeightTable, values: Floats, smoothed: Floats, chosen: Bools
) -> Ints | None:
    """No shift gives the right size. The knapsack does, on the best nodes and the best chosen."""
    best = least(-values, max(_KNAPSACK_ROWS, 6 * table.tasks))
    few = table.of(np.union1d(best, least(np.where(chosen, -values, np.inf), 2 * table.tasks)))
    if not cardinality.is_cheap(few):
        return None
    rows = table.forest.rows_of(few.forest.nodes)
    reduced_costs = cardinality.reduced_costs(few.forest, values[rows], table.tasks)[0]
    return place(few, few.forest.topmost(reduced_costs < 1e-6), smoothed[rows])


def place(table: WeightTable, chosen: Bools, values: Floats) -> Ints | None:
    """Assign the tasks to the chosen nodes and to some good ones that those leave free.

    A task that finds none gets its best node cleared, and the assignment is made again.
    """
    forest, cleared = table.forest, np.zeros(len(table.forest), dtype=bool)
    for _ in range(_REPAIRS):
        free = ~forest.related(chosen) & np.isfinite(values)
        if free.any():
            # With all values positive, the best antichain of the free nodes leaves no gaps.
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
    """Round an LP solution, in which each node has a total share, its ``use``.

    Going down each path, take the node at which the shares pass a half, if that gives enough nodes.
    """
    forest = table.forest
    values = use - np.minimum(reduced_costs, 1e9) / 1e10  # these only break ties
    chosen = forest.topmost(forest.above(use) + use > 0.5)
    if chosen.sum() < table.tasks:
        # A node counts for as much as the nodes in use below it, and an idle one is a last resort.
        worth = np.where(use > 1e-9, values * np.maximum(forest.below(use), 1), values - 0.5)
        chosen = antichain(forest, 10 * worth, table.tasks)
    return place(table, chosen, values)


def _best(marked: Bools, values: Floats) -> Ints:
    rows = np.flatnonzero(marked)
    return rows[np.argsort(-values[rows], kind="stable")]
