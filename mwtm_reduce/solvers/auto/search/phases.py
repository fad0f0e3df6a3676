"""Closing a part's gap: prices, the LP, zooming, splitting and branching, in that order."""

from __future__ import annotations

import threading
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from mwtm_reduce.solvers.auto.dual import continuation
from mwtm_reduce.solvers.auto.lp.column_generation import Relaxer
from mwtm_reduce.solvers.auto.model import presolve
from mwtm_reduce.solvers.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.auto.model.subproblem import Part
from mwtm_reduce.solvers.auto.primal import rounding
from mwtm_reduce.solvers.auto.search import decomposition, refine_scale
from mwtm_reduce.solvers.auto.search.branching import Search
from mwtm_reduce.solvers.auto.search.lns import LocalSearch

_TINY_CELLS = 2500  # up to here the LP alone is the quickest way to prices
_SMALL_TASKS = 200  # up to here the LP is cheap from any prices, and comes before local search
_CHEAP_LISTED_TASKS = 1000  # on listed pairs, it comes before local search up to here
_PLUNGES_PER_STEP = 20
_MOST_THREADS = 4  # the LP engine runs in parallel, but the Python around it does not
_WIDE_GAP = 0.05
_IDLE_SECONDS = 0.005
_QUICK_LP_SECONDS = 0.2


def settle(part: Part, has_prices: bool = False) -> None:
    """Go on until the part's proof meets its record, or the run is over."""
    local = None
    if not has_prices or part.table.tasks > _SMALL_TASKS:
        local = _anneal(part)
    if _leans_on_blocked_pairs(part):
        part.narrow()
        if part.done:
            return
        part.consider(part.prices)
        local = _anneal(part)
        part.write_bound()
    if not _is_finished(part, _SMALL_TASKS):
        relaxer = _root_and_local_search(part, local)
        if not _is_finished(part, 1):
            _branch(part, local or _anneal(part), relaxer)


def _leans_on_blocked_pairs(part: Part) -> bool:
    """Prices let a large node be used by a fraction, even if it would leave some task no node."""
    is_wide = part.gap > _WIDE_GAP * abs(part.bound - part.scale.working(0))
    table = part.table
    return (
        is_wide
        and not part.done
        and isinstance(table, SparseTable)
        and bool(presolve.blocked(table).any())
    )


def _anneal(part: Part) -> LocalSearch | None:
    if part.done or part.table.cells <= _TINY_CELLS:
        return None
    is_small = part.table.tasks <= _SMALL_TASKS
    stages = continuation.anneal(part, lambda: is_small or _leans_on_blocked_pairs(part))
    return LocalSearch(part, stages)


def _is_finished(part: Part, group_size: int) -> bool:
    """Finish the part if its prices close it, or if it is better zoomed in on or split."""
    if part.done:
        part.write_bound()
        return True
    if part.is_coarse(part.bound) and refine_scale.can_zoom(part, part.bound):
        _zoom_in(part)
        return True
    if group_size == 1 or (part.table.tasks > group_size and part.labels()[0].any()):
        part.narrow()
        if part.done:
            return True
        if groups := decomposition.groups_of(part, group_size, despite_a_giant=group_size == 1):
            for piece in decomposition.split(part, groups):
                if not (piece.done or part.done):
                    settle(piece, has_prices=True)
            return True
    return False


def _zoom_in(part: Part) -> None:
    part.narrow(most_listed=1)
    if not part.done:
        settle(refine_scale.zoomed(part))


def _root_and_local_search(part: Part, local: LocalSearch | None) -> Relaxer | None:
    """Where the LP is cheap, only the first messages go before it or beside it."""
    is_listed = isinstance(part.table, SparseTable)
    is_cheap = part.table.tasks <= (_CHEAP_LISTED_TASKS if is_listed else _SMALL_TASKS)
    while local and local.is_promising and not (is_cheap or part.done):
        local.step()
    if local and part.run.threads == 1:
        local.begin()
    if part.done:
        return None
    if not local or part.run.threads == 1:
        return _solve_root(part)
    with ThreadPoolExecutor(1) as pool:
        root = pool.submit(_solve_root, part)
        local.begin()
        wait([root], timeout=_QUICK_LP_SECONDS)
        while not (root.done() or part.done):
            local.step()
        return root.result()


def _solve_root(part: Part) -> Relaxer | None:
    table, everything = part.table, np.ones(len(part.table.forest), dtype=bool)
    relaxer = Relaxer(table, part.prices, part)
    if not (root := relaxer.solve(everything, part.cutoff, fully=True)):
        return None
    part.offer(root.vertex.placement)
    part.consider(root.prices)
    if not part.done:
        part.offer(rounding.from_use(table, root.vertex.use, root.regrets))
    return relaxer


def _branch(part: Part, local: LocalSearch | None, warm: Relaxer | None) -> None:
    if part.done:
        part.write_bound()
        return
    search, left = Search(part, part.table, part.claim, _zoom_in), threading.Event()

    def work(local: LocalSearch | None, relaxer: Relaxer | None) -> None:
        plunges = 0
        try:
            while not (part.done or search.is_over or left.is_set()):
                if local and plunges >= _PLUNGES_PER_STEP:
                    local.step()
                    plunges = plunges if local.is_promising else 0
                    continue
                relaxer = relaxer or Relaxer(part.table, part.prices, part)
                if not search.plunge(relaxer):
                    left.wait(_IDLE_SECONDS)
                plunges += 1
        finally:
            left.set()

    helpers = min(part.run.threads, _MOST_THREADS) - 1 if local else 0
    relaxers = [warm if warm and warm.follows() else None, *[None] * helpers]
    with ThreadPoolExecutor(_MOST_THREADS) as pool:
        jobs = [pool.submit(work, None, relaxer) for relaxer in relaxers[:-1]]
        work(local, relaxers[-1])
        for job in jobs:
            job.result()
