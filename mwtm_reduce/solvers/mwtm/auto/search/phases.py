"""The phases that close a subproblem's gap, in order. The package's docstring has the method."""

from __future__ import annotations

import threading
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.dual import continuation
from mwtm_reduce.solvers.mwtm.auto.lp.column_generation import ColumnGeneration
from mwtm_reduce.solvers.mwtm.auto.model import presolve
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.mwtm.auto.primal import rounding
from mwtm_reduce.solvers.mwtm.auto.search import decomposition, refine_scale
from mwtm_reduce.solvers.mwtm.auto.search.branching import BranchAndPrice
from mwtm_reduce.solvers.mwtm.auto.search.lns import Heuristics

_IDLE_SECONDS = 0.005  # how long a thread with no open branch waits before it looks again


def close_gap(subproblem: Subproblem, has_prices: bool = False) -> None:
    """Go on until the subproblem's proof meets its incumbent, or the search is stopped.

    Each ``_close_...`` function returns whether it has taken the subproblem to its end.
    """
    # Phase 2: prices. A small part can go to the LP from those that it has inherited.
    heuristics = None
    if not has_prices or subproblem.table.tasks > params.CHEAP_LP_TASKS:
        heuristics = _find_prices(subproblem)
    if _bound_rests_on_blocked_pairs(subproblem):
        subproblem.fix_by_reduced_cost()  # which drops them
        if subproblem.done:
            return
        subproblem.offer_prices(subproblem.prices)
        heuristics = _find_prices(subproblem)
        subproblem.log_bound()

    # Phase 3: fixing and decomposition. Before the LP, that pays only if the LP would be slow.
    if _close_by_bound(subproblem) or _close_on_finer_scale(subproblem):
        return
    is_large = subproblem.table.tasks > params.CHEAP_LP_TASKS
    if is_large and subproblem.has_components and _close_in_parts(subproblem, after_lp=False):
        return

    # Phase 4: the root LP, and phase 3 again under its prices.
    lp = _solve_root_beside_heuristics(subproblem, heuristics)
    if _close_by_bound(subproblem) or _close_on_finer_scale(subproblem):
        return
    if _close_in_parts(subproblem, after_lp=True):
        return

    # Phase 5: branch-and-price.
    heuristics = heuristics or _find_prices(subproblem)
    if not _close_by_bound(subproblem):
        _branch_and_price(subproblem, heuristics, lp)


def _find_prices(subproblem: Subproblem) -> Heuristics | None:
    """Returns the primal heuristics that these prices guide. A tiny subproblem needs neither."""
    if subproblem.done or subproblem.table.cells <= params.LP_ONLY_CELLS:
        return None

    def has_quicker_way() -> bool:
        is_lp_cheap = subproblem.table.tasks <= params.CHEAP_LP_TASKS
        return is_lp_cheap or _bound_rests_on_blocked_pairs(subproblem)

    return Heuristics(subproblem, continuation.cool(subproblem, has_quicker_way))


def _bound_rests_on_blocked_pairs(subproblem: Subproblem) -> bool:
    """Prices let a large node be used by a fraction, even if it would leave some task no node."""
    is_wide = subproblem.gap > params.WIDE_GAP * subproblem.size_of_bound
    table = subproblem.table
    if not is_wide or subproblem.done or not isinstance(table, SparseTable):
        return False
    return bool(presolve.blocked(table).any())


def _close_by_bound(subproblem: Subproblem) -> bool:
    """If nothing is left to do, the prices become the last step of the proof."""
    if is_done := subproblem.done:
        subproblem.log_bound()
    return is_done


def _close_on_finer_scale(subproblem: Subproblem) -> bool:
    bound = subproblem.bound
    if not (subproblem.is_coarse(bound) and refine_scale.can_refine(subproblem, bound)):
        return False
    _start_over_on_finer_scale(subproblem)
    return True


def _start_over_on_finer_scale(subproblem: Subproblem) -> None:
    subproblem.fix_by_reduced_cost(most_listed=1)  # finer weights are always a list of pairs
    if not subproblem.done:
        close_gap(refine_scale.refined(subproblem))


def _close_in_parts(subproblem: Subproblem, after_lp: bool) -> bool:
    """Fix pairs by their reduced costs. If the rest falls into parts, solve each on its own."""
    subproblem.fix_by_reduced_cost()
    if subproblem.done:
        return True
    if not (groups := decomposition.groups_of(subproblem, after_lp)):
        return False
    for part in decomposition.split(subproblem, groups):
        if not (part.done or subproblem.done):
            close_gap(part, has_prices=True)
    return True


def _solve_root_beside_heuristics(
    subproblem: Subproblem, heuristics: Heuristics | None
) -> ColumnGeneration | None:
    """Where the LP is slow, the heuristics go first, for as long as they gain."""
    is_listed = isinstance(subproblem.table, SparseTable)
    cheap_tasks = params.CHEAP_LISTED_LP_TASKS if is_listed else params.CHEAP_LP_TASKS
    if heuristics and subproblem.table.tasks > cheap_tasks:
        while heuristics.are_promising and not subproblem.done:
            heuristics.step()
    has_second_thread = subproblem.context.threads > 1
    if heuristics and not has_second_thread:
        heuristics.first_max_product()
    if subproblem.done:
        return None
    if not (heuristics and has_second_thread):
        return _solve_root(subproblem)
    with ThreadPoolExecutor(1) as pool:
        root = pool.submit(_solve_root, subproblem)
        heuristics.first_max_product()
        wait([root], timeout=params.QUICK_LP_SECONDS)
        while not (root.done() or subproblem.done):
            heuristics.step()
        return root.result()


def _solve_root(subproblem: Subproblem) -> ColumnGeneration | None:
    """Returns the LP, for branching to start from. None if its engine has failed."""
    table = subproblem.table
    lp = ColumnGeneration(subproblem)
    every_node = np.ones(len(table.forest), dtype=bool)
    if not (root := lp.solve(every_node, subproblem.cutoff, fully=True)):
        return None
    subproblem.offer(root.solution.placement)
    subproblem.offer_prices(root.prices)
    if not subproblem.done:
        subproblem.offer(rounding.from_use(table, root.solution.use, root.reduced_costs))
    return lp


def _branch_and_price(
    subproblem: Subproblem, heuristics: Heuristics | None, root_lp: ColumnGeneration | None
) -> None:
    """Each thread plunges with an LP of its own. This one also gives the heuristics their turns."""
    search = BranchAndPrice(subproblem, _start_over_on_finer_scale)
    a_thread_has_ended = threading.Event()

    def work(heuristics: Heuristics | None, lp: ColumnGeneration | None) -> None:
        plunges = 0
        try:
            while not (subproblem.done or search.is_over or a_thread_has_ended.is_set()):
                if heuristics and plunges >= params.PLUNGES_PER_LNS_STEP:
                    heuristics.step()
                    plunges = plunges if heuristics.are_promising else 0
                    continue
                lp = lp or ColumnGeneration(subproblem)
                if not search.plunge(lp):
                    a_thread_has_ended.wait(_IDLE_SECONDS)
                plunges += 1
        finally:
            a_thread_has_ended.set()

    # A subproblem that was too small for heuristics is too small for threads.
    threads = min(subproblem.context.threads, params.MOST_THREADS) if heuristics else 1
    lps = [root_lp if root_lp and root_lp.follow_fixing() else None, *[None] * (threads - 1)]
    with ThreadPoolExecutor(params.MOST_THREADS) as pool:
        helpers = [pool.submit(work, None, lp) for lp in lps[:-1]]
        work(heuristics, lps[-1])
        for helper in helpers:
            helper.result()
