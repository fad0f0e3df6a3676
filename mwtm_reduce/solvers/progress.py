"""The best solution and bound of a search so far."""

from __future__ import annotations

import threading
from dataclasses import replace
from typing import Any

import numpy as np

from mwtm_reduce.problem.arrays import Floats, Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Goal, Outcome, Report
from mwtm_reduce.problem.units import FORBIDDEN


class Progress:
    """Keeps what improves, reports it at once, and knows when the goal is met."""

    def __init__(self, instance: Instance, goal: Goal, report: Report | None) -> None:
        self.instance = instance
        self.goal = goal
        self.best = instance.weights.best()
        self._report = report
        self._lock = threading.RLock()
        hopeless = bool((self.best == FORBIDDEN).any())
        self.ceiling = 0 if hopeless else int(self.best.sum())
        """The weight if every task got its best node."""
        self.floor = FORBIDDEN
        """No solution weighs less."""
        prices = None if hopeless else self.best
        self.outcome = Outcome(bound=self.ceiling, prices=prices, infeasible=hopeless)
        if not len(self.best):
            self.offer(np.zeros(0, dtype=np.int64))

    @property
    def weight(self) -> float:
        return FORBIDDEN if self.outcome.weight is None else self.outcome.weight

    @property
    def bound(self) -> int:
        assert self.outcome.bound is not None
        return self.outcome.bound

    @property
    def cutoff(self) -> float:
        """The least weight that is still of interest."""
        target = self.goal.target
        return max(self.weight + 1, self.floor, FORBIDDEN if target is None else target)

    @property
    def gap(self) -> float:
        """How far the bound is above what is known, and at least a unit."""
        return max(1.0, self.bound - max(self.weight, self.floor))

    @property
    def done(self) -> bool:
        return self.goal.is_met(self.outcome)

    def offer(self, placement: Ints | None) -> bool:
        """Keep a solution if it is the best yet. Returns whether it was."""
        if placement is None:
            return False
        weight = self.instance.weights.at(placement, np.arange(len(placement))).sum()
        with self._lock:
            if improves := bool(weight > self.weight):
                self._update(placement=placement.copy(), weight=int(weight))
        return improves

    def tighten(self, bound: int) -> None:
        with self._lock:
            if bound < self.floor:
                self.refute()
            elif bound < self.bound:
                self._update(bound=bound)

    def support(self, prices: Floats, bound: int) -> None:
        """Keep the prices to hand out with the result, and the bound that they prove."""
        with self._lock:
            self._update(prices=prices.copy())
            self.tighten(bound)

    def enter(self, stage: str) -> None:
        self._update(stage=stage)

    def refute(self) -> None:
        self._update(infeasible=True)

    def _update(self, **changes: Any) -> None:
        with self._lock:
            self.outcome = replace(self.outcome, **changes)
            if self._report:
                self._report(self.outcome)
