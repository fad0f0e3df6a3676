"""The best way to give tasks to independent nodes, through OR-Tools' linear assignment."""

from __future__ import annotations

import numpy as np
from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment

from mwtm_reduce.problem.arrays import Floats, Ints

_LARGEST = 2500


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
