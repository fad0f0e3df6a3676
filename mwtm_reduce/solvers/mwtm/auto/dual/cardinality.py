"""The cardinality bound: a solution has one node per task, so its antichain has just that size.

The best antichain of a given size is a knapsack over the forest, solved by dynamic programming. The
LP may split a node with many children by a fraction, and so reach any size. A solution cannot, and
where tasks are much alike that is most of the LP's error.
"""

from __future__ import annotations

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.dual.bisection import shift_for
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest
from mwtm_reduce.solvers.mwtm.auto.model.table import WeightTable


def is_cheap(table: WeightTable) -> bool:
    """It takes about nodes x tasks steps, which must not dwarf a few passes over the pairs."""
    affordable = min(params.CARDINALITY_WORK, 20 * table.cells + 100_000)
    return len(table.forest) * table.tasks <= affordable


def best_antichain(forest: Forest, values: Floats, combine: np.ufunc = np.maximum) -> Bools:
    """Of any size. With ``logaddexp`` a node is taken if it is likelier than all below it."""
    return forest.topmost(values > forest.up(values, combine)[0])


def shift_for_size(
    forest: Forest, values: Floats, size: int, combine: np.ufunc = np.maximum
) -> float:
    """What to add to all values so that the best antichain has ``size`` nodes, or just more.

    This dualises the size, and is much quicker than the knapsack.
    """

    def size_at(shift: float) -> float:
        return float(best_antichain(forest, values + shift, combine).sum())

    return shift_for(size_at, size, size)


def reduced_costs(forest: Forest, values: Floats, count: int) -> tuple[Floats, float]:
    """As ``Forest.reduced_costs``, over antichains of ``count`` nodes. The best may be -inf."""
    parent, own = forest.parents, values.tolist()
    # Going up, entry k of a profile is the best value of k nodes. A node's leaves need no knapsack:
    # the best k are the first k in order. Each other child's profile is joined to that of the
    # siblings before it.
    leaves_of = _leaves_in_order(forest, values)
    of_leaves = {node: np.append(0, values[ls[:count]].cumsum()) for node, ls in leaves_of.items()}
    gathered: dict[int, Floats] = dict(of_leaves)
    joins: list[tuple[int, Floats, Floats | None]] = []
    for node in np.flatnonzero(~forest.is_leaf)[::-1].tolist():
        profile = gathered.pop(node, None)
        if own[node] > -np.inf:
            profile = np.array([0, -np.inf]) if profile is None else profile.copy()
            profile[1] = max(profile[1], own[node])
        if profile is not None:
            before = gathered.get(parent[node])
            joins.append((node, profile, before))
            gathered[parent[node]] = profile if before is None else _join(before, profile, count)
    forced = np.full(len(forest), -np.inf)
    if len(gathered.get(NO_NODE, ())) <= count:
        return -forced, -np.inf
    # Going down, rest[v][k] is the best value of count - k nodes that are not on a path with v. So
    # the best antichain with v in it is worth v's own value plus rest[v][1]. Once v's other
    # children have been passed, rest[v] counts those too, and leaves out only its leaves.
    rest: dict[int, Floats] = {NO_NODE: np.append(np.full(count, -np.inf), 0)}
    for node, profile, before in reversed(joins):
        rest[node] = outer = rest[parent[node]]
        if before is not None:
            rest[node] = _slide(outer, before, len(profile))
            rest[parent[node]] = _slide(outer, profile, len(before))
        forced[node] = own[node] + rest[node][1]
    for node, leaves in leaves_of.items():
        forced[leaves] = _with_each_leaf(values[leaves], of_leaves[node], rest[node])
    total = float(gathered[NO_NODE][count])
    return total - forced, total


def _leaves_in_order(forest: Forest, values: Floats) -> dict[int, Ints]:
    """The leaves that can be used, by their parent, with the most valuable first."""
    leaves = np.flatnonzero(forest.is_leaf & (values > -np.inf))
    leaves = leaves[np.lexsort((-values[leaves], forest.parent[leaves]))]
    parents, starts = np.unique(forest.parent[leaves], return_index=True)
    return dict(zip(parents.tolist(), np.split(leaves, starts)[1:], strict=True))


def _with_each_leaf(values: Floats, profile: Floats, rest: Floats) -> Floats:
    """For each of some sibling leaves in order, the best antichain that has it.

    If that has k of them, the leaf is among the best k, or else takes the place of the kth.
    """
    most = len(profile) - 1
    as_they_are, but_one = profile[1:] + rest[1 : most + 1], profile[:-1] + rest[1 : most + 1]
    forced = values + np.maximum.accumulate(but_one)[np.minimum(np.arange(len(values)), most - 1)]
    forced[:most] = np.maximum(forced[:most], np.maximum.accumulate(as_they_are[::-1])[::-1])
    return forced


def _join(left: Floats, right: Floats, count: int) -> Floats:
    """The best of 0 to ``count`` nodes from two disjoint subtrees: a max-plus convolution."""
    short, long = (left, right) if len(left) < len(right) else (right, left)
    length = min(len(short) + len(long) - 1, count + 1)
    return _slide(long, short[::-1], length, lead=len(short) - 1)


def _slide(profile: Floats, window: Floats, length: int, lead: int = 0) -> Floats:
    """For each k below ``length``, the most of ``window[i] + profile[k + i - lead]``."""
    padded = np.full(lead + len(window) + max(length, len(profile)), -np.inf)
    padded[lead : lead + len(profile)] = profile
    views = np.ndarray((len(window), length), float, padded, strides=padded.strides * 2)
    return np.asarray((views + window[:, None]).max(axis=0))
