"""The node-task pairs that a model needs a variable for."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import SparseWeights


@dataclass(frozen=True, eq=False)
class Pairs:
    """Listed pairs, and for each task the weight that it earns at least on any node.

    A task with such a ``fallback`` needs no variable per node: it only needs a leaf to be free.
    """

    nodes: Ints
    tasks: Ints
    units: Floats
    fallback: Floats
    """Per task; ``FORBIDDEN`` if the task must take a listed pair."""

    @classmethod
    def without_fallback(cls, matrix: Floats, listed: Bools) -> Pairs:
        nodes, tasks = np.nonzero(listed)
        units = matrix[nodes, tasks].astype(np.float64)
        return cls(nodes, tasks, units, np.full(matrix.shape[1], FORBIDDEN))

    def __len__(self) -> int:
        return len(self.nodes)

    def is_covering(self, best: Floats) -> bool:
        """Whether no node has a choice of tasks, and each pair earns its task's ``best``."""
        is_alone = np.bincount(self.nodes).max(initial=0) < 2
        return bool(is_alone and (self.units == best[self.tasks]).all())

    def where(self, keep: Bools) -> Pairs:
        if keep.all():
            return self
        return Pairs(self.nodes[keep], self.tasks[keep], self.units[keep], self.fallback)

    def of_tasks(self, tasks: Ints) -> Pairs:
        """The pairs of some tasks, which are numbered afresh in the order given."""
        number = np.full(len(self.fallback), -1)
        number[tasks] = np.arange(len(tasks))
        kept = self.where(number[self.tasks] >= 0)
        return replace(kept, tasks=number[kept.tasks], fallback=self.fallback[tasks])

    def place(self, tree: Tree, chosen: Bools) -> Ints | None:
        """Give each task one of its chosen pairs, and the rest free leaves, if there are enough."""
        placement = np.full(len(self.fallback), NO_NODE)
        placement[self.tasks[chosen]] = self.nodes[chosen]
        waiting = np.flatnonzero(placement == NO_NODE)
        if len(waiting):
            free = np.flatnonzero(free_leaves(tree, placement[placement != NO_NODE]))
            if len(free) < len(waiting):
                return None
            placement[waiting] = free[np.argsort(tree.depth[free], kind="stable")[: len(waiting)]]
        return placement


def free_leaves(tree: Tree, used: Ints) -> Bools:
    """The leaves that are neither used nor below a used node."""
    free: Bools = tree.is_leaf & (tree.nearest_above(used) == NO_NODE)
    free[used] = False
    return free


def list_pairs(instance: Instance) -> Pairs:
    """As few pairs as describe the instance, however its weights are stored."""
    weights = instance.weights
    if isinstance(weights, SparseWeights):
        # A task with a pair below the default cannot take just any leaf, so it is listed in full.
        fallback = np.full(weights.shape[1], weights.default)
        fallback[weights.tasks[weights.units < weights.default]] = FORBIDDEN
    else:
        lowest = weights.units.min(axis=0).astype(np.float64)
        is_common = 2 * (weights.units == lowest).sum(axis=0) > weights.shape[0]
        fallback = np.where(is_common, lowest, FORBIDDEN)
    return Pairs(*weights.above(fallback), fallback)
