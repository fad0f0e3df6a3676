"""The weights of an instance as they are stored: a matrix, or a list of pairs."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.model.arrays import Bools, Floats, Ints, frozen, row_blocks
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.runtime.forking import cached_property

Listed = tuple[Ints, Ints, Floats]
"""The nodes, tasks and stored weights of some pairs."""


def _negated(units: Floats) -> Floats:
    flipped = np.negative(units)
    flipped[units == FORBIDDEN] = FORBIDDEN
    return flipped


@dataclass(frozen=True, eq=False)
class DenseWeights:
    """A row per node and a column per task."""

    units: Floats

    def __post_init__(self) -> None:
        frozen(self.units)

    @property
    def shape(self) -> tuple[int, int]:
        return self.units.shape[0], self.units.shape[1]

    def at(self, nodes: Ints, tasks: Ints) -> Floats:
        return self.units[nodes, tasks].astype(np.float64)

    def rows(self, nodes: slice) -> Floats:
        return self.units[nodes]

    def matrix(self) -> Floats:
        return self.units

    def best(self) -> Floats:
        """Each task's greatest weight."""
        return self._extremes[1]

    def lowest(self) -> Floats:
        """Each task's least allowed weight, or 0 if that is less."""
        return self._extremes[0]

    def above(self, thresholds: Floats) -> Listed:
        """The pairs that weigh more than their task's threshold."""
        found = [
            np.flatnonzero(self.units[rows] > thresholds) + rows.start * self.shape[1]
            for rows in row_blocks(*self.shape)
        ]
        nodes, tasks = np.divmod(np.concatenate(found), max(1, self.shape[1]))
        return nodes, tasks, self.at(nodes, tasks)

    def count_above(self, thresholds: Floats) -> int:
        """How many pairs ``above`` would list, or a little more."""
        blocks = row_blocks(*self.shape)
        return sum(int(np.count_nonzero(self.units[rows] > thresholds)) for rows in blocks)

    @cached_property
    def _extremes(self) -> tuple[Floats, Floats]:
        lowest = self.units.min(axis=0, initial=0)
        if (lowest == FORBIDDEN).any():
            lowest = self.units.min(axis=0, where=self.units != FORBIDDEN, initial=0)
        return lowest.astype(np.float64), frozen(self.units.max(axis=0).astype(np.float64))

    def negated(self) -> DenseWeights:
        return DenseWeights(_negated(self.units))

    def forbidden_count(self) -> int:
        blocks = row_blocks(*self.shape)
        return sum(int(np.count_nonzero(self.units[rows] == FORBIDDEN)) for rows in blocks)

    def takers(self, is_wanted: Bools) -> Bools:
        """Which nodes may take one of the wanted tasks."""
        return np.asarray((self.units != FORBIDDEN).any(axis=1, where=is_wanted))

    def part(self, keeps_node: Bools, keeps_task: Bools) -> DenseWeights:
        return DenseWeights(self.units[np.ix_(keeps_node, keeps_task)])

    def changed(self, nodes: Ints, tasks: Ints, stored: Floats) -> DenseWeights:
        """The same, but that some pairs have new weights."""
        is_single = ((np.abs(stored) < 2**24) | (stored == FORBIDDEN)).all()
        units = self.units.astype(self.units.dtype if is_single else np.float64)
        units[nodes, tasks] = stored
        return DenseWeights(units)

    def extended(self, count: int) -> DenseWeights:
        """With so many more nodes, which no task may take."""
        limits.require_within(count * self.shape[1], limits.DENSE_WEIGHTS, "pairs to list")
        more = np.full((count, self.shape[1]), FORBIDDEN, dtype=self.units.dtype)
        return DenseWeights(np.vstack([self.units, more]))


