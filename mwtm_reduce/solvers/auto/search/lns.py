"""Better solutions near the best one: open up some subtrees, keep its other nodes, and solve again.

Within those subtrees any node may be split into its children or merged with its siblings, and all
tasks may move. Wide openings are solved by a dive, and narrow ones by a little branching.
"""

from __future__ import annotations

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Ints
from mwtm_reduce.solvers.auto.dual import smoothing
from mwtm_reduce.solvers.auto.dual.smoothing import Smoothed
from mwtm_reduce.solvers.auto.lp.column_generation import ColumnGeneration
from mwtm_reduce.solvers.auto.model.proof_log import ProofNode
from mwtm_reduce.solvers.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.auto.model.table import WeightTable
from mwtm_reduce.solvers.auto.primal import max_product
from mwtm_reduce.solvers.auto.primal.diving import dive
from mwtm_reduce.solvers.auto.search.branching import BranchAndPrice

_PATIENCE = 3
_FIRST_ROUNDS, _MOST_ROUNDS = 100, 300
_MOST_VISITS = 20
_OPEN_TASKS = 40
_BRANCHED_TASKS = 600


class NeighbourhoodSearch:
    def __init__(self, subproblem: Subproblem, stages: list[Smoothed]) -> None:
        self._subproblem, self._table, self._stages, self._rng = (
            subproblem,
            subproblem.table,
            stages,
            subproblem.context.rng,
        )
        self._steps = self._failures = 0
        self._rounds = _FIRST_ROUNDS

    @property
    def is_promising(self) -> bool:
        return self._failures < _PATIENCE

    def begin(self) -> None:
        """Take the first step if it is one of messages, which find the most for their time."""
        if isinstance(self._table, SparseTable) and self._rounds == _FIRST_ROUNDS:
            self.step()

    def step(self) -> None:
        rng, subproblem = self._rng, self._subproblem
        before, placement = subproblem.incumbent.weight, subproblem.incumbent.placement
        stage = self._stages[rng.integers(len(self._stages))]
        likely = smoothing.sample(self._table, stage, rng)[0]
        if isinstance(self._table, SparseTable) and self._rounds <= _MOST_ROUNDS:
            prices = self._stages[-1].prices
            subproblem.offer(
                max_product.propose(self._table, prices, self._rounds, rng, lambda: subproblem.done)
            )
            self._rounds *= 3 if subproblem.incumbent.weight > before else _MOST_ROUNDS
            return
        self._steps += 1
        if placement is None or self._steps == 1:
            subproblem.offer(
                dive(likely, stage.prices, stage.temperature, rng, lambda: subproblem.done)
            )
        elif self._steps % 2 or likely.tasks > _BRANCHED_TASKS:
            opened = self._opened(likely, placement, rng.uniform(0.15, 0.6))
            subproblem.offer(
                dive(opened, stage.prices, stage.temperature, rng, lambda: subproblem.done)
            )
        else:
            self._branch(self._opened(likely, placement, min(0.5, _OPEN_TASKS / likely.tasks)))
        self._failures = 0 if subproblem.incumbent.weight > before else self._failures + 1

    def _opened(self, likely: WeightTable, placement: Ints, share: float) -> WeightTable:
        """The solution's nodes, and the likely ones in subtrees that hold a ``share`` of those."""
        forest = self._table.forest
        used = np.zeros(len(forest), dtype=bool)
        rows = forest.rows_of(placement)
        used[rows[rows >= 0]] = True
        held = forest.below(used) + used
        largest = max(3.0, share * len(placement) * self._rng.uniform(0.1, 0.5))
        tops = self._rng.permutation(np.flatnonzero(forest.topmost(held <= largest)))
        opened: Bools = np.zeros(len(forest), dtype=bool)
        opened[tops[np.cumsum(held[tops]) - held[tops] < share * len(placement)]] = True
        opened |= forest.above(opened) > 0
        opened &= likely.forest.rows_of(forest.nodes) >= 0
        return self._table.of(np.flatnonzero(used | opened))

    def _branch(self, opened: WeightTable) -> None:
        subproblem, prices = self._subproblem, self._stages[-1].prices
        for stage in self._stages:
            prices = smoothing.improve(opened, prices, stage.temperature)[0]
        lp = ColumnGeneration(opened, prices, subproblem)
        search = BranchAndPrice(
            subproblem, opened, ProofNode(None, subproblem.incumbent.least), None
        )
        while search.visits < _MOST_VISITS and not (search.is_over or subproblem.done):
            search.plunge(lp)
