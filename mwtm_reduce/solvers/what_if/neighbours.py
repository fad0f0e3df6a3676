"""Solutions near a given one, found with no search. They are first guesses at a ranking."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, takewhile

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints, row_blocks
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import Tree
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import DenseWeights
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.solvers.mwtm.auto.model.table import least

Change = tuple[Ints, Ints]
"""The new nodes of some tasks, and those tasks."""


def small_changes(
    instance: Instance, placement: Ints, count: int, deadline: Deadline
) -> list[Change]:
    """About the best ``count`` ways to move one task, and as many ways for two to trade nodes."""
    weights, m = instance.weights, len(placement)
    earned = weights.at(placement, np.arange(m))

    def losses(nodes: Ints, tasks: Ints) -> Floats:
        """In quarters, so that no sum of two overflows. It is inf for a pair that is no change."""
        lost = earned[tasks] / 4 - weights.at(nodes, tasks) / 4
        return np.where(nodes == placement[tasks], np.inf, lost)

    task_on, in_use = np.zeros((2, len(instance.tree)), dtype=np.int64)
    task_on[placement], in_use[placement] = np.arange(m), 1
    blockers = instance.tree.sums_on_paths(in_use)
    # A node that meets only one task's node is open to that task, and one that meets none to all.
    once = np.flatnonzero(blockers == 1)
    own_pairs = np.array([once, instance.tree.sums_on_paths(task_on)[once]])
    open_pairs = chain([own_pairs], _pairs_on(instance, blockers == 0, count))
    moves = _least(open_pairs, losses, count, deadline)

    def trade_losses(nodes: Ints, tasks: Ints) -> Floats:
        return losses(nodes, tasks) + losses(placement[tasks], task_on[nodes])

    # Each trade is met twice, once from either task.
    trades = _least(_pairs_on(instance, in_use > 0, count), trade_losses, 2 * count, deadline)
    return [
        *((np.array([node]), np.array([task])) for node, task in moves),
        *((np.array([v, placement[j]]), np.array([j, task_on[v]])) for v, j in trades),
    ]


def _pairs_on(instance: Instance, is_wanted: Bools, count: int) -> Iterator[Ints]:
    """Pairs on some nodes, in blocks, each of which is a row of nodes and a row of tasks."""
    weights, nodes, m = instance.weights, np.flatnonzero(is_wanted), len(instance.tasks)
    if not isinstance(weights, DenseWeights):
        is_listed = is_wanted[weights.nodes]
        yield np.array([weights.nodes[is_listed], weights.tasks[is_listed]])
        # At the default weight, one node is as good as another.
        nodes = nodes[: 0 if weights.default == FORBIDDEN else count]
    for rows in row_blocks(len(nodes), m):
        yield np.array(np.meshgrid(nodes[rows], np.arange(m))).reshape(2, -1)


def _least(
    blocks: Iterable[Ints], losses: Callable[[Ints, Ints], Floats], count: int, deadline: Deadline
) -> list[list[int]]:
    """The ``count`` pairs of the least finite losses, among those that there is time for."""
    pairs = np.zeros((2, 0), dtype=np.int64)
    for block in takewhile(lambda _: deadline.remaining(), blocks):
        pairs = np.hstack([pairs, block])
        pairs = pairs[:, least(losses(*pairs), count)]
    return list(pairs[:, np.argsort(losses(*pairs), kind="stable")].T.tolist())


def compatible(tree: Tree, changes: list[Change]) -> list[Change]:
    """Some of the changes, of which any can be made together."""
    (starts, ends), chosen = tree.preorder, []
    taken, moved = np.zeros((2, 0, 1), dtype=np.int64)
    for nodes, tasks in changes:
        meets = (starts[taken] < ends[nodes]) & (starts[nodes] < ends[taken])
        if not (meets | (moved == tasks)).any():
            chosen.append((nodes, tasks))
            taken, moved = np.vstack([taken, nodes[:, None]]), np.vstack([moved, tasks[:, None]])
    return chosen


def exchanges(tree: Tree, old: Ints, new: Ints) -> list[Change]:
    """The difference between two solutions, in parts each of which can be made without the rest.

    Two tasks that move are in one part if the new node of one meets the old node of the other.
    """
    movers = np.flatnonzero(old != new)
    nodes, owners = np.append(old[movers], new[movers]), np.tile(movers, 2)
    starts, ends = (side[nodes] for side in tree.preorder)
    leader = {task: task for task in movers.tolist()}

    def leader_of(task: int) -> int:
        while leader[task] != task:
            leader[task] = leader[leader[task]]
            task = leader[task]
        return task

    # In depth-first order, a node meets an earlier one exactly if it starts before that one ends.
    top_owner, top_end = 0, 0
    for start, end, owner in sorted(
        zip(starts.tolist(), ends.tolist(), owners.tolist(), strict=True)
    ):
        if start < top_end:
            leader[leader_of(owner)] = leader_of(top_owner)
        else:
            top_owner, top_end = owner, end
    parts: dict[int, list[int]] = {}
    for task in leader:
        parts.setdefault(leader_of(task), []).append(task)
    return [(new[tasks], np.array(tasks)) for tasks in parts.values()]
