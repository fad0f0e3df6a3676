"""The last phase: the LP's own prices, and then branching, with local search beside it."""

from __future__ import annotations

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from mwtm_reduce.problem.arrays import Floats
from mwtm_reduce.solvers.auto import rounding
from mwtm_reduce.solvers.auto.annealing import Pricing
from mwtm_reduce.solvers.auto.branching import Search
from mwtm_reduce.solvers.auto.local_search import LocalSearch
from mwtm_reduce.solvers.auto.relaxation import Relaxed, Relaxer
from mwtm_reduce.solvers.progress import Progress

_SMALL_TASKS = 200  # up to here the LP is cheap enough to come before any local search
_PLUNGES_PER_STEP = 20
_MOST_THREADS = 4  # the LP engine runs in parallel, but the Python around it does not
_SWITCH_SECONDS = 2e-4
_IDLE_SECONDS = 0.005


def close_gap(pricing: Pricing, local: LocalSearch | None) -> None:
    """It returns short of the goal only where floating point is too coarse for a proof."""
    progress = pricing.progress
    while local and local.is_promising and pricing.table.tasks > _SMALL_TASKS and not progress.done:
        local.step()
    if progress.done or not (root := _solve_root(pricing)):
        return
    rows = np.flatnonzero(root.worthwhile(progress.cutoff))
    if not len(rows):
        progress.tighten(int(progress.cutoff) - 1)
    if not progress.done:
        search = Search(progress, pricing.table.of(rows), root.bound)
        _Team(progress, search, pricing.prices).run(local)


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


class _Team:
    """Threads that share one search. The first of them also runs the local search."""

    def __init__(self, progress: Progress, search: Search, prices: Floats) -> None:
        self._progress, self._search, self._prices = progress, search, prices
        self._left = threading.Event()

    def run(self, local: LocalSearch | None) -> None:
        helpers = min(self._progress.goal.threads, _MOST_THREADS) - 1 if local else 0
        usual = sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH_SECONDS)  # or a thread that leaves its LP waits for long
        try:
            with ThreadPoolExecutor(_MOST_THREADS) as pool:
                jobs = [pool.submit(self._work, None) for _ in range(helpers)]
                self._work(local)
                for job in jobs:
                    job.result()
        finally:
            sys.setswitchinterval(usual)
        self._progress.tighten(self._search.bound())

    def _work(self, local: LocalSearch | None) -> None:
        progress, search = self._progress, self._search
        relaxer, plunges = None, 0
        try:
            while not (progress.done or search.is_over or self._left.is_set()):
                if local and (local.is_promising or plunges >= _PLUNGES_PER_STEP):
                    local.step()
                    plunges = 0
                    continue
                relaxer = relaxer or Relaxer(search.table, self._prices, progress)
                if not search.plunge(relaxer):
                    self._left.wait(_IDLE_SECONDS)
                plunges += 1
                progress.tighten(search.bound())
        finally:
            self._left.set()
