"""A subproblem of a search proof: some tasks, and the pairs that they may still take.

Here a node goes by its place in a depth-first walk, so the nodes at or below ``v`` are those from
``v`` up to ``end[v]``. After the tree's nodes comes a lone *spare* node for each task. Two nodes
*meet* if they are on one path, which is when their ranges overlap.

A task's *floor* is a weight that it may earn on any leaf, so that the many pairs of that weight
need not be listed. Each leaf then has one *pool* pair, which serves all tasks that have a floor.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.checker.antichains import best_and_rest, counted_best_and_rest
from mwtm_reduce.checker.arrays import Bools, Ints, Units, Values, total
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.prices import as_units, gains_of
from mwtm_reduce.checker.tree import NO_NODE
from mwtm_reduce.checker.weights import FORBIDDEN

POOL = -1
"""In a pair with a leaf, this stands for any task that has a floor, earning that floor."""


@dataclass(frozen=True, eq=False)
class Subproblem:
    place: Ints
    """For each node of the instance."""
    end: Ints
    floors: dict[int, int]
    lowest: Units
    """For each task of the instance, a weight that it never goes below."""
    members: Ints
    """The tasks, in rising order."""
    nodes: Ints
    """Of the pairs, in rising order."""
    tasks: Ints
    weights: Units

    @classmethod
    def whole(cls, instance: PlainInstance, floors: Values, loose: bool) -> Subproblem:
        """A relaxation of the instance, in which each task earns at least its floor on any leaf.

        So no pair at or below a floor is needed: its task can move down to a leaf. If ``loose``, a
        task earns its floor on its spare node, and needs no leaf. A task that is left out earns 0.
        """
        n, m = instance.weights.shape
        place, end = instance.tree.ranges()
        spares = np.full_like(floors, 0 if instance.optional_tasks else FORBIDDEN)
        if loose:
            spares, floors = np.maximum(spares, floors), np.full_like(floors, FORBIDDEN)
        nodes, tasks, values = instance.weights.pairs(np.greater, np.maximum(floors, spares))
        spared = np.flatnonzero(spares != FORBIDDEN)
        floored = np.flatnonzero(floors != FORBIDDEN)
        pool = np.flatnonzero(instance.tree.is_leaf()) if len(floored) else floored
        nodes = np.concatenate([place[nodes], n + spared, place[pool]])
        tasks = np.concatenate([tasks, spared, np.full(len(pool), POOL)])
        weights = instance.units(np.concatenate([values, spares[spared], np.zeros(len(pool))]))
        order = np.argsort(nodes, kind="stable")
        return cls(
            place,
            np.concatenate([end[np.argsort(place)], n + 1 + np.arange(m)]),
            dict(zip(floored.tolist(), instance.units(floors[floored]).tolist(), strict=True)),
            instance.least_weights(),
            np.arange(m),
            nodes[order],
            tasks[order],
            weights[order],
        )

    def where(self, keep: Bools | Ints) -> Subproblem:
        return replace(
            self, nodes=self.nodes[keep], tasks=self.tasks[keep], weights=self.weights[keep]
        )

    def least_weight(self) -> int:
        """No solution of it weighs less."""
        return total(self.lowest[self.members])

    def _member_of_pairs(self) -> Ints:
        """The position of each pair's task among the members. The pool comes after them all."""
        position = np.searchsorted(self.members, self.tasks)
        return np.where(self.tasks == POOL, len(self.members), position)

    def priced(
        self, prices: list[int], scale: int, cutoff: int | None, count: bool
    ) -> tuple[int | None, Subproblem]:
        """The bound of ``prices / scale``, and the pairs with which it can still reach ``cutoff``.

        With ``count`` it uses that a solution has one node per task. None means no solution.
        """
        priced = zip(self.members.tolist(), prices, strict=True)
        by_floor = [self.floors[j] * scale - price for j, price in priced if j in self.floors]
        charges = as_units([*prices, -max(by_floor, default=0)])
        gains = gains_of(self.weights, scale, charges[self._member_of_pairs()])
        nodes, starts, sizes = np.unique(self.nodes, return_index=True, return_counts=True)
        margins = np.maximum.reduceat(gains, starts).tolist()
        if count:
            best, rests = counted_best_and_rest(self._parents(nodes), margins, len(self.members))
        else:
            best, rests = best_and_rest(self._parents(nodes), margins)
        bound = None if best is None else (sum(prices) + best) // scale
        if cutoff is None:
            return bound, self
        # A pair stays if the prices, its own gain and the rest of an antichain reach the cutoff.
        wanted = cutoff * scale - sum(prices)
        needs = [
            margin + 1 if rest is None else wanted - rest
            for margin, rest in zip(margins, rests, strict=True)
        ]
        return bound, self.where(gains >= np.repeat(as_units(needs), sizes))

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
        """A solution uses nothing at or above the instance's ``node``, or else nothing below it."""
        place = self.place[node]
        at_or_above = (self.nodes <= place) & (place < self.end[self.nodes])
        yield self.where(~at_or_above)
        below = (place < self.nodes) & (self.nodes < self.end[place])
        yield self.where(~below)

    def split(self, groups: list[list[int]]) -> Iterator[Subproblem]:
        """Each group of tasks with the tree to itself. Their bounds add up, for any groups."""
        group_of = {task: number for number, group in enumerate(groups) for task in group}
        own: list[list[int]] = [[] for _ in groups]
        pool: list[int] = []
        for pair, task in enumerate(self.tasks.tolist()):
            (pool if task == POOL else own[group_of[task]]).append(pair)
        for group, pairs in zip(groups, own, strict=True):
            has_floor = any(task in self.floors for task in group)
            kept = np.array(sorted(pairs + pool) if has_floor else pairs, dtype=np.int64)
            yield replace(self.where(kept), members=np.array(group))

    def undominated(self) -> Subproblem:
        """Without the pairs whose task earns as much on a node below, which blocks no more."""
        last_first = np.argsort(self.tasks, kind="stable")[::-1].tolist()
        nodes, tasks, weights = self.nodes.tolist(), self.tasks.tolist(), self.weights.tolist()
        ends, keep = self.end[self.nodes].tolist(), np.ones(len(nodes), dtype=bool)
        # The subtrees that are done so far: a task, a node, and its best weight at or below that.
        done: list[tuple[int, int, int]] = []
        for pair in last_first:
            best = weights[pair]
            while done and done[-1][0] == tasks[pair] and done[-1][1] < ends[pair]:
                _, _, best_below = done.pop()
                if best_below >= best:
                    best, keep[pair] = best_below, False
            done.append((tasks[pair], nodes[pair], best))
        return self.where(keep)

    def forced(self) -> Subproblem:
        """Without the pairs that meet every pair of another task, which has some but no floor.

        A node meets all pairs of a task if it ends after the last of them starts, and starts before
        the first of them ends.
        """
        starts, ends = self.nodes.tolist(), self.end[self.nodes].tolist()
        tasks = self.tasks.tolist()
        last_start: dict[int, int] = {}
        first_end: dict[int, int] = {}
        for start, end, task in zip(starts, ends, tasks, strict=True):
            if task != POOL and task not in self.floors:
                last_start[task], first_end[task] = start, min(end, first_end.get(task, end))
        # Go through the pairs by their ends. Of the tasks whose last start has gone by, only the
        # two with the latest first ends matter, since at most one of them is the pair's own.
        waiting = sorted(last_start, key=last_start.__getitem__, reverse=True)
        leaders: list[int] = []
        keep = np.ones(len(tasks), dtype=bool)
        for pair in sorted(range(len(tasks)), key=ends.__getitem__):
            while waiting and last_start[waiting[-1]] < ends[pair]:
                leaders = sorted([*leaders, waiting.pop()], key=first_end.__getitem__)[-2:]
            for rival in leaders:
                if rival != tasks[pair] and starts[pair] < first_end[rival]:
                    keep[pair] = False
        return self.where(keep)

    def is_hopeless(self) -> bool:
        """Whether some task has neither a pair nor a floor."""
        without_pair = np.setdiff1d(self.members, self.tasks).tolist()
        return any(task not in self.floors for task in without_pair)
