"""A solution by settling nodes a few at a time, largest first, and mending the prices between."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.auto.dual import smoothing
from mwtm_reduce.solvers.auto.model.forest import Forest
from mwtm_reduce.solvers.auto.model.table import WeightTable
from mwtm_reduce.solvers.auto.primal import rounding

_DOUBT = 0.03
_GROWTH = 1.4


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
    settled, taken = np.zeros((2, len(forest)), dtype=bool)
    settled[nodes] = True
    room = 1 - forest.above(chance)[nodes]
    taken[nodes] = chance[nodes] > room * rng.uniform(0.3, 0.7, len(nodes))
    return ~taken & (settled | (forest.below(settled) > 0) | (forest.above(taken) > 0))
