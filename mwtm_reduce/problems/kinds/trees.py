"""MWTM instances: a tree with a weight for each node and task."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import product
from numbers import Real
from random import Random
from typing import Any

import numpy as np

from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import SparseWeights
from mwtm_reduce.problems.kinds.kind import Arguments, InstanceKind, without_some

_SHOWN_NODES = 500


class Trees(InstanceKind):
    names = ("instance",)

    def faults(self, *data: Any) -> Iterator[str]:
        if not isinstance(data[0], Instance):
            yield "the instance must be an Instance"

    def bound_faults(self, name: str, bound: Any) -> Iterator[str]:
        if not isinstance(bound, Real | Decimal) or not math.isfinite(bound):
            yield f"the {name} must be a number, not {bound!r}"

    def unit(self, *data: Any) -> int | Fraction:
        return Fraction(1, 10 ** data[0].decimals) if data[0].decimals else 1

    def size(self, *data: Any) -> int:
        return int(len(data[0].nodes) + len(data[0].tasks) + data[0].weights.units.size)

    def show(self, *data: Any) -> str:
        """A line for each node, with what the tasks earn there."""
        instance = data[0]
        stored, nodes, tasks = instance.weights, instance.nodes, instance.tasks
        usual = stored.default if isinstance(stored, SparseWeights) else FORBIDDEN
        lines = [f"tasks {', '.join(tasks)}"]
        if usual != FORBIDDEN:
            lines.append(f"every other pair weighs {instance.number(usual)}")
        for node in np.argsort(instance.tree.preorder[0])[:_SHOWN_NODES].tolist():
            row = stored.rows(slice(node, node + 1))[0]
            unusual = np.flatnonzero(row != usual).tolist()
            earnings = ", ".join(f"{tasks[task]}: {instance.number(row[task])}" for task in unusual)
            line = "  " * int(instance.tree.depth[node]) + nodes[node]
            lines.append(f"{line}  ({earnings})" if earnings else line)
        if len(nodes) > _SHOWN_NODES:
            lines.append("...")
        return "\n".join(lines)

    def items(self, *data: Any) -> Iterable[Any]:
        return list(data[0].tasks)

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        for parents in ([-1], [-1, 0], [-1, -1], [-1, 0, 0]):
            for tasks in (1, 2):
                for cells in product(range(2 + thorough), repeat=len(parents) * tasks):
                    yield (Instance.from_table(parents, np.reshape(cells, (-1, tasks))),)

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """It gains a task at a time."""
        parents = [rng.randrange(-1, node) for node in range(n + 1)]
        tasks, weights = n // 3 + 1, rng.choice(([0, 1], [None, -2, 0, 1, 3, 5]))
        rows = [rng.choices(weights, k=tasks) for _ in parents]
        return [
            (Instance.from_table(parents, [row[:count] for row in rows]),)
            for count in range(1, tasks + 1)
        ]

    def hard(self, rng: Random, n: int) -> Arguments:
        """A binary tree in which a node earns about as much as those below it."""
        parents = [-1] + [(node - 1) // 2 for node in range(1, 2 * n)]
        scales = [2 * n // (node + 1) for node in range(2 * n)]
        rows = [[rng.randint(1, 9) * scale for _ in range(n // 2)] for scale in scales]
        return (Instance.from_table(parents, rows),)

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        """With fewer tasks, or without a leaf."""
        instance = data[0]
        parents = instance.tree.parent.tolist()
        rows = [
            [None if units == FORBIDDEN else instance.number(units) for units in row]
            for row in instance.weights.matrix()
        ]
        for kept in filter(None, without_some(range(len(instance.tasks)))):
            yield (Instance.from_table(parents, [[row[task] for task in kept] for row in rows]),)
        for leaf in sorted(set(range(len(parents))).difference(parents)) if parents[1:] else ():
            rest = [p - (p > leaf) for p in parents[:leaf] + parents[leaf + 1 :]]
            yield (Instance.from_table(rest, rows[:leaf] + rows[leaf + 1 :]),)
