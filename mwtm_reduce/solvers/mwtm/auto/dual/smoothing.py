"""Log-sum-exp smoothing of the Lagrangian bound, and its minimisation at one temperature.

Both maxima of the bound, over tasks and over antichains, become t log(sum of exp(x / t)), at the
temperature t. That makes a solution random, with a chance in proportion to exp(its margins / t).
The gradient in a task's price is then 1 less the task's expected number of nodes.

Exponentials are slow, so they are taken once, at the prices of an *anchor*, and kept as a *kernel*.
Near the anchor a gradient costs two products with the kernel, as in Sinkhorn's algorithm.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

import numpy as np

from mwtm_reduce.model.arrays import Floats
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.dual.bisection import shift_for
from mwtm_reduce.solvers.mwtm.auto.dual.lbfgs import Point, minimise
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest
from mwtm_reduce.solvers.mwtm.auto.model.table import Kernel, WeightTable

# Prices move here in steps of the temperature.
_SPREAD = 25.0  # how far they may move apart before the anchor's exponentials no longer serve
_FIRST_STEP = 4.0
_STEPS = 60
_TOLERANCE = 0.01  # the mean error in a task's expected number of nodes


@dataclass(frozen=True)
class Smoothed:
    """Prices at a temperature, and what each node is worth under them."""

    prices: Floats
    temperature: float
    margins: Floats
    values: Floats
    """The smoothed margins, divided by the temperature."""


def smoothed(table: WeightTable, prices: Floats, temperature: float) -> Smoothed:
    prices = table.usable(prices)
    margins, sums = table.margins_and_sums(prices, temperature)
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
        """At the prices ``start + temperature * at``."""
        nonlocal anchor
        moved = at - (anchor.prices - start) / temperature
        if np.ptp(moved) > _SPREAD + 2 * _FIRST_STEP:
            anchor = _Anchor.at(table, start + temperature * at, temperature, boost)
            moved = at - (anchor.prices - start) / temperature
        # Moving a price by d steps multiplies its column of the kernel by exp(-d). Centring the
        # moves keeps that from overflowing, and is undone in ``values``.
        middle = (moved.max() + moved.min()) / 2
        factors = np.exp(np.clip(middle - moved, -_SPREAD, _SPREAD))
        sums = anchor.kernel.by_row(factors)
        values = anchor.base + np.log(sums) - middle
        reduced_costs, total = forest.reduced_costs(values, np.logaddexp)
        mass = np.maximum(factors * anchor.kernel.by_task(np.exp(-reduced_costs) / sums), 1e-9)
        # A task's mass is its expected number of nodes. With the scale log(mass) / (mass - 1), a
        # first step is Sinkhorn's: it would bring each mass to 1.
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
    """Importance sampling: of a large table, the likely nodes and some of the rest.

    A node's *boost*, which is added to its value, is minus the logarithm of its chance to be drawn.
    """
    forest = table.forest
    room = max(params.CHEAP_PASS_CELLS // table.tasks, 4 * table.tasks)
    if len(forest) <= room or table.cells <= params.CHEAP_PASS_CELLS:
        return table, np.zeros(len(forest))
    values = start.values + balancing_shift(forest, start.values, table.tasks)
    chance = np.exp(-np.minimum(forest.reduced_costs(values, np.logaddexp)[0], 600) / 2)
    for _ in range(20):  # scale the chances to fill the room, with none above 1
        chance = np.minimum(chance * room / chance.sum(), 1)
    rows = np.flatnonzero(rng.random(len(forest)) < chance)
    drawn = table.of(rows)
    return drawn, -np.log(chance[forest.rows_of(drawn.forest.nodes)])
