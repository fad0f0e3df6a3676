"""The instance as the search sees it: a relaxation with as few pairs as will do.

A task's *default weight* is one that it has on most nodes. Those pairs are not listed, and nor are
the few that weigh less. Instead the task may earn that weight on any leaf, through a shared *pool*:
a task can always move down to a leaf, where it blocks less. With ``relax_leaf_capacity``, it earns
the weight on a *spare node* of its own, outside the tree, as if a leaf were always free. An
optional task earns 0 on its spare node, which stands for being left out.

Every bound on this relaxation holds for the instance. A solution of it may not fit the instance,
which ``real_solution`` finds out. The search then starts again on a ``tightened`` one.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.model.arrays import Bools, Exact, Floats, Ints, first_missing
from mwtm_reduce.model.formulations.pairs import Pairs, free_leaves
from mwtm_reduce.model.formulations.rounding import Rounding, Scale
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import DenseWeights, Listed, SparseWeights
from mwtm_reduce.runtime.forking import cached_property
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.model import presolve
from mwtm_reduce.solvers.mwtm.auto.model.dense import DenseTable
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest, Ranges
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.table import POOL, WeightTable

_SAMPLE_ROWS = 255  # enough to tell whether most of a column has one weight
_TRIES_FOR_A_LEAF = 40  # most leaves earn a task's default weight, so a few draws find one
_BITS = 31  # sums of a million such working weights are exact in double precision
_SINGLE_BITS = 23  # what single precision holds


@dataclass(frozen=True, eq=False)
class WorkingInstance:
    instance: Instance
    optional_tasks: bool
    default_nodes: Ints
    """For each task, a node on which it earns its default weight, or -1 if it has none."""
    is_listed: bool
    """Whether the weights are kept as a list of pairs. A matrix has no default weights."""
    relax_leaf_capacity: bool

    @classmethod
    def of(cls, instance: Instance, optional_tasks: bool) -> WorkingInstance:
        """The loosest one. Its form goes by what the weights are, not by how they were stored."""
        weights, (n, m) = instance.weights, instance.weights.shape
        left_out = 0 if optional_tasks else FORBIDDEN  # a default weight must beat this
        if isinstance(weights, SparseWeights):
            default_nodes, is_listed = _unlisted_nodes(weights, left_out), True
        else:
            default_nodes, listed_share = _sampled_default_nodes(weights, left_out)
            has_too_many_spares = optional_tasks and m > n  # a matrix would need a row for each
            is_listed = listed_share <= params.MOST_LISTED_SHARE or has_too_many_spares
        if not is_listed:
            default_nodes = np.full(m, NO_NODE)
        has_defaults = bool((default_nodes != NO_NODE).any())
        return cls(instance, optional_tasks, default_nodes, is_listed, has_defaults)

    def tightened(self, unplaced: Ints) -> WorkingInstance:
        """After these tasks found no leaf: first count the leaves, then list those tasks' pairs."""
        if self.relax_leaf_capacity:
            return replace(self, relax_leaf_capacity=False)
        default_nodes = self.default_nodes.copy()
        default_nodes[unplaced] = NO_NODE
        return replace(self, default_nodes=default_nodes)

    @cached_property
    def ranges(self) -> Ranges:
        return Ranges.of(self.instance.tree, spares=len(self.default_nodes))

    # The next three give a weight for each task as the instance stores it, or else FORBIDDEN.

    @cached_property
    def _default_weights(self) -> Floats:
        tasks = np.flatnonzero(self.default_nodes != NO_NODE)
        weights = np.full(len(self.default_nodes), FORBIDDEN)
        weights[tasks] = self.instance.weights.at(self.default_nodes[tasks], tasks)
        return weights

    @cached_property
    def pool_weights(self) -> Floats:
        """What each task earns on any leaf."""
        return np.where(self.relax_leaf_capacity, FORBIDDEN, self._default_weights)

    @cached_property
    def spare_weights(self) -> Floats:
        """What each task earns on its spare node."""
        by_default = np.where(self.relax_leaf_capacity, self._default_weights, FORBIDDEN)
        return np.maximum(by_default, 0) if self.optional_tasks else by_default

    def spare_units(self) -> dict[int, int]:
        tasks = np.flatnonzero(self.spare_weights > FORBIDDEN)
        units = self.instance.exact(self.spare_weights[tasks])
        return dict(zip(tasks.tolist(), units.tolist(), strict=True))

    @cached_property
    def lowest(self) -> Exact:
        """For each task, the units that it never earns less than."""
        return self.instance.exact(self.instance.weights.lowest())

    def exact(self, nodes: Ints, tasks: Ints) -> Exact:
        """The units of some pairs that this relaxation allows."""
        stored, is_real = self.spare_weights[tasks], nodes < len(self.instance.tree)
        given = self.instance.weights.at(nodes[is_real], tasks[is_real])
        stored[is_real] = np.maximum(given, self.pool_weights[tasks[is_real]])
        return self.instance.exact(stored)

    def suits_clauses(self, best: Floats) -> bool:
        """Whether it is a pure covering problem, on which engines for clauses can beat prices."""
        if not self.is_listed or self.optional_tasks or self.instance.doubles:
            return False
        listed = self.instance.weights.above(self._default_weights)
        return Pairs(*listed, self._default_weights).is_covering(best)

    def rounding(self, best: Floats, largest_loss: int | None) -> Rounding | None:
        """How to get working weights. None if the weights are small whole numbers already."""
        largest = max(np.abs(best).max(), -self.instance.weights.lowest().min())
        if not self.instance.doubles and largest <= 2**_BITS:
            return None
        bits = _SINGLE_BITS if self._is_single_precision else _BITS
        return Rounding(self.instance, best, largest_loss, bits)

    @property
    def _is_single_precision(self) -> bool:
        cells = self.instance.weights.units.size
        return not self.is_listed and cells > params.SINGLE_PRECISION_CELLS

    def table(self, rounding: Rounding | None, threads: int) -> tuple[WeightTable, Scale, Floats]:
        """The working weights, their scale, and among them those of the spare nodes."""
        tasks = np.arange(len(self.default_nodes))
        scale = rounding.scale if rounding else Scale(np.zeros(len(tasks), dtype=np.int64))
        spares = _working(rounding, self.spare_weights, tasks)
        if self.is_listed:
            return self._sparse_table(rounding, spares), scale, spares
        return self._dense_table(rounding, spares, threads), scale, spares

    def _dense_table(self, rounding: Rounding | None, spares: Floats, threads: int) -> DenseTable:
        matrix = self.instance.weights.matrix()
        if rounding:
            matrix = rounding.matrix(matrix, np.float32 if self._is_single_precision else float)
        if self.optional_tasks:
            spare_rows = np.full((len(spares), len(spares)), FORBIDDEN, dtype=matrix.dtype)
            np.fill_diagonal(spare_rows, spares)
            matrix = np.vstack([matrix, spare_rows])
        return DenseTable(matrix, Forest(self.ranges, np.arange(len(matrix))), threads)

    def _sparse_table(self, rounding: Rounding | None, spares: Floats) -> SparseTable:
        """Three kinds of pair: the listed ones, those of the spare nodes, and the pool's."""
        tree, (nodes, tasks, stored) = self.instance.tree, self._listed_pairs
        spared = np.flatnonzero(spares > FORBIDDEN)
        pooled = _working(rounding, self.pool_weights, np.arange(len(spares)))
        leaves = np.flatnonzero(tree.is_leaf & (pooled > FORBIDDEN).any())
        listed = _working(rounding, stored, tasks)
        return SparseTable(
            self.ranges,
            np.concatenate([nodes, len(tree) + spared, leaves]),
            np.concatenate([tasks, spared, np.full(len(leaves), POOL)]),
            np.concatenate([listed, spares[spared], np.zeros(len(leaves))]),
            pooled,
        )

    @cached_property
    def _listed_pairs(self) -> Listed:
        """Those that beat the pool and the spare node, and that no pair below dominates."""
        thresholds = np.maximum(self.spare_weights, self.pool_weights)
        nodes, tasks, stored = self.instance.weights.above(thresholds)
        keep = ~presolve.dominated(self.ranges, nodes, tasks, stored)
        return nodes[keep], tasks[keep], stored[keep]

    def real_solution(self, placement: Ints) -> tuple[Ints, Ints]:
        """A placement in the instance that weighs no less, and the tasks that found no leaf."""
        tree = self.instance.tree
        placement = np.where(placement < len(tree), placement, NO_NODE)  # off the spare nodes
        defaulted = np.flatnonzero(self.default_nodes != NO_NODE)
        placed = defaulted[placement[defaulted] != NO_NODE]
        placement[placed[~self._earns_default(placement[placed], placed)]] = NO_NODE
        waiting = defaulted[placement[defaulted] == NO_NODE]
        if not len(waiting):
            return placement, waiting
        free = np.flatnonzero(free_leaves(tree, placement[placement != NO_NODE]))
        rng = np.random.default_rng(0)
        for _ in range(_TRIES_FOR_A_LEAF):
            if not 0 < len(waiting) <= len(free):
                break
            fitting = np.flatnonzero(self._earns_default(free[: len(waiting)], waiting))
            placement[waiting[fitting]] = free[fitting]
            waiting, free = np.delete(waiting, fitting), rng.permutation(np.delete(free, fitting))
        return placement, waiting

    def _earns_default(self, nodes: Ints, tasks: Ints) -> Bools:
        return np.asarray(self.instance.weights.at(nodes, tasks) >= self._default_weights[tasks])


