"""Weights as a list of pairs. Every pass takes time in proportion to their number."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.runtime.forking import cached_property
from mwtm_reduce.solvers.mwtm.auto.model import matching
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest, Ranges
from mwtm_reduce.solvers.mwtm.auto.model.table import (
    LEAST_EXPONENT,
    POOL,
    Kernel,
    RowPairs,
    WeightTable,
    least,
    noise,
)


class SparseTable(WeightTable):
    """Pairs in the order of their rows. A node with no pair has no row, so chains close up.

    On a node that is paired with POOL, a task earns its default weight plus that pair's weight.
    """

    def __init__(
        self, ranges: Ranges, nodes: Ints, tasks: Ints, weights: Floats, default_weights: Floats
    ) -> None:
        order = np.argsort(nodes, kind="stable")
        is_first = np.diff(nodes[order], prepend=-1) != 0
        distinct = nodes[order[is_first]]
        self.forest = Forest(ranges, distinct)
        rows = self.forest.rows_of(distinct)[np.cumsum(is_first) - 1]
        by_row = np.argsort(rows, kind="stable")
        self.pair_rows, order = rows[by_row], order[by_row]
        self.pair_tasks, self.pair_weights = tasks[order], weights[order]
        self.default_weights, self.tasks, self.cells = (
            default_weights,
            len(default_weights),
            len(order),
        )

    @property
    def pair_nodes(self) -> Ints:
        return np.asarray(self.forest.nodes[self.pair_rows])

    def where(self, keep: Bools) -> SparseTable:
        if keep.all():
            return self
        listed = self.pair_nodes[keep], self.pair_tasks[keep], self.pair_weights[keep]
        return SparseTable(self.forest.ranges, *listed, self.default_weights)

    def of(self, rows: Ints) -> SparseTable:
        return self.where(self._marked(rows))

    def _marked(self, rows: Ints) -> Bools:
        marked = np.zeros(len(self.forest), dtype=bool)
        marked[rows] = True
        return np.asarray(marked[self.pair_rows])

    def _pairs(self, which: Bools | Ints) -> RowPairs:
        return self.pair_rows[which], self.pair_tasks[which], self.pair_weights[which]

    def gains(self, prices: Floats) -> Floats:
        """Each pair's weight less price."""
        charged: Floats = np.append(prices, self.pool_price(prices))[self.pair_tasks]
        return self.pair_weights - charged

    def _row_maxima(self, gains: Floats) -> Floats:
        best = np.full(len(self.forest), -np.inf)
        np.maximum.at(best, self.pair_rows, gains)
        return best

    def margins(self, prices: Floats) -> Floats:
        return self._row_maxima(self.gains(prices))

    def margins_and_sums(self, prices: Floats, temperature: float) -> tuple[Floats, Floats]:
        return self.kernel(prices, temperature)[:2]

    def kernel(self, prices: Floats, temperature: float) -> tuple[Floats, Floats, Kernel]:
        margins = self._row_maxima(gains := self.gains(prices))
        terms = np.exp(np.maximum((gains - margins[self.pair_rows]) / temperature, LEAST_EXPONENT))
        exponents = (self.default_weights - prices + self.pool_price(prices)) / temperature
        pooled = np.exp(np.maximum(exponents, LEAST_EXPONENT)) * (self.default_weights > -np.inf)
        kernel = _Kernel(self, self.pair_tasks % (self.tasks + 1), terms, pooled)
        return margins, kernel.by_row(np.ones(self.tasks)), kernel

    def best_pairs(self, prices: Floats, rows: Ints) -> RowPairs:
        gains = self.gains(prices)
        best = np.flatnonzero(
            self._marked(rows) & (gains == self._row_maxima(gains)[self.pair_rows])
        )
        return self._pairs(best[np.diff(self.pair_rows[best], prepend=-1) != 0])

    def likely_pairs(self, prices: Floats, needs: Floats, count: int) -> RowPairs:
        losses = needs[self.pair_rows] - self.gains(prices) + noise((self.cells,))
        lowest = np.full(self.tasks + 1, np.inf)
        np.minimum.at(lowest, self.pair_tasks, losses)
        likely = losses == lowest[self.pair_tasks]
        likely[least(losses, count)] = True
        return self._pairs(likely)

    @cached_property
    def _index(self) -> tuple[Ints, Ints]:
        keys = self.pair_rows * (self.tasks + 1) + self.pair_tasks + 1
        order = np.argsort(keys, kind="stable")
        return np.append(keys[order], np.iinfo(np.int64).max), np.append(order, -1)

    def _find(self, rows: Ints, tasks: Ints | int) -> Ints:
        (keys, order), wanted = self._index, rows * (self.tasks + 1) + tasks + 1
        at = np.searchsorted(keys, wanted)
        return np.where(keys[at] == wanted, order[at], -1)

    def placed_pairs(self, placement: Ints) -> tuple[Ints, RowPairs]:
        rows = self.forest.rows_of(placement)
        found = self._find(rows, np.arange(self.tasks))
        found = np.where(
            (found < 0) & (self.default_weights > -np.inf), self._find(rows, POOL), found
        )
        return np.flatnonzero(found >= 0), self._pairs(found[found >= 0])

    def allows(self, rows: Ints, tasks: Ints) -> Bools:
        return self._find(rows, tasks) >= 0

    def restricted(self, prices: Floats, needs: Floats, most: float) -> SparseTable:
        return self.where(self.gains(prices) >= needs[self.pair_rows])

    def assign(self, rows: Ints) -> Ints:
        chosen = matching.match(
            self._pairs(self._marked(rows)), self.default_weights, len(self.forest)
        )
        return np.append(self.forest.nodes, -1)[chosen]

    def by_tasks(self, groups: list[Ints]) -> list[SparseTable]:
        """A table for each group of tasks. The pool goes with those that have a default weight."""
        group_of, number = np.full((2, self.tasks + 1), POOL)
        for at, group in enumerate(groups):
            group_of[group], number[group] = at, np.arange(len(group))
        group_of[POOL] = group_of[:-1][self.default_weights > -np.inf].max(initial=-1)
        owners, nodes = group_of[self.pair_tasks], self.pair_nodes
        order = np.argsort(owners, kind="stable")
        lists = np.split(order, np.searchsorted(owners[order], np.arange(len(groups))))[1:]
        return [
            SparseTable(
                self.forest.ranges,
                *(nodes[own], number[self.pair_tasks[own]], self.pair_weights[own]),
                self.default_weights[group],
            )
            for group, own in zip(groups, lists, strict=True)
        ]


@dataclass(frozen=True)
class _Kernel:
    table: SparseTable
    columns: Ints
    """Each pair's task, with the pool as one more."""
    terms: Floats
    pooled: Floats

    def by_row(self, factors: Floats) -> Floats:
        terms = self.terms * np.append(factors, self.pooled @ factors)[self.columns]
        return np.bincount(self.table.pair_rows, terms, len(self.table.forest)).astype(float)

    def by_task(self, shares: Floats) -> Floats:
        terms = self.terms * shares[self.table.pair_rows]
        sums = np.bincount(self.columns, terms, self.table.tasks + 1)
        return np.asarray(sums[:-1] + sums[-1] * self.pooled)
