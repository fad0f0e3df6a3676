"""Max-product belief propagation with reinforcement: messages between the tasks and the tree.

Reference: Bayati, Shah and Sharma, "Max-Product for Maximum Weight Matching" (2008).

A price charges all of a task's pairs alike. Here each pair is charged what its task would gain on
its best other pair, which is nearly exact where few tasks meet in short cycles. The message from a
task to the tree is a pair's *offer*: its weight less that charge. The tree answers with its *lead*:
how much better the best antichain of offers is with the pair than without it.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import needs_of
from mwtm_reduce.solvers.mwtm.auto.model.table import POOL
from mwtm_reduce.solvers.mwtm.auto.primal import rounding

_PAIRS_PER_TASK = 5  # the others lose too much under the prices to be worth their time
_DAMPING = 0.2  # the share of an old offer that is kept, so that offers do not swing
_REINFORCEMENT = 0.1  # by the last round, this share of a pair's belief counts as weight


def propose(
    table: SparseTable, prices: Floats, rounds: int, rng: Generator, is_over: Callable[[], bool]
) -> Ints | None:
    """Only likely pairs take part. The pool is taken to have room for all, and is filled last."""
    needs = needs_of(table, table.margins(prices))
    rows, tasks, weights = table.likely_pairs(prices, needs, _PAIRS_PER_TASK * table.tasks)
    rows, tasks, weights = rows[tasks != POOL], tasks[tasks != POOL], weights[tasks != POOL]
    if not len(rows):
        return None
    nodes = table.forest.nodes[rows]
    forest = Forest(table.forest.ranges, np.unique(nodes))
    rows = forest.rows_of(nodes)
    span = float(np.ptp(weights)) + 1
    weights = weights + max(1e-3, 1e-9 * span) * rng.random(len(rows))  # ties would never settle
    offers, belief = weights - prices[tasks], np.zeros(len(rows))
    for done in range(rounds):
        if is_over():
            return None
        worth = weights + _REINFORCEMENT * done / rounds * belief
        gains = worth + _tree_leads(forest, rows, offers) - offers
        best, second, is_best = _two_best(gains, tasks, table.tasks)
        other = np.maximum(
            np.where(is_best, second[tasks], best[tasks]), table.default_weights[tasks]
        )
        other = np.maximum(other, best[tasks] - 4 * span)  # for a task with no other pair
        belief = gains - other  # how much better all is with the pair than without it
        offers = _DAMPING * offers + (1 - _DAMPING) * (worth - other)
    values = _two_best(offers, rows, len(forest))[0]
    values -= forest.up(values)[0]  # positive where a node beats all that is below it
    advantages = np.full(len(table.forest), -1e6 * span)
    advantages[table.forest.rows_of(forest.nodes)] = np.maximum(values, -1e6 * span)
    return rounding.place(table, table.forest.topmost(advantages > 0), advantages)


def _two_best(values: Floats, groups: Ints, count: int) -> tuple[Floats, Floats, Bools]:
    """Each group's best and second-best value, and which values are their group's best."""
    best, second = np.full((2, count), -np.inf)
    np.maximum.at(best, groups, values)
    is_best = values == best[groups]
    np.maximum.at(second, groups, np.where(is_best, -np.inf, values))
    return best, second, is_best


def _tree_leads(forest: Forest, rows: Ints, offers: Floats) -> Floats:
    """For each pair, the best antichain of offers with it, less the best one without it."""
    best, second, _ = _two_best(offers, rows, len(forest))
    below = forest.up(best)[0]
    within = np.maximum(best, below)  # the best antichain of each subtree
    blocked = forest.above(within - below)  # what is lost if no node above may be used
    # To do without a node's best pair, take its second, or the nodes below, or a node above.
    spared = np.minimum(
        best - np.maximum(second, below), forest.least_above(blocked + within - best)
    )
    losses = (blocked + within)[rows] - offers
    is_used = (offers == within[rows]) & (forest.above(best > below) == 0)[rows]
    return np.where(is_used, spared[rows], -losses)
