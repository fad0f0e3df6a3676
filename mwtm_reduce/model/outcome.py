"""What a solver is asked and what it claims, in units. Solvers maximise."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce.model.arrays import Exact, Floats, Ints

_PLACES = 7


class Stage(StrEnum):
    """What an engine is doing. Each value is the text for a person who waits."""

    STARTING = "starting"
    LOADING = "loading"
    BUILDING = "building the model"
    COMPILING = "compiling, which is done only once"
    SEARCHING = "searching"
    PROVING = "writing its proof"

    @property
    def has_begun(self) -> bool:
        """Whether the search has, so that the engine's bound says how well it does."""
        return self in (Stage.SEARCHING, Stage.PROVING)


@dataclass(frozen=True)
class Goal:
    """When to stop short of the optimum, and what to search with."""

    target: int | None = None
    """Stop once this weight is reached, or proven out of reach."""
    gap: float = 0.0
    seed: int = 0
    threads: int = 1
    optional_tasks: bool = False
    proof: bool = False
    """Whether to report the steps of a proof."""
    cutoff: int | None = None
    """Stop once this weight is proven out of reach, but go on to the optimum if it is not."""
    start: Ints | None = field(default=None, compare=False)
    """A solution that is known already."""
    penalty: int = 0
    """What a task loses on a spare node, if the most tasks are sought. It is no part of the gap."""

    def is_met(self, outcome: Outcome) -> bool:
        weight, bound = outcome.weight, outcome.bound
        if outcome.infeasible or bound is None:
            return outcome.infeasible
        if self.cutoff is not None and bound < self.cutoff:
            return True
        if self.target is not None:
            return bound < self.target or (weight is not None and weight >= self.target)
        if weight is None or not self.gap:
            return weight == bound
        paid = self.paid(weight)
        return relative_gap(weight + paid, bound + paid) <= self.gap

    def paid(self, weight: int) -> int:
        """The penalties within a solution's weight. The rest of it is less than half of one."""
        return self.penalty and self.penalty * round(Fraction(-weight, self.penalty))


@dataclass(frozen=True, eq=False)
class Prices:
    """A price per task: ``(base + unit * working) / 10**places`` units."""

    working: Floats
    base: Exact | None = None
    unit: int = 1
    places: int = 0

    def exact(self) -> tuple[list[int], int]:
        """The prices as they are published: whole numbers, and how many places they are shifted."""
        places = price_decimals(self.working)
        while places and not (np.rint(self.working * 10.0**places) % 10).any():
            places -= 1
        whole = [round(price) * self.unit for price in (self.working * 10.0**places).tolist()]
        if self.base is not None:
            whole = [w + b * 10**places for w, b in zip(whole, self.base.tolist(), strict=True)]
        return whole, places + self.places

    def overlaid(self, others: Iterable[tuple[Ints, Prices]], least: Mapping[int, int]) -> Prices:
        """These, with those of some tasks replaced in turn, and none below its ``least``."""
        joined = np.zeros(len(self.working), dtype=object)
        for tasks, prices in ((np.arange(len(joined)), self), *others):
            whole, places = prices.exact()
            joined[tasks] = [price * 10 ** (_PLACES - places) for price in whole]
        for task, units in least.items():
            joined[task] = max(joined[task], units * 10**_PLACES)
        return Prices(np.zeros(len(joined)), joined, places=_PLACES)


@dataclass(frozen=True, eq=False)
class ProofStep:
    """The step that was taken on a subproblem, and the subproblems that it left."""

    number: int
    fields: Mapping[str, Any]
    children: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Outcome:
    """A solver's unchecked claims. Each one that it reports replaces the one before."""

    placement: Ints | None = None
    """Each task's node, or -1."""
    weight: int | None = None
    bound: int | None = None
    prices: tuple[Prices, ...] = ()
    """Candidates, of which the checker takes the best."""
    infeasible: bool = False
    lp_bound: float | None = None
    lp_calls: int | None = None
    stage: Stage = Stage.STARTING
    steps: tuple[ProofStep, ...] = ()
    """Those since the report before."""
    proof: tuple[int, Any] | None = None
    """The number of the first step of its best proof, and the bound that this proves."""
    suits_clauses: bool = False
    """From the search by prices: engines for clauses should have their turns too."""


@dataclass(eq=False)
class Proof:
    """The steps that a solver has reported. A bound of -inf says that there is no solution."""

    steps: dict[int, ProofStep] = field(default_factory=dict)
    first: int | None = None
    bound: Any = math.inf
    nodes: Ints | None = None
    """If the solver had a contracted instance, each of its nodes' number in the whole one."""

    def absorb(self, outcome: Outcome) -> None:
        self.steps.update((step.number, step) for step in outcome.steps)
        if outcome.proof:
            self.first, self.bound = outcome.proof

    def in_order(self) -> Iterator[dict[str, Any]]:
        """The steps as plain data, depth first. A subproblem that has none is left open."""
        waiting = [] if self.first is None else [self.first]
        while waiting:
            step = self.steps.get(waiting.pop())
            fields: dict[str, Any] = dict(step.fields) if step else {"step": "end"}
            if "prices" in fields:
                fields["prices"], places = fields["prices"].exact()
                fields["scale"] = 10**places
            if "node" in fields and self.nodes is not None:
                fields["node"] = int(self.nodes[fields["node"]])
            yield fields
            waiting += step.children[::-1] if step else ()


Report = Callable[[Outcome], None]


def relative_gap(weight: int | Decimal | Fraction, bound: int | Decimal | Fraction) -> float:
    low, high = sorted((Fraction(weight), Fraction(bound)))
    return max(float((high - low) / max(high, -low)), 5e-324) if low != high else 0.0


def price_decimals(prices: Floats) -> int:
    """The decimal places of a unit to which prices are published: 7, or 15 digits in all."""
    return max(0, min(_PLACES, 15 - len(str(int(abs(prices).max(initial=0))))))
