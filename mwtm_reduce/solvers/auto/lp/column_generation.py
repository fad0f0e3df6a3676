"""The LP on some of the nodes, by column generation.

The LP engine only suggests prices. Every bound is worked out from those prices over all pairs,
so no proof rests on the engine's tolerances.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.auto.dual import cardinality
from mwtm_reduce.solvers.auto.lp.master import Master, Vertex
from mwtm_reduce.solvers.auto.model.subproblem import SURE, Part, needs_of
from mwtm_reduce.solvers.auto.model.table import Table, least

ZERO = 1e-6
_PAIRS_PER_TASK = 5
_GIVING_UP = 0.01  # this share of the gap below the cutoff, to leave room for rounding
_MOST_PENALTY = 1e9
_COARSEST = 100


@dataclass(frozen=True)
class Relaxed:
    vertex: Vertex
    prices: Floats
    margins: Floats
    antichain: float
    """The value of the best antichain under those margins."""
    bound: float
    regrets: Floats
    """What the bound loses if each node must be used."""
    conflicts: Ints
    """The nodes that are in use, and have others in use below them."""
    is_counted: bool = False

    def worthwhile(self, cutoff: float) -> Bools:
        """The nodes that a solution of weight ``cutoff`` or more can use."""
        return self.bound - SURE * self.regrets >= max(cutoff, -1e300)

    def counted(self, table: Table) -> Relaxed:
        """The tighter bound and regrets that hold since a solution has one node per task."""
        regrets, antichain = cardinality.regrets(table.forest, self.margins, table.tasks)
        bound = self.bound - SURE * (self.antichain - antichain)
        return replace(self, antichain=antichain, bound=bound, regrets=regrets, is_counted=True)


def _unit_for(part: Part) -> float:
    return max(1.0, part.gap / 1e4)


class Relaxer:
    def __init__(self, table: Table, prices: Floats, part: Part) -> None:
        self._table, self._part = table, part
        self._unit = _unit_for(part)
        self._master = Master(table, prices, self._unit, penalty=2 * part.gap + 2)
        needs, count = needs_of(table, table.margins(prices)), _PAIRS_PER_TASK * table.tasks + 50
        self._master.add(table.likely_pairs(prices, needs, count))
        if (placement := part.record.placement) is not None:
            self._master.add(table.placed_pairs(placement)[1])

    def follows(self) -> bool:
        """Move on to the part's table, which has narrowed. Returns whether that is worth it."""
        self._table = self._part.table
        is_fine_enough = self._unit <= _COARSEST * _unit_for(self._part)
        return is_fine_enough and self._master.narrow(self._table)

    def solve(self, enabled: Bools, cutoff: float, fully: bool = False) -> Relaxed | None:
        """Unless ``fully``, stop once its side of ``cutoff`` is clear."""
        master, most_penalty = self._master, _MOST_PENALTY * self._unit
        enough = -np.inf if fully else cutoff - 0.5 - _GIVING_UP * self._part.gap
        while vertex := master.solve(enabled, enough):
            prices = self._table.usable(vertex.prices)
            relaxed = self._priced(vertex, prices, enabled)
            if relaxed.bound < cutoff or self._part.run.is_over():
                return relaxed
            excess = float(prices.sum()) + relaxed.antichain - vertex.value
            added = excess > ZERO * self._unit and self._add_best(prices, relaxed.regrets, excess)
            if not added and vertex.gave_up:
                enough = -np.inf
            elif not added and vertex.shortfall > ZERO and master.penalty < most_penalty:
                master.set_penalty(10 * master.penalty)
            elif not added or (len(relaxed.conflicts) and vertex.value >= cutoff and not fully):
                return relaxed
        return None

    def _priced(self, vertex: Vertex, prices: Floats, enabled: Bools) -> Relaxed:
        table, forest = self._table, self._table.forest
        margins = np.where(enabled, table.margins(prices), -np.inf)
        regrets, antichain = forest.regrets(margins)
        conflicts = np.flatnonzero((vertex.use > ZERO) & (forest.below(vertex.use) > ZERO))
        bound = table.bound(prices, antichain)
        return Relaxed(vertex, prices, margins, antichain, bound, regrets, conflicts)

    def _add_best(self, prices: Floats, regrets: Floats, excess: float) -> int:
        """Add the best pair of each node that is in, or near, the best antichain."""
        rows = np.flatnonzero(regrets <= excess / self._table.tasks + ZERO * self._unit)
        rows = rows[least(regrets[rows], 20 * self._table.tasks + 1000)]
        return self._master.add(self._table.best_pairs(prices, rows))
