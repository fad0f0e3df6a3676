"""The clauses that a certificate refutes to show that an instance cannot reach its target.

This shares nothing with the solvers' models, and is kept plain so that it can be read. When the
target is the sum of the tasks' best weights, every task must take one of its best nodes. There is
a variable for each such pair. Each task needs one of its pairs, and two pairs exclude each other
if their nodes are the same or one is above the other. A solution that reaches the target satisfies
all of these clauses, so a refutation shows that there is none.
"""

from __future__ import annotations

from collections import defaultdict

from mwtm_reduce.errors import InputError
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.units import Number
from mwtm_reduce.problem.weights import SparseWeights


def encode_target(instance: Instance, target: Number) -> Formula:
    weights, best = instance.weights, instance.weights.best()
    is_sparse = isinstance(weights, SparseWeights) and (best > weights.default).all()
    if not is_sparse or instance.number(best.sum()) != target:
        raise InputError("only a target that gives each task its best listed pair can be encoded")
    assert isinstance(weights, SparseWeights)
    is_best = weights.units == best[weights.tasks]
    pairs = list(zip(weights.nodes[is_best].tolist(), weights.tasks[is_best].tolist(), strict=True))
    clauses: list[list[int]] = [[] for _ in instance.tasks]
    on_node = defaultdict(list)
    for variable, (node, task) in enumerate(pairs, start=1):
        clauses[task].append(variable)
        on_node[node].append(variable)
    for variable, (node, _) in enumerate(pairs, start=1):
        for upper in instance.tree.path(node):
            rivals = (other for other in on_node[upper] if upper != node or other < variable)
            clauses.extend([-other, -variable] for other in rivals)
    return Formula(clauses, len(pairs))
