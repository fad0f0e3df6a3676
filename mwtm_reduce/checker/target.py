"""The clauses that hold if every task of an instance can have one of its best nodes at once.

A variable means that the solution uses a pair. Each task needs one of its best pairs, and two
pairs exclude each other if their nodes are on one path.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.faults import require
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.tree import NO_NODE


def target_clauses(instance: Instance, compact: bool = True) -> Formula:
    """If ``compact``, a pair with none below or beside it gets no variable, where one is above it.

    Its task asks only that this pair above be unused, which is less than using its own.
    """
    tree = instance.tree
    nodes, tasks, _ = instance.weights.above(np.nextafter(instance.weights.best(), -np.inf))
    order = np.lexsort((tasks, nodes))
    nodes, tasks = nodes[order], tasks[order]
    above = tree.nearest_above(nodes)
    is_alone = np.bincount(nodes)[nodes] == 1
    is_lowest = ~np.isin(nodes, above[nodes])
    has_variable = ~(is_alone & is_lowest & (above[nodes] != NO_NODE) & compact)
    variables = np.cumsum(has_variable)
    first_above = np.searchsorted(nodes, above[nodes])
    literals = np.where(has_variable, variables, -variables[first_above])
    exclusions = _exclusions(nodes[has_variable].tolist(), above)
    return Formula.from_arrays(
        np.append(literals[np.argsort(tasks, kind="stable")], np.array(exclusions, dtype=np.int64)),
        np.append(
            np.bincount(tasks, minlength=len(instance.tasks)), np.full(len(exclusions) // 2, 2)
        ),
        int(has_variable.sum()),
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
