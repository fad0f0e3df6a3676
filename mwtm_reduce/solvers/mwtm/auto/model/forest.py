"""Passes up and down a forest, in NumPy."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.runtime.forking import cached_property

_NODES_PER_LEVEL = 12  # with fewer, a plain loop over the nodes beats a NumPy call per level


def _soft_max(a: float, b: float) -> float:
    return a + math.log1p(math.exp(b - a)) if a > b else b + math.log1p(math.exp(a - b))


_SCALAR: dict[np.ufunc, Callable[[float, float], float]] = {
    np.maximum: max,
    np.logaddexp: _soft_max,
}


@dataclass(frozen=True, eq=False)
class Ranges:
    """For each node, the range of places that its subtree has in a depth-first walk."""

    first: Ints
    end: Ints

    @classmethod
    def of(cls, tree: Tree, spares: int = 0) -> Ranges:
        """The tree's nodes, and after them some lone ones."""
        lone = len(tree) + np.arange(spares)
        return cls(np.append(tree.preorder[0], lone), np.append(tree.preorder[1], lone + 1))


class Forest:
    """Some nodes of a tree, each under its nearest ancestor among them.

    Its *rows* go level by level, and ``nodes`` has the node of each. Nothing here takes time in
    proportion to the whole tree.
    """

    def __init__(self, ranges: Ranges, nodes: Ints) -> None:
        # A node has a *place* in depth-first order, and a *row* in order of depth. ``_place`` and
        # ``_row`` convert between them, and ``_stop`` has the place just past each row's subtree.
        self.ranges, size = ranges, len(nodes)
        nodes = nodes[np.argsort(ranges.first[nodes], kind="stable")]
        self._firsts, places = ranges.first[nodes], np.arange(size)
        stops = np.searchsorted(self._firsts, ranges.end[nodes])
        # Its depth is the number of subtrees that have begun before it, and not yet stopped.
        depth = places - np.cumsum(np.bincount(stops, minlength=size + 1))[:size]
        self._place = np.argsort(depth, kind="stable")
        self._stop = stops[self._place]
        self._row = np.append(places, NO_NODE)
        self._row[self._place] = places
        self.nodes = nodes[self._place]
        # Its parent is the last node before it that is one level up.
        keys = depth[self._place] * size + self._place
        self.parent = np.searchsorted(keys, keys - size) - 1
        self.is_leaf = self._stop == self._place + 1
        self._levels = list(pairwise([0, *np.cumsum(np.bincount(depth)).tolist()]))[::-1]
        """The rows of each depth, the deepest first."""

    def __len__(self) -> int:
        return len(self.nodes)

    def rows_of(self, nodes: Ints) -> Ints:
        """The row of each node, or -1."""
        wanted = self.ranges.first[nodes]
        places = np.searchsorted(self._firsts, wanted)
        return np.where(np.append(self._firsts, -1)[places] == wanted, self._row[places], NO_NODE)

    @cached_property
    def parents(self) -> list[int]:
        return list(self.parent.tolist())

    @cached_property
    def roots(self) -> Ints:
        """The row of each row's root."""
        marks = np.where(self.parent == NO_NODE, self._place, 0)[self._row[:-1]]
        return self._row[np.maximum.accumulate(marks)[self._place]]

    def up(self, values: Floats, combine: np.ufunc = np.maximum) -> tuple[Floats, float]:
        """Each node's sum over its children of ``combine(value, child's sum)``, and the roots'.

        With the maximum these are the best antichains below each node, and in the whole forest.
        """
        below = self._up(values, combine)[0]
        return below[:-1], float(below[NO_NODE])

    def _up(self, values: Floats, combine: np.ufunc) -> tuple[Floats, Floats]:
        if len(self) < _NODES_PER_LEVEL * len(self._levels):
            sums, own, scalar = [0.0] * (len(self) + 1), values.tolist(), _SCALAR[combine]
            parents = self.parents
            for node in range(len(self) - 1, -1, -1):
                sums[parents[node]] += scalar(own[node], sums[node])
            below = np.array(sums)
            return below, combine(values, below[:-1])
        below, best = np.zeros(len(self) + 1), np.empty(len(self))
        for start, stop in self._levels:
            combine(values[start:stop], below[start:stop], out=best[start:stop])
            np.add.at(below, self.parent[start:stop], best[start:stop])
        return below, best

    def above(self, values: Floats | Bools) -> Floats:
        """Each node's sum over its proper ancestors."""
        changes = -np.bincount(self._stop, values, len(self) + 1).astype(np.float64)
        changes[self._place + 1] += values
        return np.cumsum(changes)[self._place]

    def least_above(self, values: Floats) -> Floats:
        """Each node's least value among its proper ancestors, or inf."""
        jump = np.append(self.parent, NO_NODE)
        least = np.append(values, np.inf)[jump]
        for _ in range(max(len(self._levels) - 2, 0).bit_length()):
            least, jump = np.minimum(least, least[jump]), jump[jump]
        return np.asarray(least[:-1])

    def below(self, values: Floats | Bools) -> Floats:
        """Each node's sum over its proper descendants."""
        sums = np.append(0.0, np.cumsum(values[self._row[:-1]], dtype=np.float64))
        return np.asarray(sums[self._stop] - sums[self._place + 1])

    def reduced_costs(self, values: Floats, combine: np.ufunc = np.maximum) -> tuple[Floats, float]:
        """What the best antichain loses if it must hold each node, and its value.

        With ``logaddexp``, an antichain has a chance in proportion to exp(its value), and a node's
        reduced cost is minus the logarithm of its chance to be in it.
        """
        below, best = self._up(values, combine)
        return self.above(best - below[:-1]) + best - values, float(below[NO_NODE])

    def topmost(self, marked: Bools) -> Bools:
        return marked & np.equal(self.above(marked), 0)

    def related(self, marked: Bools) -> Bools:
        """The marked nodes, and all above or below one."""
        return marked | (self.above(marked) + self.below(marked) > 0)
