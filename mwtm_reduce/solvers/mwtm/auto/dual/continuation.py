"""Continuation: minimise the smoothed bound at ever lower temperature, from the prices before.

Reference: Nesterov, "Smooth Minimization of Non-Smooth Functions" (2005).

At temperature t, the smoothed bound lies above the true one by about t for each task. A high
temperature makes it easy to minimise, and a low one makes its minimum a good bound.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from mwtm_reduce.model.arrays import Floats
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.dual import cardinality, smoothing
from mwtm_reduce.solvers.mwtm.auto.dual.smoothing import Smoothed
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.mwtm.auto.primal import rounding

_COOLING = 3.5  # the prices of one temperature are a good start for one this much lower
_COLDEST = 0.03  # working weights are whole, so a lower temperature tells no more of them apart
_MOST_RUNS = 40  # of L-BFGS, in all
_MOST_RUNS_PER_TEMPERATURE = 4
_KEPT_STAGES = 3  # the heuristics draw on a few temperatures, for variety


def first_prices(subproblem: Subproblem) -> None:
    """Try two guesses: u[j] = c, and u[j] = what task j earns in the incumbent + c.

    In each, c is such that the best antichain has one node per task, which makes it the best c.
    """
    table, placement = subproblem.table, subproblem.incumbent.placement
    guesses: list[Floats] = [np.zeros(table.tasks)]
    if placement is not None:
        earned = table.earnings(placement)
        guesses.append(np.where(earned > -np.inf, earned, subproblem.prices))
    for prices in guesses:
        step = subproblem.gap / table.tasks  # the search for c takes steps of about this size
        margins = table.margins(prices) / step
        shift = step * cardinality.shift_for_size(table.forest, margins, table.tasks)
        subproblem.offer_prices(prices - shift)


def cool(subproblem: Subproblem, has_quicker_way: Callable[[], bool]) -> list[Smoothed]:
    """Cool until that could gain little beside the gap. Returns the last few stages.

    Prices that are slow to converge are given up if ``has_quicker_way`` says so.
    """
    table = subproblem.table
    temperature = max(subproblem.gap / table.tasks / 10, _COLDEST)  # an error of a tenth of the gap
    stages = [smoothing.smoothed(table, subproblem.prices, temperature)]
    runs_here, bound_before, first_bound = 0, subproblem.bound, subproblem.bound
    for _ in range(_MOST_RUNS):
        stage, has_converged = _improved(subproblem, stages[-1], temperature)
        stages = [*stages, stage][-_KEPT_STAGES:]
        runs_here += 1
        gives_up = not has_converged and has_quicker_way()
        is_final = has_converged or gives_up or subproblem.done
        if not is_final and runs_here < _MOST_RUNS_PER_TEMPERATURE:
            continue

        # Further cooling can gain the smoothing's error, or else a share of what it last gained.
        to_gain = max(temperature * table.tasks, (bound_before - subproblem.bound) / _COOLING)
        size = max(subproblem.size_of_bound, subproblem.gap)
        # Rounding a large table is slow. It waits while the prices are far off, and while it is
        # the bound, and not the incumbent, that accounts for most of the gap.
        may_wait = temperature > _COLDEST and table.cells > params.CHEAP_PASS_CELLS
        is_far_off = may_wait and to_gain > size / 10
        is_bound_weak = may_wait and to_gain > subproblem.gap / 2
        has_stalled, weight_before = False, subproblem.incumbent.weight
        if not (is_far_off or is_bound_weak):
            rounding.from_prices(subproblem, stage.margins / temperature, stage.values)
            has_stalled = (subproblem.bound, subproblem.incumbent.weight) == (
                bound_before,
                weight_before,
            )

        # If prices have gained and then stall, the gap is in a few components, which split off.
        is_left_to_parts = has_stalled and bound_before < first_bound and subproblem.has_components
        is_worth_going_on = to_gain >= min(subproblem.gap / 10, size / 500) and not is_left_to_parts
        if subproblem.done or gives_up or temperature <= _COLDEST or not is_worth_going_on:
            break
        temperature /= 2 * _COOLING if is_far_off else _COOLING
        runs_here, bound_before = 0, subproblem.bound
    return stages


def _improved(subproblem: Subproblem, start: Smoothed, temperature: float) -> tuple[Smoothed, bool]:
    """One run of L-BFGS, and whether it converged. Its bound is taken over the whole table."""
    likely, boost = smoothing.sample(subproblem.table, start, subproblem.context.rng)
    prices, has_converged = smoothing.improve(likely, start.prices, temperature, boost)
    stage = smoothing.smoothed(subproblem.table, prices, temperature)
    subproblem.offer_prices(stage.prices, stage.margins)
    return stage, has_converged
