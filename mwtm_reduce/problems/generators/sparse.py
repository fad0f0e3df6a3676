"""Families in which a task is open to only a few nodes."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.problems.generators.families import team_sizes

Listed = tuple[Ints, Ints, Ints]
"""Nodes, tasks and weights."""

_LEAST_OVERLAP = 50
_BID_LEAVES, _BID_LEVELS = 4, 3


def overlap(nodes: int, tasks: int, rng: Generator) -> tuple[Tree, Listed]:
    """Intervals of leaves against a binary tree, scored by 1,000 x intersection over union."""
    leaves = (nodes + 1) // 2
    parent, start, stop = _random_splits(leaves, rng)
    mean = leaves / max(tasks, 1)
    length = np.clip(np.rint(mean * rng.uniform(0.5, 1.5, tasks)), 1, leaves).astype(np.int64)
    first = rng.integers(0, leaves - length + 1)
    leaf_nodes = np.flatnonzero(stop - start == 1)
    leaf_at = leaf_nodes[np.argsort(start[leaf_nodes])]
    task = np.repeat(np.arange(tasks), length)
    node = leaf_at[first[task] + np.arange(len(task)) - (np.cumsum(length) - length)[task]]
    found = []
    while len(node):
        found.append(keys := np.unique(node * tasks + task))
        node, task = np.divmod(keys, tasks)
        climbs = (parent[node] != NO_NODE) & (
            (stop - start)[node] * _LEAST_OVERLAP < 1000 * length[task]
        )
        node, task = parent[node[climbs]], task[climbs]
    node, task = np.divmod(np.unique(np.concatenate([node, *found])), max(tasks, 1))
    shared = np.minimum(stop[node], (first + length)[task]) - np.maximum(start[node], first[task])
    weight = np.rint(1000 * shared / (stop[node] - start[node] + length[task] - shared))
    listed = weight > _LEAST_OVERLAP
    return Tree(parent), (node[listed], task[listed], weight[listed].astype(np.int64))


def _random_splits(leaves: int, rng: Generator) -> tuple[Ints, Ints, Ints]:
    """Each node's parent and its range of leaves, which is cut in two at a uniform place."""
    levels, count = [(np.array([NO_NODE]), np.array([0]), np.array([leaves]))], 0
    while len(inner := np.flatnonzero(levels[-1][2] - levels[-1][1] > 1)):
        _, start, stop = levels[-1]
        cut = rng.integers(start[inner] + 1, stop[inner])
        parents = np.tile(count + inner, 2)
        levels.append((parents, np.append(start[inner], cut), np.append(cut, stop[inner])))
        count += len(start)
    parent, start, stop = (np.concatenate(column) for column in zip(*levels, strict=True))
    return parent, start, stop


def bids(tree: Tree, tasks: int, rng: Generator) -> Listed:
    """A task bids on four random leaves and on the two nodes above each."""
    task = np.repeat(np.arange(tasks), _BID_LEAVES)
    levels = [rng.choice(np.flatnonzero(tree.is_leaf), len(task))]
    while len(levels) < _BID_LEVELS:
        above = tree.parent[levels[-1]]
        levels.append(np.where(above == NO_NODE, levels[-1], above))
    node, task = np.divmod(np.unique(np.array(levels) * tasks + task), max(tasks, 1))
    weight = team_sizes(tree)[node, 0] ** 0.6 * rng.uniform(20, 100, len(node))
    return node, task, np.rint(weight).astype(np.int64)
