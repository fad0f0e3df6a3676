"""A subproblem in working weights: the whole instance, an independent part, or a branch."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.model.formulations.rounding import Scale
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.model import presolve
from mwtm_reduce.solvers.mwtm.auto.model.incumbent import Incumbent
from mwtm_reduce.solvers.mwtm.auto.model.proof_log import ProofNode
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.table import WeightTable

SURE = 1 - 1e-6  # reduced costs are shrunk by this, so that float error drops no valid pair
_WIDEST_SPAN = 2.0**36  # no two working weights of a task differ by more


@dataclass(eq=False)
class SearchContext:
    """What all subproblems of one search share."""

    is_over: Callable[[], bool]
    rng: np.random.Generator
    threads: int
    on_prices: Callable[[Subproblem], None] = lambda subproblem: None
    """Hears of better prices outside any branch."""


@dataclass(eq=False)
class Subproblem:
    context: SearchContext
    table: WeightTable
    scale: Scale
    incumbent: Incumbent
    proof_node: ProofNode
    """Where its proof goes on."""
    prices: Floats
    bound: float = math.inf
    """What those prices prove."""
    is_whole: bool = False
    """Whether its prices hold for the whole instance."""
    is_branch: bool = False
    refined_at: float = math.inf
    """The exact gap for which its scale was chosen."""
    _labels: tuple[WeightTable, Ints, Ints] | None = field(default=None, init=False)

    @property
    def weight(self) -> float:
        return self.scale.working(self.incumbent.weight)

    @property
    def cutoff(self) -> float:
        return self.scale.working(self.incumbent.cutoff)

    @property
    def gap(self) -> float:
        """How far the bound is above what is known, and at least a unit.

        On a fine scale, a poor solution can be further below than any double says. Working weights
        cap their losses, so the gap is capped too.
        """
        known = max(self.incumbent.weight, self.incumbent.least)
        widest = _WIDEST_SPAN * self.table.tasks
        return max(1.0, min(self.bound - self.scale.working(known), widest))

    @property
    def size_of_bound(self) -> float:
        """How far the bound is from an exact weight of 0, which is what a relative gap is of."""
        return abs(self.bound - self.scale.working(0))

    @property
    def has_components(self) -> bool:
        """Whether there are several, which do not compete."""
        return bool(self.labels()[0].any())

    @property
    def done(self) -> bool:
        """Whether the bound has met the incumbent, or the whole search is over."""
        proven = min(self.scale.exact(self.bound), self.proof_node.bound)
        return bool(proven < self.incumbent.cutoff) or self.context.is_over()

    def is_coarse(self, bound: float) -> bool:
        """Whether rounding the weights accounts for much of a bound's gap."""
        rounding = params.COARSE_UNITS_PER_TASK * self.table.tasks
        return self.scale.unit > 1 and bound - self.cutoff < rounding

    def offer_prices(self, prices: Floats, margins: Floats | None = None) -> None:
        """Keep the prices if their bound is the best yet."""
        prices = self.table.usable(prices)
        margins = self.table.margins(prices) if margins is None else margins
        bound = self.table.bound(prices, self.table.forest.up(margins)[1])
        if bound < self.bound:
            self.prices, self.bound = prices, bound
            if not self.is_branch:
                self.context.on_prices(self)

    def labels(self) -> tuple[Ints, Ints]:
        """The independent component of each task and of each row."""
        table = self.table
        if not isinstance(table, SparseTable):
            return np.zeros(table.tasks, dtype=int), np.zeros(len(table.forest), dtype=int)
        if not self._labels or self._labels[0] is not table:
            self._labels = table, *presolve.components(table)
        return self._labels[1:]

    def still_allowed(self, placement: Ints | None) -> Ints:
        """A placement with -1 throughout each component in which the table does not allow it."""
        if placement is None:
            return np.full(self.table.tasks, NO_NODE)
        labels, allowed = self.labels()[0], self.table.placed_pairs(placement)[0]
        allowed = allowed[placement[allowed] != NO_NODE]
        is_held = np.bincount(labels[allowed], minlength=labels.max() + 1) == np.bincount(labels)
        return np.where(is_held[labels], placement, NO_NODE)

    def offer(self, placement: Ints | None) -> None:
        """Keep the better of this and the incumbent, in each component on its own."""
        if placement is None:
            return
        incumbent, labels = self.incumbent, self.labels()[0]
        incumbent.offer(placement)
        if labels.any() and (best := incumbent.placement) is not None:
            ours, theirs = self.still_allowed(best), self.still_allowed(placement)
            mixed = np.where(theirs == NO_NODE, best, theirs)
            gains = incumbent.earnings(mixed) - incumbent.earnings(best)
            totals = np.zeros(labels.max() + 1, dtype=gains.dtype)
            np.add.at(totals, labels, gains)
            incumbent.offer(np.where((totals > 0)[labels] | (ours == NO_NODE), theirs, ours))

    def log_bound(self, cutoff: int | None = None) -> None:
        """Make the prices a proof step. A ``cutoff`` drops the pairs that cannot reach it."""
        prices, bound = self.scale.prices(self.prices), self.scale.exact(self.bound)
        self.proof_node = self.proof_node.priced(prices, bound, cutoff)

    def fix_by_reduced_cost(self, most_listed: float = params.MOST_LISTED_AFTER_FIXING) -> None:
        """Drop the pairs that the prices rule out, and those that this forces out.

        The incumbent's own pairs stay, so that each part starts with a solution. A matrix becomes a
        list of pairs if at most the share ``most_listed`` of its surviving rows is left.
        """
        # This cutoff is the incumbent's own weight, and not one more.
        table, cutoff = self.table, max(self.incumbent.wanted, self.incumbent.weight)
        margins = table.margins(self.prices)
        needs = needs_of(table, margins) - (self.bound - self.scale.working(cutoff)) / SURE
        self.log_bound(None if self.done else cutoff)
        if self.done:
            return
        self.table, self.is_whole = table.restricted(self.prices, needs, most_listed), False
        for _ in range(params.FORCING_ROUNDS):
            if not isinstance(table := self.table, SparseTable):
                return
            if presolve.has_stuck_task(table):
                self.proof_node.stuck()
                return
            if not (blocked := presolve.blocked(table)).any():
                return
            self.table, self.proof_node = table.where(~blocked), self.proof_node.step("force")


def needs_of(table: WeightTable, margins: Floats) -> Floats:
    """Each row's need: a pair's reduced cost is this, less its weight, plus its price."""
    gains = np.maximum(margins, 0)
    return table.forest.reduced_costs(gains)[0] + gains
