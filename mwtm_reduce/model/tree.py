"""A rooted tree, or a forest. Every walk is a loop or pointer doubling, so depth is no limit."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.model.arrays import Bools, Ints, frozen
from mwtm_reduce.model.names import Names, names_for
from mwtm_reduce.runtime.forking import cached_property

NO_NODE = -1


class Tree:
    """Nodes 0, 1, ... in any order. ``parent[i]`` is -1 for a root.

    >>> Tree([-1, 0, 0, 1]).depth.tolist()
    [0, 1, 1, 2]
    """

    def __init__(self, parent: Any, names: Iterable[object] | None = None) -> None:
        self._parent = frozen(_parent_array(parent))
        self._names = names_for(names, len(self._parent), "node")
        self._depth = frozen(self._measure_depths())

    @classmethod
    def from_mapping(cls, parents: Mapping[Any, Any]) -> Tree:
        """Build a tree from ``{node: parent}``, where a root's parent is None, NaN or -1."""
        position = {node: index for index, node in enumerate(parents)}
        indices = []
        for index, (node, parent) in enumerate(parents.items()):
            if not isinstance(parent, Hashable):
                raise ItemError(
                    f"the parent {quoted(parent)} of {quoted(node)} is no name", [index]
                )
            if parent in position:
                indices.append(position[parent])
            elif parent is None or str(parent) in ("nan", "<NA>", "-1"):
                indices.append(NO_NODE)
            else:
                message = f"the parent {quoted(parent)} of {quoted(node)} is not a node"
                raise ItemError(message, [index])
        return cls(indices, parents)

    @property
    def parent(self) -> Ints:
        return self._parent

    @property
    def names(self) -> Names:
        return self._names

    @property
    def depth(self) -> Ints:
        return self._depth

    def __len__(self) -> int:
        return len(self._parent)

    @cached_property
    def top_down(self) -> Ints:
        """All nodes, each after its parent."""
        return frozen(np.argsort(self.depth, kind="stable"))

    @cached_property
    def is_leaf(self) -> Bools:
        leaf = np.ones(len(self), dtype=bool)
        leaf[self.parent[self.parent != NO_NODE]] = False
        return frozen(leaf)

    @cached_property
    def preorder(self) -> tuple[Ints, Ints]:
        """Each node's place in a depth-first walk, and the place just past its subtree.

        >>> [places.tolist() for places in Tree([-1, 0, 0, 1]).preorder]
        [[0, 1, 3, 2], [4, 3, 4, 3]]
        """
        size = self.subtree_sums(np.ones(len(self), dtype=np.int64))
        siblings = np.argsort(self.parent, kind="stable")
        before = np.cumsum(size[siblings]) - size[siblings]
        eldest = np.searchsorted(self.parent[siblings], self.parent[siblings])
        first = np.zeros(len(self) + 1, dtype=np.int64)
        first[siblings] = before - before[eldest] + 1
        for jump in self._jumps():
            first += first[jump]
        return frozen(first[:-1] - 1), frozen(first[:-1] - 1 + size)

    def subtree_sums(self, values: Ints) -> Ints:
        """Each node's sum over itself and all nodes below it."""
        sums = np.append(values, 0)
        for jump in self._jumps():
            np.add.at(sums, jump, sums.copy())
            sums[NO_NODE] = 0
        return sums[:-1]

    def sums_on_paths(self, values: Ints) -> Ints:
        """Each node's sum over itself, and all nodes above or below it.

        >>> Tree([-1, 0, 0, 1]).sums_on_paths(np.array([1, 2, 4, 8])).tolist()
        [15, 11, 5, 11]
        """
        above = np.append(values, 0)
        for jump in self._jumps():
            above += above[jump]
        return np.asarray(above[:-1] + self.subtree_sums(values) - values)

    def _jumps(self) -> Iterator[Ints]:
        """Each node's ancestor 1, 2, 4, ... levels up. An extra last slot stands for none."""
        jump = np.append(self.parent, NO_NODE)
        for _ in range(int(self.depth.max()).bit_length()):
            yield jump
            jump = jump[jump]

    def path(self, node: int) -> list[int]:
        """The nodes from the root down to ``node``."""
        nodes = []
        while node != NO_NODE:
            nodes.append(node)
            node = int(self.parent[node])
        return nodes[::-1]

    def nearest_above(self, nodes: Ints) -> Ints:
        """For every node, its nearest proper ancestor among ``nodes``, or -1."""
        # The extra last slot makes NO_NODE a stop as well.
        stop = np.zeros(len(self) + 1, dtype=bool)
        stop[nodes] = stop[NO_NODE] = True
        above = self.parent.copy()
        climbing = np.flatnonzero(~stop[above])
        while len(climbing):
            above[climbing] = above[above[climbing]]
            climbing = climbing[~stop[above[climbing]]]
        return above

    def _measure_depths(self) -> Ints:
        above = self.parent.copy()
        depth = (above != NO_NODE).astype(np.int32)
        climbing = np.flatnonzero(depth)
        for _ in range(len(self).bit_length()):
            depth[climbing] += depth[above[climbing]]
            above[climbing] = above[above[climbing]]
            climbing = climbing[above[climbing] != NO_NODE]
        if len(climbing):
            raise self._cycle_through(int(above[climbing[0]]))
        return np.asarray(depth)

    def _cycle_through(self, start: int) -> ItemError:
        cycle = [start]
        while (node := int(self.parent[cycle[-1]])) != start:
            cycle.append(node)
        shown = [quoted(self.names[node]) for node in cycle[:8]]
        if len(cycle) > len(shown):
            shown.append("...")
        chain = " -> ".join([*shown, shown[0]])
        return ItemError(f"the parents form a cycle: {chain}; a root has no parent", cycle)


def _parent_array(parent: Any) -> Ints:
    if isinstance(parent, list | tuple):
        parent = [NO_NODE if value is None else value for value in parent]
    array = np.asarray(parent)
    if array.size == 0:
        raise InputError("the tree has no nodes")
    if array.ndim != 1 or array.dtype.kind not in "iu":
        raise InputError("parent must be a list of whole numbers, with -1 for a root")
    outside = np.flatnonzero((array < NO_NODE) | (array >= len(array)))
    if len(outside):
        at = int(outside[0])
        raise ItemError(f"parent[{at}] is {array[at]}, which is neither a node nor -1", [at])
    return array.astype(np.int64)
