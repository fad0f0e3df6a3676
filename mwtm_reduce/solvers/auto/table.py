"""Passes over the weights at given prices, in blocks that fit the cache, on all cores."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np

from mwtm_reduce.problem.arrays import Floats, Ints
from mwtm_reduce.problem.outcome import price_decimals
from mwtm_reduce.solvers.auto.forest import Forest

_BLOCK_CELLS = 1 << 17
_PARALLEL_CELLS = 1 << 21
_COPIED_CELLS = 1 << 22
_LEAST_EXPONENT = -45.0  # further down, products become denormal numbers, which are slow


class Table:
    """The rows of ``matrix`` that belong to the nodes of ``forest``, in its order."""

    def __init__(self, matrix: Floats, forest: Forest, threads: int) -> None:
        self.matrix, self.forest, self.threads = matrix, forest, threads
        self.tasks = matrix.shape[1]
        self.cells = len(forest) * self.tasks
        self._copy = matrix[forest.nodes].astype(float) if self.cells <= _COPIED_CELLS else None
        self._type = matrix.dtype if self._copy is None else self._copy.dtype

    def of(self, rows: Ints) -> Table:
        return Table(self.matrix, Forest(self.forest.tree, self.forest.nodes[rows]), self.threads)

    def rows(self, rows: Ints) -> Floats:
        return self.matrix[self.forest.nodes[rows]]

    @cached_property
    def floors(self) -> Floats:
        """For each task, a weight that none of these nodes is below."""
        lowest = (self.matrix if self._copy is None else self._copy).min(axis=0)
        return np.asarray(lowest, dtype=float)

    def usable(self, prices: Floats) -> Floats:
        """The nearest prices that a pass can subtract without first rounding them."""
        return prices.astype(self._type).astype(float)

    def margins(self, prices: Floats) -> Floats:
        """Each node's best weight less price."""
        best = np.empty(len(self.forest))
        self._each(prices, lambda rows, block: np.copyto(best[rows], block.max(axis=1)))
        return best

    def soft_margins(
        self, prices: Floats, heat: float, kernel: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Each node's margin, and its sum over the tasks of exp((weight - price - margin) / heat).

        The terms of those sums go into ``kernel``.
        """
        best, sums = np.empty(len(self.forest)), np.empty(len(self.forest))
        ones = np.ones(self.tasks, dtype=np.float32)

        def visit(rows: slice, block: Floats) -> None:
            best[rows] = top = block.max(axis=1)
            block -= np.nan_to_num(top, neginf=0)[:, None]
            block *= 1 / heat
            terms = np.maximum(block, _LEAST_EXPONENT, out=block).astype(np.float32, copy=False)
            sums[rows] = np.exp(terms, out=terms if kernel is None else kernel[rows]) @ ones

        self._each(prices, visit)
        return best, sums

    def bound(self, prices: Floats, antichain: float) -> float:
        """The bound of some prices, raised by the most that rounding can have lowered it."""
        epsilon = float(np.finfo(self._type).eps)
        size = float(np.abs(prices).sum()) + antichain
        arithmetic = epsilon * antichain + 2.0**-52 * (len(self.forest) + self.tasks) * size
        publishing = 10.0 ** -price_decimals(prices) * (len(self.forest) + self.tasks)
        return float(prices.sum() + antichain + arithmetic + publishing)

    def _each(self, prices: Floats, visit: Callable[[slice, Floats], None]) -> None:
        charged, step = prices.astype(self._type), max(1, _BLOCK_CELLS // self.tasks)

        def sweep(starts: range) -> None:
            for start in starts:
                rows = slice(start, start + step)
                if self._copy is None:
                    block = self.matrix.take(self.forest.nodes[rows], axis=0)
                    visit(rows, np.subtract(block, charged, out=block))
                else:
                    visit(rows, self._copy[rows] - charged)

        starts = range(0, len(self.forest), step)
        if self.cells < _PARALLEL_CELLS or self.threads == 1:
            sweep(starts)
            return
        with ThreadPoolExecutor(self.threads) as pool:
            list(pool.map(sweep, (starts[at :: self.threads] for at in range(self.threads))))
