"""The LP on some of the nodes, by column generation.

The LP engine only suggests prices. Every bound is worked out from those prices over all pairs,
so no proof rests on the engine's tolerances.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.auto import counting
from mwtm_reduce.solvers.auto.master import Master, Vertex
from mwtm_reduce.solvers.auto.table import Table
from mwtm_reduce.solvers.progress import Progress

ZERO = 1e-6
_PAIRS_PER_TASK = 8
_MOST_PENALTY = 1e9
_SURE = 1 - 1e-6  # the share of a loss that rounding cannot account for


@dataclass(frozen=True)
class Relaxed:
    vertex: Vertex
    margins: Floats
    antichain: float
    """The value of the best antichain under those margins."""
    bound: float
    regrets: Floats
    """What the bound loses if each node must be used."""
    conflicts: Ints
    """The nodes that are in use, and have others in use below them."""
    shares: Floats
    """Two rows: the use at or above each of those, and below it."""

    def worthwhile(self, cutoff: float) -> Bools:
        """The nodes that a solution of weight ``cutoff`` or more can use."""
        return self.bound - _SURE * self.regrets >= cutoff

    def counted(self, table: Table) -> Relaxed:
        """The tighter bound and regrets that hold since a solution has one node per task."""
        regrets, antichain = counting.regrets(table.forest, self.margins, table.tasks)
        bound = self.bound - _SURE * (self.antichain - antichain)
        return replace(self, antichain=antichain, bound=bound, regrets=regrets)


class Relaxer:
    def __init__(self, table: Table, prices: Floats, progress: Progress) -> None:
        self._table = table
        self._unit = max(1.0, progress.gap / 1e4)
        self._master = Master(table, prices, self._unit, penalty=2 * progress.gap + 2)
        self._add_likely(prices)
        if (placement := progress.outcome.placement) is not None:
            rows = table.forest.position[placement]
            self._master.add(rows[rows >= 0], np.flatnonzero(rows >= 0))

    def solve(self, enabled: Bools, cutoff: float, fully: bool = False) -> Relaxed | None:
        """Unless ``fully``, stop adding pairs once its side of ``cutoff`` is clear."""
        master, most_penalty = self._master, _MOST_PENALTY * self._unit
        while vertex := master.solve(enabled):
            prices = self._table.usable(vertex.prices)
            relaxed = self._priced(vertex, prices, enabled)
            if relaxed.bound < cutoff:
                return relaxed
            excess = float(prices.sum()) + relaxed.antichain - vertex.value
            added = excess > ZERO * self._unit and self._add_best(prices, relaxed.regrets, excess)
            if not added and vertex.shortfall > ZERO and master.penalty < most_penalty:
                master.set_penalty(10 * master.penalty)
            elif not added or (len(relaxed.conflicts) and vertex.value >= cutoff and not fully):
                return relaxed
        return None

    def _priced(self, vertex: Vertex, prices: Floats, enabled: Bools) -> Relaxed:
        table, forest = self._table, self._table.forest
        margins = np.where(enabled, table.margins(prices), -np.inf)
        regrets, antichain = forest.regrets(margins)
        below = forest.below(vertex.use)
        conflicts = np.flatnonzero((vertex.use > ZERO) & (below > ZERO))
        load = (forest.above(vertex.use) + vertex.use)[conflicts]
        shares = np.array([load, np.minimum(1 - load, below[conflicts])]).clip(ZERO)
        bound = table.bound(prices, antichain)
        return Relaxed(vertex, margins, antichain, bound, regrets, conflicts, shares)

    def _add_likely(self, prices: Floats) -> None:
        """Add the pairs that would lower the bound of these prices least."""
        table, count = self._table, _PAIRS_PER_TASK * self._table.tasks + 50
        margins = table.margins(prices)
        regrets = table.forest.regrets(margins)[0]
        rows = _least(regrets, count)
        losses = (regrets[rows] + margins[rows])[:, None] - (table.rows(rows) - prices)
        # Noise spreads the choice evenly among ties.
        losses += 1e-3 * np.random.default_rng(0).random(losses.shape, dtype=np.float32)
        at, tasks = np.divmod(_least(losses.ravel(), count), table.tasks)
        self._master.add(rows[at], tasks)
        self._add_for_each_task(rows, losses)

    def _add_for_each_task(self, rows: Ints, losses: Floats) -> int:
        if not len(rows):
            return 0
        tasks = np.flatnonzero(np.isfinite(losses.min(axis=0)))
        return self._master.add(rows[losses.argmin(axis=0)[tasks]], tasks)

    def _add_best(self, prices: Floats, regrets: Floats, excess: float) -> int:
        """Add the best pair of each node that is in, or near, the best antichain."""
        rows = np.flatnonzero(regrets <= excess / self._table.tasks + ZERO * self._unit)
        rows = rows[_least(regrets[rows], 20 * self._table.tasks + 1000)]
        return self._master.add(rows, (self._table.rows(rows) - prices).argmax(axis=1))


def _least(values: Floats, count: int) -> Ints:
    """The positions of the ``count`` least finite values."""
    least = (
        np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))
    )
    return least[np.isfinite(values[least])]
