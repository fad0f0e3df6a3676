"""Solutions, and the reasons for having none that counting can show."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from mwtm_reduce.checker.antichains import best_antichain
from mwtm_reduce.checker.arrays import Ints, total
from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.tree import NO_NODE
from mwtm_reduce.checker.weights import FORBIDDEN
from mwtm_reduce.errors import quoted


def positions(names: Sequence[str], wanted: Iterable[str], kind: str) -> list[int]:
    """Where each wanted name is. ``kind`` says whether these are nodes or tasks."""
    position = dict(zip(names, range(len(names)), strict=True))
    try:
        return [position[name] for name in wanted]
    except KeyError as unknown:
        raise FaultError(f"the instance has no {kind} {quoted(unknown.args[0])}") from None


def solution_weight(instance: PlainInstance, placement: Ints) -> int:
    """The weight of a solution, which gives each task's node or -1, if it keeps every rule."""
    in_range = ((placement >= NO_NODE) & (placement < len(instance.tree))).all()
    require(len(placement) == instance.task_count and in_range, "it is for another instance")
    left_out = np.flatnonzero(placement == NO_NODE)
    if len(left_out) and not instance.optional_tasks:
        name = quoted(instance.task_names[left_out[0]])
        raise FaultError(f"the task {name} has no node, and tasks are not optional")
    tasks = np.flatnonzero(placement != NO_NODE)
    return weight_of_pairs(instance, placement[tasks], tasks)


def weight_of_pairs(instance: PlainInstance, nodes: Ints, tasks: Ints) -> int:
    """The weight of some distinct tasks on their nodes, if they keep every rule."""

    def node(number: int) -> str:
        return quoted(instance.node_names[number])

    if len(shared := np.flatnonzero(np.bincount(nodes) > 1).tolist()):
        raise FaultError(f"the node {node(shared[0])} has two tasks")
    above = instance.tree.nearest_above(nodes)
    if len(lower := nodes[above[nodes] != NO_NODE]):
        upper = above[lower[0]]
        raise FaultError(f"the node {node(upper)} is above {node(lower[0])}, and both have tasks")
    values = instance.weights.at(nodes, tasks)
    if len(misplaced := np.flatnonzero(values == FORBIDDEN)):
        task = quoted(instance.task_names[tasks[misplaced[0]]])
        raise FaultError(f"the node {node(nodes[misplaced[0]])} may not take the task {task}")
    return total(instance.units(values))


def room_for(instance: PlainInstance, tasks: Sequence[int]) -> int:
    """The most nodes that can work at once, among those allowed to take one of ``tasks``."""
    is_named = np.isin(np.arange(instance.task_count), tasks)
    is_useful = instance.weights.allowed_per_node(is_named) > 0
    return best_antichain(instance.tree, is_useful.astype(int))


def plain_obstacle(instance: PlainInstance) -> str | None:
    """Why there is no solution, if counting shows it."""
    if instance.optional_tasks:
        return None
    leaves, tasks = int(instance.tree.is_leaf().sum()), instance.task_count
    if leaves < tasks:
        return (
            f"too few leaves: {tasks} tasks need as many nodes with none above another, "
            f"but the tree has only {leaves} {'leaf' if leaves == 1 else 'leaves'}"
        )
    if nowhere := np.flatnonzero(instance.greatest == FORBIDDEN).tolist():
        return f"no node may take the task {quoted(instance.task_names[nowhere[0]])}"
    return None
