"""The clauses that hold if every task of an instance can have one of its best nodes at once.

A variable means that the solution uses a pair. Each task needs one of its best pairs, and two
pairs exclude each other if their nodes are on one path.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Ints, total
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.formula import Clauses
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.solutions import plain_obstacle
from mwtm_reduce.checker.tree import NO_NODE


def refuted_target_bound(instance: PlainInstance) -> int:
    """The bound that a refutation of the target clauses proves."""
    return total(instance.best_weights()) - 1


def target_clauses(instance: PlainInstance, compact: bool = True) -> Clauses:
    """If ``compact``, a pair with none below or beside it gets no variable, where one is above it.

    Its task asks only that this pair above be unused, which is less than using its own.
    """
    applies = not instance.optional_tasks and not plain_obstacle(instance)
    require(applies, "target clauses are only for instances in which each task needs a best node")
    nodes, tasks, _ = instance.weights.pairs(np.equal, instance.greatest)
    order = np.lexsort((tasks, nodes))
    nodes, tasks = nodes[order], tasks[order]
    above = instance.tree.nearest_above(nodes)
    has_none_beside = np.bincount(nodes)[nodes] == 1
    has_none_below = ~np.isin(nodes, above[nodes])
    has_one_above = above[nodes] != NO_NODE
    has_variable = ~(compact & has_none_beside & has_none_below & has_one_above)
    variables = np.cumsum(has_variable)
    first_pair_above = np.searchsorted(nodes, above[nodes])
    literals = np.where(has_variable, variables, -variables[first_pair_above])
    exclusions = np.array(_exclusions(nodes[has_variable].tolist(), above), dtype=np.int64)
    return Clauses(
        int(has_variable.sum()),
        np.append(literals[np.argsort(tasks, kind="stable")], exclusions),
        np.append(np.bincount(tasks), np.full(len(exclusions) // 2, 2)),
    )


def _exclusions(nodes: list[int], above: Ints) -> list[int]:
    """The literals of the clauses of two, given the node of each variable."""
    on_node = defaultdict(list)
    for variable, node in enumerate(nodes, start=1):
        on_node[node].append(variable)
    literals: list[int] = []
    for variable, node in enumerate(nodes, start=1):
        rivals = [other for other in on_node[node] if other < variable]
        upper = int(above[node])
        while upper != NO_NODE:
            rivals = on_node[upper] + rivals
            upper = int(above[upper])
        for other in rivals:
            literals += [-other, -variable]
        require(len(literals) <= limits.LITERALS, "the target needs too many clauses")
    return literals
