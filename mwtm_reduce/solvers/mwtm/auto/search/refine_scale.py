"""Iterative refinement: finer working weights for a subproblem whose gap has become small.

Under prices, a solution's weight is their bound less what each of its pairs and each of its idle
paths loses. A loss beyond the gap need not be told from one just beyond it. Capping those losses
gives an equivalent instance whose numbers are of the size of the gap, however large the weights.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mwtm_reduce.model.arrays import Exact, Floats
from mwtm_reduce.model.formulations.rounding import Scale
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.mwtm.auto.model.table import POOL

_BITS = 34  # of a working weight, which leaves room for exact sums in double precision


def can_refine(subproblem: Subproblem, bound: float) -> bool:
    """Refining again helps only once the gap has shrunk to a quarter."""
    return bool(
        4 * (subproblem.scale.exact(bound) - subproblem.incumbent.cutoff + 1)
        <= subproblem.refined_at
    )


def refined(subproblem: Subproblem) -> Subproblem:
    """The same subproblem with new weights: the best of a pair's subtree less the pair's loss.

    Both are capped. A solution that reaches the cutoff meets no cap, so its exact weight is the sum
    of the old prices, plus ``unit`` times its new weight, plus the ``excess`` that capping cut off.
    """
    table, working_instance, tasks = (
        subproblem.table,
        subproblem.incumbent.working_instance,
        subproblem.incumbent.tasks,
    )
    assert isinstance(table, SparseTable)
    # In exact units: whole prices, and what each pair gains under them.
    whole, places = subproblem.scale.prices(subproblem.prices).exact()
    prices = np.array([price // 10**places for price in whole], dtype=object)
    defaulted = np.flatnonzero(table.default_weights > -np.inf)
    default_gains = (
        working_instance.instance.exact(working_instance.pool_weights[tasks[defaulted]])
        - prices[defaulted]
    )
    pool_gain = max(default_gains, default=0)
    gains = np.full(table.cells, pool_gain, dtype=object)
    listed = np.flatnonzero(table.pair_tasks != POOL)
    own = table.pair_tasks[listed]
    gains[listed] = working_instance.exact(table.pair_nodes[listed], tasks[own]) - prices[own]

    # What each pair loses against the best antichain of its subtree, capped at twice the gap.
    margins = np.zeros(len(table.forest), dtype=object)
    np.maximum.at(margins, table.pair_rows, gains)
    best = _best_within(table.forest.parents, margins.tolist())
    gap = int(prices.sum()) + best[-1] - subproblem.incumbent.cutoff + 1
    cap = 2 * max(gap, 1)
    capped = _capped(table.forest.parents, best, cap)
    losses = np.minimum(np.array(best, dtype=object)[table.pair_rows] - gains, cap)
    unit = max(1, max([cap, *capped[:-1]]) >> _BITS)

    def working(exact: Exact) -> Floats:
        """Rounded up, so that bounds still hold."""
        return np.array(-(-exact // unit), dtype=float)

    default_weights = table.default_weights.copy()
    default_weights[defaulted] = working(np.maximum(default_gains - pool_gain, -cap))
    weights = working(np.array(capped, dtype=object)[table.pair_rows] - losses)
    finer = SparseTable(
        table.forest.ranges, table.pair_nodes, table.pair_tasks, weights, default_weights
    )
    scale, start = Scale(prices, unit, best[-1] - capped[-1]), np.zeros(table.tasks)
    was = min(
        subproblem.refined_at,
        subproblem.scale.exact(subproblem.bound) - subproblem.incumbent.cutoff + 1,
    )
    subproblem = replace(
        subproblem, table=finer, scale=scale, prices=start, bound=np.inf, refined_at=was
    )
    subproblem.offer_prices(start)
    return subproblem


def _best_within(parents: list[int], margins: list[int]) -> list[int]:
    """The best antichain in each row's subtree, and last in the whole forest."""
    best = [0] * (len(parents) + 1)
    for row in reversed(range(len(parents))):
        best[row] = max(best[row], margins[row])
        best[parents[row]] += best[row]
    return best


def _capped(parents: list[int], best: list[int], cap: int) -> list[int]:
    """The same, where no row gains more than ``cap`` over the rows below it."""
    capped, below = [0] * len(best), [0] * len(best)
    for row in reversed(range(len(parents))):
        capped[row] += min(best[row] - below[row], cap)
        capped[parents[row]] += capped[row]
        below[parents[row]] += best[row]
    return capped
