"""Weights of any size and fineness as small whole numbers, rounded so that bounds still hold."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce.model.arrays import Exact, Floats, Ints, row_blocks
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Prices
from mwtm_reduce.model.units import FORBIDDEN


@dataclass(frozen=True, eq=False)
class Scale:
    """How working weights relate to exact ones: exact <= offset + unit * working, for a solution.

    A working price stands for ``base + unit * price``. The ``excess`` belongs to no one task.
    """

    base: Exact
    unit: int = 1
    excess: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "_offset", int(self.base.sum()) + self.excess)

    @property
    def offset(self) -> int:
        return int(vars(self)["_offset"])

    def exact(self, bound: float) -> Any:
        """The exact bound that a working one proves. An infinity stays as it is."""
        if math.isinf(bound):
            return bound
        numerator, denominator = float(bound).as_integer_ratio()
        return self.offset + numerator * self.unit // denominator

    def working(self, exact: Any) -> float:
        """A working weight such that any bound below it proves less than ``exact``."""
        if isinstance(exact, float):
            return exact
        difference, most = exact - self.offset, self.unit << 200
        if self.unit == 1 and abs(difference) < 2**53:
            return float(difference)
        if difference < -most:
            return -math.inf
        return math.nextafter(min(difference, most) / self.unit, -math.inf)

    def prices(self, working: Floats) -> Prices:
        return Prices(working.copy(), self.base, self.unit)

    def of(self, tasks: Ints) -> Scale:
        return replace(self, base=self.base[tasks])


class Rounding:
    """Each weight as its loss against its task's ``top``, in ``bits`` bits, and rounded up.

    A loss beyond ``reach`` counts as only just beyond it. With the loss of a known solution as the
    reach, a value that no optimum can use does not coarsen the others.
    """

    def __init__(self, instance: Instance, tops: Floats, reach: int | None, bits: int) -> None:
        base, lowest = instance.exact(tops), instance.exact(instance.weights.lowest())
        widest = max((base - lowest).tolist(), default=0)
        self.reach = widest if reach is None else min(widest, 2 * reach + 1)
        self._tops, self._error = tops, 0.0
        least, per_stored = Fraction(self.reach, 2**bits), 1
        if instance.doubles:
            per_stored = 10**instance.decimals
            size = max(map(abs, base.tolist()), default=0) + self.reach
            least = max(
                least, 8 * Fraction(instance.doubles.error) * size, Fraction(per_stored, 2**900)
            )
            self._error = 0.5
        self.scale = Scale(base, 1 << (max(math.ceil(least), 1) - 1).bit_length())
        self._factor = 4 * per_stored / self.scale.unit
        if self.scale.unit == 1:
            self._error *= -1  # the weights are whole and the error is small, so take the nearest

    def working(self, stored: Floats, tasks: Ints | slice) -> Floats:
        with np.errstate(over="ignore"):  # quarters, so that no difference overflows
            units = (stored.astype(np.float64) / 4 - self._tops[tasks] / 4) * self._factor
        units = np.clip(np.ceil(units + self._error), -(self.reach // self.scale.unit) - 1, 0)
        return np.where(stored == FORBIDDEN, FORBIDDEN, units)

    def matrix(self, stored: Floats, dtype: Any = np.float64) -> Floats:
        working = np.empty(stored.shape, dtype=dtype)
        for rows in row_blocks(*stored.shape):
            working[rows] = self.working(stored[rows], slice(None))
        return working
