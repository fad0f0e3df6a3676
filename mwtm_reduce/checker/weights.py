"""The two forms in which weights are given. Both answer the same questions in the same way."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Bools, Ints, Values
from mwtm_reduce.checker.faults import require

FORBIDDEN = -math.inf

Pairs = tuple[Ints, Ints, Values]
"""The nodes, tasks and weights of some pairs."""
Comparison = Callable[[Any, Any], Bools]

_BLOCK_CELLS = 1 << 16  # a block of this size fits the cache, and no pass copies a whole matrix
_MOST_LISTED_SHARE = 0.1  # a listed pair takes three times the memory of a cell, and more time


@dataclass(frozen=True, eq=False)
class Matrix:
    """A row per node and a column per task."""

    values: Values

    @property
    def shape(self) -> tuple[int, int]:
        return self.values.shape[0], self.values.shape[1]

    def mapped(self, function: Callable[[Values], Values]) -> Self:
        return replace(self, values=function(self.values))

    def row_blocks(self) -> Iterator[tuple[int, Values]]:
        """The number of a row, and the rows from it on."""
        nodes, tasks = self.shape
        step = _BLOCK_CELLS // (tasks + 1) + 1
        return ((start, self.values[start : start + step]) for start in range(0, nodes, step))

    def all_values(self) -> Iterator[Values]:
        return (block for _, block in self.row_blocks())

    def at(self, nodes: Ints, tasks: Ints) -> Values:
        return self.values[nodes, tasks]

    def greatest(self) -> Values:
        """For each task."""
        return np.asarray(self.values.max(axis=0))

    def least_allowed(self) -> Values:
        """For each task; inf if it has no pair."""
        return np.asarray(self.values.min(axis=0, where=self.values != FORBIDDEN, initial=math.inf))

    def pairs(self, compare: Comparison, thresholds: Values) -> Pairs:
        """Those for which ``compare(weight, the task's threshold)`` holds."""
        nodes, tasks = np.nonzero(compare(self.values, thresholds))
        return nodes, tasks, self.at(nodes, tasks)

    def allowed_per_node(self, is_counted: Bools) -> Ints:
        """How many of the counted tasks each node may take."""
        counts = [((block != FORBIDDEN) & is_counted).sum(axis=1) for block in self.all_values()]
        return np.concatenate(counts)

    def listed_if_sparse(self) -> Matrix | PairList:
        """A large matrix that forbids most pairs is quicker to work on as a list."""
        if self.values.size <= _BLOCK_CELLS:
            return self
        is_allowed = self.values != FORBIDDEN
        if np.count_nonzero(is_allowed) > _MOST_LISTED_SHARE * is_allowed.size:
            return self
        nodes, tasks = np.divmod(np.flatnonzero(is_allowed), self.shape[1])
        default = np.array([FORBIDDEN], dtype=self.values.dtype)
        return PairList(self.shape, nodes, tasks, self.at(nodes, tasks), default)

    def changed(self, nodes: Ints, tasks: Ints, values: Values) -> Matrix:
        """The same, but that some pairs have these values."""
        changed = self.values.astype(np.result_type(self.values, values))
        changed[nodes, tasks] = values
        return Matrix(changed)

    def extended(self, count: int) -> Matrix:
        """With so many more nodes, which no task may take."""
        limits.require_within(count * self.shape[1], limits.DENSE_WEIGHTS, "pairs to list")
        more = np.full((count, self.shape[1]), FORBIDDEN, dtype=self.values.dtype)
        return Matrix(np.vstack([self.values, more]))

    def part(self, keeps_node: Bools, keeps_task: Bools) -> Matrix:
        """Some nodes and tasks, numbered anew in their order."""
        return Matrix(self.values[np.ix_(keeps_node, keeps_task)])


@dataclass(frozen=True, eq=False)
class PairList:
    """Listed pairs, in the order of their nodes and then their tasks."""

    shape: tuple[int, int]
    nodes: Ints
    tasks: Ints
    values: Values
    default: Values
    """One value: the weight of every pair that is not listed."""

    def __post_init__(self) -> None:
        for numbers, count in zip((self.nodes, self.tasks), self.shape, strict=True):
            require(((numbers >= 0) & (numbers < count)).all(), "a pair is not of this instance")
        keys = self._keys(self.nodes, self.tasks)
        require((keys[:-1] < keys[1:]).all(), "the pairs are repeated, or out of order")

    def _keys(self, nodes: Ints, tasks: Ints) -> Ints:
        return nodes.astype(np.int64) * self.shape[1] + tasks

    def mapped(self, function: Callable[[Values], Values]) -> Self:
        return replace(self, values=function(self.values), default=function(self.default))

    def all_values(self) -> Iterator[Values]:
        return iter((self.values, self.default))

    def at(self, nodes: Ints, tasks: Ints) -> Values:
        keys, wanted = self._keys(self.nodes, self.tasks), self._keys(nodes, tasks)
        places = np.searchsorted(keys, wanted)
        is_listed = np.searchsorted(keys, wanted, side="right") > places
        found = np.repeat(self.default, len(wanted))
        found[is_listed] = self.values[places[is_listed]]
        return found

    def _has_unlisted_node(self) -> Bools:
        return np.bincount(self.tasks, minlength=self.shape[1]) < self.shape[0]

    def greatest(self) -> Values:
        greatest = np.where(self._has_unlisted_node(), self.default, FORBIDDEN)
        np.maximum.at(greatest, self.tasks, self.values)
        return greatest

    def least_allowed(self) -> Values:
        earns_default = self._has_unlisted_node() & (self.default != FORBIDDEN)
        least = np.where(earns_default, self.default, math.inf)
        is_allowed = self.values != FORBIDDEN
        np.minimum.at(least, self.tasks[is_allowed], self.values[is_allowed])
        return least

    def pairs(self, compare: Comparison, thresholds: Values) -> Pairs:
        # Where the default passes, any node may, so that task's pairs are all spelled out.
        default_passes = compare(self.default, thresholds)
        spelled, count = np.flatnonzero(default_passes), self.shape[0]
        limits.require_within(len(spelled) * count, limits.DENSE_WEIGHTS, "pairs to list")
        more = np.tile(np.arange(count), len(spelled)), np.repeat(spelled, count)
        is_kept = ~default_passes[self.tasks]
        nodes = np.append(self.nodes[is_kept], more[0])
        tasks = np.append(self.tasks[is_kept], more[1])
        values = np.append(self.values[is_kept], self.at(*more))
        passes = compare(values, thresholds[tasks])
        return nodes[passes], tasks[passes], values[passes]

    def allowed_per_node(self, is_counted: Bools) -> Ints:
        nodes, values = self.nodes[is_counted[self.tasks]], self.values[is_counted[self.tasks]]
        listed = np.bincount(nodes[values != FORBIDDEN], minlength=self.shape[0])
        unlisted = is_counted.sum() - np.bincount(nodes, minlength=self.shape[0])
        return np.where(self.default != FORBIDDEN, listed + unlisted, listed)

    def changed(self, nodes: Ints, tasks: Ints, values: Values) -> PairList:
        keys = np.append(self._keys(nodes, tasks), self._keys(self.nodes, self.tasks))
        keys, first = np.unique(keys, return_index=True)  # so a new value comes before an old one
        merged = np.append(values, self.values)[first]
        nodes, tasks = np.divmod(keys, self.shape[1] or 1)
        return PairList(self.shape, nodes, tasks, merged, self.default.astype(merged.dtype))

    def extended(self, count: int) -> PairList:
        n, m = self.shape
        longer = replace(self, shape=(n + count, m))
        if self.default[0] == FORBIDDEN:
            return longer
        limits.require_within(count * m, limits.DENSE_WEIGHTS, "pairs to list")
        nodes, tasks = np.divmod(np.arange(n * m, (n + count) * m), m or 1)
        return longer.changed(nodes, tasks, np.full(len(nodes), FORBIDDEN))

    def part(self, keeps_node: Bools, keeps_task: Bools) -> PairList:
        is_kept = keeps_node[self.nodes] & keeps_task[self.tasks]
        nodes = (np.cumsum(keeps_node) - 1)[self.nodes[is_kept]]
        tasks = (np.cumsum(keeps_task) - 1)[self.tasks[is_kept]]
        shape = int(keeps_node.sum()), int(keeps_task.sum())
        return PairList(shape, nodes, tasks, self.values[is_kept], self.default)


def negated(values: Values) -> Values:
    """A forbidden pair stays forbidden."""
    return np.where(values == FORBIDDEN, values, -values)
