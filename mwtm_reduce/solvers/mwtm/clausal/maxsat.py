"""A MaxSAT engine on the tree's clauses, where a task may be missed at a loss."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Report
from mwtm_reduce.solvers.mwtm.clausal.clauses import truth_of, variable_of
from mwtm_reduce.solvers.mwtm.clausal.covering import TRUE, Covering
from mwtm_reduce.solvers.mwtm.clausal.windows import Window, windows
from mwtm_reduce.solvers.mwtm.progress import Progress
from mwtm_reduce.solvers.sat.clauses import HARD, OnStanding, Standing, WeightedClauses

Engine = Callable[[WeightedClauses, OnStanding], Standing]


def by_branching(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    def engine(clauses: WeightedClauses, on_standing: OnStanding) -> Standing:
        from mwtm_reduce.solvers.sat.maxsat.engine import optimise  # slow to load

        return optimise(clauses, goal.seed, False, on_standing)

    return _solve(engine, Progress(instance, goal, report))


def by_cores(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    """RC2, which is exact on weights that CP-SAT must round."""
    from mwtm_reduce.solvers.sat.rc2 import optimise

    progress = Progress(instance, goal, report)
    return _solve(lambda clauses, report: optimise(clauses, None, report), progress)


def _solve(engine: Engine, progress: Progress) -> Outcome:
    for window in windows(progress, list_pairs(progress.instance)):
        if not (cover := window.covering()) or sum(cover.losses.tolist()) >= 2**63:
            break
        # With no losses it is a question for a SAT solver, unless no wider window is wanted.
        if cover.losses.any() or window.is_all_that_is_wanted:
            clauses, used = _weighted(cover)
            take = partial(_take, window, cover, used, clauses.soft_total)
            take(engine(clauses, take))
    return progress.outcome


def _weighted(cover: Covering) -> tuple[WeightedClauses, np.ndarray]:
    """A clause with a literal for missing its task becomes a soft one without it.

    Also returns which of the covering's variables are left.
    """
    given = cover.clauses
    loss_of = np.full(given.variables, HARD)
    loss_of[cover.missed] = cover.losses
    losses = loss_of[variable_of(given.literals)]
    weights = np.full(given.slots, HARD)
    weights[given.owners[losses != HARD]] = losses[losses != HARD]
    weights = weights[np.unique(given.owners[losses == HARD])]
    used, renumbered = given.where(losses == HARD).renumbered()
    plain = renumbered.as_dimacs()
    return WeightedClauses(plain.variables, plain.literals, plain.widths, weights), used


def _take(
    window: Window, cover: Covering, used: np.ndarray, soft_total: int, standing: Standing
) -> None:
    if standing.values is not None:
        values = np.arange(cover.clauses.variables) == TRUE
        values[used] = standing.values
        window.offer(truth_of(cover.literals, values))
    window.on_bound(math.inf if standing.bound > soft_total else standing.bound)
    window.progress.enter(standing.stage)