def _working(rounding: Rounding | None, stored: Floats, tasks: Ints) -> Floats:
    return rounding.working(stored, tasks) if rounding else stored


def _unlisted_nodes(weights: SparseWeights, left_out: float) -> Ints:
    """For each task, its first node that earns the instance's default, if that is worth having."""
    n, m = weights.shape
    nodes = first_missing(weights.tasks, weights.nodes, m)
    return np.where((nodes < n) & (weights.default > left_out), nodes, NO_NODE)


def _sampled_default_nodes(weights: DenseWeights, left_out: float) -> tuple[Ints, float]:
    """The same for a matrix, and the share of its pairs that would still have to be listed.

    A weight that most of a column has is also its median, which is quick to find.
    """
    n, m = weights.shape
    rows = np.random.default_rng(0).choice(n, min(n, _SAMPLE_ROWS), replace=False)
    sample = weights.units[rows]
    median_at = np.argpartition(sample, len(rows) // 2, axis=0)[len(rows) // 2]
    medians = sample[median_at, np.arange(m)]
    has_default = (2 * (sample == medians).sum(axis=0) > len(rows)) & (medians > left_out)
    listed_share = float((sample > np.where(has_default, medians, left_out)).mean())
    return np.where(has_default, rows[median_at], NO_NODE), listed_share
