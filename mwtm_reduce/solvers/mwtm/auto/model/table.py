"""What the solver needs of the working weights, whether they are a matrix or a list of pairs."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, Protocol

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.model.outcome import price_decimals
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest

POOL = -1
"""In a pair with a leaf, this stands for any task that has a default weight."""

LEAST_EXPONENT = -45.0  # further down, products become denormal numbers, which are slow

RowPairs = tuple[Ints, Ints, Floats]
"""The rows, tasks and weights of some pairs."""


class Kernel(Protocol):
    """The matrix of exp((weight - price - margin) / temperature), with a row per node."""

    def by_row(self, factors: Floats) -> Floats: ...
    def by_task(self, shares: Floats) -> Floats: ...


class WeightTable(ABC):
    """The weights of the nodes of ``forest``, row by row, for the tasks 0, 1, ...."""

    forest: Forest
    tasks: int
    cells: int
    """How many weights a pass reads."""
    default_weights: Floats
    """What each task earns through the pool; -inf if it has none, or earns it on a spare node."""
    precision: Any = np.float64

    @abstractmethod
    def of(self, rows: Ints) -> WeightTable: ...

    @abstractmethod
    def margins(self, prices: Floats) -> Floats:
        """Each node's best weight less price."""

    @abstractmethod
    def margins_and_sums(self, prices: Floats, temperature: float) -> tuple[Floats, Floats]:
        """Each node's margin, and the sum of its row of the kernel."""

    @abstractmethod
    def kernel(self, prices: Floats, temperature: float) -> tuple[Floats, Floats, Kernel]:
        """The same, and the kernel itself."""

    @abstractmethod
    def best_pairs(self, prices: Floats, rows: Ints) -> RowPairs:
        """For each of some rows, a pair that attains its margin."""

    @abstractmethod
    def likely_pairs(self, prices: Floats, needs: Floats, count: int) -> RowPairs:
        """The ``count`` pairs that fall least short of their row's need, and one for each task."""

    @abstractmethod
    def placed_pairs(self, placement: Ints) -> tuple[Ints, RowPairs]:
        """The tasks that this table allows on their nodes, and the pair of each."""

    @abstractmethod
    def allows(self, rows: Ints, tasks: Ints) -> Bools:
        """Which of some pairs it has. A row of -1 has none."""

    @abstractmethod
    def restricted(self, prices: Floats, needs: Floats, most: float) -> WeightTable:
        """The pairs whose weight less price meets their row's need.

        If that is more than the share ``most`` of their rows, a matrix keeps those rows.
        """

    @abstractmethod
    def assign(self, rows: Ints) -> Ints:
        """The best node for each task among independent rows, which come best first. -1 if none."""

    def earnings(self, placement: Ints) -> Floats:
        """What each task earns on its node, or -inf if this table does not allow it there."""
        tasks, (_, paired_with, weights) = self.placed_pairs(placement)
        earned = np.full(self.tasks, -np.inf)
        earned[tasks] = weights + np.where(paired_with == POOL, self.default_weights[tasks], 0)
        return earned

    def usable(self, prices: Floats) -> Floats:
        """The nearest prices that a pass can subtract without first rounding them."""
        return prices.astype(self.precision).astype(float)

    def pool_price(self, prices: Floats) -> float:
        """Such that a pool pair gains what the best task would gain by its default weight."""
        gain = float((self.default_weights - prices).max(initial=-np.inf))
        return -gain if gain > -np.inf else 0.0

    def bound(self, prices: Floats, antichain: float) -> float:
        """The bound of some prices, raised by the most that rounding can have lowered it."""
        epsilon = float(np.finfo(self.precision).eps)
        size = float(np.abs(prices).sum()) + abs(self.pool_price(prices)) + antichain
        terms = len(self.forest) + self.tasks
        # These cover the error of floating point, and that of writing the prices as decimals.
        arithmetic = epsilon * antichain + 2.0**-51 * terms * size
        publishing = 10.0 ** -price_decimals(prices) * terms
        return float(prices.sum() + antichain + arithmetic + publishing)


def least(values: Floats, count: int) -> Ints:
    """The positions of the ``count`` least finite values."""
    found = (
        np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))
    )
    return found[np.isfinite(values[found])]


def noise(shape: tuple[int, ...]) -> Floats:
    """It spreads a choice evenly among ties."""
    return 1e-3 * np.random.default_rng(0).random(shape, dtype=np.float32)
