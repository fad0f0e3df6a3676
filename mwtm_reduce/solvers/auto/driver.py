"""The default solver. docs/solvers.md explains each phase."""

from __future__ import annotations

import sys

import numpy as np

from mwtm_reduce.problem.arrays import Floats, Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Goal, Outcome, Prices, Report
from mwtm_reduce.solvers.auto.dual import continuation
from mwtm_reduce.solvers.auto.model.incumbent import Record
from mwtm_reduce.solvers.auto.model.proof_log import Claim
from mwtm_reduce.solvers.auto.model.subproblem import Part, Run
from mwtm_reduce.solvers.auto.model.working_instance import Source
from mwtm_reduce.solvers.auto.primal import rounding
from mwtm_reduce.solvers.auto.search import phases
from mwtm_reduce.solvers.progress import Progress
from mwtm_reduce.solvers.throttling import Paced

_SWITCH_SECONDS = 2e-4
_WORTH_REFINING = 1000
_FEW_TASKS = 12  # up to here branching is quick on any instance


def solve(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    with Paced(report) as paced:
        progress = Progress(instance, goal, paced)
        if progress.done:
            return progress.outcome
        source = Source.of(instance, goal.optional_tasks)
        if not source.suits_clauses(progress.best) or len(instance.tasks) <= _FEW_TASKS:
            _search(progress, source)
        if not progress.done:  # it suits clauses, or the LP engine has failed
            from mwtm_reduce.solvers.cpsat import search  # slow to load, and seldom needed

            search.solve(instance, goal, progress.absorb)
        return progress.outcome


def prove(instance: Instance, goal: Goal, start: Ints | None, report: Report) -> Outcome:
    """Search by prices alone, from a known solution, since only that search writes a proof."""
    with Paced(report) as paced:
        progress = Progress(instance, goal, paced)
        progress.offer(start)
        if not progress.done:
            _search(progress, Source.of(instance, goal.optional_tasks), publishes=False)
        return progress.outcome


def _search(progress: Progress, source: Source, publishes: bool = True) -> None:
    """Unless it ``publishes`` prices, every bound is left to the proof."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)  # or a thread that leaves its LP waits for long
    try:
        while len(unplaced := _Attempt(progress, source, publishes).run()) and not progress.done:
            source = source.tightened(unplaced)
    finally:
        sys.setswitchinterval(usual)


class _Attempt:
    """A search of one model, given up at the first solution that the instance cannot match."""

    def __init__(self, progress: Progress, source: Source, publishes: bool) -> None:
        self._progress, self._source, self._publishes = progress, source, publishes
        self._unplaced = np.zeros(0, dtype=np.int64)
        self._spares: Floats = np.zeros(0)
        self._latest: list[tuple[Ints, Prices]] = []
        self._published = progress.bound

    def run(self) -> Ints:
        """The tasks that found no leaf, if it was given up."""
        part = self._whole_part()
        if not part.done:
            continuation.first_prices(part)
        phases.settle(part)
        if not len(self._unplaced):
            self._publish_latest()
        return self._unplaced

    def _whole_part(self) -> Part:
        """Weights are rounded again while a first solution shows that the worst do not matter."""
        progress, source, goal = self._progress, self._source, self._progress.goal
        record = Record(source, np.arange(len(progress.best)), self._on_solution, goal.target)
        start = {"floors": source.witnesses.tolist(), "loose": source.loose}
        claim = Claim(progress, record.least).step("start", **start)
        claim = claim.step("dominate") if source.is_listed else claim
        run = Run(self._is_over, np.random.default_rng(goal.seed), goal.threads, self._on_prices)
        if (known := progress.outcome.placement) is not None and not goal.optional_tasks:
            record.offer(known)
        reach = None
        while True:
            rounded = source.rounding(progress.best, reach)
            table, scale, self._spares = source.table(rounded, goal.threads)
            prices = np.zeros(table.tasks) if rounded else progress.best
            part = Part(run, table, scale, record, claim, prices, is_whole=True)
            part.bound = float(prices.sum())  # each task's price is its best weight
            part.offer(rounding.on_leaves(table, quickly=not rounded))
            if not rounded or scale.unit == 1 or record.placement is None or part.done:
                return part
            reach = progress.ceiling - record.weight
            if reach * _WORTH_REFINING >= rounded.reach:
                return part

    def _is_over(self) -> bool:
        return self._progress.done or len(self._unplaced) > 0

    def _on_solution(self, placement: Ints) -> None:
        realised, unplaced = self._source.realised(placement)
        if not len(unplaced) or self._source.optional_tasks:
            self._progress.offer(realised)
        if len(unplaced):
            self._unplaced = unplaced

    def _on_prices(self, part: Part) -> None:
        if not part.is_whole:
            self._latest.append((part.record.tasks, part.scale.prices(part.prices)))
        elif (bound := part.scale.exact(part.bound)) <= self._published and self._publishes:
            self._published = bound
            # A price below what its task earns with no node would prove less, once that is gone.
            prices = part.scale.prices(np.maximum(part.prices, self._spares))
            if bound >= part.record.least:
                self._progress.note(prices=(prices,), bound=min(bound, self._progress.bound))

    def _publish_latest(self) -> None:
        """The parts' own prices often prove the optimum together, with no need of a proof file."""
        if self._latest and self._progress.outcome.prices:
            first = self._progress.outcome.prices[0]
            joined = first.overlaid(self._latest, self._source.spare_units())
            self._progress.note(prices=(first, joined))
