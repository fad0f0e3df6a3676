"""Can every task have its own node, none above another, for a weight of at least the target?
A solution is {task: node}.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.problems.kinds.trees import Trees
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem

_MOST_CELLS = 20_000_000  # the weights are laid out as a matrix
_CLAUSES_PER_PAIR = 30  # about as many as its counters and its share of the search cost


def _stored(instance: Instance, at: Mapping[str, str]) -> Any:
    nodes = instance.nodes.positions([at[task] for task in instance.tasks])
    return nodes, instance.weights.at(nodes, np.arange(len(nodes)))


def _test(instance: Instance, at: Mapping[str, str]) -> Iterator[str]:
    nodes, stored = _stored(instance, at)
    parents, used = instance.tree.parent.tolist(), set(nodes.tolist())
    if len(used) < len(nodes):
        yield "two tasks share a node"
    for task, node, weight in zip(instance.tasks, nodes.tolist(), stored, strict=True):
        if weight == FORBIDDEN:
            yield f"{task} may not go on {at[task]}"
        while (node := parents[node]) >= 0:
            if node in used:
                yield f"{instance.nodes[node]} is above {at[task]}"


def _weight(instance: Instance, at: Mapping[str, str]) -> Fraction:
    units = sum(instance.exact(_stored(instance, at)[1]).tolist())
    return Fraction(units, int(10**instance.decimals))


def _encode(model: Model, instance: Instance, target: Any) -> Reader:
    """Each pair loses something against its task's best. The losses must fit in the slack."""
    if len(instance.nodes) * len(instance.tasks) > _MOST_CELLS:
        raise TooHardError
    matrix, best = instance.weights.matrix(), instance.weights.best()
    best = np.where(best == FORBIDDEN, 0, best)
    slack = None
    if target is not None:
        units = math.ceil(Fraction(str(target)) * int(10**instance.decimals))
        slack = sum(instance.exact(best).tolist()) - units
    has_no_slack = slack is not None and slack <= 0
    nodes, tasks = np.nonzero(matrix == best if has_no_slack else matrix != FORBIDDEN)
    losses = instance.exact(best[tasks]) - instance.exact(matrix[nodes, tasks])
    if slack is not None:
        affordable = losses <= slack
        nodes, tasks, losses = nodes[affordable], tasks[affordable], losses[affordable]
    model.expect(_CLAUSES_PER_PAIR * len(nodes))
    node_names, task_names = list(instance.nodes), list(instance.tasks)
    on_node, of_task = defaultdict(list), defaultdict(list)
    loses: dict[tuple[int, int], int] = defaultdict(model.variable)
    for node, task, loss in zip(nodes.tolist(), tasks.tolist(), losses.tolist(), strict=True):
        pair = model.choice((task_names[task], node_names[node]))
        on_node[node].append(pair)
        of_task[task].append(pair)
        if loss:
            model.clause([-pair, loses[task, loss]])
    for task in range(len(instance.tasks)):
        model.exactly_one(of_task[task])
    # "This node, or one above it, is used."
    taken = [model.variable() for _ in node_names] + [-model.true]
    for node, parent in enumerate(instance.tree.parent.tolist()):
        model.at_most_one([*on_node[node], taken[parent], -taken[node]])
    model.sum_at_most([(loss, literal) for (_, loss), literal in loses.items()], slack)
    return dict


PROBLEM = Problem(
    "mwtm",
    instance=Trees(),
    solution="labelling",
    labels=lambda instance: instance.nodes,
    test=_test,
    maximize=_weight,
    number="target",
    encode=_encode,
    hard=lambda rng, n: (*Trees().hard(rng, n), 10 * n),
)
