"""A window is the solutions that weigh at least some cutoff. A narrow one has simpler clauses."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mwtm_reduce.errors import SolverError
from mwtm_reduce.model.arrays import Bools
from mwtm_reduce.model.formulations.pairs import Pairs
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.solvers.mwtm.clausal import covering
from mwtm_reduce.solvers.mwtm.progress import Progress


def windows(progress: Progress, pairs: Pairs) -> Iterator[Window]:
    """Those to search in turn, for as long as the goal is not met."""
    for cutoff in _cutoffs(progress, pairs):
        if not (window := Window(progress, pairs, cutoff)).is_over():
            yield window


def _cutoffs(progress: Progress, pairs: Pairs) -> Iterator[int | None]:
    if progress.goal.target is None and pairs.is_covering(progress.best):
        # If missing one of the dearest tasks costs as much as missing all others, an optimal
        # solution places all of them, provided that any solution does.
        losses = covering.losses(progress.instance, covering.committed(progress.instance, pairs))
        dearest = int(losses.max(initial=0))
        if dearest and dearest >= losses[losses < dearest].sum():
            yield progress.ceiling - dearest + 1
    yield progress.goal.target


class Window:
    """All solutions of weight ``cutoff`` or more must lie within ``pairs``."""

    def __init__(self, progress: Progress, pairs: Pairs, cutoff: int | None) -> None:
        if progress.goal.optional_tasks:  # the clauses say that each task has a node
            raise SolverError("was given optional tasks, which an engine for clauses cannot handle")
        self.progress, self._cutoff = progress, cutoff
        instance = progress.instance
        if cutoff is not None:
            slack = progress.ceiling - cutoff
            short_by = instance.exact(progress.best[pairs.tasks]) - instance.exact(pairs.units)
            fallback = np.where(covering.losses(instance, pairs) > slack, FORBIDDEN, pairs.fallback)
            pairs = replace(pairs.where(short_by <= slack), fallback=fallback)
        self.pairs = pairs
        has_choice = pairs.fallback != FORBIDDEN
        has_choice[pairs.tasks] = True
        if not has_choice.all():
            self.on_bound(math.inf)

    def covering(self) -> covering.Covering | None:
        if not self.pairs.is_covering(self.progress.best):
            return None
        instance = self.progress.instance
        return covering.build(instance, covering.committed(instance, self.pairs))

    @property
    def is_all_that_is_wanted(self) -> bool:
        """Whether the goal has a cutoff, and no solution above that lies outside."""
        wanted = self.progress.goal.cutoff
        return wanted is not None and (self._cutoff is None or self._cutoff <= wanted)

    def is_over(self) -> bool:
        progress = self.progress
        return progress.done or (self._cutoff is not None and progress.bound < self._cutoff)

    def on_bound(self, loss: float) -> bool:
        """No solution in the window loses less against the ceiling; inf if it has none."""
        progress = self.progress
        if loss != math.inf:
            bound = progress.ceiling - int(loss)
            progress.tighten(bound if self._cutoff is None else max(bound, self._cutoff - 1))
        elif self._cutoff is None:
            progress.refute()
        else:
            progress.tighten(self._cutoff - 1)
        return self.is_over()

    def offer(self, chosen: Bools) -> bool:
        self.progress.offer(self.pairs.place(self.progress.instance.tree, chosen))
        return self.is_over()
