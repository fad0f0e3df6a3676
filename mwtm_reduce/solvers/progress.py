"""The best solution and bound of a search so far."""

from __future__ import annotations

import threading
from dataclasses import replace
from typing import Any

import numpy as np

from mwtm_reduce.problem.arrays import Floats, Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Goal, Outcome, Report, relative_gap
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
        self.outcome = Outcome(bound=self.ceiling, infeasible=hopeless)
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
    def done(self) -> bool:
        if self.outcome.infeasible:
            return True
        if self.goal.target is not None:
            return self.weight >= self.goal.target or self.bound < self.goal.target
        return self.weight != FORBIDDEN and relative_gap(self.weight, self.bound) <= self.goal.gap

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
            if bound < self.bound:
                self._update(bound=bound)

    def support(self, prices: Floats, bound: int) -> None:
        """Keep the prices to hand out with the result, and the bound that they prove."""
        with self._lock:
            self._update(prices=prices.copy(), bound=min(bound, self.bound))

    def refute(self) -> None:
        self._update(infeasible=True)

    def _update(self, **changes: Any) -> None:
        with self._lock:
            self.outcome = replace(self.outcome, **changes)
            if self._report:
                self._report(self.outcome)
