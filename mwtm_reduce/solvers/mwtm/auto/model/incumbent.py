"""The incumbent: the best solution so far for some of the tasks, weighed in exact units."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from mwtm_reduce.model.arrays import Exact, Ints
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.solvers.mwtm.auto.model.working_instance import WorkingInstance


class Incumbent:
    """``tasks`` are the instance's numbers for them. Each better solution goes to ``onward``."""

    def __init__(
        self,
        working_instance: WorkingInstance,
        tasks: Ints,
        onward: Callable[[Ints], None],
        target: int | None = None,
    ) -> None:
        self.working_instance, self.tasks, self._onward = working_instance, tasks, onward
        self._lock = threading.Lock()
        self.least = int(working_instance.lowest[tasks].sum())
        """No solution weighs less."""
        self.wanted = self.least if target is None else max(self.least, target)
        self.placement: Ints | None = None
        self.earned: Exact = working_instance.lowest[tasks]
        self.weight: Any = -math.inf

    @property
    def cutoff(self) -> int:
        """The least weight that is still of interest."""
        return self.wanted if self.placement is None else max(self.wanted, self.weight + 1)

    def earnings(self, placement: Ints) -> Exact:
        with self._lock:
            known, earned = self.placement, self.earned.copy()
        moved = np.arange(len(placement)) if known is None else np.flatnonzero(known != placement)
        earned[moved] = self.working_instance.exact(placement[moved], self.tasks[moved])
        return earned

    def offer(self, placement: Ints) -> None:
        if (placement == NO_NODE).any():
            return
        earned = self.earnings(placement)
        weight = int(earned.sum())
        with self._lock:
            if weight > self.weight:
                self.placement, self.earned, self.weight = placement.copy(), earned, weight
                self._onward(placement)

    def parts(self, groups: list[Ints], start: Ints) -> list[Incumbent]:
        """One for each independent group. ``start`` has -1 where a task needs a new node."""
        draft = start.copy()

        def incumbent_for(group: Ints) -> Incumbent:
            def onward(placement: Ints) -> None:
                if (draft[group] != placement).any():
                    draft[group] = placement
                    self.offer(draft)

            incumbent = Incumbent(self.working_instance, self.tasks[group], onward)
            incumbent.offer(start[group])
            if incumbent.placement is None:
                draft[group] = NO_NODE
            return incumbent

        return [incumbent_for(group) for group in groups]
