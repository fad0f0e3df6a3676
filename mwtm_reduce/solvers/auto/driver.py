"""The default solver. docs/solvers.md explains each phase."""

from __future__ import annotations

import sys

import numpy as np

from mwtm_reduce.problem.arrays import Floats, Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Goal, Outcome, Prices, Report
from mwtm_reduce.solvers.auto.dual import continuation
from mwtm_reduce.solvers.auto.model.incumbent import Incumbent
from mwtm_reduce.solvers.auto.model.proof_log import ProofNode
from mwtm_reduce.solvers.auto.model.subproblem import SearchContext, Subproblem
from mwtm_reduce.solvers.auto.model.working_instance import WorkingInstance
from mwtm_reduce.solvers.auto.primal import rounding
from mwtm_reduce.solvers.auto.search import phases
from mwtm_reduce.solvers.progress import Progress
from mwtm_reduce.solvers.throttling import Throttled

_SWITCH_SECONDS = 2e-4
_WORTH_REFINING = 1000
_FEW_TASKS = 12  # up to here branching is quick on any instance


def solve(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    with Throttled(report) as throttled:
        progress = Progress(instance, goal, throttled)
        if progress.done:
            return progress.outcome
        working_instance = WorkingInstance.of(instance, goal.optional_tasks)
        if not working_instance.suits_clauses(progress.best) or len(instance.tasks) <= _FEW_TASKS:
            _search(progress, working_instance)
        if not progress.done:  # it suits clauses, or the LP engine has failed
            from mwtm_reduce.solvers.cpsat import search  # slow to load, and seldom needed

            search.solve(instance, goal, progress.absorb)
        return progress.outcome


def prove(instance: Instance, goal: Goal, start: Ints | None, report: Report) -> Outcome:
    """Search by prices alone, from a known solution, since only that search writes a proof."""
    with Throttled(report) as throttled:
        progress = Progress(instance, goal, throttled)
        progress.offer(start)
        if not progress.done:
            _search(progress, WorkingInstance.of(instance, goal.optional_tasks), publishes=False)
        return progress.outcome


def _search(progress: Progress, working_instance: WorkingInstance, publishes: bool = True) -> None:
    """Unless it ``publishes`` prices, every bound is left to the proof."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)  # or a thread that leaves its LP waits for long
    try:
        while (
            len(unplaced := _Pass(progress, working_instance, publishes).run())
            and not progress.done
        ):
            working_instance = working_instance.tightened(unplaced)
    finally:
        sys.setswitchinterval(usual)


class _Pass:
    """A search of one model, given up at the first solution that the instance cannot match."""

    def __init__(
        self, progress: Progress, working_instance: WorkingInstance, publishes: bool
    ) -> None:
        self._progress, self._working_instance, self._publishes = (
            progress,
            working_instance,
            publishes,
        )
        self._unplaced = np.zeros(0, dtype=np.int64)
        self._spares: Floats = np.zeros(0)
        self._latest: list[tuple[Ints, Prices]] = []
        self._published = progress.bound

    def run(self) -> Ints:
        """The tasks that found no leaf, if it was given up."""
        subproblem = self._whole_subproblem()
        if not subproblem.done:
            continuation.first_prices(subproblem)
        phases.close_gap(subproblem)
        if not len(self._unplaced):
            self._publish_latest()
        return self._unplaced

    def _whole_subproblem(self) -> Subproblem:
        """Weights are rounded again while a first solution shows that the worst do not matter."""
        progress, working_instance, goal = (
            self._progress,
            self._working_instance,
            self._progress.goal,
        )
        incumbent = Incumbent(
            working_instance, np.arange(len(progress.best)), self._on_solution, goal.target
        )
        start = {
            "floors": working_instance.witnesses.tolist(),
            "loose": working_instance.relax_leaf_capacity,
        }
        proof_node = ProofNode(progress, incumbent.least).step("start", **start)
        proof_node = proof_node.step("dominate") if working_instance.is_listed else proof_node
        run = SearchContext(
            self._is_over, np.random.default_rng(goal.seed), goal.threads, self._on_prices
        )
        if (known := progress.outcome.placement) is not None and not goal.optional_tasks:
            incumbent.offer(known)
        reach = None
        while True:
            rounded = working_instance.rounding(progress.best, reach)
            table, scale, self._spares = working_instance.table(rounded, goal.threads)
            prices = np.zeros(table.tasks) if rounded else progress.best
            subproblem = Subproblem(run, table, scale, incumbent, proof_node, prices, is_whole=True)
            subproblem.bound = float(prices.sum())  # each task's price is its best weight
            subproblem.offer(rounding.on_leaves(table, quickly=not rounded))
            if not rounded or scale.unit == 1 or incumbent.placement is None or subproblem.done:
                return subproblem
            reach = progress.ceiling - incumbent.weight
            if reach * _WORTH_REFINING >= rounded.reach:
                return subproblem

    def _is_over(self) -> bool:
        return self._progress.done or len(self._unplaced) > 0

    def _on_solution(self, placement: Ints) -> None:
        realised, unplaced = self._working_instance.realised(placement)
        if not len(unplaced) or self._working_instance.optional_tasks:
            self._progress.offer(realised)
        if len(unplaced):
            self._unplaced = unplaced

    def _on_prices(self, subproblem: Subproblem) -> None:
        if not subproblem.is_whole:
            self._latest.append(
                (subproblem.incumbent.tasks, subproblem.scale.prices(subproblem.prices))
            )
        elif (
            bound := subproblem.scale.exact(subproblem.bound)
        ) <= self._published and self._publishes:
            self._published = bound
            # A price below what its task earns with no node would prove less, once that is gone.
            prices = subproblem.scale.prices(np.maximum(subproblem.prices, self._spares))
            if bound >= subproblem.incumbent.least:
                self._progress.note(prices=(prices,), bound=min(bound, self._progress.bound))

    def _publish_latest(self) -> None:
        """The parts' own prices often prove the optimum together, with no need of a proof file."""
        if self._latest and self._progress.outcome.prices:
            first = self._progress.outcome.prices[0]
            joined = first.overlaid(self._latest, self._working_instance.spare_units())
            self._progress.note(prices=(first, joined))
