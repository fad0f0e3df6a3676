"""The first phase: prices at ever lower heat, and a solution rounded from each set of them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from mwtm_reduce.problem.arrays import Floats
from mwtm_reduce.solvers.auto import counting, rounding, smoothing
from mwtm_reduce.solvers.auto.smoothing import Smoothed
from mwtm_reduce.solvers.auto.table import Table
from mwtm_reduce.solvers.progress import Progress

_COOLING = 3.5
_MOST_STAGES = 40
_MOST_TRIES = 4
_COLDEST = 0.03
_CHEAP_CELLS = 8_000_000  # up to here it is worth rounding at any heat


@dataclass
class Pricing:
    """The best prices so far, which go out with the result."""

    progress: Progress
    table: Table
    prices: Floats
    bound: float

    def consider(self, prices: Floats, margins: Floats | None = None) -> None:
        prices = self.table.usable(prices)
        margins = self.table.margins(prices) if margins is None else margins
        bound = self.table.bound(prices, self.table.forest.up(margins)[1])
        if bound < self.bound:
            self.prices, self.bound = prices, bound
            self.progress.support(prices, math.floor(bound))


def first_prices(pricing: Pricing) -> None:
    """Try what each task earns in the first solution, with the best shift common to all."""
    table, placement = pricing.table, pricing.progress.outcome.placement
    if placement is not None:
        prices = table.matrix[placement, np.arange(table.tasks)].astype(float)
        margins, unit = table.margins(prices), pricing.progress.gap / table.tasks
        shift = unit * rounding.fitting_shift(table.forest, margins / unit, table.tasks)
        pricing.consider(prices - shift)


def anneal(pricing: Pricing, rng: Generator) -> list[Smoothed]:
    """Cool until the heat is too small to matter beside the gap. Returns the last few stages."""
    table, progress = pricing.table, pricing.progress
    heat, tries = max(progress.gap / table.tasks / 10, _COLDEST), 0
    stages, before = [smoothing.smoothed(table, pricing.prices, heat)], pricing.bound
    for _ in range(_MOST_STAGES):
        part, boost = smoothing.sample(table, stages[-1], rng)
        prices, settled = smoothing.improve(part, stages[-1].prices, heat, boost)
        stages = [*stages[-2:], state := smoothing.smoothed(table, prices, heat)]
        pricing.consider(state.prices, state.margins)
        if (tries := tries + 1) < _MOST_TRIES and not settled and not progress.done:
            continue
        to_gain = max(heat * table.tasks, (before - pricing.bound) / _COOLING)
        size = max(abs(progress.bound), progress.gap)
        can_wait = heat > _COLDEST and table.cells > _CHEAP_CELLS
        is_hot = can_wait and to_gain > size / 10
        if not (is_hot or (can_wait and progress.gap < 2 * to_gain)):  # the bound is the weak side
            _round(progress, table, part, state, rng)
        matters = min(progress.gap / 10, size / 500)
        if progress.done or heat <= _COLDEST or to_gain < matters:
            break
        heat, tries, before = heat / (2 * _COOLING if is_hot else _COOLING), 0, pricing.bound
    return stages


def _round(
    progress: Progress, table: Table, likely: Table, state: Smoothed, rng: Generator
) -> None:
    if progress.done:
        return
    # Noise breaks ties one by one, so that the count of nodes can be met exactly.
    values = state.margins / state.heat + 0.01 * rng.random(len(table.forest))
    chosen = rounding.antichain(table.forest, values, table.tasks)
    progress.offer(rounding.place(table, chosen, state.values))
    if chosen.sum() > 1.02 * table.tasks and not progress.done:
        rows = table.forest.position[likely.forest.nodes]
        regrets = counting.regrets(likely.forest, values[rows], table.tasks)[0]
        progress.offer(
            rounding.place(likely, likely.forest.topmost(regrets < 1e-6), state.values[rows])
        )
