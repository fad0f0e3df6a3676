"""A rooted forest, from nothing but each node's parent."""

from __future__ import annotations

import numpy as np

from mwtm_reduce.checker.arrays import Bools, Ints
from mwtm_reduce.checker.faults import FaultError, require

NO_NODE = -1
"""The parent of a root. As an index it reaches the extra last slot that some lists here have."""


class PlainTree:
    def __init__(self, parents: Ints) -> None:
        require(((parents >= NO_NODE) & (parents < len(parents))).all(), "a parent is not a node")
        self.parents = parents

    def __len__(self) -> int:
        return len(self.parents)

    def is_leaf(self) -> Bools:
        has_child = np.zeros(len(self) + 1, dtype=bool)
        has_child[self.parents] = True
        return ~has_child[:-1]

    def top_down(self) -> list[int]:
        """All nodes, each after its parent."""
        # Each node knows one node above it, and the distance to that. Every round doubles both.
        above = np.append(self.parents, NO_NODE)
        distance = (above != NO_NODE).astype(np.int64)
        for _ in range(len(self).bit_length() + 1):
            if (above == NO_NODE).all():
                return list(np.argsort(distance[:-1], kind="stable").tolist())
            distance, above = distance + distance[above], above[above]
        raise FaultError("the parents form a cycle")

    def ranges(self) -> tuple[Ints, Ints]:
        """Each node's place in a depth-first walk, and the place just past its subtree.

        So two nodes are on one path exactly when their ranges overlap.
        """
        parents, order = self.parents.tolist(), self.top_down()
        sizes = [1] * (len(self) + 1)
        for node in reversed(order):
            sizes[parents[node]] += sizes[node]
        places, next_free = [0] * len(self), [0] * (len(self) + 1)
        for node in order:
            places[node] = next_free[parents[node]]
            next_free[parents[node]] += sizes[node]
            next_free[node] = places[node] + 1
        first = np.array(places)
        return first, first + sizes[:-1]

    def nearest_above(self, nodes: Ints) -> Ints:
        """For every node of the tree, its nearest proper ancestor among ``nodes``, or -1."""
        is_stop = np.zeros(len(self) + 1, dtype=bool)
        is_stop[nodes] = is_stop[NO_NODE] = True
        above = self.parents.copy()
        for _ in range(len(self).bit_length() + 1):
            climbing = np.flatnonzero(~is_stop[above])
            if not len(climbing):
                return above
            above[climbing] = above[above[climbing]]
        raise FaultError("the parents form a cycle")

    def among(self, nodes: Ints) -> PlainTree:
        """The tree of some distinct nodes, numbered in their order, each under its nearest."""
        number = np.full(len(self) + 1, NO_NODE)
        number[nodes] = np.arange(len(nodes))
        return PlainTree(number[self.nearest_above(nodes)[nodes]])

    def meeting(self, nodes: Ints) -> Bools:
        """Which nodes are at, above or below one of ``nodes``."""
        is_at_or_above = np.zeros(len(self) + 1, dtype=bool)
        is_at_or_above[nodes] = True
        jump = np.append(self.parents, NO_NODE)  # to the ancestor 1, 2, 4, ... levels up
        for _ in range(len(self).bit_length() if len(nodes) else 0):
            is_at_or_above[jump[is_at_or_above]] = True
            jump = jump[jump]
        return np.asarray(is_at_or_above[:-1] | (self.nearest_above(nodes) != NO_NODE))
