"""Three searches share the cores, so that a stop at any time leaves an assignment and a bound.

* Tabu search finds assignments.
* The *main* search shows that none is cheaper. It proves nothing until it ends.
* The *rising* search proves one bound after another, each about twice as dear as the last.

The last two are split into subtrees. Each job takes some of those, with the best cost so far.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from mwtm_reduce.model.outcome import Stage
from mwtm_reduce.runtime.compiling import announcing_compilation
from mwtm_reduce.runtime.workers.batch import run_in_threads
from mwtm_reduce.runtime.workers.group import Event, Job
from mwtm_reduce.solvers.sat.clauses import Bounds, OnBounds, WeightedClauses
from mwtm_reduce.solvers.sat.maxsat.state import fits
from mwtm_reduce.solvers.sat.maxsat.subtrees import Searched, Subtree, Task
from mwtm_reduce.solvers.sat.maxsat.tabu import Tabu

RunJobs = Callable[[Iterable[Job | None]], Iterator[Event]]
"""Calls ``search_subtrees`` on each job's ``Task``. A job's key is a ``JobKey``."""
JobKey = tuple[int, int]
"""The numbers of its search and of itself."""

_SEARCH_SUBTREES = "mwtm_reduce.solvers.sat.maxsat.subtrees:search_subtrees"

_JOB_SECONDS = 0.3  # handing a job out and back takes about 1% of this
_SHORT_JOB_SECONDS = 0.02  # while some core has no work, since only a job's end makes subtrees
_MOST_SUBTREES_PER_JOB = 12
_LOSSES_IN_A_ROW = 3  # a job that fails more often than this has not merely lost its worker

# Work is counted in clauses times nodes. The first bound decides which engine gets the cores, so
# the rising search has all the early work, which takes about a tenth of a second.
_EARLY_WORK = 3_000_000
_RISING_SHARE = 0.03
_FIRST_FLIPS = 50_000
_WORK_PER_FLIP = 5000  # so tabu search takes about 1% of the time
_NODES_PER_START = 20  # a new search costs as much as these


def in_threads(threads: int) -> RunJobs:
    return partial(run_in_threads, _SEARCH_SUBTREES, threads=threads)


def optimise(clauses: WeightedClauses, seed: int, run: RunJobs, report: OnBounds) -> Bounds:
    """If the clauses are too many for branch and bound, this ends only at a cost of 0."""
    engine = _Engine(clauses, seed)
    with announcing_compilation(lambda: report(replace(engine.bounds, stage=Stage.COMPILING))):
        reported = None
        for _ in engine.work(run):
            if engine.bounds is not reported:
                report(reported := engine.bounds)
    return engine.bounds


@dataclass
class _Search:
    """One branch-and-bound search, which is to show that no assignment costs less than a bound."""

    number: int
    bound: int
    waiting: list[Subtree]
    probing_reach: float
    running: int = 0
    nodes: int = 0

    def next_subtrees(self) -> list[Subtree]:
        """Every second one from the deepest, so that this job and the next both get large ones."""
        self.waiting.sort(key=lambda subtree: len(subtree.path.cube))
        dealt = slice(-1, -2 * _MOST_SUBTREES_PER_JOB, -2)
        subtrees = self.waiting[dealt][::-1]
        del self.waiting[dealt]
        return subtrees


class _Engine:
    def __init__(self, clauses: WeightedClauses, seed: int) -> None:
        self._clauses, self._tabu = clauses, Tabu(clauses, seed)
        self._no_assignment = clauses.soft_total + 1
        self._numbers = itertools.count()
        self._jobs: dict[JobKey, tuple[_Search, Task]] = {}
        self._main: _Search | None = None
        self._rising: _Search | None = None
        self._rising_work = self._all_work = 0
        self._step, self._last_nodes = 1, 0
        self._is_short_of_jobs = True
        self._losses = 0
        self.bounds = Bounds(stage=Stage.LOADING)

    @property
    def _ceiling(self) -> int:
        return self._no_assignment if self.bounds.cost is None else self.bounds.cost

    @property
    def _is_finished(self) -> bool:
        return self.bounds.bound >= self._ceiling

    @property
    def _is_early(self) -> bool:
        return self._all_work < _EARLY_WORK

    def work(self, run: RunJobs) -> Iterator[None]:
        """Yields whenever ``bounds`` may have changed."""
        self._walk(_FIRST_FLIPS)
        yield
        while not (fits(self._clauses) or self._is_finished):
            self._walk(_FIRST_FLIPS)
            self._begin()
            yield
        for event in () if self._is_finished else run(self._offered_jobs()):
            self._absorb(event)
            if not self._is_early:
                self._begin()
            yield
            if self._is_finished:
                return

    def _begin(self) -> None:
        if self.bounds.stage is not Stage.SEARCHING:
            self.bounds = replace(self.bounds, stage=Stage.SEARCHING)

    def _walk(self, flips: int) -> None:
        self._tabu.run(flips)
        if (cost := self._tabu.cost) is not None and cost < self._ceiling:
            self.bounds = replace(self.bounds, values=self._tabu.values(), cost=cost)

    def _offered_jobs(self) -> Iterator[Job | None]:
        while True:
            search = self._search_in_turn()
            if search is None:
                self._is_short_of_jobs = True
                yield None
                continue
            subtrees = search.next_subtrees()
            is_short = search is self._rising or (self._is_short_of_jobs and not search.waiting)
            seconds = _SHORT_JOB_SECONDS if is_short else _JOB_SECONDS
            self._is_short_of_jobs &= not search.waiting
            search.bound = min(search.bound, self._ceiling)
            task = Task(self._clauses, subtrees, search.bound, seconds, search.probing_reach)
            key = search.number, next(self._numbers)
            self._jobs[key] = search, task
            search.running += 1
            yield key, (task,)

    def _search_in_turn(self) -> _Search | None:
        """None if there is no subtree to hand out just now."""
        next_bound = self.bounds.bound + self._step
        if not self._rising and next_bound < self._ceiling:  # the ceiling is the main search's
            self._rising = self._new_search(next_bound)
        if not self._main and not (self._rising and self._is_early):
            self._main = self._new_search(self._ceiling)
        is_behind = self._rising_work < _EARLY_WORK + _RISING_SHARE * self._all_work
        order = (self._rising, self._main) if is_behind else (self._main, self._rising)
        return next((search for search in order if search and search.waiting), None)

    def _new_search(self, bound: int) -> _Search:
        return _Search(next(self._numbers), bound, [Subtree.whole(self._clauses)], float(bound))

    def _absorb(self, event: Event) -> None:
        search, task = self._jobs.pop(event.key)
        search.running -= 1
        self._losses = self._losses + 1 if event.error else 0
        if 0 < self._losses <= _LOSSES_IN_A_ROW:
            search.waiting += task.subtrees
            return
        if event.error:
            raise event.error
        searched: Searched = event.value
        search.waiting += searched.still_open
        search.bound = min(search.bound, searched.bound)
        search.probing_reach = searched.probing_reach
        search.nodes += searched.nodes
        work = (searched.nodes + _NODES_PER_START) * len(self._clauses.widths)
        self._all_work += work
        if search is self._rising:
            self._rising_work += work
        if searched.values is not None and searched.bound < self._ceiling:
            self.bounds = replace(self.bounds, values=searched.values, cost=searched.bound)
        if not (search.waiting or search.running):
            self._conclude(search)
        self._walk(work // _WORK_PER_FLIP)

    def _conclude(self, search: _Search) -> None:
        self.bounds = replace(self.bounds, bound=max(self.bounds.bound, search.bound))
        if search is self._rising:
            if search.nodes < 1.5 * self._last_nodes + _NODES_PER_START:
                self._step *= 2
            elif search.nodes > 3 * self._last_nodes + _NODES_PER_START:
                self._step = max(1, self._step // 2)
            self._rising, self._last_nodes = None, search.nodes
