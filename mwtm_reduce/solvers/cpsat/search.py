"""Optimise, or decide a target, with the model that suits the instance's structure."""

from __future__ import annotations

import math

import numpy as np

from mwtm_reduce.formulations.ilp import Program, compact_program
from mwtm_reduce.formulations.pairs import Pairs, list_pairs
from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Goal, Outcome, Report
from mwtm_reduce.problem.units import FORBIDDEN
from mwtm_reduce.solvers.cpsat import covering, folding
from mwtm_reduce.solvers.cpsat.clauses import truth_of
from mwtm_reduce.solvers.cpsat.engine import Model
from mwtm_reduce.solvers.progress import Progress
from mwtm_reduce.solvers.standard import in_standard_form
from mwtm_reduce.workers.memory import give_back

# Clause learning alone: on the covering model the LP is slow and says nothing.
_CLAUSES = {"num_workers": 1, "linearization_level": 0, "use_sat_inprocessing": False}
_DECIDING = {
    **_CLAUSES,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "clause_cleanup_lbd_bound": 2,
    "clause_cleanup_lbd_tier1": 3,
    "clause_cleanup_lbd_tier2": 6,
    "clause_cleanup_period": 4000,
}
# Presolve takes most of the time on large, easy models, and yet some are hard without it.
_RUNNERS = (
    {**_DECIDING, "cp_model_presolve": False, "auto_detect_greater_than_at_least_one_of": False},
    {**_DECIDING, "max_presolve_iterations": 1, "find_big_linear_overlap": False},
)
_LEAD_SECONDS, _LEAD_PER_LITERAL = 0.1, 3e-6
_CORES = {**_CLAUSES, "optimize_with_core": True, "core_minimization_level": 1}
_LOCAL = {"num_workers": 1, "use_ls_only": True, "feasibility_jump_batch_dtime": 0.01}
# Cores give no solution until the end. If that is not near, local search finds one first.
_OPTIMISING = (
    {**_CORES, "max_deterministic_time": 0.1},
    {**_LOCAL, "max_deterministic_time": 0.5},
    _CORES,
)


def solve(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    return in_standard_form(_solve, instance, goal, report)


def _solve(instance: Instance, goal: Goal, report: Report | None) -> Outcome:
    progress = Progress(instance, goal, report)
    if not progress.done:
        progress.enter("building the model")
        search(progress, list_pairs(instance))
    return progress.outcome


def search(progress: Progress, pairs: Pairs) -> None:
    if progress.goal.target is not None:
        search_from(progress, pairs, progress.goal.target)
        return
    if pairs.is_covering(progress.best):
        # If missing one of the dearest tasks costs as much as missing all others, an optimal
        # solution places all of them, provided that any solution does.
        fallback = covering.committed(progress.instance.tree, pairs, progress.best).fallback
        losses = (progress.best - fallback)[fallback != FORBIDDEN]
        dearest = int(losses.max(initial=0))
        if dearest and dearest >= losses[losses < dearest].sum():
            search_from(progress, pairs, progress.ceiling - dearest + 1)
    if not progress.done:
        search_from(progress, pairs, None)


def search_from(progress: Progress, pairs: Pairs, cutoff: int | None) -> None:
    """Search the solutions of weight ``cutoff`` or more, all of which must lie within ``pairs``."""
    search = _CpSatSearch(progress, pairs, cutoff)
    has_choice = search.pairs.fallback != FORBIDDEN
    has_choice[search.pairs.tasks] = True
    if not has_choice.all():
        search.on_bound(math.inf)
    elif search.pairs.is_covering(progress.best):
        search.by_clauses()
    if not search.is_over():
        search.by_rows()


class _CpSatSearch:
    def __init__(self, progress: Progress, pairs: Pairs, cutoff: int | None) -> None:
        self._progress, self._cutoff = progress, cutoff
        self._tree, self._seed = progress.instance.tree, progress.goal.seed % 2**31
        if cutoff is not None:
            pairs = pairs.at_least(progress.best - min(progress.ceiling - cutoff, 2**60))
        self.pairs = pairs

    def is_over(self) -> bool:
        progress = self._progress
        return progress.done or (self._cutoff is not None and progress.bound < self._cutoff)

    def on_bound(self, loss: float) -> bool:
        progress = self._progress
        if self._cutoff is not None:
            progress.tighten(int(max(self._cutoff - 1, progress.ceiling - loss)))
        elif loss == math.inf:
            progress.refute()
        else:
            progress.tighten(progress.ceiling - int(loss))
        return self.is_over()

    def _offer(self, chosen: Bools) -> bool:
        self._progress.offer(self.pairs.place(self._tree, chosen))
        return self.is_over()

    def by_clauses(self) -> None:
        pairs, best = self.pairs, self._progress.best
        if (pairs.fallback != FORBIDDEN).any():
            pairs = covering.committed(self._tree, pairs, best)
        cover = covering.build(self._tree, pairs, best)
        if cover.losses.any():
            self._optimise(cover)
            return
        literals, folded = cover.literals, folding.fold(cover.clauses)
        del cover
        if folded:
            self._decide(literals, folded)
        else:
            self.on_bound(math.inf)

    def _decide(self, literals: Ints, folded: folding.Folded) -> None:
        model = Model(folded.clauses.variables)
        model.add_clauses(folded.clauses)
        give_back()
        self._progress.enter("searching")
        model.race(
            lambda values: self._offer(truth_of(literals, folded.unfold(values))),
            self.on_bound,
            [{**r, "random_seed": self._seed} for r in _RUNNERS[-self._progress.goal.threads :]],
            _LEAD_SECONDS + _LEAD_PER_LITERAL * len(folded.clauses.literals),
        )

    def _optimise(self, cover: covering.Covering) -> None:
        model = Model(cover.clauses.variables)
        model.add_clauses(cover.clauses)
        model.minimise(cover.missed, cover.losses)
        self._progress.enter("searching")
        for parameters in _OPTIMISING:
            if not self.is_over():
                model.solve(
                    lambda values: self._offer(truth_of(cover.literals, values)),
                    self.on_bound,
                    random_seed=self._seed,
                    **parameters,
                )

    def by_rows(self) -> None:
        model = linear_model(compact_program(self._tree, self.pairs), self._progress.best)
        self._progress.enter("searching")
        model.solve(
            lambda values: self._offer(values[: len(self.pairs)]),
            self.on_bound,
            random_seed=self._seed,
            num_workers=self._progress.goal.threads,
            linearization_level=2,
        )


def linear_model(program: Program, best: Floats | None) -> Model:
    """The program with each choice's loss against its task's ``best``, or with no objective."""
    model = Model(len(program.gain))
    for row, (columns, values) in enumerate(program.by_row()):
        limit = int(program.limit[row])
        model.add_row(columns, values, limit if row < program.equalities else 0, limit)
    if best is not None:
        loads = np.zeros(len(program.loaded))
        ideal = np.concatenate([best[program.pairs.tasks], loads, best[program.floating]])
        model.minimise(
            np.arange(len(ideal)), ideal.astype(np.int64) - program.gain.astype(np.int64)
        )
    return model
