"""Diving: take or refuse a few doubtful nodes, largest first, mend the prices, and repeat.

Reference: Berthold, "Primal Heuristics for Mixed Integer Programs" (2006). Here the smoothed
solution of ``dual/smoothing`` stands in for the LP's.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.mwtm.auto.dual import smoothing
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest
from mwtm_reduce.solvers.mwtm.auto.model.table import WeightTable
from mwtm_reduce.solvers.mwtm.auto.primal import rounding

_DOUBT = 0.03  # a node is in doubt if its chance of use, and the sum of those below, exceed this
_GROWTH = 1.4  # the first, largest nodes matter most, so later rounds may fix more at once


def dive(
    table: WeightTable,
    prices: Floats,
    temperature: float,
    rng: Generator,
    is_over: Callable[[], bool],
) -> Ints | None:
    batch = 1.0
    while not is_over():
        prices = smoothing.improve(table, prices, temperature)[0]
        values = smoothing.smoothed(table, prices, temperature).values
        dropped = _fix_nodes(table.forest, values, int(batch), rng)
        left = table.of(np.flatnonzero(~dropped)) if dropped.any() else None
        if not left or batch > table.tasks / 2 or left.forest.is_leaf.sum() < table.tasks:
            chosen = rounding.antichain(table.forest, values, table.tasks, np.logaddexp)
            return rounding.place(table, chosen, values)
        table, batch = left, batch * _GROWTH
    return None


def _fix_nodes(forest: Forest, values: Floats, count: int, rng: Generator) -> Bools:
    """Take or refuse the largest nodes that are in doubt. Returns the nodes that this rules out."""
    chance = np.exp(-forest.reduced_costs(values, np.logaddexp)[0])
    doubtful = np.flatnonzero(forest.topmost((chance > _DOUBT) & (forest.below(chance) > _DOUBT)))
    nodes = doubtful[np.argsort(-forest.below(forest.is_leaf)[doubtful], kind="stable")[:count]]
    fixed, taken = np.zeros((2, len(forest)), dtype=bool)
    fixed[nodes] = True
    # Take a node if it has about half of the chance that the nodes above it leave.
    room = 1 - forest.above(chance)[nodes]
    taken[nodes] = chance[nodes] > room * rng.uniform(0.3, 0.7, len(nodes))
    return ~taken & (fixed | (forest.below(fixed) > 0) | (forest.above(taken) > 0))
