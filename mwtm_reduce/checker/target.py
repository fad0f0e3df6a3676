"""The clauses that hold if every task of an instance can have one of its best nodes at once.

A variable means that the solution uses a pair. Each task needs one of its best pairs, and two
pairs exclude each other if their nodes are on one path.
"""

from __future__ import annotations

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


def target_clauses(instance: PlainInstance, version: int = 3) -> Clauses:
    """Later versions of the certificate use fewer variables.

    From 2, a pair with none below or beside it gets no variable, where one is above it. Its task
    asks only that this pair above be unused, which is less than using its own.

    From 3, if a task has just two pairs and both have variables, the first is the negation of the
    second, since the task uses exactly one.
    """
    applies = not instance.optional_tasks and not plain_obstacle(instance)
    require(applies, "target clauses are only for instances in which each task needs a best node")
    nodes, tasks, _ = instance.weights.pairs(np.equal, instance.greatest)
    order = np.lexsort((tasks, nodes))
    nodes, tasks = nodes[order], tasks[order]
    above = instance.tree.nearest_above(nodes)
    has_literal = np.ones(len(nodes), dtype=bool)
    if version >= 2:
        has_none_beside = np.bincount(nodes)[nodes] == 1
        has_none_below = ~np.isin(nodes, above[nodes])
        has_literal = ~(has_none_beside & has_none_below & (above[nodes] != NO_NODE))
    by_task, counts = np.argsort(tasks, kind="stable"), np.bincount(tasks)
    shares_a_variable = np.zeros(len(counts), dtype=bool)
    if version >= 3:
        shares_a_variable = (counts == 2) & (np.bincount(tasks, has_literal) == 2)
    first, second = by_task[shares_a_variable[tasks[by_task]]].reshape(-1, 2).T
    has_variable = has_literal.copy()
    has_variable[second] = False
    literals = np.cumsum(has_variable)
    literals[second] = literals[first]
    literals[first] *= -1
    first_pair_above = np.searchsorted(nodes, above[nodes])
    literals = np.where(has_literal, literals, -literals[first_pair_above])
    exclusions = _exclusions(nodes[has_literal], literals[has_literal].tolist(), above)
    return Clauses(
        int(has_variable.sum()),
        np.append(literals[by_task], np.array(exclusions, dtype=np.int64)),
        np.append(counts, np.full(len(exclusions) // 2, 2)),
    )


def _exclusions(nodes: Ints, literals: list[int], above: Ints) -> list[int]:
    """The literals of the clauses of two, given each pair's node, in rising order, and literal."""
    first_on = np.append(0, np.cumsum(np.bincount(nodes, minlength=len(above))))
    has_rival = (above[nodes] != NO_NODE) | (first_on[nodes] < np.arange(len(nodes)))
    found: list[int] = []
    for pair in np.flatnonzero(has_rival).tolist():
        node = nodes[pair]
        rivals = list(range(first_on[node], pair))
        while (node := above[node]) != NO_NODE:
            rivals = [*range(first_on[node], first_on[node + 1]), *rivals]
        for other in rivals:
            found += [-literals[other], -literals[pair]]
        require(len(found) <= limits.LITERALS, "the target needs too many clauses")
    return found
