"""Large neighbourhood search (LNS), and the order in which the primal heuristics take turns.

Reference: Shaw, "Using Constraint Programming and Local Search Methods to Solve Vehicle Routing
Problems" (1998).

A neighbourhood opens some subtrees, and keeps the incumbent's other nodes. Within those subtrees
any node may be split into its children or merged with its siblings, and all tasks may move. A dive
searches it.
"""

from __future__ import annotations

import numpy as np

from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.dual import smoothing
from mwtm_reduce.solvers.mwtm.auto.dual.smoothing import Smoothed
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.mwtm.auto.model.table import WeightTable
from mwtm_reduce.solvers.mwtm.auto.primal import max_product
from mwtm_reduce.solvers.mwtm.auto.primal.diving import dive

_MAX_PRODUCT_ROUNDS = (100, 300)  # the longer run is made only if the shorter one gains
_OPEN_SHARES = (0.15, 0.6)  # of the incumbent's nodes, that a neighbourhood opens


class Heuristics:
    """First max-product, on listed pairs; then a dive from the prices; then LNS for ever."""

    def __init__(self, subproblem: Subproblem, stages: list[Smoothed]) -> None:
        """``stages`` are prices for the subproblem's present table, at falling temperatures."""
        self._subproblem, self._stages = subproblem, stages
        self._table, self._rng = subproblem.table, subproblem.context.rng
        is_listed = isinstance(self._table, SparseTable)
        self._max_product_runs: tuple[int, ...] = _MAX_PRODUCT_ROUNDS if is_listed else ()
        self._steps = self._failures = 0

    @property
    def are_promising(self) -> bool:
        return self._failures < params.LNS_PATIENCE

    def first_max_product(self) -> None:
        """Take the first step only if it is max-product, which finds the most for its time."""
        if self._max_product_runs == _MAX_PRODUCT_ROUNDS:
            self.step()

    def step(self) -> None:
        incumbent, rng = self._subproblem.incumbent, self._rng
        before, placement = incumbent.weight, incumbent.placement
        stage = self._stages[rng.integers(len(self._stages))]
        likely = smoothing.sample(self._table, stage, rng)[0]
        if runs := self._max_product_runs:
            self._max_product(runs[0])
            self._max_product_runs = runs[1:] if incumbent.weight > before else ()
            return
        self._steps += 1
        if placement is None or self._steps == 1:
            self._dive(likely, stage)
        else:
            self._dive(self._neighbourhood(likely, placement, rng.uniform(*_OPEN_SHARES)), stage)
        self._failures = 0 if incumbent.weight > before else self._failures + 1

    def _is_over(self) -> bool:
        return self._subproblem.done

    def _max_product(self, rounds: int) -> None:
        assert isinstance(self._table, SparseTable)
        prices = self._stages[-1].prices
        found = max_product.propose(self._table, prices, rounds, self._rng, self._is_over)
        self._subproblem.offer(found)

    def _dive(self, table: WeightTable, stage: Smoothed) -> None:
        found = dive(table, stage.prices, stage.temperature, self._rng, self._is_over)
        self._subproblem.offer(found)

    def _neighbourhood(self, likely: WeightTable, placement: Ints, share: float) -> WeightTable:
        """The solution's nodes, and the likely ones in subtrees that hold a ``share`` of those."""
        forest, wanted = self._table.forest, share * len(placement)
        used = np.zeros(len(forest), dtype=bool)
        rows = forest.rows_of(placement)
        used[rows[rows >= 0]] = True
        held = forest.below(used) + used
        # Cut the forest into subtrees that each hold a part of what is wanted. Open some at random.
        largest = max(3.0, wanted * self._rng.uniform(0.1, 0.5))
        tops = self._rng.permutation(np.flatnonzero(forest.topmost(held <= largest)))
        held_before = np.cumsum(held[tops]) - held[tops]
        opened: Bools = np.zeros(len(forest), dtype=bool)
        opened[tops[held_before < wanted]] = True
        opened |= forest.above(opened) > 0
        opened &= likely.forest.rows_of(forest.nodes) >= 0
        return self._table.of(np.flatnonzero(used | opened))
