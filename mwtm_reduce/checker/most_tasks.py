"""Solutions that must first place as many tasks as they can, and only then weigh the most.

Each task that is left out pays a *penalty*, which is more than any two solutions differ in weight.
The best solution of that *penalised* instance is the one that is sought. Prices and proofs are
about the penalised instance, while the weights and bounds that a file states have no penalty.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from mwtm_reduce.checker.arrays import total
from mwtm_reduce.checker.claims import Claims, Stated
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.judge import Judge
from mwtm_reduce.checker.prices import bound_of_prices


def penalty_of(instance: PlainInstance, claims: Claims) -> Fraction | None:
    """The one that is stated, or else a power of ten that is large enough."""
    if not claims.most_tasks:
        return None
    require(instance.optional_tasks, "the most tasks are placed only where tasks are optional")
    span = instance.number(total(instance.best_weights()) - total(instance.least_weights()))
    penalty = Fraction(10 ** len(str(int(span))) if claims.penalty is None else claims.penalty)
    is_enough = penalty.denominator == 1 and penalty > span
    require(is_enough, "the penalty must be a whole number above the span of the weights")
    return penalty


@dataclass(kw_only=True)
class MostTasksJudge(Judge):
    """Its ``instance`` has spare nodes of weight 0, and ``proven`` starts as a penalised bound.

    A solution with as many tasks as the stated one pays no more than it does. So a penalised bound,
    plus what the stated solution pays, bounds the weight of all those solutions.
    """

    penalised: PlainInstance
    penalty: Fraction
    left_out: int
    """How many tasks the stated solution leaves out."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if abs(self.proven) != math.inf:
            self.proven += self._paid(self.left_out)

    def number_of_tasks(self) -> None:
        """A solution with one more task would weigh the least weights or more, and pay less."""
        least = total(self.instance.least_weights())
        is_proven = not self.left_out or self.best_bound() < least + self._paid(1)
        self.found.weigh(is_proven, "the number of tasks", "no solution places more tasks")

    def _paid(self, tasks: int) -> int:
        return int(tasks * self.penalty * self.instance.units_per_one)

    def bound_of(self, prices: list[Stated] | None) -> int:
        return bound_of_prices(self.penalised, prices) + self._paid(self.left_out)

    def beyond(self, units: Stated) -> str:
        return super().beyond(units).replace("no solution", "no solution with as many tasks")
