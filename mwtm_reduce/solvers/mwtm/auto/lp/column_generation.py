"""Column generation: solve the LP over some pairs, add those that its prices favour, and repeat.

Reference: Lübbecke and Desrosiers, "Selected Topics in Column Generation" (2005).

The LP engine only suggests prices. Every bound is worked out from those prices over all pairs,
so no proof rests on the engine's tolerances.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.mwtm.auto.dual import cardinality
from mwtm_reduce.solvers.mwtm.auto.lp.master import LpSolution, Master
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import SURE, Subproblem, needs_of
from mwtm_reduce.solvers.mwtm.auto.model.table import WeightTable, least

ZERO = 1e-6  # a share below the engine's tolerance
_PAIRS_PER_TASK = 5  # in the first LP
_GIVING_UP = 0.01  # this share of the gap below the cutoff, to leave room for rounding
_MOST_PENALTY = 1e9  # for a task with no node; a larger one would drown the other costs
_COARSEST = 100  # an LP is kept while its unit of cost is at most this many times too large


@dataclass(frozen=True)
class PricedSolution:
    """An LP solution, with what its prices prove over all pairs."""

    solution: LpSolution
    prices: Floats
    margins: Floats
    antichain: float
    """The value of the best antichain under those margins."""
    bound: float
    reduced_costs: Floats
    """What the bound loses if each node must be used."""
    conflicts: Ints
    """The nodes that are in use, and have others in use below them."""
    is_counted: bool = False

    def worthwhile(self, cutoff: float) -> Bools:
        """The nodes that a solution of weight ``cutoff`` or more can use."""
        return self.bound - SURE * self.reduced_costs >= max(cutoff, -1e300)

    def with_cardinality(self, table: WeightTable) -> PricedSolution:
        """The tighter bound and reduced costs that hold since a solution has one node per task."""
        reduced_costs, antichain = cardinality.reduced_costs(
            table.forest, self.margins, table.tasks
        )
        bound = self.bound - SURE * (self.antichain - antichain)
        return replace(
            self, antichain=antichain, bound=bound, reduced_costs=reduced_costs, is_counted=True
        )


def _unit_for(subproblem: Subproblem) -> float:
    """The LP's unit of cost, such that the engine's tolerances are small beside the gap."""
    return max(1.0, subproblem.gap / 1e4)


class ColumnGeneration:
    def __init__(self, subproblem: Subproblem) -> None:
        table, prices = subproblem.table, subproblem.prices
        self._table, self._subproblem = table, subproblem
        self._unit = _unit_for(subproblem)
        self._master = Master(table, prices, self._unit, penalty=2 * subproblem.gap + 2)
        needs, count = needs_of(table, table.margins(prices)), _PAIRS_PER_TASK * table.tasks + 50
        self._master.add(table.likely_pairs(prices, needs, count))
        if (placement := subproblem.incumbent.placement) is not None:
            self._master.add(table.placed_pairs(placement)[1])

    def follow_fixing(self) -> bool:
        """Go on with the pairs that fixing has left. Returns False if a new LP is better."""
        self._table = self._subproblem.table
        is_fine_enough = self._unit <= _COARSEST * _unit_for(self._subproblem)
        return is_fine_enough and self._master.restrict_to(self._table)

    def solve(self, enabled: Bools, cutoff: float, fully: bool = False) -> PricedSolution | None:
        """Stop at a bound below ``cutoff``; and unless ``fully``, once branching is certain."""
        master, most_penalty = self._master, _MOST_PENALTY * self._unit
        give_up_at = -np.inf if fully else cutoff - 0.5 - _GIVING_UP * self._subproblem.gap
        while solution := master.solve(enabled, give_up_at):
            prices = self._table.usable(solution.prices)
            priced = self._priced(solution, prices, enabled)
            if priced.bound < cutoff or self._subproblem.context.is_over():
                return priced
            # The bound exceeds the LP's value by what the pairs outside the LP could add.
            excess = float(prices.sum()) + priced.antichain - solution.value
            added = excess > ZERO * self._unit and self._add_best(
                prices, priced.reduced_costs, excess
            )
            if not added and solution.gave_up:
                give_up_at = -np.inf  # it gave up too soon, since the bound did not follow
            elif not added and solution.shortfall > ZERO and master.penalty < most_penalty:
                master.set_penalty(10 * master.penalty)  # some task still prefers to have no node
            elif not added or (len(priced.conflicts) and solution.value >= cutoff and not fully):
                return priced  # the LP is optimal, or is fractional above the cutoff
        return None

    def _priced(self, solution: LpSolution, prices: Floats, enabled: Bools) -> PricedSolution:
        table, forest = self._table, self._table.forest
        margins = np.where(enabled, table.margins(prices), -np.inf)
        reduced_costs, antichain = forest.reduced_costs(margins)
        conflicts = np.flatnonzero((solution.use > ZERO) & (forest.below(solution.use) > ZERO))
        bound = table.bound(prices, antichain)
        return PricedSolution(solution, prices, margins, antichain, bound, reduced_costs, conflicts)

    def _add_best(self, prices: Floats, reduced_costs: Floats, excess: float) -> int:
        """Add the best pair of each node that is in, or near, the best antichain."""
        rows = np.flatnonzero(reduced_costs <= excess / self._table.tasks + ZERO * self._unit)
        rows = rows[least(reduced_costs[rows], 20 * self._table.tasks + 1000)]
        return self._master.add(self._table.best_pairs(prices, rows))
