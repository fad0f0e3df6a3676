"""Can an MWTM instance's weight reach a target? A solution is {task: node}."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import product
from numbers import Real
from random import Random
from typing import Any

import numpy as np

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.units import FORBIDDEN, Number
from mwtm_reduce.model.weights import SparseWeights
from mwtm_reduce.problems.model import Chosen, Model, TooHardError
from mwtm_reduce.problems.problem import Arguments, Problem

_MOST_PAIRS = 20_000
_MOST_CELLS = 20_000_000
_SHOWN_NODES = 500


def _size(instance: Instance, target: Number) -> int:
    return int(len(instance.nodes) + len(instance.tasks) + instance.weights.units.size)


def _is_solution(instance: Instance, target: Number, at: Mapping[str, str]) -> bool:
    if set(at) != set(instance.tasks) or len(set(at.values())) < len(at):
        return False
    nodes = instance.nodes.positions([at[task] for task in instance.tasks])
    stored = instance.weights.at(nodes, np.arange(len(nodes)))
    parents, used = instance.tree.parent.tolist(), set(nodes.tolist())
    for node in used:
        while (node := parents[node]) >= 0:
            if node in used:
                return False
    is_allowed = bool((stored != FORBIDDEN).all())
    return is_allowed and sum(instance.exact(stored).tolist()) >= _units(instance, target)


def _units(instance: Instance, target: Number) -> int:
    return math.ceil(Fraction(str(target)) * int(10**instance.decimals))


def _encode(model: Model, instance: Instance, target: Number) -> Callable[[Chosen], Any]:
    """Each pair loses something against its task's best. The losses must fit in the slack."""
    if len(instance.nodes) * len(instance.tasks) > _MOST_CELLS:
        raise TooHardError
    matrix, best = instance.weights.matrix(), instance.weights.best()
    best = np.where(best == FORBIDDEN, 0, best)
    slack = sum(instance.exact(best).tolist()) - _units(instance, target)
    nodes, tasks = np.nonzero(matrix == best if slack <= 0 else matrix != FORBIDDEN)
    losses = instance.exact(best[tasks]) - instance.exact(matrix[nodes, tasks])
    pairs = [
        p
        for p in zip(nodes.tolist(), tasks.tolist(), losses.tolist(), strict=True)
        if p[2] <= slack
    ]
    if len(pairs) > _MOST_PAIRS:
        raise TooHardError
    on_node, of_task = defaultdict(list), defaultdict(list)
    loses: dict[tuple[int, int], int] = defaultdict(model.variable)
    for node, task, loss in pairs:
        pair = model.choice((instance.tasks[task], instance.nodes[node]))
        on_node[node].append(pair)
        of_task[task].append(pair)
        if loss:
            model.clause([-pair, loses[task, loss]])
    for task in range(len(instance.tasks)):
        model.exactly_one(of_task[task])
    # "This node, or one above it, is used."
    taken = [model.variable() for _ in instance.nodes] + [-model.true]
    for node, parent in enumerate(instance.tree.parent.tolist()):
        model.at_most_one([*on_node[node], taken[parent], -taken[node]])
    model.sum_at_most([(loss, literal) for (_, loss), literal in loses.items()], slack)
    return dict


def _draw(rng: Random, n: int) -> list[Arguments]:
    parents = [rng.randrange(-1, node) for node in range(n + 1)]
    tasks, weights = rng.randint(1, n // 3 + 1), rng.choice(([0, 1], [None, -2, 0, 1, 3, 5]))
    instance = Instance.from_table(parents, [rng.choices(weights, k=tasks) for _ in parents])
    return [(instance, target) for target in range(-2 * tasks, 5 * tasks + 2)]


def _tiny(thorough: bool) -> Iterator[Arguments]:
    for parents in ([-1], [-1, 0], [-1, -1], [-1, 0, 0]):
        for tasks in (1, 2):
            for cells in product(range(2 + thorough), repeat=len(parents) * tasks):
                instance = Instance.from_table(parents, np.reshape(cells, (-1, tasks)))
                yield from ((instance, target) for target in range(tasks + 2))


def _hard(rng: Random, n: int) -> Arguments:
    parents = [-1] + [(node - 1) // 2 for node in range(1, 2 * n)]
    rows = [
        [rng.randint(1, 9) * (2 * n // (node + 1)) for _ in range(n // 2)] for node in range(2 * n)
    ]
    return Instance.from_table(parents, rows), 10 * n


def _faults(instance: Any, target: Any) -> Iterator[str]:
    if not isinstance(instance, Instance):
        yield "the instance must be an Instance"
    if not isinstance(target, Real | Decimal) or not math.isfinite(target):
        yield f"the target must be a number, not {target!r}"


def _show(instance: Instance, target: Number) -> str:
    """A line for each node, with what the tasks earn there."""
    stored, nodes, tasks = instance.weights, instance.nodes, instance.tasks
    usual = stored.default if isinstance(stored, SparseWeights) else FORBIDDEN
    lines = [f"target {target}; tasks {', '.join(tasks)}"]
    lines += [f"every other pair weighs {instance.number(usual)}"] * (usual != FORBIDDEN)
    for node in np.argsort(instance.tree.preorder[0])[:_SHOWN_NODES].tolist():
        row = stored.rows(slice(node, node + 1))[0]
        earn = [
            f"{tasks[t]}: {instance.number(row[t])}" for t in np.flatnonzero(row != usual).tolist()
        ]
        lines.append(
            "  " * int(instance.tree.depth[node])
            + nodes[node]
            + f"  ({', '.join(earn)})" * bool(earn)
        )
    return "\n".join(lines + ["..."] * (len(nodes) > _SHOWN_NODES))


MWTM = Problem(
    "mwtm",
    _size,
    _is_solution,
    _encode,
    draw=_draw,
    tiny=_tiny,
    hard=_hard,
    faults=_faults,
    show=_show,
)
