"""Optimise, or decide a target, with the model that suits the instance's structure."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from mwtm_reduce.models.ilp import Program, compact_program
from mwtm_reduce.models.pairs import Pairs, list_pairs
from mwtm_reduce.problem.arrays import Bools, Floats
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Goal, Outcome, Report
from mwtm_reduce.problem.units import FORBIDDEN
from mwtm_reduce.solvers.cpsat import covering
from mwtm_reduce.solvers.cpsat.engine import Model
from mwtm_reduce.solvers.progress import Progress

# Clause learning alone: on the covering model the LP is slow and says nothing.
_CLAUSES = {"num_workers": 1, "linearization_level": 0, "use_sat_inprocessing": False}
_CORES = {**_CLAUSES, "optimize_with_core": True, "core_minimization_level": 1}
_LOCAL = {"num_workers": 1, "use_ls_only": True, "feasibility_jump_batch_dtime": 0.01}
# Cores give no solution until the end. If that is not near, local search finds one first.
_OPTIMISING = (
    {**_CORES, "max_deterministic_time": 0.1},
    {**_LOCAL, "max_deterministic_time": 0.5},
    _CORES,
)


def solve(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    progress = Progress(instance, goal, report)
    if not progress.done:
        search(progress, list_pairs(instance))
    return progress.outcome


def search(progress: Progress, pairs: Pairs) -> None:
    if progress.goal.target is not None:
        search_from(progress, pairs, progress.goal.target)
        return
    if pairs.is_covering(progress.best):
        # If missing one of the dearest tasks costs as much as missing all others, an optimal
        # solution places all of them, provided that any solution does.
        losses = (progress.best - pairs.fallback)[pairs.fallback != FORBIDDEN]
        dearest = int(losses.max(initial=0))
        if dearest and dearest >= losses[losses < dearest].sum():
            search_from(progress, pairs, progress.ceiling - dearest + 1)
    if not progress.done:
        search_from(progress, pairs, None)


def search_from(progress: Progress, pairs: Pairs, floor: int | None) -> None:
    """Search the solutions of weight ``floor`` or more, all of which must lie within ``pairs``."""
    tree, best = progress.instance.tree, progress.best
    if floor is not None:
        pairs = pairs.at_least(best - min(progress.ceiling - floor, 2**60))

    def on_bound(loss: float) -> bool:
        if floor is not None:
            progress.tighten(int(max(floor - 1, progress.ceiling - loss)))
        elif loss == math.inf:
            progress.refute()
        else:
            progress.tighten(progress.ceiling - int(loss))
        return is_over()

    def is_over() -> bool:
        return progress.done or (floor is not None and progress.bound < floor)

    def run(model: Model, chosen: Callable[[Bools], Bools], **parameters: Any) -> None:
        def on_solution(values: Bools) -> bool:
            progress.offer(pairs.place(tree, chosen(values)))
            return is_over()

        if not is_over():
            model.solve(on_solution, on_bound, random_seed=progress.goal.seed % 2**31, **parameters)

    if len(np.union1d(pairs.tasks, np.flatnonzero(pairs.fallback != FORBIDDEN))) < len(best):
        on_bound(math.inf)
    elif pairs.is_covering(best):
        cover = covering.build(tree, pairs, best)
        for parameters in _OPTIMISING if cover.model.has_loss else [_CLAUSES]:
            run(cover.model, cover.chosen, **parameters)
    if not is_over():
        model = linear_model(compact_program(tree, pairs), best)
        workers = progress.goal.threads
        run(model, lambda values: values[: len(pairs)], num_workers=workers, linearization_level=2)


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
