"""What a solver is asked and what it claims, in units. Solvers maximise, and place every task."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from mwtm_reduce.problem.arrays import Floats, Ints


@dataclass(frozen=True)
class Goal:
    """When to stop short of the optimum, and what to search with."""

    target: int | None = None
    """Stop once this weight is reached, or proven out of reach."""
    gap: float = 0.0
    seed: int = 0
    threads: int = 1

    def is_met(self, outcome: Outcome) -> bool:
        weight, bound = outcome.weight, outcome.bound
        if outcome.infeasible or bound is None:
            return outcome.infeasible
        if self.target is not None:
            return bound < self.target or (weight is not None and weight >= self.target)
        return weight is not None and relative_gap(weight, bound) <= self.gap


@dataclass(frozen=True, eq=False)
class Outcome:
    """A solver's unchecked claims. Each one that it reports replaces the one before."""

    placement: Ints | None = None
    """Each task's node."""
    weight: int | None = None
    bound: int | None = None
    prices: Floats | None = None
    infeasible: bool = False
    lp_bound: float | None = None
    lp_calls: int | None = None
    stage: str = "starting"
    """What the solver is doing, for a person who waits."""


Report = Callable[[Outcome], None]


def relative_gap(weight: int | Decimal | Fraction, bound: int | Decimal | Fraction) -> float:
    low, high = sorted((Fraction(weight), Fraction(bound)))
    return float((high - low) / max(high, -low)) if low != high else 0.0


def price_decimals(prices: Floats) -> int:
    """The decimal places of a unit to which prices are published: 7, or 15 digits in all."""
    return max(0, min(7, 15 - len(str(int(abs(prices).max(initial=0))))))
