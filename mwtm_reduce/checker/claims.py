"""What a solution file says, before anything is checked."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from fractions import Fraction

Stated = int | Fraction
Named = tuple[str, str | None]
"""A task and its node, which is None if it is left out."""


@dataclass(frozen=True)
class Questioned:
    """What is said of the solutions that have one more pair."""

    pair: Named
    cost: Stated | None
    """What the best of them loses against the file's own assignment. None if there is none."""
    moves: list[tuple[str, str | None, str | None]]
    claims: Claims


@dataclass(frozen=True)
class Claims:
    """Each field from ``status`` to ``ranked`` is the key of the same name."""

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
    pins: list[Named] = field(default_factory=list)
    forbidden: list[Named] = field(default_factory=list)
    """Every other claim is about the solutions that have all of the pins and none of these."""
    most_tasks: bool = False
    """Whether a solution with more tasks is better than any with fewer."""
    penalty: Stated | None = None
    why_not: Questioned | None = None
    alternatives: list[Claims] | None = None
    ranked: bool = True
    """Whether no unlisted solution is said to beat the last alternative. If the list is empty,
    that says that there is no other solution."""
    rounded_to: int | None = None
    """The decimal places to which its maker says that it rounded the weights."""
    places: int = 0
    """In a table, the most decimal places of a weight."""
    other_keys: list[str] = field(default_factory=list)
    """Those of the file that have no field here."""

    def stated_keys(self) -> list[str]:
        """All that have a value, besides the assignment."""
        blank = Claims(self.pairs, rounded_to=self.rounded_to, places=self.places)
        names = (each.name for each in fields(self) if each.name != "other_keys")
        stated = [name for name in names if getattr(self, name) != getattr(blank, name)]
        return stated + self.other_keys

    @property
    def asks_what_if(self) -> bool:
        is_restricted = bool(self.pins or self.forbidden or self.most_tasks)
        return is_restricted or self.why_not is not None or self.alternatives is not None

    def without_questions(self) -> Claims:
        """What is said of the file's own assignment. The caller judges the keys that are cut."""
        cut = replace(self, pins=[], forbidden=[], why_not=None, alternatives=None, ranked=True)
        penalty = None if self.most_tasks else self.penalty
        return replace(cut, optional_tasks=False, most_tasks=False, penalty=penalty)

    @property
    def speaks_of_a_bound(self) -> bool:
        stated = self.bound, self.price_bound, self.lp_bound, self.gap, self.prices
        is_limit = self.status == "optimal" or self.reached is False
        return is_limit or any(value is not None for value in stated)

    @property
    def has_solution(self) -> bool:
        places_a_task = any(node is not None for _, node, _ in self.pairs)
        return places_a_task or self.status not in ("infeasible", "unknown")
