"""What a solution file says, before anything is checked."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

Stated = int | Fraction
Named = tuple[str, str | None]
"""A task and its node, which is None if it is left out."""


@dataclass(frozen=True)
class Questioned:
    """What is said of the solutions that have one more pair."""

    pair: Named
    cost: Stated | None
    moves: list[tuple[str, str | None, str | None]]
    claims: Claims


@dataclass(frozen=True)
class Claims:
    pairs: list[tuple[str, str | None, Stated | None]]
    """A task, its node unless it is left out and, where it is given, the weight that it earns."""
    status: str | None = None
    weight: Stated | None = None
    bound: Stated | None = None
    price_bound: Stated | None = None
    lp_bound: Stated | None = None
    bound_from: str | None = None
    gap: Stated | None = None
    target: Stated | None = None
    reached: bool | None = None
    prices: dict[str, Stated] | list[Stated] | None = None
    reason: str | None = None
    conflict: list[str] = field(default_factory=list)
    forbidden_pairs: Stated | None = None
    minimize: bool = False
    optional_tasks: bool = False
    rounded_to: int | None = None
    """The decimal places to which its maker says that it rounded the weights."""
    places: int = 0
    """In a table, the most decimal places of a weight."""
    pins: list[Named] = field(default_factory=list)
    forbidden: list[Named] = field(default_factory=list)
    """Every other claim is about the solutions that have all of the pins and none of these."""
    why_not: Questioned | None = None
    alternatives: list[Claims] = field(default_factory=list)
    ranked: bool = True
    """Whether no other solution is said to be better than the last alternative."""

    @property
    def asks_what_if(self) -> bool:
        return bool(self.pins or self.forbidden or self.why_not or self.alternatives)

    @property
    def speaks_of_a_bound(self) -> bool:
        stated = self.bound, self.price_bound, self.lp_bound, self.gap, self.prices
        is_limit = self.status == "optimal" or self.reached is False
        return is_limit or any(value is not None for value in stated)

    @property
    def has_solution(self) -> bool:
        places_a_task = any(node is not None for _, node, _ in self.pairs)
        return places_a_task or self.status not in ("infeasible", "unknown")
