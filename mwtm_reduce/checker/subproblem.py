"""A subproblem of a search proof: some tasks, and the pairs that they may still take.

Here a node goes by its place in a depth-first walk, so the nodes at or below ``v`` are those from
``v`` up to ``end[v]``. After the tree's nodes comes a lone *spare* node for each task.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mwtm_reduce.checker.antichains import best_and_rest, counted_best_and_rest
from mwtm_reduce.problem.arrays import Bools, Exact, Floats, Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.tree import NO_NODE
from mwtm_reduce.problem.units import FORBIDDEN

ANY = -1
"""In a pair with a leaf, this stands for any task that has a floor, earning that floor."""


@dataclass(frozen=True, eq=False)
class Subproblem:
    end: Ints
    floors: dict[int, int]
    lowest: Exact
    """For each task of the instance, a weight that it never goes below."""
    members: Ints
    """The tasks, in rising order."""
    nodes: Ints
    """Of the pairs, in rising order."""
    tasks: Ints
    weights: Exact

    @classmethod
    def whole(
        cls, instance: Instance, optional_tasks: bool, floors: Floats, loose: bool
    ) -> Subproblem:
        """A relaxation of the instance, in which each task earns at least its floor on any leaf.

        So no pair at or below a floor is needed: its task can move down to a leaf. If ``loose``, a
        task earns its floor on its spare node, and needs no leaf. A task that is left out earns 0.
        """
        n, m = instance.weights.shape
        first, end = instance.tree.preorder
        spare = np.full(m, 0.0 if optional_tasks else FORBIDDEN)
        if loose:
            spare, floors = np.maximum(spare, floors), np.full(m, FORBIDDEN)
        nodes, tasks, stored = instance.weights.above(np.maximum(floors, spare))
        spared, floored = np.flatnonzero(spare != FORBIDDEN), np.flatnonzero(floors != FORBIDDEN)
        leaves = np.flatnonzero(instance.tree.is_leaf & (len(floored) > 0))
        nodes = np.concatenate([first[nodes], n + spared, first[leaves]])
        tasks = np.concatenate([tasks, spared, np.full(len(leaves), ANY)])
        weights = instance.exact(np.concatenate([stored, spare[spared], np.zeros(len(leaves))]))
        order = np.argsort(nodes, kind="stable")
        return cls(
            np.concatenate([end[np.argsort(first)], n + 1 + np.arange(m)]),
            dict(zip(floored.tolist(), instance.exact(floors[floored]).tolist(), strict=True)),
            instance.exact(instance.weights.lowest()),
            np.arange(m),
            nodes[order],
            tasks[order],
            weights[order],
        )

    def where(self, keep: Bools | Ints) -> Subproblem:
        return replace(
            self, nodes=self.nodes[keep], tasks=self.tasks[keep], weights=self.weights[keep]
        )

    def priced(
        self, prices: list[int], scale: int, cutoff: int | None, count: bool
    ) -> tuple[int | None, Subproblem]:
        """The bound of ``prices / scale``, and the pairs with which it can still reach ``cutoff``.

        With ``count`` it uses that a solution has one node per task. None means no solution.
        """
        members = self.members.tolist()
        pooled = [
            self.floors[j] * scale - u
            for j, u in zip(members, prices, strict=True)
            if j in self.floors
        ]
        charges = [*prices, -max(pooled, default=0)]
        largest = (int(np.abs(self.weights).max(initial=0)) + 1) * scale + max(map(abs, charges))
        kind: Any = np.int64 if largest < 2**61 else object
        member = np.where(self.tasks == ANY, -1, np.searchsorted(self.members, self.tasks))
        gains = self.weights.astype(kind) * scale - np.array(charges, dtype=kind)[member]
        nodes, starts, sizes = np.unique(self.nodes, return_index=True, return_counts=True)
        margins = np.maximum.reduceat(gains, starts).tolist()
        if count:
            best, rests = counted_best_and_rest(self._parents(nodes), margins, len(members))
        else:
            best, rests = best_and_rest(self._parents(nodes), margins)
        total = sum(prices)
        bound = None if best is None else (total + best) // scale
        if cutoff is None:
            return bound, self
        # What a pair on each node must gain. No gain is beyond ``largest``, either way.
        short = cutoff * scale - total
        needs = [largest if r is None else max(-largest, min(largest, short - r)) for r in rests]
        return bound, self.where(gains >= np.repeat(np.array(needs, dtype=kind), sizes))

    def _parents(self, nodes: Ints) -> list[int]:
        """For each of some nodes, the position of the nearest of them above it."""
        ends = self.end[nodes].tolist()
        parents: list[int] = []
        for at, node in enumerate(nodes.tolist()):
            above = at - 1
            while above != NO_NODE and ends[above] <= node:
                above = parents[above]
            parents.append(above)
        return parents

    def branched(self, node: int) -> Iterator[Subproblem]:
        """A solution uses nothing at or above ``node``, or else nothing below it."""
        at_or_above = (self.nodes <= node) & (node < self.end[self.nodes])
        yield self.where(~at_or_above)
        below = (node < self.nodes) & (self.nodes < self.end[node])
        yield self.where(~below)

    def split(self, groups: list[list[int]]) -> Iterator[Subproblem]:
        """Each group of tasks with the tree to itself. Their bounds add up, for any groups."""
        group_of = np.zeros(len(self.members) + 1, dtype=np.int64)
        for number, group in enumerate(groups):
            group_of[np.searchsorted(self.members, group)] = number
        group_of[-1] = len(groups)
        owners = group_of[
            np.where(self.tasks == ANY, -1, np.searchsorted(self.members, self.tasks))
        ]
        order = np.argsort(owners, kind="stable")
        *own, shared = np.split(order, np.searchsorted(owners[order], 1 + np.arange(len(groups))))
        for group, pairs in zip(groups, own, strict=True):
            if any(task in self.floors for task in group):
                pairs = np.union1d(pairs, shared)
            yield replace(self.where(pairs), members=np.array(group))

    def undominated(self) -> Subproblem:
        """Without the pairs whose task earns as much on a node below, which blocks no more."""
        order = np.argsort(self.tasks, kind="stable")[::-1].tolist()
        nodes, tasks, weights = self.nodes.tolist(), self.tasks.tolist(), self.weights.tolist()
        ends, keep = self.end[self.nodes].tolist(), np.ones(len(nodes), dtype=bool)
        subtrees: list[tuple[int, int, int]] = []  # a task, a node, and its best at or below that
        for at in order:
            best = weights[at]
            while subtrees and subtrees[-1][0] == tasks[at] and subtrees[-1][1] < ends[at]:
                lower = subtrees.pop()[2]
                if lower >= best:
                    best, keep[at] = lower, False
            subtrees.append((tasks[at], nodes[at], best))
        return self.where(keep)

    def forced(self) -> Subproblem:
        """Without the pairs that share a path with every pair of another task that has no floor.

        Two nodes share a path exactly when their ranges overlap. So a node meets all pairs of a
        task if it ends after their last start, and starts before their first end.
        """
        starts, ends = self.nodes, self.end[self.nodes]
        tasks, task_of = np.unique(self.tasks, return_inverse=True)
        last_start, first_end = np.zeros(len(tasks), np.int64), np.full(len(tasks), len(self.end))
        np.maximum.at(last_start, task_of, starts)
        np.minimum.at(first_end, task_of, ends)
        first_end[np.isin(tasks, [ANY, *self.floors])] = 0  # no node starts before that
        # Among the first k tasks by last start: the latest first end, and the second latest.
        order = np.argsort(last_start)
        latest = np.maximum.accumulate(np.append(0, first_end[order]))
        second = np.maximum.accumulate(np.append(0, np.minimum(first_end[order], latest[:-1])))
        k = np.searchsorted(last_start[order], ends)
        meets_its_own = (last_start[task_of] < ends) & (starts < first_end[task_of])
        return self.where(starts >= np.where(meets_its_own, second[k], latest[k]))

    def is_hopeless(self) -> bool:
        """Whether some task has neither a pair nor a floor."""
        return len(np.setdiff1d(self.members, np.append(self.tasks, [ANY, *self.floors]))) > 0
