"""Good prices, by minimising a smoothed bound while its temperature falls.

Both maxima of the bound, over tasks and over antichains, become log-sum-exp. The gradient is then
1 less each task's expected number of nodes. Prices are measured here in units of temperature from an
anchor, at which the exponentials are taken. Near it a gradient costs two matrix products.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

import numpy as np

from mwtm_reduce.problem.arrays import Floats
from mwtm_reduce.solvers.auto.dual.lbfgs import Point, minimise, shift_for
from mwtm_reduce.solvers.auto.model.forest import Forest
from mwtm_reduce.solvers.auto.model.table import Kernel, WeightTable

_KERNEL_CELLS = 8_000_000
_SPREAD = 25.0  # how far prices may move apart before the anchor's exponentials no longer serve
_STEPS = 60
_FIRST_STEP = 4.0
_TOLERANCE = 0.01


@dataclass(frozen=True)
class Smoothed:
    """Prices, with the margins and the smoothed margins, in units of temperature, of all nodes."""

    prices: Floats
    temperature: float
    margins: Floats
    values: Floats


def smoothed(table: WeightTable, prices: Floats, temperature: float) -> Smoothed:
    prices = table.usable(prices)
    margins, sums = table.soft_margins(prices, temperature)
    return Smoothed(prices, temperature, margins, margins / temperature + np.log(sums))


@dataclass(frozen=True)
class _Anchor:
    """Prices at which the exponentials were taken."""

    prices: Floats
    base: Floats
    """Each node's margin in units of temperature, plus its boost."""
    sums: Floats
    kernel: Kernel

    @classmethod
    def at(
        cls, table: WeightTable, prices: Floats, temperature: float, boost: Floats | float
    ) -> _Anchor:
        margins, sums, kernel = table.kernel(prices := table.usable(prices), temperature)
        return cls(prices, margins / temperature + boost, sums, kernel)


def balancing_shift(forest: Forest, values: Floats, count: int) -> float:
    """What to add to all values so that a random antichain has ``count`` nodes on average."""

    def expected(shift: float) -> float:
        return float(np.exp(-forest.reduced_costs(values + shift, np.logaddexp)[0]).sum())

    return shift_for(expected, 0.98 * count, 1.02 * count)


def improve(
    table: WeightTable, prices: Floats, temperature: float, boost: Floats | float = 0.0
) -> tuple[Floats, bool]:
    """Better prices at ``temperature``, and whether they are near enough to the best.

    A sample, which has a ``boost``, stands for its table only near the prices that chose it.
    """
    anchor = _Anchor.at(table, prices, temperature, boost)
    start, forest, is_sample = anchor.prices, table.forest, np.any(boost)

    def evaluate(at: Floats) -> Point:
        nonlocal anchor
        moved = at - (anchor.prices - start) / temperature
        if np.ptp(moved) > _SPREAD + 2 * _FIRST_STEP:
            anchor = _Anchor.at(table, start + temperature * at, temperature, boost)
            moved = at - (anchor.prices - start) / temperature
        middle = (moved.max() + moved.min()) / 2
        factors = np.exp(np.clip(middle - moved, -_SPREAD, _SPREAD))
        sums = anchor.kernel.by_row(factors)
        values = anchor.base + np.log(sums) - middle
        reduced_costs, total = forest.reduced_costs(values, np.logaddexp)
        mass = np.maximum(factors * anchor.kernel.by_task(np.exp(-reduced_costs) / sums), 1e-9)
        # With this scale, a first step is Sinkhorn's: it would bring each task's mass to 1.
        scale = np.log(mass + 1e-6 * (mass == 1)) / (mass - 1 + 1e-6 * (mass == 1))
        return Point(at, float(at.sum()) + total, 1 - mass, np.minimum(scale, 3))

    shift = balancing_shift(forest, anchor.base + np.log(anchor.sums), table.tasks)
    for point in islice(minimise(evaluate, np.full(table.tasks, -shift), _FIRST_STEP), _STEPS):
        error = float(np.abs(point.gradient).mean())
        if error < _TOLERANCE or (is_sample and np.ptp(point.at) > _SPREAD):
            break
    return start + temperature * point.at, error < 10 * _TOLERANCE


def sample(
    table: WeightTable, start: Smoothed, rng: np.random.Generator
) -> tuple[WeightTable, Floats]:
    """Of a large table, the likely nodes and a sample of the rest, boosted to stand for all."""
    forest = table.forest
    room = max(_KERNEL_CELLS // table.tasks, 4 * table.tasks)
    if len(forest) <= room or table.cells <= _KERNEL_CELLS:
        return table, np.zeros(len(forest))
    values = start.values + balancing_shift(forest, start.values, table.tasks)
    chance = np.exp(-np.minimum(forest.reduced_costs(values, np.logaddexp)[0], 600) / 2)
    for _ in range(20):
        chance = np.minimum(chance * room / chance.sum(), 1)
    rows = np.flatnonzero(rng.random(len(forest)) < chance)
    subproblem = table.of(rows)
    return subproblem, -np.log(chance[forest.rows_of(subproblem.forest.nodes)])
