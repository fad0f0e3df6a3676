"""The last phase: the LP's own prices, and then branching, with local search beside it."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from mwtm_reduce.problem.arrays import Floats
from mwtm_reduce.solvers.auto.annealing import Pricing
from mwtm_reduce.solvers.auto.branching import Search
from mwtm_reduce.solvers.auto.local_search import LocalSearch
from mwtm_reduce.solvers.auto.relaxation import Relaxer
from mwtm_reduce.solvers.auto.table import Table
import os
_PATIENCE = int(os.environ.get("PA",3))
_PLUNGES_PER_STEP = int(os.environ.get("PS",20))
_SMALL_TASKS = 200
_MOST_THREADS = 4


def close_gap(pricing: Pricing, local: LocalSearch | None) -> None:
    """It returns short of the goal only where floating point is too coarse for a proof."""
    progress = pricing.progress
    while local and pricing.table.tasks > _SMALL_TASKS and local.failures < _PATIENCE and not progress.done:
        local.step()
    if progress.done:
        return
    everything = np.ones(len(pricing.table.forest), dtype=bool)
    root = Relaxer(pricing.table, pricing.prices, progress).solve(everything, progress.cutoff, fully=True)
    if root is None:
        return
    progress.offer(root.vertex.placement)
    pricing.consider(root.vertex.prices)
    from mwtm_reduce.solvers.auto import rounding
    if not progress.done: progress.offer(rounding.from_use(pricing.table, root.vertex.use, root.regrets))
    rows = np.flatnonzero(root.bound - root.regrets >= progress.cutoff)
    if not len(rows):
        progress.tighten(int(progress.cutoff) - 1)
    if progress.done:
        return
    core = pricing.table.of(rows)
    search = Search(progress, core, root.bound)
    over = threading.Event()
    def work(local):
        relaxer, plunges = None, 0
        while not progress.done and not search.is_over and not over.is_set():
            if local and (local.failures < _PATIENCE or plunges >= _PLUNGES_PER_STEP):
                local.step(); plunges = 0
                continue
            relaxer = relaxer or Relaxer(core, pricing.prices, progress)
            if not search.plunge(relaxer):
                over.wait(0.005)
            plunges += 1
            progress.tighten(search.bound())
    sys.setswitchinterval(float(os.environ.get("SW",2e-4)))
    with ThreadPoolExecutor() as pool:
        jobs = [pool.submit(work, local)] + [pool.submit(work, None) for _ in range(progress.goal.threads - 1)]
        for job in jobs: job.result()
    progress.tighten(search.bound())
    if os.environ.get("VV"): print("visits",search.visits,"ls",local and local.steps, end=" ")
