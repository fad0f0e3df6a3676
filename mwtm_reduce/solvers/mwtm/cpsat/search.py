"""Optimise, or decide a target, with the model that suits the instance's structure."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats
from mwtm_reduce.model.formulations.ilp import Program, compact_program
from mwtm_reduce.model.formulations.pairs import Pairs, list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Report, Stage
from mwtm_reduce.runtime.memory import give_back
from mwtm_reduce.solvers.mwtm.clausal import folding
from mwtm_reduce.solvers.mwtm.clausal.clauses import truth_of
from mwtm_reduce.solvers.mwtm.clausal.windows import Window, windows
from mwtm_reduce.solvers.mwtm.cpsat.engine import Model
from mwtm_reduce.solvers.mwtm.progress import Progress
from mwtm_reduce.solvers.mwtm.standard import in_standard_form

# Clause learning alone: on the covering model the LP is slow and says nothing.
_CLAUSES = {"num_workers": 1, "linearization_level": 0, "use_sat_inprocessing": False}
_SAT = {
    **_CLAUSES,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "clause_cleanup_lbd_bound": 2,
    "clause_cleanup_lbd_tier1": 3,
    "clause_cleanup_lbd_tier2": 6,
    "clause_cleanup_period": 4000,
}
# A long search does better to stay with its variables, as CaDiCaL's stable mode does. On random
# 3-SAT, this slow decay of their activities takes a third to a half off CP-SAT's time.
_STEADY = {"variable_activity_decay": 0.99, "glucose_max_decay": 0.99}
_PRESOLVED = {**_SAT, **_STEADY, "max_presolve_iterations": 1, "find_big_linear_overlap": False}
_AS_GIVEN = {**_SAT, "cp_model_presolve": False, "auto_detect_greater_than_at_least_one_of": False}
# Presolve takes most of the time on large, easy models, and yet some are hard without it.
_DECIDING = ({**_AS_GIVEN, "max_number_of_conflicts": 3000}, _PRESOLVED)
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
        progress.enter(Stage.BUILDING)
        search(progress, list_pairs(instance))
    return progress.outcome


def search(progress: Progress, pairs: Pairs) -> None:
    for window in windows(progress, pairs):
        search_window(window)


def search_window(window: Window) -> None:
    if not window.is_over():
        _by_clauses(window)
    if not window.is_over():
        _by_rows(window)


def _by_clauses(window: Window) -> None:
    if not (cover := window.covering()):
        return
    literals = cover.literals
    if cover.losses.any():
        model = Model(cover.clauses.variables)
        model.add_clauses(cover.clauses)
        model.minimise(cover.missed, cover.losses)
        _run(window, model, lambda values: truth_of(literals, values), _OPTIMISING)
    elif folded := folding.fold(cover.clauses):
        del cover
        model = Model(folded.clauses.variables)
        model.add_clauses(folded.clauses)
        give_back()
        _run(window, model, lambda values: truth_of(literals, folded.unfold(values)), _DECIDING)
    else:
        window.on_bound(math.inf)


def _by_rows(window: Window) -> None:
    progress = window.progress
    model = linear_model(compact_program(progress.instance.tree, window.pairs), progress.best)
    settings = {"num_workers": progress.goal.threads, "linearization_level": 2}
    _run(window, model, lambda values: values[: len(window.pairs)], [settings])


def _run(
    window: Window,
    model: Model,
    chosen_pairs: Callable[[Bools], Bools],
    stages: Iterable[Mapping[str, Any]],
) -> None:
    window.progress.enter(Stage.SEARCHING)
    for settings in stages:
        if not window.is_over():
            model.solve(
                lambda values: window.offer(chosen_pairs(values)),
                window.on_bound,
                random_seed=window.progress.goal.seed % 2**31,
                **settings,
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
