"""The best antichain: the nodes of the greatest total value, of which none is above another.

In a list of ``parents``, each parent comes before its children, and -1 marks a root. Lists have an
extra last slot, so that -1 can stand for a node above all roots.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Units
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.tree import NO_NODE, PlainTree


def best_antichain(tree: PlainTree, values: Units) -> int:
    """Only the nodes of a positive value matter, and in a large tree they are often few."""
    nodes = np.flatnonzero(values > 0)
    few, worth = tree.among(nodes), values[nodes].tolist()
    parents = few.parents.tolist()
    below = [0] * (len(few) + 1)
    for node in reversed(few.top_down()):
        below[parents[node]] += max(worth[node], below[node])
    return below[NO_NODE]


def best_and_rest(parents: list[int], values: list[int]) -> tuple[int, list[int | None]]:
    """The best antichain, and for each node the best of nodes that are not on a path with it."""
    below = [0] * (len(parents) + 1)
    for node in reversed(range(len(parents))):
        below[parents[node]] += max(values[node], below[node])
    rest: list[Any] = [0] * (len(parents) + 1)
    for node, parent in enumerate(parents):
        siblings = below[parent] - max(values[node], below[node])
        rest[node] = rest[parent] + siblings
    return below[NO_NODE], rest[:-1]


def counted_best_and_rest(
    parents: list[int], values: list[int], count: int
) -> tuple[int | None, list[int | None]]:
    """The same for antichains of ``count`` nodes, of which a rest has all but one. None if no such.

    A table holds the best values of 0, 1, 2, ... nodes, for as many as there is room for.
    """
    require(len(parents) * count <= limits.COUNTED_WORK, "too many nodes and tasks to count")
    reach = sum(map(abs, values)) + 1
    nothing = np.zeros(1, dtype=np.int64 if reach < 2**58 else object)
    below = [nothing] * (len(parents) + 1)
    within, later = below.copy(), below.copy()  # a node's subtree, and those of later siblings
    for node in reversed(range(len(parents))):
        table = below[node].copy()
        if len(table) == 1:
            table = np.append(table, values[node])
        table[1] = max(table[1], values[node])
        within[node], later[node] = table, below[parents[node]]
        below[parents[node]] = _joined(later[node], table, count, reach)
    if len(below[NO_NODE]) <= count:
        return None, [None] * len(parents)
    # Entry k of ``outside`` is the best of count - k nodes, none on a path with this node.
    # An impossible entry starts so low that it stays below -reach.
    outside = [nothing] * (len(parents) + 1)
    outside[NO_NODE] = np.append(np.full(count, -3 * reach, dtype=nothing.dtype), 0)
    rest: list[int | None] = []
    for node, parent in enumerate(parents):
        outside[node] = _absorbed(outside[parent], later[node], len(within[node]), reach)
        outside[parent] = _absorbed(outside[parent], within[node], len(later[node]), reach)
        value = int(outside[node][1])
        rest.append(value if value > -reach else None)
    return int(below[NO_NODE][count]), rest


def _joined(left: Units, right: Units, count: int, reach: int) -> Units:
    """Entry k is the best ``left[i] + right[k - i]``."""
    short, long = sorted((left, right), key=len)
    joined = np.full(len(short) + len(long) - 1, -reach, dtype=long.dtype)
    for i, value in enumerate(short):
        part = joined[i : i + len(long)]
        np.maximum(part, long + value, out=part)
    return joined[: count + 1]


def _absorbed(outside: Units, table: Units, length: int, reach: int) -> Units:
    """Entry k, up to ``length``, is the best ``table[i] + outside[k + i]``."""
    padding = np.full(length + len(table), -3 * reach, dtype=outside.dtype)
    positions = np.arange(length)[:, None] + np.arange(len(table))
    return np.asarray((np.concatenate([outside, padding])[positions] + table).max(axis=1))
