"""Checks solutions and bounds in whole-number arithmetic. It imports no solver.

Every result passes through here before a user sees it, and ``verify`` rests on nothing else.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce.errors import quoted
from mwtm_reduce.problem.arrays import Ints, first_repeat, row_blocks
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.tree import NO_NODE, Tree
from mwtm_reduce.problem.units import FORBIDDEN
from mwtm_reduce.problem.weights import SparseWeights, Weights


class InvalidSolutionError(ValueError):
    """A solution breaks a rule of the problem."""


def placement_of(instance: Instance, assignment: Mapping[str, str]) -> Ints:
    """Each task's node, from names. A task that is not mentioned gets -1."""
    placement = np.full(len(instance.tasks), NO_NODE)
    for task, node in assignment.items():
        row, column = instance.nodes.find(node), instance.tasks.find(task)
        if row is None or column is None:
            kind, name = ("node", node) if row is None else ("task", task)
            raise InvalidSolutionError(f"the instance has no {kind} {quoted(name)}")
        placement[column] = row
    return placement


def solution_weight(instance: Instance, placement: Ints, optional_tasks: bool = False) -> int:
    """The weight in units of a placement, if it keeps every rule."""
    tree, names = instance.tree, instance.nodes
    if len(placement) != len(instance.tasks) or ((placement < -1) | (placement >= len(tree))).any():
        raise InvalidSolutionError("the solution does not belong to this instance")
    tasks = np.flatnonzero(placement != NO_NODE)
    nodes = placement[tasks]
    if len(tasks) < len(placement) and not optional_tasks:
        task = instance.tasks[int(placement.argmin())]
        raise InvalidSolutionError(
            f"the task {quoted(task)} has no node, and tasks are not optional"
        )
    if twice := first_repeat(nodes):
        raise InvalidSolutionError(f"the node {quoted(names[nodes[twice[0]]])} has two tasks")
    above = tree.nearest_above(nodes)[nodes]
    for at in np.flatnonzero(above != NO_NODE)[:1]:
        upper, lower = quoted(names[above[at]]), quoted(names[nodes[at]])
        raise InvalidSolutionError(f"the node {upper} is above {lower}, and both have tasks")
    units = instance.weights.at(nodes, tasks)
    for at in np.flatnonzero(units == FORBIDDEN)[:1]:
        node, task = quoted(names[nodes[at]]), quoted(instance.tasks[tasks[at]])
        raise InvalidSolutionError(f"the node {node} may not take the task {task}")
    return int(units.astype(np.int64).sum())


def price_bound(
    tree: Tree, weights: Weights, prices: Sequence[Fraction], optional_tasks: bool = False
) -> int:
    """The upper bound that task prices prove. Prices and bound are in units.

    A solution's weight is the sum of all prices, plus each used node's weight less its task's
    price. No node gains more than its best such margin, and the used nodes form an antichain.
    Any prices give a true bound. It is rounded down, since every weight is whole.
    """
    if not prices:
        return 0
    denominator = math.lcm(*(price.denominator for price in prices))
    whole = [price.numerator * (denominator // price.denominator) for price in prices]
    # A task that is left out earns nothing, so its price counts only if it is positive.
    total = sum(max(price, 0) for price in whole) if optional_tasks else sum(whole)
    return (total + best_antichain(tree, _margins(weights, whole, denominator))) // denominator


def best_antichain(tree: Tree, values: Sequence[int]) -> int:
    """The greatest total value of nodes of which none is above another."""
    parent = tree.parent.tolist()
    below = [0] * (len(tree) + 1)  # the last slot, NO_NODE, gathers the roots
    for node in tree.top_down[::-1].tolist():
        below[parent[node]] += max(values[node], below[node])
    return below[NO_NODE]


def _margins(weights: Weights, prices: list[int], denominator: int) -> list[int]:
    """Each node's best ``weight * denominator - price``, or 0 if that is more."""
    largest = (int(weights.spans().max()) + 1) * denominator + max(map(abs, prices))
    # The quickest type that holds every whole number up to ``largest``.
    exact: Any = np.float64 if largest < 2**53 else np.int64 if largest < 2**62 else object
    price = np.array(prices, dtype=exact)

    def margin(units: Any, charged: Any) -> Any:
        if exact is np.float64:
            return np.multiply(units, denominator, dtype=exact) - charged
        allowed = units != FORBIDDEN
        whole = np.where(allowed, units, 0).astype(np.int64).astype(exact, copy=False)
        return (whole * denominator - charged) * allowed

    best = np.zeros(weights.shape[0], dtype=exact)
    if isinstance(weights, SparseWeights) and (weights.units >= weights.default).all():
        best[:] = margin(np.array([weights.default]), min(prices))[0]
        np.maximum.at(best, weights.nodes, margin(weights.units, price[weights.tasks]))
    else:
        for rows in row_blocks(*weights.shape):
            best[rows] = margin(weights.rows(rows), price).max(axis=1)
    return list(map(int, np.maximum(best, 0).tolist()))


def room_for(instance: Instance, tasks: Sequence[int]) -> int:
    """The most nodes that can work at once, among those allowed to take one of ``tasks``."""
    allowed = np.zeros(len(instance.tree), dtype=np.int64)
    for rows in row_blocks(*instance.weights.shape):
        allowed[rows] = (instance.weights.rows(rows)[:, list(tasks)] != FORBIDDEN).any(axis=1)
    return best_antichain(instance.tree, allowed.tolist())


def plain_obstacle(instance: Instance) -> str | None:
    """Why not every task can be placed, if counting shows it."""
    leaves, tasks = int(instance.tree.is_leaf.sum()), len(instance.tasks)
    if leaves < tasks:
        return (
            f"too few leaves: {tasks} tasks need as many nodes with none above another, "
            f"but the tree has only {leaves} {'leaf' if leaves == 1 else 'leaves'}"
        )
    for task in np.flatnonzero(instance.weights.best() == FORBIDDEN)[:1]:
        return f"no node may take the task {quoted(instance.tasks[task])}"
    return None
