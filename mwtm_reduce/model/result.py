"""The checked answer to an instance, in the user's terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import islice
from typing import Any

import numpy as np

from mwtm_reduce.errors import quoted
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.display import Displayed
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Proof, relative_gap
from mwtm_reduce.model.restriction import Pair, Restriction
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.model.units import Number, difference, to_number
from mwtm_reduce.runtime.forking import cached_property

_SHOWN_PAIRS = 8


class Status(StrEnum):
    """What ``solve`` established. Each member equals its name in lower case.

    Attributes:
        OPTIMAL: No solution is better, with no tolerance.
        FEASIBLE: There is a solution, and a bound on how much better one can be.
        INFEASIBLE: The tasks cannot all be placed.
        UNKNOWN: No solution was found, and none was ruled out.

    Example:
        >>> Status.OPTIMAL == "optimal"
        True
    """

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True, eq=False, repr=False)
class Result(Displayed):
    """What ``solve`` found. Weights are ints or exact Decimals, and None where not known.

    Attributes:
        status: A ``Status``.
        assignment: ``{task: node}`` for each task that is placed.
        weight: That of the assignment.
        bound: No solution is better than this.
        gap: The difference of the two, as a share of the larger.
        prices: A price for each task, from which ``verify`` recomputes a bound.
        price_bound: The bound that the prices prove, with no need of a search proof.
        target, reached: The target that was given, and whether it can be reached.
        reason, conflict: Why there is no solution, and tasks that cannot all be placed.
        unproven: The solver on whose word alone there is none, if no proof was checked in time.
        lp_bound, lp_calls: From BOA, the value of the LP and how often one was solved.
        why_not: If a pair was questioned: ``cost`` is what the best solution with it loses, or None
            if there is none; ``result`` is that solution; and ``moves`` has the task, old node and
            new node of each task that moves.
        alternatives: If they were asked for, the next best results, best first.
        is_ranked: False if a limit stopped the search for them, so that some may be missing.
        most_tasks: Whether as many tasks as possible were to be placed. The bound is then about
            the solutions that place at least as many as this one.
        solver, seconds: About the run.

    Example:
        >>> from mwtm_reduce import solve
        >>> result = solve(Instance.from_table([-1, -1], [[1.5, 4], [3.25, None]]))
        >>> result.weight, result.gap, result.assignment
        (Decimal('7.25'), 0.0, {'t0': 'n1', 't1': 'n0'})
    """

    instance: Instance
    status: Status
    placement: Ints | None = None
    """Each task's node, or -1 for an optional task that is left out."""
    weight: Number | None = None
    bound: Number | None = None
    prices: tuple[Number, ...] | None = None
    price_bound: Number | None = None
    target: Number | None = None
    reached: bool | None = None
    reason: str | None = None
    conflict: tuple[str, ...] = ()
    minimize: bool = False
    optional_tasks: bool = False
    solver: str = ""
    seconds: float = 0.0
    lp_bound: float | None = None
    lp_calls: int | None = None
    proof: Proof | None = None
    unproven: str | None = None
    restriction: Restriction = field(default_factory=Restriction)
    why_not: WhyNot | None = None
    alternatives: tuple[Result, ...] | None = None
    is_ranked: bool = True
    ranking: tuple[RankingStep, ...] | None = None
    """The steps that prove the ranking, if a proof was asked for."""

    def __repr__(self) -> str:
        facts = [self.status.value]
        if self.weight is not None:
            facts.append(f"weight {self.weight}")
        if self.bound not in (None, self.weight):
            facts.append(f"bound {self.bound}")
        tasks, nodes = self.instance.tasks, self.instance.nodes
        pairs = [
            f"{quoted(tasks[task], 30)}: {quoted(nodes[node], 30)}"
            for task, node, _ in islice(self.pairs(), _SHOWN_PAIRS + 1)
        ]
        if len(pairs) > _SHOWN_PAIRS:
            pairs[_SHOWN_PAIRS] = "..."
        if pairs:
            facts.append("{" + ", ".join(pairs) + "}")
        if self.reason:
            facts.append(self.reason[:200])
        return f"<Result: {', '.join(facts)}>"

    def __post_init__(self) -> None:
        solved = self.status in (Status.OPTIMAL, Status.FEASIBLE)
        if solved != (self.placement is not None) or solved != (self.weight is not None):
            raise ValueError("a result has a solution exactly when it is optimal or feasible")
        if solved and (self.status is Status.OPTIMAL) != (self.weight == self.bound):
            raise ValueError("a result is optimal exactly when its weight meets its bound")

    @property
    def gap(self) -> float | None:
        if self.weight is None or self.bound is None:
            return None
        return relative_gap(self.weight, self.bound)

    @property
    def most_tasks(self) -> bool:
        return bool(self.restriction.penalty)

    def penalties(self, placement: Ints | None) -> int:
        """What a solution pays for the tasks that it leaves out, with the sign of a weight."""
        left_out = 0 if placement is None else int((placement == NO_NODE).sum())
        return left_out * self.restriction.penalty * (1 if self.minimize else -1)

    def shifted(self, less: int) -> Result:
        """The same, with an amount taken off its weight and its bounds."""
        stated = {name: getattr(self, name) for name in ("weight", "bound", "price_bound")}
        lower: Any = {name: difference(x, less) for name, x in stated.items() if x is not None}
        return replace(self, **lower)

    def with_solution(self, placement: Ints, weight: Number) -> Result:
        """Another solution of the same question, under the same bounds."""
        rebased = self.shifted(self.penalties(placement) - self.penalties(self.placement))
        status = Status.OPTIMAL if weight == rebased.bound else Status.FEASIBLE
        return replace(rebased, status=status, placement=placement, weight=weight)

    @cached_property
    def assignment(self) -> Mapping[str, str]:
        """The name of each placed task's node, by task name."""
        tasks, nodes = self.instance.tasks, self.instance.nodes
        return {tasks[task]: nodes[node] for task, node, _ in self.pairs()}

    def pairs(self, among: Ints | None = None) -> Iterator[tuple[int, int, Number]]:
        """The position of each placed task, that of its node, and the pair's weight."""
        if self.placement is None:
            return
        tasks = np.arange(len(self.placement)) if among is None else among
        tasks = tasks[self.placement[tasks] != NO_NODE]
        nodes = self.placement[tasks]
        units = self.instance.exact(self.instance.weights.at(nodes, tasks))
        for task, node, weight in zip(tasks.tolist(), nodes.tolist(), units.tolist(), strict=True):
            yield task, node, to_number(weight, self.instance.decimals)

    def moves_to(self, other: Result) -> list[tuple[str, str | None, str | None]]:
        """Each task whose node differs, with its node here and there. None is left out."""
        if self.placement is None or other.placement is None:
            return []
        tasks, nodes = self.instance.tasks, self.instance.nodes

        def name(node: int) -> str | None:
            return None if node == NO_NODE else nodes[node]

        moved = np.flatnonzero(self.placement != other.placement)
        moves = np.array([moved, self.placement[moved], other.placement[moved]]).T.tolist()
        return [(tasks[task], name(old), name(new)) for task, old, new in moves]

    def loss_to(self, other: Result) -> Number | None:
        """How much worse the other is."""
        if self.weight is None or other.weight is None:
            return None
        if self.minimize:
            return difference(other.weight, self.weight)
        return difference(self.weight, other.weight)


RankingStep = dict[str, Any] | Result
"""A step of a ranking proof, or the result for a cell, whose search proof comes there."""


@dataclass(frozen=True, eq=False)
class WhyNot:
    """The best solution with a given pair, beside the best of all."""

    best: Result = field(repr=False)
    pair: Pair = field(repr=False)
    result: Result

    @property
    def names(self) -> tuple[str, str | None]:
        """The task, and its node or None for leaving it out."""
        instance, (task, node) = self.best.instance, self.pair
        return instance.tasks[task], None if node == NO_NODE else instance.nodes[node]

    @property
    def cost(self) -> Number | None:
        return self.best.loss_to(self.result)

    @property
    def moves(self) -> list[tuple[str, str | None, str | None]]:
        return self.best.moves_to(self.result)
