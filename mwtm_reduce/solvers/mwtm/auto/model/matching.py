"""The assignment problem: the best way to give tasks to nodes of which none is above another.

OR-Tools' linear assignment solves it for a matrix, and its min-cost flow for listed pairs.
"""

from __future__ import annotations

import numpy as np
from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.solvers.mwtm.auto.model.table import POOL, RowPairs

_LARGEST = 2500  # rows at a time, since the engine needs an arc for every cell
_STILL_SHRINKING = 0.97  # easy tasks are placed directly while a round leaves less than this share


def assign(weights: Floats) -> Ints:
    """Each column's row. It takes a forbidden pair only if it must.

    It is optimal unless the weights have very many digits or rows, which go in batches.
    """
    if len(weights) <= _LARGEST:
        return _solve(weights)
    rows = greedy(weights)
    batches = -(-len(weights) // _LARGEST)
    idle = np.setdiff1d(np.arange(len(weights)), rows)
    for batch in range(batches):
        own = np.concatenate([rows[batch::batches], idle[batch::batches]])
        rows[batch::batches] = own[_solve(weights[own, batch::batches])]
    return rows


def greedy(weights: Floats) -> Ints:
    """The columns with the most at stake choose first."""
    rows, free = np.zeros(weights.shape[1], dtype=np.int64), np.arange(len(weights))
    for column in np.argsort(-weights.max(axis=0), kind="stable").tolist():
        at = int(weights[free, column].argmax())
        rows[column], free[at] = free[at], free[-1]
        free = free[:-1]
    return rows


def _solve(weights: Floats) -> Ints:
    size, columns = weights.shape
    allowed = np.isfinite(weights)
    losses = np.where(allowed, np.nan_to_num(weights.max(axis=0), neginf=0), 0).astype(float)
    losses -= np.where(allowed, weights, 0)
    # The engine multiplies costs by about the square of the size, in 64 bits.
    room = 2.0**56 / (size + 1) ** 2 / (1 if allowed.all() else columns + 1)
    losses *= min(1.0, room / max(float(losses.max(initial=0)), 1))
    costs = np.zeros((size, size), dtype=np.int64)
    costs[:columns] = np.where(allowed, losses, losses.max(axis=0).sum() + 1).T
    left, right = np.indices((size, size), dtype=np.int32).reshape(2, -1)
    engine = SimpleLinearSumAssignment()
    engine.add_arcs_with_cost(left, right, costs.ravel())
    if engine.solve() != engine.OPTIMAL:
        return greedy(weights)
    return np.array([engine.right_mate(column) for column in range(columns)], dtype=np.int64)


def match(pairs: RowPairs, default_weights: Floats, row_count: int) -> Ints:
    """Each task's row, or -1: as many tasks as can be placed, for the greatest weight."""
    (rows, tasks, weights), chosen = pairs, np.full(len(default_weights), -1)
    # Most tasks need no flow. One that has a row which no other task wants can always fall back on
    # it, so it needs no worse pair, and takes that row if it has no better one either.
    has_no_default = np.append(default_weights == -np.inf, False)  # the last slot is the pool's
    while len(rows):
        is_uncontested = np.bincount(rows, minlength=row_count)[rows] == 1
        safe = np.flatnonzero(is_uncontested & has_no_default[tasks])
        safe_weight = np.full(len(has_no_default), -np.inf)
        np.maximum.at(safe_weight, tasks[safe], weights[safe])
        safe = safe[weights[safe] == safe_weight[tasks[safe]]]
        fallback = np.full(len(has_no_default), -1)  # each task's best safe pair
        fallback[tasks[safe]] = safe
        keep = weights > safe_weight[tasks]
        has_better = np.zeros(len(has_no_default), dtype=bool)
        has_better[tasks[keep]] = True
        placed = np.flatnonzero((fallback >= 0) & ~has_better)
        chosen[placed], fallback[placed] = rows[fallback[placed]], -1
        keep[fallback[fallback >= 0]] = True
        rows, tasks, weights = rows[keep], tasks[keep], weights[keep]
        if keep.mean() > _STILL_SHRINKING:
            break
    left = np.flatnonzero(chosen < 0)
    numbers = np.append(np.cumsum(chosen < 0) - 1, POOL)
    chosen[left] = _by_flow((rows, numbers[tasks], weights), default_weights[left])
    return chosen


def _by_flow(pairs: RowPairs, default_weights: Floats) -> Ints:
    """Flow goes from a task to a row, straight or through the pool, and on to the sink."""
    (rows, tasks, weights), count = pairs, len(default_weights)
    used, slots = np.unique(rows, return_inverse=True)
    pool, sink, defaulted = (
        count + len(used),
        count + len(used) + 1,
        np.flatnonzero(default_weights > -np.inf),
    )
    tails = np.concatenate(
        [np.where(tasks == POOL, pool, tasks), defaulted, count + np.arange(len(used))]
    )
    heads = np.concatenate([count + slots, np.full(len(defaulted), pool), np.full(len(used), sink)])
    gains = np.concatenate([weights, default_weights[defaulted], np.zeros(len(used))])
    # The engine multiplies costs by the number of vertices, and its potentials by that again.
    room = 2.0**58 / (sink + 2) ** 2
    costs = np.rint(-gains * min(1.0, room / max(float(np.abs(gains).max(initial=0)), 1)))
    engine = SimpleMinCostFlow()
    arcs = engine.add_arcs_with_capacity_and_unit_cost(
        tails, heads, np.ones(len(tails), dtype=np.int64), costs.astype(np.int64)
    )
    engine.set_nodes_supplies(np.append(np.arange(count), sink), np.append(np.ones(count), -count))
    chosen = np.full(count, -1)
    if len(rows) and engine.solve_max_flow_with_min_cost() == engine.OPTIMAL:
        taken, drawn, _ = np.split(engine.flows(arcs) > 0, [len(rows), len(rows) + len(defaulted)])
        chosen[tasks[taken & (tasks != POOL)]] = rows[taken & (tasks != POOL)]
        chosen[defaulted[drawn]] = rows[taken & (tasks == POOL)]
    return chosen
