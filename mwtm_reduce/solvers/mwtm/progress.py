"""The best solution and bound of a search so far, in exact units."""

from __future__ import annotations

import math
import threading
from dataclasses import replace
from typing import Any

import numpy as np

from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, ProofStep, Report, Stage
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.model.units import FORBIDDEN


class Progress:
    """Keeps what improves, reports it at once, and knows when the goal is met."""

    def __init__(self, instance: Instance, goal: Goal, report: Report | None) -> None:
        self.instance, self.goal, self._report = instance, goal, report
        self._lock = threading.RLock()
        self._steps: list[ProofStep] = []
        self.best = instance.weights.best()
        if goal.optional_tasks:
            self.best = np.maximum(self.best, 0)
        hopeless = bool((self.best == FORBIDDEN).any())
        self.ceiling = 0 if hopeless else int(instance.exact(self.best).sum())
        """The weight if every task got its best node."""
        self.outcome = Outcome(bound=self.ceiling, infeasible=hopeless)
        self.done = goal.is_met(self.outcome)
        if goal.optional_tasks or not len(self.best):
            self.offer(np.full(len(self.best), NO_NODE))
        self.offer(goal.start)

    @property
    def bound(self) -> int:
        assert self.outcome.bound is not None
        return self.outcome.bound

    def offer(self, placement: Ints | None) -> None:
        """Keep a solution if it is the best yet."""
        if placement is None:
            return
        with self._lock:
            known, weight = self.outcome.placement, self.outcome.weight or 0
            known = np.full(len(placement), NO_NODE) if known is None else known
            moved = np.flatnonzero(placement != known)
            gained, lost = self._stored(placement, moved), self._stored(known, moved)
            if (gained == FORBIDDEN).any():
                return
            weight += int(self.instance.exact(gained).sum()) - int(self.instance.exact(lost).sum())
            if self.outcome.weight is None or weight > self.outcome.weight:
                self.note(placement=placement.copy(), weight=weight)

    def _stored(self, placement: Ints, tasks: Ints) -> Floats:
        tasks = tasks[placement[tasks] != NO_NODE]
        return self.instance.weights.at(placement[tasks], tasks)

    def tighten(self, bound: Any, **grounds: Any) -> None:
        """A bound of -inf says that there is no solution."""
        with self._lock:
            if bound == -math.inf:
                self.note(infeasible=True, **grounds)
            elif bound < self.bound:
                self.note(bound=bound, **grounds)

    def refute(self) -> None:
        self.note(infeasible=True)

    def enter(self, stage: Stage) -> None:
        self.note(stage=stage)

    def log(self, step: ProofStep) -> None:
        """It goes out with the next report. With no solution yet, it may prove infeasibility."""
        if self.goal.proof or self.outcome.placement is None:
            with self._lock:
                self._steps.append(step)

    def note(self, **changes: Any) -> None:
        with self._lock:
            self.outcome = replace(self.outcome, **changes)
            self.done = self.goal.is_met(self.outcome)
            if self._report:
                steps, self._steps = tuple(self._steps), []
                self._report(replace(self.outcome, steps=steps))
