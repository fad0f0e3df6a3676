"""The default solver's entry: it builds the root subproblem, and reports what the phases find."""

from __future__ import annotations

import math
import sys

import numpy as np

from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Prices, Report, Stage
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.dual import continuation
from mwtm_reduce.solvers.mwtm.auto.model.incumbent import Incumbent
from mwtm_reduce.solvers.mwtm.auto.model.proof_log import ProofNode
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import SearchContext, Subproblem
from mwtm_reduce.solvers.mwtm.auto.model.working_instance import WorkingInstance
from mwtm_reduce.solvers.mwtm.auto.primal import rounding
from mwtm_reduce.solvers.mwtm.auto.search import phases
from mwtm_reduce.solvers.mwtm.progress import Progress
from mwtm_reduce.solvers.mwtm.throttling import Throttled

_SWITCH_SECONDS = 2e-4  # with Python's usual 5 ms, a thread that leaves its LP waits for long


def solve(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    """It ends short of the goal if the LP engine fails, or if clauses would suit better."""
    with Throttled(report) as throttled:
        progress = Progress(instance, goal, throttled)
        if progress.done:
            return progress.outcome
        working = WorkingInstance.of(instance, goal.optional_tasks)
        suits_clauses = len(instance.tasks) > params.FEW_TASKS and working.suits_clauses(
            progress.best
        )
        # Turns by the clock would make a run on one thread unrepeatable, so it counts its work.
        patience = math.inf
        if suits_clauses and goal.threads == 1:
            patience = params.WORK_BEFORE_CLAUSES / max(instance.weights.units.size, 10_000)
        progress.note(stage=Stage.SEARCHING, suits_clauses=suits_clauses and goal.threads > 1)
        _search(progress, working, reports_prices=True, patience=patience)
        return progress.outcome


def prove(instance: Instance, goal: Goal, start: Ints | None, report: Report) -> Outcome:
    """Seek a proof for what another solver found. Every bound is left to the proof's steps."""
    with Throttled(report) as throttled:
        progress = Progress(instance, goal, throttled)
        progress.offer(start)
        if not progress.done:
            working = WorkingInstance.of(instance, goal.optional_tasks)
            _search(progress, working, reports_prices=False)
        return progress.outcome


def _search(
    progress: Progress, working: WorkingInstance, reports_prices: bool, patience: float = math.inf
) -> None:
    """If a solution leaves some tasks no real leaf, tighten the relaxation and search again."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        while True:
            unplaced = _Pass(progress, working, reports_prices, patience).run()
            if progress.done or not len(unplaced):
                return
            working = working.tightened(unplaced)
    finally:
        sys.setswitchinterval(usual)


class _Pass:
    """A search of one working instance. It ends early if a solution does not fit the tree."""

    def __init__(
        self, progress: Progress, working: WorkingInstance, reports_prices: bool, patience: float
    ) -> None:
        self._patience = patience
        """How many more times the phases may ask whether to go on."""
        self._progress, self._working, self._reports_prices = progress, working, reports_prices
        self._unplaced = np.zeros(0, dtype=np.int64)
        self._spare_weights: Floats = np.zeros(0)
        self._prices_of_parts: list[tuple[Ints, Prices]] = []
        self._reported_bound = progress.bound

    def run(self) -> Ints:
        """The tasks that found no leaf in such a solution, if there was one."""
        root = self._root()
        if not root.done:
            continuation.first_prices(root)
        phases.close_gap(root)
        if not len(self._unplaced):
            self._report_prices_of_parts()
        return self._unplaced

    def _root(self) -> Subproblem:
        """The whole instance, with a first solution.

        Say that the first solution weighs L less than the tasks' best weights together. No better
        solution has a pair more than L below its task's best. So the working weights need to span
        only L, and can be made again on a finer scale.
        """
        progress, working, goal = self._progress, self._working, self._progress.goal
        tasks = np.arange(len(progress.best))
        incumbent = Incumbent(working, tasks, self._on_solution, goal.target)
        proof_node = ProofNode(progress, incumbent.least).step(
            "start", floors=working.default_nodes.tolist(), loose=working.relax_leaf_capacity
        )
        if working.is_listed:
            proof_node = proof_node.step("dominate")
        rng = np.random.default_rng(goal.seed)
        context = SearchContext(self._is_over, rng, goal.threads, self._on_prices)
        if (known := progress.outcome.placement) is not None and not goal.optional_tasks:
            incumbent.offer(known)
        first_loss = None
        while True:
            rounded = working.rounding(progress.best, first_loss)
            table, scale, self._spare_weights = working.table(rounded, goal.threads)
            # Each task's price starts at its best weight, which is 0 once that is its offset.
            prices = np.zeros(table.tasks) if rounded else progress.best
            root = Subproblem(context, table, scale, incumbent, proof_node, prices, is_whole=True)
            root.bound = float(prices.sum())
            root.offer(rounding.on_leaves(table, quickly=not rounded))
            if not rounded or scale.unit == 1 or incumbent.placement is None or root.done:
                return root
            first_loss = progress.ceiling - incumbent.weight
            if first_loss * params.WORTH_ROUNDING_AGAIN >= rounded.reach:
                return root

    def _is_over(self) -> bool:
        self._patience -= 1
        return self._progress.done or len(self._unplaced) > 0 or self._patience < 0

    def _on_solution(self, placement: Ints) -> None:
        real, unplaced = self._working.real_solution(placement)
        if not len(unplaced) or self._working.optional_tasks:
            self._progress.offer(real)
        if len(unplaced):
            self._unplaced = unplaced

    def _on_prices(self, subproblem: Subproblem) -> None:
        """Prices for the whole instance prove their bound by themselves, so they are reported."""
        scale = subproblem.scale
        if not subproblem.is_whole:
            tasks = subproblem.incumbent.tasks
            self._prices_of_parts.append((tasks, scale.prices(subproblem.prices)))
            return
        bound = scale.exact(subproblem.bound)
        if not self._reports_prices or bound > self._reported_bound:
            return
        self._reported_bound = bound
        # The real instance has no spare nodes. There, a price below a spare's weight proves less.
        prices = scale.prices(np.maximum(subproblem.prices, self._spare_weights))
        if bound >= subproblem.incumbent.least:
            self._progress.note(prices=(prices,), bound=min(bound, self._progress.bound))

    def _report_prices_of_parts(self) -> None:
        """Put together, they often prove the optimum, with no need of a proof file."""
        if self._prices_of_parts and self._progress.outcome.prices:
            of_whole = self._progress.outcome.prices[0]
            joined = of_whole.overlaid(self._prices_of_parts, self._working.spare_units())
            self._progress.note(prices=(of_whole, joined))
