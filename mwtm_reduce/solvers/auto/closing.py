"""Closing a part's gap: prices, the LP, zooming, splitting and branching, in that order."""

from __future__ import annotations

import threading
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from mwtm_reduce.solvers.auto import annealing, presolve, rounding, splitting, zoom
from mwtm_reduce.solvers.auto.branching import Search
from mwtm_reduce.solvers.auto.local_search import LocalSearch
from mwtm_reduce.solvers.auto.part import Part
from mwtm_reduce.solvers.auto.relaxation import Relaxer
from mwtm_reduce.solvers.auto.sparse import SparseTable

_TINY_CELLS = 2500  # up to here the LP alone is the quickest way to prices
_SMALL_TASKS = 200  # up to here the LP is cheap enough to come before any local search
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
        _root_and_local_search(part, local)
        if not _is_finished(part, 1):
            _branch(part, local or _anneal(part))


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
    return LocalSearch(part, annealing.anneal(part))


def _is_finished(part: Part, group_size: int) -> bool:
    """Finish the part if its prices close it, or if it is better zoomed in on or split."""
    if part.done:
        part.write_bound()
        return True
    if part.is_coarse(part.bound) and zoom.can_zoom(part, part.bound):
        _zoom_in(part)
        return True
    if group_size == 1 or (part.table.tasks > group_size and part.labels()[0].any()):
        part.narrow()
        if part.done:
            return True
        if groups := splitting.groups_of(part, group_size, despite_a_giant=group_size == 1):
            for piece in splitting.split(part, groups):
                if not (piece.done or part.done):
                    settle(piece, has_prices=True)
            return True
    return False


def _zoom_in(part: Part) -> None:
    part.narrow(most_listed=1)
    if not part.done:
        settle(zoom.zoomed(part))


def _root_and_local_search(part: Part, local: LocalSearch | None) -> None:
    is_small = part.table.tasks <= _SMALL_TASKS
    while local and local.is_promising and not is_small and not part.done:
        local.step()
    if part.done:
        return
    if not local or part.run.threads == 1:
        _solve_root(part)
        return
    with ThreadPoolExecutor(1) as pool:
        root = pool.submit(_solve_root, part)
        wait([root], timeout=_QUICK_LP_SECONDS)
        while not (root.done() or part.done):
            local.step()
        root.result()


def _solve_root(part: Part) -> None:
    table, everything = part.table, np.ones(len(part.table.forest), dtype=bool)
    if root := Relaxer(table, part.prices, part).solve(everything, part.cutoff, fully=True):
        part.offer(root.vertex.placement)
        part.consider(root.prices)
        if not part.done:
            part.offer(rounding.from_use(table, root.vertex.use, root.regrets))


def _branch(part: Part, local: LocalSearch | None) -> None:
    if part.done:
        part.write_bound()
        return
    search, left = Search(part, part.table, part.claim, _zoom_in), threading.Event()

    def work(local: LocalSearch | None) -> None:
        relaxer, plunges = None, 0
        try:
            while not (part.done or search.is_over or left.is_set()):
                if local and (local.is_promising or plunges >= _PLUNGES_PER_STEP):
                    local.step()
                    plunges = 0
                    continue
                relaxer = relaxer or Relaxer(part.table, part.prices, part)
                if not search.plunge(relaxer):
                    left.wait(_IDLE_SECONDS)
                plunges += 1
        finally:
            left.set()

    helpers = min(part.run.threads, _MOST_THREADS) - 1 if local else 0
    with ThreadPoolExecutor(_MOST_THREADS) as pool:
        jobs = [pool.submit(work, None) for _ in range(helpers)]
        work(local)
        for job in jobs:
            job.result()
