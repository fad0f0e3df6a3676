"""From values of nodes to a solution: choose an antichain, then assign the tasks to it."""

from __future__ import annotations

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.auto.assignment import assign, greedy
from mwtm_reduce.solvers.auto.descent import shift_for
from mwtm_reduce.solvers.auto.forest import Forest
from mwtm_reduce.solvers.auto.table import Table


def on_leaves(table: Table) -> Ints | None:
    """A first solution, at next to no cost."""
    leaves = np.flatnonzero(table.forest.is_leaf)[: 2 * table.tasks + 100]
    if len(leaves) < table.tasks:
        return None
    return table.forest.nodes[leaves[greedy(table.rows(leaves))]]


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


def place(table: Table, chosen: Bools, values: Floats) -> Ints | None:
    """Assign the tasks to the chosen nodes and to some good ones that those leave free."""
    forest, spare = table.forest, 8 + table.tasks // 8
    free = ~forest.related(chosen) & np.isfinite(values)
    if free.any():
        lifted = np.where(free, values - values[free].min() + 1, -np.inf)
        free = forest.topmost(lifted > forest.up(lifted)[0])
    rows = np.concatenate([_best(chosen, values), _best(free, values)])[: table.tasks + spare]
    if len(rows) < table.tasks:
        return None
    return np.take(forest.nodes, rows[assign(table.rows(rows))])


def from_use(table: Table, use: Floats, regrets: Floats) -> Ints | None:
    """Round an LP solution to the nodes where a path's load passes a half, if they suffice."""
    forest = table.forest
    values = use - np.minimum(regrets, 1e9) / 1e10
    chosen = forest.topmost(forest.above(use) + use > 0.5)
    if chosen.sum() < table.tasks:
        # A node counts for as much as the nodes in use below it, and an idle one is a last resort.
        worth = np.where(use > 0, values * np.maximum(forest.below(use), 1), values - 0.5)
        chosen = antichain(forest, 10 * worth, table.tasks)
    return place(table, chosen, values)


def _best(marked: Bools, values: Floats) -> Ints:
    rows = np.flatnonzero(marked)
    return rows[np.argsort(-values[rows], kind="stable")]
