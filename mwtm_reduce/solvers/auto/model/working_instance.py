"""The instance as the solver models it: spare nodes, floors, and the first table.

A task's *floor* is a weight that it has on most nodes. Those pairs are not listed, and nor are the
few below the floor. That makes the model a relaxation, whose solutions ``realised`` maps back.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.forking import cached_property
from mwtm_reduce.formulations.pairs import Pairs, free_leaves
from mwtm_reduce.formulations.rounding import Rounding, Scale
from mwtm_reduce.problem.arrays import Exact, Floats, Ints, first_missing
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.tree import NO_NODE
from mwtm_reduce.problem.units import FORBIDDEN
from mwtm_reduce.problem.weights import DenseWeights, Listed
from mwtm_reduce.solvers.auto.model import presolve
from mwtm_reduce.solvers.auto.model.dense import DenseTable
from mwtm_reduce.solvers.auto.model.forest import Forest, Ranges
from mwtm_reduce.solvers.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.auto.model.table import POOL, WeightTable

_SAMPLE_ROWS = 255
_MOST_LISTED = 0.3
_TRIES_FOR_A_LEAF = 40
_BITS = 31
_SINGLE_BITS, _SINGLE_CELLS = 23, 1 << 24  # a large matrix is worked on in single precision


@dataclass(frozen=True, eq=False)
class WorkingInstance:
    instance: Instance
    optional_tasks: bool
    witnesses: Ints
    """For each task, a node on which it earns its floor, or -1."""
    is_listed: bool
    relax_leaf_capacity: bool
    """Whether a task earns its floor on its spare node, as if there were always a leaf for it."""

    @classmethod
    def of(cls, instance: Instance, optional_tasks: bool) -> WorkingInstance:
        weights, (n, m) = instance.weights, instance.weights.shape
        least, tasks = 0 if optional_tasks else FORBIDDEN, np.arange(m)
        if isinstance(weights, DenseWeights):
            rows = np.random.default_rng(0).choice(n, min(n, _SAMPLE_ROWS), replace=False)
            sample = weights.units[rows]
            middle = np.argpartition(sample, len(rows) // 2, axis=0)[len(rows) // 2]
            nodes, usual = rows[middle], sample[middle, tasks]
            has_default = (2 * (sample == usual).sum(axis=0) > len(rows)) & (usual > least)
            share = (sample > np.where(has_default, usual, least)).mean()
            is_listed = bool(share <= _MOST_LISTED or (optional_tasks and m > n))
        else:
            nodes, is_listed = first_missing(weights.tasks, weights.nodes, m), True
            has_default = (nodes < n) & (weights.default > least)
        witnesses = np.where(has_default & is_listed, nodes, NO_NODE)
        return cls(instance, optional_tasks, witnesses, is_listed, bool((witnesses >= 0).any()))

    def tightened(self, unplaced: Ints) -> WorkingInstance:
        """A model with fewer false solutions than this one, in which these tasks found no leaf."""
        witnesses = self.witnesses.copy()
        if not self.relax_leaf_capacity:
            witnesses[unplaced] = NO_NODE
        return replace(self, witnesses=witnesses, relax_leaf_capacity=False)

    @cached_property
    def ranges(self) -> Ranges:
        return Ranges.of(self.instance.tree, len(self.witnesses))

    @cached_property
    def _default_weights(self) -> Floats:
        default_weights, tasks = (
            np.full(len(self.witnesses), FORBIDDEN),
            np.flatnonzero(self.witnesses >= 0),
        )
        default_weights[tasks] = self.instance.weights.at(self.witnesses[tasks], tasks)
        return default_weights

    @cached_property
    def pooled(self) -> Floats:
        """What each task earns on any leaf, as stored."""
        return (
            np.full(len(self._default_weights), FORBIDDEN)
            if self.relax_leaf_capacity
            else self._default_weights
        )

    @cached_property
    def spares(self) -> Floats:
        """What each task earns on its spare node, as stored."""
        left_out = np.full(len(self._default_weights), 0.0 if self.optional_tasks else FORBIDDEN)
        return np.maximum(left_out, self._default_weights) if self.relax_leaf_capacity else left_out

    @cached_property
    def lowest(self) -> Exact:
        return self.instance.exact(self.instance.weights.lowest())

    def exact(self, nodes: Ints, tasks: Ints) -> Exact:
        """The units of pairs that the model allows."""
        stored, is_real = self.spares[tasks], nodes < len(self.instance.tree)
        given = self.instance.weights.at(nodes[is_real], tasks[is_real])
        stored[is_real] = np.maximum(given, self.pooled[tasks[is_real]])
        return self.instance.exact(stored)

    def spare_units(self) -> dict[int, int]:
        tasks = np.flatnonzero(self.spares > FORBIDDEN)
        return dict(
            zip(tasks.tolist(), self.instance.exact(self.spares[tasks]).tolist(), strict=True)
        )

    def suits_clauses(self, best: Floats) -> bool:
        """Prices say little if no node has a choice of tasks, and each pair is a task's best."""
        if not self.is_listed or self.optional_tasks or self.instance.doubles:
            return False
        return Pairs(
            *self.instance.weights.above(self._default_weights), self._default_weights
        ).is_covering(best)

    def rounding(self, best: Floats, reach: int | None) -> Rounding | None:
        """None if the weights serve as they are."""
        largest = max(np.abs(best).max(), -self.instance.weights.lowest().min())
        if not self.instance.doubles and largest <= 2**_BITS:
            return None
        return Rounding(self.instance, best, reach, _SINGLE_BITS if self._is_large else _BITS)

    @property
    def _is_large(self) -> bool:
        return not self.is_listed and self.instance.weights.units.size > _SINGLE_CELLS

    def table(self, rounding: Rounding | None, threads: int) -> tuple[WeightTable, Scale, Floats]:
        """The working weights, their scale, and among them those of the spare nodes."""
        weights, (n, m) = self.instance.weights, self.instance.weights.shape
        scale = rounding.scale if rounding else Scale(np.zeros(m, dtype=np.int64))

        def working(stored: Floats, tasks: Ints) -> Floats:
            return rounding.working(stored, tasks) if rounding else stored

        spares, default_weights = (
            working(self.spares, np.arange(m)),
            working(self.pooled, np.arange(m)),
        )
        if not self.is_listed:
            matrix = weights.matrix()
            if rounding:
                matrix = rounding.matrix(matrix, np.float32 if self._is_large else np.float64)
            if self.optional_tasks:  # there are no more tasks than nodes here
                lone = np.full((m, m), FORBIDDEN, dtype=matrix.dtype)
                np.fill_diagonal(lone, spares)
                matrix = np.vstack([matrix, lone])
            forest = Forest(self.ranges, np.arange(len(matrix)))
            return DenseTable(matrix, forest, threads), scale, spares
        nodes, tasks, stored = self._undominated
        spared = np.flatnonzero(spares > FORBIDDEN)
        leaves = np.flatnonzero(self.instance.tree.is_leaf & (default_weights > FORBIDDEN).any())
        table = SparseTable(
            self.ranges,
            np.concatenate([nodes, n + spared, leaves]),
            np.concatenate([tasks, spared, np.full(len(leaves), POOL)]),
            np.concatenate([working(stored, tasks), spares[spared], np.zeros(len(leaves))]),
            default_weights,
        )
        return table, scale, spares

    @cached_property
    def _undominated(self) -> Listed:
        nodes, tasks, stored = self.instance.weights.above(np.maximum(self.spares, self.pooled))
        keep = ~presolve.dominated(self.ranges, nodes, tasks, stored)
        return nodes[keep], tasks[keep], stored[keep]

    def realised(self, placement: Ints) -> tuple[Ints, Ints]:
        """A solution of the instance that weighs no less, but for the tasks that find no leaf."""
        tree, weights = self.instance.tree, self.instance.weights
        placement = np.where(placement < len(tree), placement, NO_NODE)
        defaulted = np.flatnonzero(self.witnesses >= 0)
        placed = defaulted[placement[defaulted] >= 0]
        placement[placed[weights.at(placement[placed], placed) < self._default_weights[placed]]] = (
            NO_NODE
        )
        waiting = defaulted[placement[defaulted] < 0]
        if len(waiting):
            free = np.flatnonzero(free_leaves(tree, placement[placement >= 0]))
            rng = np.random.default_rng(0)
            for _ in range(_TRIES_FOR_A_LEAF):
                if not 0 < len(waiting) <= len(free):
                    break
                fits = weights.at(free[: len(waiting)], waiting) >= self._default_weights[waiting]
                placement[waiting[fits]] = free[np.flatnonzero(fits)]
                waiting, free = (
                    waiting[~fits],
                    rng.permutation(np.delete(free, np.flatnonzero(fits))),
                )
        return placement, waiting
