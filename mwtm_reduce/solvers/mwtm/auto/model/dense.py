"""Weights as a matrix. Passes go in blocks that fit the cache, on all cores."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints, row_blocks
from mwtm_reduce.solvers.mwtm.auto.model import matching
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.table import (
    LEAST_EXPONENT,
    Kernel,
    RowPairs,
    WeightTable,
    least,
    noise,
)

_BLOCK_CELLS = 1 << 17
_PARALLEL_CELLS = 1 << 21
_COPIED_CELLS = 1 << 22


@dataclass(frozen=True)
class _Kernel:
    terms: Floats

    def by_row(self, factors: Floats) -> Floats:
        return (self.terms @ factors.astype(np.float32)).astype(float)

    def by_task(self, shares: Floats) -> Floats:
        return (np.maximum(shares, 1e-17).astype(np.float32) @ self.terms).astype(float)


class DenseTable(WeightTable):
    """The rows of ``matrix`` that belong to the nodes of ``forest``, in its order."""

    def __init__(self, matrix: Floats, forest: Forest, threads: int) -> None:
        self._matrix, self.forest, self._threads = matrix, forest, threads
        self.tasks = matrix.shape[1]
        self.cells = len(forest) * self.tasks
        self.default_weights = np.full(self.tasks, -np.inf)
        self._copy = matrix[forest.nodes].astype(float) if self.cells <= _COPIED_CELLS else None
        self.precision = matrix.dtype if self._copy is None else self._copy.dtype

    def of(self, rows: Ints) -> DenseTable:
        forest = Forest(self.forest.ranges, self.forest.nodes[rows])
        return DenseTable(self._matrix, forest, self._threads)

    def rows(self, rows: Ints | slice) -> Floats:
        return self._matrix[self.forest.nodes[rows]]

    def margins(self, prices: Floats) -> Floats:
        best = np.empty(len(self.forest))
        self._each(prices, lambda rows, block: np.copyto(best[rows], block.max(axis=1)))
        return best

    def margins_and_sums(self, prices: Floats, temperature: float) -> tuple[Floats, Floats]:
        return self._margins_and_sums(prices, temperature, None)

    def kernel(self, prices: Floats, temperature: float) -> tuple[Floats, Floats, Kernel]:
        terms = np.empty((len(self.forest), self.tasks), dtype=np.float32)
        return *self._margins_and_sums(prices, temperature, terms), _Kernel(terms)

    def _margins_and_sums(
        self, prices: Floats, temperature: float, kept: Floats | None
    ) -> tuple[Floats, Floats]:
        best, sums = np.empty(len(self.forest)), np.empty(len(self.forest))
        ones = np.ones(self.tasks, dtype=np.float32)

        def visit(rows: slice, block: Floats) -> None:
            best[rows] = top = block.max(axis=1)
            block -= np.nan_to_num(top, neginf=0)[:, None]
            block *= 1 / temperature
            terms = np.maximum(block, LEAST_EXPONENT, out=block).astype(np.float32, copy=False)
            sums[rows] = np.exp(terms, out=terms if kept is None else kept[rows]) @ ones

        self._each(prices, visit)
        return best, sums

    def best_pairs(self, prices: Floats, rows: Ints) -> RowPairs:
        return self._pairs(rows, (self.rows(rows) - prices).argmax(axis=1))

    def likely_pairs(self, prices: Floats, needs: Floats, count: int) -> RowPairs:
        with np.errstate(invalid="ignore"):
            rows = least(needs - self.margins(prices), count)
        if not len(rows):
            return self._pairs(rows, rows)
        losses = needs[rows, None] - (self.rows(rows) - prices) + noise((len(rows), self.tasks))
        at, tasks = np.divmod(least(losses.ravel(), count), self.tasks)
        each = np.arange(self.tasks)
        return self._pairs(rows[np.append(at, losses.argmin(axis=0))], np.append(tasks, each))

    def placed_pairs(self, placement: Ints) -> tuple[Ints, RowPairs]:
        rows = self.forest.rows_of(placement)
        pairs = self._pairs(rows[rows >= 0], np.flatnonzero(rows >= 0))
        return pairs[1], pairs

    def _pairs(self, rows: Ints, tasks: Ints) -> RowPairs:
        weights = self._matrix[self.forest.nodes[rows], tasks].astype(float)
        allowed = weights > -np.inf
        return rows[allowed], tasks[allowed], weights[allowed]

    def allows(self, rows: Ints, tasks: Ints) -> Bools:
        return (rows >= 0) & (self._matrix[self.forest.nodes[rows], tasks] > -np.inf)

    def restricted(self, prices: Floats, needs: Floats, most: float) -> WeightTable:
        margins = self.margins(prices)
        slack = np.finfo(self.precision).eps * np.abs(np.nan_to_num(margins, neginf=0))
        rows = np.flatnonzero((margins + slack >= needs) & (margins > -np.inf))
        found, room = [np.zeros(0, dtype=np.int64)], most * len(rows) * self.tasks
        for block in row_blocks(len(rows), self.tasks):
            meets = self.rows(rows[block]) - prices >= needs[rows[block], None]
            found.append(np.flatnonzero(meets) + block.start * self.tasks)
            if (room := room - len(found[-1])) < 0:
                return self.of(rows)
        at, tasks = np.divmod(np.concatenate(found), self.tasks)
        rows, tasks, weights = self._pairs(rows[at], tasks)
        return SparseTable(
            self.forest.ranges, self.forest.nodes[rows], tasks, weights, self.default_weights
        )

    def assign(self, rows: Ints) -> Ints:
        rows = rows[: self.tasks + 8 + self.tasks // 8]
        if len(rows) < self.tasks:
            return np.full(self.tasks, -1)
        weights = self.rows(rows)
        chosen = matching.assign(weights)
        allowed = weights[chosen, np.arange(self.tasks)] > -np.inf
        return np.where(allowed, self.forest.nodes[rows[chosen]], -1)

    def _each(self, prices: Floats, visit: Callable[[slice, Floats], None]) -> None:
        charged, step = prices.astype(self.precision), max(1, _BLOCK_CELLS // self.tasks)

        def sweep(starts: range) -> None:
            for start in starts:
                rows = slice(start, start + step)
                if self._copy is None:
                    block = self._matrix.take(self.forest.nodes[rows], axis=0)
                    visit(rows, np.subtract(block, charged, out=block))
                else:
                    visit(rows, self._copy[rows] - charged)

        starts, threads = range(0, len(self.forest), step), self._threads
        if self.cells < _PARALLEL_CELLS or threads == 1:
            sweep(starts)
            return
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(sweep, (starts[at::threads] for at in range(threads))))