@dataclass(frozen=True, eq=False)
class SparseWeights:
    """Distinct listed pairs, sorted by node and then task. Every other pair has ``default``."""

    shape: tuple[int, int]
    nodes: Ints
    tasks: Ints
    units: Floats
    default: float

    def __post_init__(self) -> None:
        for array in (self.nodes, self.tasks, self.units):
            frozen(array)

    @classmethod
    def from_pairs(
        cls, shape: tuple[int, int], nodes: Ints, tasks: Ints, units: Floats, default: float
    ) -> SparseWeights:
        order = np.argsort(nodes * shape[1] + tasks, kind="stable")
        return cls(shape, nodes[order], tasks[order], units[order].astype(np.float64), default)

    def at(self, nodes: Ints, tasks: Ints) -> Floats:
        if not len(self.units):
            return np.full(len(nodes), self.default)
        wanted = nodes * self.shape[1] + tasks
        found = np.minimum(np.searchsorted(self._keys, wanted), len(self.units) - 1)
        return np.where(self._keys[found] == wanted, self.units[found], self.default)

    @cached_property
    def _keys(self) -> Ints:
        return self.nodes * self.shape[1] + self.tasks

    def rows(self, nodes: slice) -> Floats:
        listed = slice(*np.searchsorted(self.nodes, [nodes.start, nodes.stop]))
        block = np.full((nodes.stop - nodes.start, self.shape[1]), self.default)
        block[self.nodes[listed] - nodes.start, self.tasks[listed]] = self.units[listed]
        return block

    def matrix(self) -> Floats:
        cells = self.shape[0] * self.shape[1]
        limits.require_within(cells, limits.DENSE_WEIGHTS, "weights for a nodes x tasks table")
        return self.rows(slice(0, self.shape[0]))

    def best(self) -> Floats:
        """Each task's greatest weight."""
        fully_listed = np.bincount(self.tasks, minlength=self.shape[1]) == self.shape[0]
        best = np.where(fully_listed, FORBIDDEN, self.default)
        np.maximum.at(best, self.tasks, self.units)
        return best

    def lowest(self) -> Floats:
        """Each task's least allowed weight, with 0 and the default included."""
        start = 0 if self.default == FORBIDDEN else min(self.default, 0)
        lowest = np.full(self.shape[1], start, dtype=np.float64)
        np.minimum.at(lowest, self.tasks, np.where(self.units == FORBIDDEN, 0, self.units))
        return lowest

    def above(self, thresholds: Floats) -> Listed:
        """The pairs that weigh more than their task's threshold."""
        in_full = np.flatnonzero(thresholds < self.default)
        limits.require_within(len(in_full) * self.shape[0], limits.DENSE_WEIGHTS, "pairs to list")
        listed = (self.units > thresholds[self.tasks]) & (thresholds >= self.default)[self.tasks]
        if listed.all() and not len(in_full):
            return self.nodes, self.tasks, self.units
        nodes = np.repeat(np.arange(self.shape[0]), len(in_full))
        tasks = np.tile(in_full, self.shape[0])
        units = self.at(nodes, tasks) if len(in_full) else np.zeros(0)
        more = units > thresholds[tasks]
        return (
            np.concatenate([self.nodes[listed], nodes[more]]),
            np.concatenate([self.tasks[listed], tasks[more]]),
            np.concatenate([self.units[listed], units[more]]),
        )

    def count_above(self, thresholds: Floats) -> int:
        listed = np.count_nonzero(self.units > thresholds[self.tasks])
        return int(listed + np.count_nonzero(thresholds < self.default) * self.shape[0])

    def negated(self) -> SparseWeights:
        default = FORBIDDEN if self.default == FORBIDDEN else -self.default
        return SparseWeights(self.shape, self.nodes, self.tasks, _negated(self.units), default)

    def forbidden_count(self) -> int:
        unlisted = self.shape[0] * self.shape[1] - len(self.units)
        listed = int(np.count_nonzero(self.units == FORBIDDEN))
        return listed + (unlisted if self.default == FORBIDDEN else 0)

    def takers(self, is_wanted: Bools) -> Bools:
        is_listed, is_forbidden = is_wanted[self.tasks], self.units == FORBIDDEN
        if self.default == FORBIDDEN:
            return np.bincount(self.nodes[is_listed & ~is_forbidden], minlength=self.shape[0]) > 0
        refusals = np.bincount(self.nodes[is_listed & is_forbidden], minlength=self.shape[0])
        return np.asarray(refusals < is_wanted.sum())

    def part(self, keeps_node: Bools, keeps_task: Bools) -> SparseWeights:
        kept = np.flatnonzero(keeps_node[self.nodes] & keeps_task[self.tasks])
        return SparseWeights(
            (int(keeps_node.sum()), int(keeps_task.sum())),
            np.cumsum(keeps_node)[self.nodes[kept]] - 1,
            np.cumsum(keeps_task)[self.tasks[kept]] - 1,
            self.units[kept],
            self.default,
        )

    def changed(self, nodes: Ints, tasks: Ints, stored: Floats) -> SparseWeights:
        new, first = np.unique(nodes * self.shape[1] + tasks, return_index=True)
        stays, is_listed = ~np.isin(self._keys, new), stored[first] != self.default
        keys = np.append(self._keys[stays], new[is_listed])
        units = np.append(self.units[stays], stored[first][is_listed])
        pairs = np.divmod(keys, max(1, self.shape[1]))
        return SparseWeights.from_pairs(self.shape, *pairs, units, self.default)

    def extended(self, count: int) -> SparseWeights:
        n, m = self.shape
        longer = replace(self, shape=(n + count, m))
        if self.default == FORBIDDEN:
            return longer
        limits.require_within(count * m, limits.DENSE_WEIGHTS, "pairs to list")
        nodes, tasks = np.divmod(np.arange(n * m, (n + count) * m), max(1, m))
        return longer.changed(nodes, tasks, np.full(len(nodes), FORBIDDEN))


Weights = DenseWeights | SparseWeights


def total_range(weights: Weights) -> float:
    """The tasks' ranges of weight added up, each including 0. No sum or difference is larger."""
    default = weights.default if isinstance(weights, SparseWeights) else 0
    return float((np.maximum(weights.best(), max(default, 0)) - weights.lowest()).sum())
