"""The first phase: prices at ever lower temperature, and a solution rounded from each set of them."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from mwtm_reduce.problem.arrays import Bools, Floats
from mwtm_reduce.solvers.auto.dual import cardinality, smoothing
from mwtm_reduce.solvers.auto.dual.smoothing import Smoothed
from mwtm_reduce.solvers.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.auto.model.table import least
from mwtm_reduce.solvers.auto.primal import rounding

_COOLING = 3.5
_MOST_STAGES = 40
_MOST_TRIES = 4
_COLDEST = 0.03
_COUNTED_ROWS = 4000
_CHEAP_CELLS = 8_000_000  # up to here it is worth rounding at any temperature


def first_prices(subproblem: Subproblem) -> None:
    """Try one price for all, and what each task earns at first, each with the best common shift."""
    table, placement = subproblem.table, subproblem.incumbent.placement
    candidates: list[Floats] = [np.zeros(table.tasks)]
    if placement is not None:
        tasks, (_, columns, weights) = table.placed_pairs(placement)
        candidates.append(subproblem.prices.copy())
        candidates[-1][tasks] = weights + np.where(columns < 0, table.default_weights[tasks], 0)
    for prices in candidates:
        margins, unit = table.margins(prices), subproblem.gap / table.tasks
        shift = unit * rounding.fitting_shift(table.forest, margins / unit, table.tasks)
        subproblem.consider(prices - shift)


def cool(subproblem: Subproblem, has_a_way_out: Callable[[], bool]) -> list[Smoothed]:
    """Cool until the temperature is too small to matter beside the gap. Returns the last few stages.

    Prices that are slow to settle are given up if there is a better way on.
    """
    table, rng = subproblem.table, subproblem.context.rng
    temperature, tries = max(subproblem.gap / table.tasks / 10, _COLDEST), 0
    stages, before = [smoothing.smoothed(table, subproblem.prices, temperature)], subproblem.bound
    for _ in range(_MOST_STAGES):
        likely, boost = smoothing.sample(table, stages[-1], rng)
        prices, settled = smoothing.improve(likely, stages[-1].prices, temperature, boost)
        stages = [*stages[-2:], state := smoothing.smoothed(table, prices, temperature)]
        subproblem.consider(state.prices, state.margins)
        gives_up = not settled and has_a_way_out()
        if (tries := tries + 1) < _MOST_TRIES and not (settled or gives_up or subproblem.done):
            continue
        to_gain = max(temperature * table.tasks, (before - subproblem.bound) / _COOLING)
        size = max(abs(subproblem.bound - subproblem.scale.working(0)), subproblem.gap)
        can_wait = temperature > _COLDEST and table.cells > _CHEAP_CELLS
        is_hot = can_wait and to_gain > size / 10
        if not (
            is_hot or (can_wait and subproblem.gap < 2 * to_gain)
        ):  # the bound is the weak side
            _round(subproblem, state)
        matters = min(subproblem.gap / 10, size / 500)
        if subproblem.done or gives_up or temperature <= _COLDEST or to_gain < matters:
            break
        temperature, tries, before = (
            temperature / (2 * _COOLING if is_hot else _COOLING),
            0,
            subproblem.bound,
        )
    return stages


def _round(subproblem: Subproblem, state: Smoothed) -> None:
    table, rng = subproblem.table, subproblem.context.rng
    if subproblem.done:
        return
    # Noise breaks ties one by one, so that the count of nodes can be met exactly.
    values = state.margins / state.temperature + 0.01 * rng.random(len(table.forest))
    chosen = rounding.antichain(table.forest, values, table.tasks)
    subproblem.offer(rounding.place(table, chosen, state.values))
    if chosen.sum() > 1.02 * table.tasks and not subproblem.done:
        _round_by_counting(subproblem, state, values, chosen)


def _round_by_counting(
    subproblem: Subproblem, state: Smoothed, values: Floats, chosen: Bools
) -> None:
    """Too many nodes were chosen. Fewer must be worth more each, so look among the best of all."""
    table = subproblem.table
    best = least(-values, max(_COUNTED_ROWS, 6 * table.tasks))
    few = table.of(np.union1d(best, least(np.where(chosen, -values, np.inf), 2 * table.tasks)))
    if cardinality.is_cheap(few):
        rows = table.forest.rows_of(few.forest.nodes)
        reduced_costs = cardinality.reduced_costs(few.forest, values[rows], table.tasks)[0]
        subproblem.offer(
            rounding.place(few, few.forest.topmost(reduced_costs < 1e-6), state.values[rows])
        )
