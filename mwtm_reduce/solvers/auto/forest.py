"""Passes up and down a forest, in NumPy."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.problem.tree import NO_NODE, Tree

_NODES_PER_LEVEL = 25  # with fewer, a plain loop over the nodes beats a NumPy call per level


def _soft_max(a: float, b: float) -> float:
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))


_SCALAR: dict[np.ufunc, Callable[[float, float], float]] = {
    np.maximum: max,
    np.add: float.__add__,
    np.logaddexp: _soft_max,
}


class Forest:
    """Some nodes of a tree, each under its nearest ancestor among them, numbered level by level.

    ``nodes`` holds their numbers in the tree, and ``position`` maps those back, or to -1.
    """

    def __init__(self, tree: Tree, nodes: Ints) -> None:
        position = np.full(len(tree) + 1, NO_NODE)
        position[nodes] = np.arange(len(nodes))
        shape = Tree(position[tree.nearest_above(nodes)[nodes]])
        self.tree, self.nodes = tree, nodes[shape.top_down]
        position[self.nodes] = np.arange(len(nodes))
        self.parent = position[np.append(nodes, NO_NODE)[shape.parent[shape.top_down]]]
        self.position = position
        self.is_leaf = shape.is_leaf[shape.top_down]
        self._levels = list(pairwise([0, *np.cumsum(np.bincount(shape.depth)).tolist()]))[::-1]
        self._parent_list = self.parent.tolist()
        # Each node's ancestor 1, 2, 4, ... levels up. The last slot stands for "none".
        self._jumps = [np.append(self.parent, NO_NODE)]
        while 2 ** len(self._jumps) < len(self._levels):
            self._jumps.append(self._jumps[-1][self._jumps[-1]])

    def __len__(self) -> int:
        return len(self.nodes)

    def up(self, values: Floats, combine: np.ufunc = np.maximum) -> tuple[Floats, float]:
        """Each node's sum over its children of ``combine(value, child's sum)``, and the roots'.

        With the maximum these are the best antichains below each node, and in the whole forest.
        """
        if len(self) < _NODES_PER_LEVEL * len(self._levels):
            sums, own, scalar = [0.0] * (len(self) + 1), values.tolist(), _SCALAR[combine]
            for node in range(len(self) - 1, -1, -1):
                sums[self._parent_list[node]] += scalar(own[node], sums[node])
            return np.array(sums[:-1]), sums[NO_NODE]
        below = np.zeros(len(self) + 1)
        for start, stop in self._levels:
            np.add.at(
                below, self.parent[start:stop], combine(values[start:stop], below[start:stop])
            )
        return below[:-1], float(below[NO_NODE])

    def above(self, values: Floats | Bools) -> Floats:
        """Each node's sum over its proper ancestors."""
        sums: Floats = np.append(values, 0.0)[self._jumps[0]]
        for jump in self._jumps:
            sums += sums[jump]
        return sums[:-1]

    def below(self, values: Floats | Bools) -> Floats:
        """Each node's sum over its proper descendants."""
        return self.up(values.astype(float), np.add)[0]

    def regrets(self, values: Floats, combine: np.ufunc = np.maximum) -> tuple[Floats, float]:
        """What the best antichain loses if it must hold each node, and its value.

        With ``logaddexp``, an antichain has a chance in proportion to exp(its value), and a regret
        is minus the logarithm of the node's chance to be in it.
        """
        below, total = self.up(values, combine)
        best = combine(values, below)
        return self.above(best - below) + best - values, total

    def topmost(self, marked: Bools) -> Bools:
        return marked & np.equal(self.above(marked), 0)

    def related(self, marked: Bools) -> Bools:
        """The marked nodes, and all above or below one."""
        return marked | (self.above(marked) + self.below(marked) > 0)
