"""Solutions, and the reasons for having none that counting can show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from mwtm_reduce.checker.antichains import best_antichain
from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.errors import quoted
from mwtm_reduce.problem.arrays import Ints, first_repeat, row_blocks
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.tree import NO_NODE
from mwtm_reduce.problem.units import FORBIDDEN
from mwtm_reduce.problem.weights import SparseWeights


def placement_of(instance: Instance, assignment: Mapping[str, str]) -> Ints:
    """Each task's node, from names. A task that is not mentioned gets -1."""
    placement = np.full(len(instance.tasks), NO_NODE)
    for task, node in assignment.items():
        row, column = instance.nodes.find(node), instance.tasks.find(task)
        if row is None:
            raise FaultError(f"the instance has no node {quoted(node)}")
        if column is None:
            raise FaultError(f"the instance has no task {quoted(task)}")
        placement[column] = row
    return placement


def solution_weight(instance: Instance, placement: Ints, optional_tasks: bool = False) -> int:
    """The weight of a placement, if it keeps every rule."""
    tree, names = instance.tree, instance.nodes
    in_range = ((placement >= NO_NODE) & (placement < len(tree))).all()
    require(len(placement) == len(instance.tasks) and in_range, "it is for another instance")
    tasks = np.flatnonzero(placement != NO_NODE)
    nodes = placement[tasks]
    if len(tasks) < len(placement) and not optional_tasks:
        task = instance.tasks[int(placement.argmin())]
        raise FaultError(f"the task {quoted(task)} has no node, and tasks are not optional")
    if twice := first_repeat(nodes):
        raise FaultError(f"the node {quoted(names[nodes[twice[0]]])} has two tasks")
    above = tree.nearest_above(nodes)[nodes]
    if (above != NO_NODE).any():
        at = int(above.argmax())
        upper, lower = quoted(names[above[at]]), quoted(names[nodes[at]])
        raise FaultError(f"the node {upper} is above {lower}, and both have tasks")
    stored = instance.weights.at(nodes, tasks)
    if (stored == FORBIDDEN).any():
        at = int(stored.argmin())
        node, task = quoted(names[nodes[at]]), quoted(instance.tasks[tasks[at]])
        raise FaultError(f"the node {node} may not take the task {task}")
    return int(instance.exact(stored).sum())


def room_for(instance: Instance, tasks: Sequence[int]) -> int:
    """The most nodes that can work at once, among those allowed to take one of ``tasks``."""
    weights = instance.weights
    choices = np.zeros(len(instance.tree), dtype=np.int64)
    if isinstance(weights, SparseWeights):
        wanted = np.isin(weights.tasks, tasks)
        np.add.at(choices, weights.nodes[wanted & (weights.units != FORBIDDEN)], 1)
        if weights.default != FORBIDDEN:
            choices += len(tasks) - np.bincount(weights.nodes[wanted], minlength=len(choices))
    else:
        for rows in row_blocks(*weights.shape):
            choices[rows] = (weights.rows(rows)[:, list(tasks)] != FORBIDDEN).sum(axis=1)
    return best_antichain(instance.tree, np.minimum(choices, 1).tolist())


def plain_obstacle(instance: Instance) -> str | None:
    """Why not every task can be placed, if counting shows it."""
    leaves, tasks = int(instance.tree.is_leaf.sum()), len(instance.tasks)
    if leaves < tasks:
        return (
            f"too few leaves: {tasks} tasks need as many nodes with none above another, "
            f"but the tree has only {leaves} {'leaf' if leaves == 1 else 'leaves'}"
        )
    best = instance.weights.best()
    if (best == FORBIDDEN).any():
        return f"no node may take the task {quoted(instance.tasks[int(best.argmin())])}"
    return None
