"""Closing a part's gap: prices, the LP, zooming, splitting and branching, in that order."""

from __future__ import annotations

import threading
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from mwtm_reduce.solvers.auto.dual import continuation
from mwtm_reduce.solvers.auto.lp.column_generation import ColumnGeneration
from mwtm_reduce.solvers.auto.model import presolve
from mwtm_reduce.solvers.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.auto.primal import rounding
from mwtm_reduce.solvers.auto.search import decomposition, refine_scale
from mwtm_reduce.solvers.auto.search.branching import BranchAndPrice
from mwtm_reduce.solvers.auto.search.lns import NeighbourhoodSearch

_TINY_CELLS = 2500  # up to here the LP alone is the quickest way to prices
_SMALL_TASKS = 200  # up to here the LP is cheap from any prices, and comes before local search
_CHEAP_LISTED_TASKS = 1000  # on listed pairs, it comes before local search up to here
_PLUNGES_PER_STEP = 20
_MOST_THREADS = 4  # the LP engine runs in parallel, but the Python around it does not
_WIDE_GAP = 0.05
_IDLE_SECONDS = 0.005
_QUICK_LP_SECONDS = 0.2


def close_gap(subproblem: Subproblem, has_prices: bool = False) -> None:
    """Go on until the part's proof meets its record, or the run is over."""
    lns = None
    if not has_prices or subproblem.table.tasks > _SMALL_TASKS:
        lns = _cool(subproblem)
    if _leans_on_blocked_pairs(subproblem):
        subproblem.fix_by_reduced_cost()
        if subproblem.done:
            return
        subproblem.consider(subproblem.prices)
        lns = _cool(subproblem)
        subproblem.write_bound()
    if not _is_finished(subproblem, _SMALL_TASKS):
        lp = _root_and_local_search(subproblem, lns)
        if not _is_finished(subproblem, 1):
            _branch(subproblem, lns or _cool(subproblem), lp)


def _leans_on_blocked_pairs(subproblem: Subproblem) -> bool:
    """Prices let a large node be used by a fraction, even if it would leave some task no node."""
    is_wide = subproblem.gap > _WIDE_GAP * abs(subproblem.bound - subproblem.scale.working(0))
    table = subproblem.table
    return (
        is_wide
        and not subproblem.done
        and isinstance(table, SparseTable)
        and bool(presolve.blocked(table).any())
    )


def _cool(subproblem: Subproblem) -> NeighbourhoodSearch | None:
    if subproblem.done or subproblem.table.cells <= _TINY_CELLS:
        return None
    is_small = subproblem.table.tasks <= _SMALL_TASKS
    stages = continuation.cool(subproblem, lambda: is_small or _leans_on_blocked_pairs(subproblem))
    return NeighbourhoodSearch(subproblem, stages)


def _is_finished(subproblem: Subproblem, group_size: int) -> bool:
    """Finish the part if its prices close it, or if it is better zoomed in on or split."""
    if subproblem.done:
        subproblem.write_bound()
        return True
    if subproblem.is_coarse(subproblem.bound) and refine_scale.can_refine(
        subproblem, subproblem.bound
    ):
        _refine(subproblem)
        return True
    if group_size == 1 or (subproblem.table.tasks > group_size and subproblem.labels()[0].any()):
        subproblem.fix_by_reduced_cost()
        if subproblem.done:
            return True
        if groups := decomposition.groups_of(
            subproblem, group_size, despite_a_giant=group_size == 1
        ):
            for piece in decomposition.split(subproblem, groups):
                if not (piece.done or subproblem.done):
                    close_gap(piece, has_prices=True)
            return True
    return False


def _refine(subproblem: Subproblem) -> None:
    subproblem.fix_by_reduced_cost(most_listed=1)
    if not subproblem.done:
        close_gap(refine_scale.refined(subproblem))


def _root_and_local_search(
    subproblem: Subproblem, lns: NeighbourhoodSearch | None
) -> ColumnGeneration | None:
    """Where the LP is cheap, only the first messages go before it or beside it."""
    is_listed = isinstance(subproblem.table, SparseTable)
    is_cheap = subproblem.table.tasks <= (_CHEAP_LISTED_TASKS if is_listed else _SMALL_TASKS)
    while lns and lns.is_promising and not (is_cheap or subproblem.done):
        lns.step()
    if lns and subproblem.context.threads == 1:
        lns.begin()
    if subproblem.done:
        return None
    if not lns or subproblem.context.threads == 1:
        return _solve_root(subproblem)
    with ThreadPoolExecutor(1) as pool:
        root = pool.submit(_solve_root, subproblem)
        lns.begin()
        wait([root], timeout=_QUICK_LP_SECONDS)
        while not (root.done() or subproblem.done):
            lns.step()
        return root.result()


def _solve_root(subproblem: Subproblem) -> ColumnGeneration | None:
    table, everything = subproblem.table, np.ones(len(subproblem.table.forest), dtype=bool)
    lp = ColumnGeneration(table, subproblem.prices, subproblem)
    if not (root := lp.solve(everything, subproblem.cutoff, fully=True)):
        return None
    subproblem.offer(root.solution.placement)
    subproblem.consider(root.prices)
    if not subproblem.done:
        subproblem.offer(rounding.from_use(table, root.solution.use, root.reduced_costs))
    return lp


def _branch(
    subproblem: Subproblem, lns: NeighbourhoodSearch | None, warm: ColumnGeneration | None
) -> None:
    if subproblem.done:
        subproblem.write_bound()
        return
    search, left = (
        BranchAndPrice(subproblem, subproblem.table, subproblem.proof_node, _refine),
        threading.Event(),
    )

    def work(lns: NeighbourhoodSearch | None, lp: ColumnGeneration | None) -> None:
        plunges = 0
        try:
            while not (subproblem.done or search.is_over or left.is_set()):
                if lns and plunges >= _PLUNGES_PER_STEP:
                    lns.step()
                    plunges = plunges if lns.is_promising else 0
                    continue
                lp = lp or ColumnGeneration(subproblem.table, subproblem.prices, subproblem)
                if not search.plunge(lp):
                    left.wait(_IDLE_SECONDS)
                plunges += 1
        finally:
            left.set()

    helpers = min(subproblem.context.threads, _MOST_THREADS) - 1 if lns else 0
    lps = [warm if warm and warm.follows() else None, *[None] * helpers]
    with ThreadPoolExecutor(_MOST_THREADS) as pool:
        jobs = [pool.submit(work, None, lp) for lp in lps[:-1]]
        work(lns, lps[-1])
        for job in jobs:
            job.result()
