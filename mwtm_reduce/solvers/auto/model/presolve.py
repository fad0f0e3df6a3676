"""What can be settled by looking at the pairs alone. Each rule is one step of a proof."""

from __future__ import annotations

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.auto.model.forest import Ranges
from mwtm_reduce.solvers.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.auto.model.table import POOL


def dominated(ranges: Ranges, nodes: Ints, tasks: Ints, weights: Floats) -> Bools:
    """The pairs whose task earns at least as much on a node below."""
    offsets = tasks * (len(ranges.first) + 1)
    order = np.argsort(keys := offsets + ranges.first[nodes])
    stops = np.searchsorted(keys[order], (offsets + ranges.end[nodes])[order])
    # The pairs below one come right after it. Two windows of 2**k pairs cover each such run.
    lengths, own = stops - np.arange(len(order)) - 1, weights[order]
    found, window, width = np.zeros(len(order), dtype=bool), own, 1
    while width <= lengths.max(initial=0):
        at = np.flatnonzero((width <= lengths) & (lengths < 2 * width))
        found[order[at]] = np.maximum(window[at + 1], window[stops[at] - width]) >= own[at]
        window, width = np.maximum(window[:-width], window[width:]), 2 * width
    return found


def choices(table: SparseTable) -> Floats:
    """Each task's number of pairs, or inf if it has a default weight."""
    counts = np.bincount(table.pair_tasks + 1, minlength=table.tasks + 1)[1:]
    return np.where(table.default_weights > -np.inf, np.inf, counts)


def blocked(table: SparseTable) -> Bools:
    """The pairs that leave another task no choice, since they share a path with all its pairs."""
    ranges, tasks, nodes = table.forest.ranges, table.pair_tasks, table.pair_nodes
    first, end = ranges.first[nodes], ranges.end[nodes]
    # A node is on a path with all pairs of a task if its range reaches over from high to low.
    low, high = np.full(table.tasks + 1, len(ranges.end)), np.zeros(table.tasks + 1, dtype=int)
    np.minimum.at(low, tasks, end)
    np.maximum.at(high, tasks, first)
    low[np.append(table.default_weights > -np.inf, True)] = 0
    order = np.argsort(-low)
    highs = np.append(len(ranges.end), high[order])
    least = np.minimum.accumulate(highs)
    next_least = np.minimum.accumulate(np.maximum(highs, np.append(highs[0], least[:-1])))
    rivals = np.searchsorted(-low[order], -first)
    is_own_rival = (first < low[tasks]) & (high[tasks] < end)
    return np.asarray(np.where(is_own_rival, next_least[rivals], least[rivals]) < end)


def components(table: SparseTable) -> tuple[Ints, Ints]:
    """A label from 0 for each task and each row. Tasks with different labels never compete."""
    tasks, defaulted = table.tasks, np.flatnonzero(table.default_weights > -np.inf)
    trees = tasks + 1 + table.forest.roots
    left = np.append(table.pair_tasks % (tasks + 1), defaulted)
    right = np.append(trees[table.pair_rows], np.full(len(defaulted), POOL % (tasks + 1)))
    leader = np.arange(tasks + 1 + len(trees))
    while len(left):
        np.minimum.at(leader, np.maximum(left, right), np.minimum(left, right))
        while ((higher := leader[leader]) != leader).any():
            leader = higher
        left, right = leader[left], leader[right]
        left, right = left[left != right], right[left != right]
    leaders, labels = np.unique(leader[:tasks], return_inverse=True)
    return labels, np.minimum(np.searchsorted(leaders, leader[trees]), len(leaders) - 1)
