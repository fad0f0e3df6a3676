"""The phases of the default solver, in order. docs/solvers.md explains each."""

from __future__ import annotations

import numpy as np

from mwtm_reduce.models.pairs import list_pairs
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Goal, Outcome, Report
from mwtm_reduce.problem.weights import SparseWeights
from mwtm_reduce.solvers.auto import annealing, closing, rounding
from mwtm_reduce.solvers.auto.forest import Forest
from mwtm_reduce.solvers.auto.local_search import LocalSearch
from mwtm_reduce.solvers.auto.table import Table
from mwtm_reduce.solvers.progress import Progress

_TINY_CELLS = 2500  # up to here the LP alone is the quickest way to prices
_LISTED_CELLS = 4_000_000
_SPREAD_CELLS = 100_000_000


def solve(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    progress = Progress(instance, goal, report)
    if not progress.done and not _suits_clauses(progress):
        _solve_by_prices(progress)
    if not progress.done:
        from mwtm_reduce.solvers.cpsat import search  # slow to load, and seldom needed

        search.search(progress, list_pairs(instance))
    return progress.outcome


def _suits_clauses(progress: Progress) -> bool:
    """On a covering instance prices say nothing, and a huge sparse one cannot be spread out."""
    weights = progress.instance.weights
    cells = weights.shape[0] * weights.shape[1]
    if cells > (_SPREAD_CELLS if isinstance(weights, SparseWeights) else _LISTED_CELLS):
        return isinstance(weights, SparseWeights)
    return list_pairs(progress.instance).is_covering(progress.best)


def _solve_by_prices(progress: Progress) -> None:
    instance, goal = progress.instance, progress.goal
    forest = Forest(instance.tree, np.arange(len(instance.tree)))
    table = Table(instance.weights.matrix(), forest, goal.threads)
    progress.offer(rounding.on_leaves(table))
    if progress.outcome.placement is None:
        progress.floor = -float(instance.weights.spans().sum())
    pricing = annealing.Pricing(progress, table, progress.best, progress.ceiling)
    rng, local = np.random.default_rng(goal.seed), None
    if not progress.done:
        annealing.first_prices(pricing)
    if not progress.done and table.cells > _TINY_CELLS:
        local = LocalSearch(progress, table, annealing.anneal(pricing, rng), rng)
    if not progress.done:
        closing.close_gap(pricing, local)
