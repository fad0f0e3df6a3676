"""The last phase: the LP's own prices, and then branching, with local search beside it."""

from __future__ import annotations

import sys
import threading
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from mwtm_reduce.solvers.auto import rounding
from mwtm_reduce.solvers.auto.annealing import Pricing
from mwtm_reduce.solvers.auto.branching import Search
from mwtm_reduce.solvers.auto.local_search import LocalSearch
from mwtm_reduce.solvers.auto.relaxation import Relaxed, Relaxer

_SMALL_TASKS = 200  # up to here the LP is cheap enough to come before any local search
_PLUNGES_PER_STEP = 20
_MOST_THREADS = 4  # the LP engine runs in parallel, but the Python around it does not
_SWITCH_SECONDS = 2e-4
_IDLE_SECONDS = 0.005
_QUICK_LP_SECONDS = 0.2


def close_gap(pricing: Pricing, local: LocalSearch | None) -> None:
    """It returns short of the goal only where floating point is too coarse for a proof."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)  # or a thread that leaves its LP waits for long
    try:
        with ThreadPoolExecutor(_MOST_THREADS) as pool:
            if root := _root_and_local_search(pricing, local, pool):
                _branch(pricing, root, local, pool)
    finally:
        sys.setswitchinterval(usual)


def _root_and_local_search(
    pricing: Pricing, local: LocalSearch | None, pool: ThreadPoolExecutor
) -> Relaxed | None:
    progress, is_small = pricing.progress, pricing.table.tasks <= _SMALL_TASKS
    while local and local.is_promising and not is_small and not progress.done:
        local.step()
    if progress.done:
        return None
    if not local or progress.goal.threads == 1:
        return _solve_root(pricing)
    root = pool.submit(_solve_root, pricing)
    wait([root], timeout=_QUICK_LP_SECONDS)
    while not (root.done() or progress.done):
        local.step()
    return root.result()


def _branch(
    pricing: Pricing, root: Relaxed, local: LocalSearch | None, pool: ThreadPoolExecutor
) -> None:
    progress = pricing.progress
    rows = np.flatnonzero(root.worthwhile(progress.cutoff))
    if not len(rows):
        progress.tighten(int(progress.cutoff) - 1)
    if progress.done:
        return
    search, left = Search(progress, pricing.table.of(rows), root.bound), threading.Event()

    def work(local: LocalSearch | None) -> None:
        relaxer, plunges = None, 0
        try:
            while not (progress.done or search.is_over or left.is_set()):
                if local and (local.is_promising or plunges >= _PLUNGES_PER_STEP):
                    local.step()
                    plunges = 0
                    continue
                relaxer = relaxer or Relaxer(search.table, pricing.prices, progress)
                if not search.plunge(relaxer):
                    left.wait(_IDLE_SECONDS)
                plunges += 1
                progress.tighten(search.bound())
        finally:
            left.set()

    helpers = min(progress.goal.threads, _MOST_THREADS) - 1 if local else 0
    jobs = [pool.submit(work, None) for _ in range(helpers)]
    work(local)
    for job in jobs:
        job.result()
    progress.tighten(search.bound())


def _solve_root(pricing: Pricing) -> Relaxed | None:
    progress, table = pricing.progress, pricing.table
    everything = np.ones(len(table.forest), dtype=bool)
    root = Relaxer(table, pricing.prices, progress).solve(everything, progress.cutoff, fully=True)
    if root:
        progress.offer(root.vertex.placement)
        pricing.consider(root.vertex.prices)
    if root and not progress.done:
        progress.offer(rounding.from_use(table, root.vertex.use, root.regrets))
    return root
