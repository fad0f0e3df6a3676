"""Good prices, by minimising a smoothed bound while its heat falls.

Both maxima of the bound, over tasks and over antichains, become log-sum-exp. The gradient is then
1 less each task's expected number of nodes. Prices are measured here in units of heat from an
anchor, at which the exponentials are taken. Near it a gradient costs two matrix products.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

import numpy as np

from mwtm_reduce.problem.arrays import Floats
from mwtm_reduce.solvers.auto.dual.lbfgs import Point, descend, shift_for
from mwtm_reduce.solvers.auto.model.forest import Forest
from mwtm_reduce.solvers.auto.model.table import Kernel, Table

_KERNEL_CELLS = 8_000_000
_SPREAD = 25.0  # how far prices may move apart before the anchor's exponentials no longer serve
_STEPS = 60
_FIRST_STEP = 4.0
_TOLERANCE = 0.01


@dataclass(frozen=True)
class Smoothed:
    """Prices, with the margins and the smoothed margins, in units of heat, of all nodes."""

    prices: Floats
    heat: float
    margins: Floats
    values: Floats


def smoothed(table: Table, prices: Floats, heat: float) -> Smoothed:
    prices = table.usable(prices)
    margins, sums = table.soft_margins(prices, heat)
    return Smoothed(prices, heat, margins, margins / heat + np.log(sums))


@dataclass(frozen=True)
class _Anchor:
    """Prices at which the exponentials were taken."""

    prices: Floats
    base: Floats
    """Each node's margin in units of heat, plus its boost."""
    sums: Floats
    kernel: Kernel

    @classmethod
    def at(cls, table: Table, prices: Floats, heat: float, boost: Floats | float) -> _Anchor:
        margins, sums, kernel = table.kernel(prices := table.usable(prices), heat)
        return cls(prices, margins / heat + boost, sums, kernel)


def balancing_shift(forest: Forest, values: Floats, count: int) -> float:
    """What to add to all values so that a random antichain has ``count`` nodes on average."""

    def expected(shift: float) -> float:
        return float(np.exp(-forest.regrets(values + shift, np.logaddexp)[0]).sum())

    return shift_for(expected, 0.98 * count, 1.02 * count)


def improve(
    table: Table, prices: Floats, heat: float, boost: Floats | float = 0.0
) -> tuple[Floats, bool]:
    """Better prices at ``heat``, and whether they are near enough to the best.

    A sample, which has a ``boost``, stands for its table only near the prices that chose it.
    """
    anchor = _Anchor.at(table, prices, heat, boost)
    start, forest, is_sample = anchor.prices, table.forest, np.any(boost)

    def evaluate(at: Floats) -> Point:
        nonlocal anchor
        moved = at - (anchor.prices - start) / heat
        if np.ptp(moved) > _SPREAD + 2 * _FIRST_STEP:
            anchor = _Anchor.at(table, start + heat * at, heat, boost)
            moved = at - (anchor.prices - start) / heat
        middle = (moved.max() + moved.min()) / 2
        factors = np.exp(np.clip(middle - moved, -_SPREAD, _SPREAD))
        sums = anchor.kernel.by_row(factors)
        values = anchor.base + np.log(sums) - middle
        regrets, total = forest.regrets(values, np.logaddexp)
        mass = np.maximum(factors * anchor.kernel.by_task(np.exp(-regrets) / sums), 1e-9)
        # With this scale, a first step is Sinkhorn's: it would bring each task's mass to 1.
        scale = np.log(mass + 1e-6 * (mass == 1)) / (mass - 1 + 1e-6 * (mass == 1))
        return Point(at, float(at.sum()) + total, 1 - mass, np.minimum(scale, 3))

    shift = balancing_shift(forest, anchor.base + np.log(anchor.sums), table.tasks)
    for point in islice(descend(evaluate, np.full(table.tasks, -shift), _FIRST_STEP), _STEPS):
        error = float(np.abs(point.gradient).mean())
        if error < _TOLERANCE or (is_sample and np.ptp(point.at) > _SPREAD):
            break
    return start + heat * point.at, error < 10 * _TOLERANCE


def sample(table: Table, start: Smoothed, rng: np.random.Generator) -> tuple[Table, Floats]:
    """Of a large table, the likely nodes and a sample of the rest, boosted to stand for all."""
    forest = table.forest
    room = max(_KERNEL_CELLS // table.tasks, 4 * table.tasks)
    if len(forest) <= room or table.cells <= _KERNEL_CELLS:
        return table, np.zeros(len(forest))
    values = start.values + balancing_shift(forest, start.values, table.tasks)
    chance = np.exp(-np.minimum(forest.regrets(values, np.logaddexp)[0], 600) / 2)
    for _ in range(20):
        chance = np.minimum(chance * room / chance.sum(), 1)
    rows = np.flatnonzero(rng.random(len(forest)) < chance)
    part = table.of(rows)
    return part, -np.log(chance[forest.rows_of(part.forest.nodes)])
