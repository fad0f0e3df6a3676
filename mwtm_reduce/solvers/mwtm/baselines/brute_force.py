"""An exact solver for few tasks that shares nothing with the others, for the audit and tests.

For each subtree it keeps the best weight of every set of tasks that the subtree can hold.
"""

from __future__ import annotations

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.model.units import FORBIDDEN

Assignment = tuple[tuple[int, int], ...]
_Table = dict[int, tuple[float, Assignment]]
"""A set of tasks, as bits, with its best weight and the (task, node) pairs that earn it."""


def optimum(instance: Instance) -> tuple[int, dict[int, int]] | None:
    """The greatest weight in units and each task's node, or None if there is no solution."""
    tree, rows = instance.tree, instance.weights.matrix().tolist()
    below: dict[int, _Table] = {}
    for node in tree.top_down[::-1].tolist():
        table = below.pop(node, {0: (0, ())})
        for task, stored in enumerate(rows[node]):
            weight = stored if stored == FORBIDDEN else instance.units(stored)
            if weight > table.get(1 << task, (FORBIDDEN,))[0]:
                table[1 << task] = weight, ((task, node),)
        parent = int(tree.parent[node])
        below[parent] = _combined(below[parent], table) if parent in below else table
    best = below[NO_NODE].get((1 << len(instance.tasks)) - 1)
    return None if best is None else (int(best[0]), dict(best[1]))


def _combined(left: _Table, right: _Table) -> _Table:
    table: _Table = {}
    for tasks, (weight, pairs) in left.items():
        for others, (more, more_pairs) in right.items():
            if not tasks & others and weight + more > table.get(tasks | others, (FORBIDDEN,))[0]:
                table[tasks | others] = weight + more, pairs + more_pairs
    return table
