"""Presolve: what follows from the pairs alone, with no prices. Each rule is a step of a proof.

A node's *range* holds the places of its subtree in a depth-first walk. Two nodes *meet*, which
means that they are on one path, exactly when their ranges overlap.
"""

from __future__ import annotations

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.mwtm.auto.model.forest import Ranges
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.table import POOL


def dominated(ranges: Ranges, nodes: Ints, tasks: Ints, weights: Floats) -> Bools:
    """The pairs whose task earns at least as much on a node below, where it blocks no more."""
    # Sorted by task and then by place, the pairs below a pair come right after it.
    offsets = tasks * (len(ranges.first) + 1)
    order = np.argsort(keys := offsets + ranges.first[nodes])
    stops = np.searchsorted(keys[order], (offsets + ranges.end[nodes])[order])
    best_below = np.empty(len(order))
    best_below[order] = _range_maxima(weights[order], 1 + np.arange(len(order)), stops)
    return best_below >= weights


def _range_maxima(values: Floats, starts: Ints, stops: Ints) -> Floats:
    """The most of each ``values[start:stop]``, or -inf. Widths double from round to round.

    Each slice is covered by two windows, one from either end, whose width is a power of two.
    """
    maxima, lengths = np.full(len(starts), -np.inf), stops - starts
    windows, width = values, 1  # windows[i] is the most of values[i : i + width]
    while width <= lengths.max(initial=0):
        at = np.flatnonzero((width <= lengths) & (lengths < 2 * width))
        maxima[at] = np.maximum(windows[starts[at]], windows[stops[at] - width])
        windows, width = np.maximum(windows[:-width], windows[width:]), 2 * width
    return maxima


def has_stuck_task(table: SparseTable) -> bool:
    """Whether some task has neither a pair nor a default weight."""
    has_choice = table.default_weights > -np.inf
    has_choice[table.pair_tasks[table.pair_tasks != POOL]] = True
    return not has_choice.all()


def blocked(table: SparseTable) -> Bools:
    """The pairs that meet all pairs of another task, and so would leave that task no node.

    Let first_end[j] be the least end of task j's nodes, and last_start[j] their greatest start.
    Then v meets all of them exactly when start[v] < first_end[j] and last_start[j] < end[v].
    So among the tasks that pass the first test, only the earliest last start matters; or the second
    earliest, if the pair's own task passes both.
    """
    ranges, tasks, nodes = table.forest.ranges, table.pair_tasks, table.pair_nodes
    start, end, never = ranges.first[nodes], ranges.end[nodes], len(ranges.end)
    # The last slot is the pool's.
    first_end, last_start = np.full(table.tasks + 1, never), np.zeros(table.tasks + 1, dtype=int)
    np.minimum.at(first_end, tasks, end)
    np.maximum.at(last_start, tasks, start)
    can_take_any_leaf = np.append(table.default_weights > -np.inf, True)
    first_end[can_take_any_leaf] = 0  # no node starts before that

    latest_first = np.argsort(-first_end)
    passing = np.searchsorted(-first_end[latest_first], -start)  # so many pass the first test
    earliest, second_earliest = _running_two_least(last_start[latest_first], never)
    meets_its_own = (start < first_end[tasks]) & (last_start[tasks] < end)
    return np.asarray(np.where(meets_its_own, second_earliest[passing], earliest[passing]) < end)


def _running_two_least(values: Ints, none: int) -> tuple[Ints, Ints]:
    """For each k, the least and the second least of the first k values."""
    least = np.minimum.accumulate(np.append(none, values))
    # A new value and the least before it are two values, so the larger of them is a runner-up.
    runners_up = np.maximum(values, least[:-1])
    return least, np.minimum.accumulate(np.append(none, runners_up))


def components(table: SparseTable) -> tuple[Ints, Ints]:
    """A label from 0 for each task and each row. Tasks with different labels never compete.

    The graph's vertices are the tasks, then the pool, then the trees of the forest. A pair joins
    its task to its tree, and a default weight joins its task to the pool.
    """
    pool = table.tasks
    tree_of_row = pool + 1 + table.forest.roots
    defaulted = np.flatnonzero(table.default_weights > -np.inf)
    tails = np.append(np.where(table.pair_tasks == POOL, pool, table.pair_tasks), defaulted)
    heads = np.append(tree_of_row[table.pair_rows], np.full(len(defaulted), pool))
    leader = _least_connected(pool + 1 + len(tree_of_row), tails, heads)
    leaders, labels = np.unique(leader[: table.tasks], return_inverse=True)
    # A tree that no task can reach joins the last component.
    return labels, np.minimum(np.searchsorted(leaders, leader[tree_of_row]), len(leaders) - 1)


def _least_connected(vertices: int, tails: Ints, heads: Ints) -> Ints:
    """For each vertex, the least one in its component. SciPy has this, but is slow to load."""
    leader = np.arange(vertices)
    while len(tails):
        np.minimum.at(leader, np.maximum(tails, heads), np.minimum(tails, heads))
        while ((next_up := leader[leader]) != leader).any():
            leader = next_up
        tails, heads = leader[tails], leader[heads]
        tails, heads = tails[tails != heads], heads[tails != heads]
    return leader
