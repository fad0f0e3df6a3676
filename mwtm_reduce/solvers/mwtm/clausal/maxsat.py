"""A MaxSAT engine on the tree's clauses, where a task may be missed at a loss."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Report
from mwtm_reduce.solvers.mwtm.clausal.clauses import truth_of, variable_of
from mwtm_reduce.solvers.mwtm.clausal.covering import TRUE, Covering
from mwtm_reduce.solvers.mwtm.clausal.windows import Window, windows
from mwtm_reduce.solvers.mwtm.progress import Progress
from mwtm_reduce.solvers.sat import rc2
from mwtm_reduce.solvers.sat.clauses import HARD, Bounds, WeightedClauses


def by_branching(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    progress = Progress(instance, goal, report)
    for model in _models(progress):
        from mwtm_reduce.solvers.sat.maxsat import engine  # slow to load

        run = engine.in_threads(goal.threads)
        model.take(engine.optimise(model.clauses, goal.seed, run, model.take))
    return progress.outcome


def by_cores(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    """RC2, which is exact on weights that CP-SAT must round."""
    progress = Progress(instance, goal, report)
    for model in _models(progress):
        model.take(rc2.optimise(model.clauses, None, model.take))
    return progress.outcome


def _models(progress: Progress) -> Iterator[MaxSatModel]:
    for window in windows(progress, list_pairs(progress.instance)):
        if not (model := MaxSatModel.of(window)):
            return
        # With no losses it is a question for a SAT solver, unless no wider window is wanted.
        if model.cover.losses.any() or window.is_all_that_is_wanted:
            yield model


@dataclass(frozen=True, eq=False)
class MaxSatModel:
    """A window's covering model, in which the clause of a task that may be missed is soft."""

    window: Window
    cover: Covering
    clauses: WeightedClauses
    variables: Ints
    """The covering's variable for each of the clauses'."""
    unit: int
    """What a cost of 1 loses in the tree."""

    @classmethod
    def of(cls, window: Window) -> MaxSatModel | None:
        """None if the window has no covering model, or its losses need more than 63 bits."""
        if not (cover := window.covering()):
            return None
        losses = cover.losses.tolist()
        unit = math.gcd(*losses) or 1
        if sum(losses) // unit >= 2**63:
            return None
        given, variables = cover.clauses, variable_of(cover.clauses.literals)
        loss_of = np.full(given.variables, HARD)
        loss_of[cover.missed] = [loss // unit for loss in losses]
        is_miss = loss_of[variables] != HARD
        weights = np.full(given.slots, HARD)
        weights[given.owners[is_miss]] = loss_of[variables[is_miss]]
        kept = given.where(~is_miss & (variables != TRUE))  # TRUE is only in a clause of its own
        used, renumbered = kept.renumbered()
        plain, weights = renumbered.as_dimacs(), weights[np.unique(kept.owners)]
        return cls(window, cover, replace(plain, weights=weights), used, unit)

    def take(self, bounds: Bounds) -> None:
        """Pass on what an engine says of the clauses, in terms of the tree."""
        if bounds.values is not None:
            values = np.arange(self.cover.clauses.variables) == TRUE
            values[self.variables] = bounds.values
            self.window.offer(truth_of(self.cover.literals, values))
        has_none = bounds.bound > self.clauses.soft_total
        self.window.on_bound(math.inf if has_none else bounds.bound * self.unit)
        self.window.progress.enter(bounds.stage)
