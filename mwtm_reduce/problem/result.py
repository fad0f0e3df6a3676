"""The checked answer to an instance, in the user's terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from mwtm_reduce.forking import cached_property
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Proof, relative_gap
from mwtm_reduce.problem.tree import NO_NODE
from mwtm_reduce.problem.units import Number, to_number


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True, eq=False)
class Result:
    """What ``solve`` found. Weights are ints or exact Decimals, and None where not known."""

    instance: Instance = field(repr=False)
    status: Status
    placement: Ints | None = field(default=None, repr=False)
    """Each task's node, or -1 for an optional task that is left out."""
    weight: Number | None = None
    bound: Number | None = None
    prices: tuple[Number, ...] | None = field(default=None, repr=False)
    """A price per task, from which ``verify`` recomputes a bound."""
    price_bound: Number | None = None
    """The bound that needs no trust in a search: that of the prices, or of each task's best."""
    target: Number | None = None
    reached: bool | None = None
    reason: str | None = None
    """Why there is no solution."""
    conflict: tuple[str, ...] = ()
    """Tasks that cannot all be placed."""
    minimize: bool = False
    optional_tasks: bool = False
    solver: str = ""
    seconds: float = 0.0
    lp_bound: float | None = None
    lp_calls: int | None = None
    proof: Proof | None = field(default=None, repr=False)
    unproven: str | None = None
    """The engine on whose word alone the instance is infeasible, if no proof was replayed."""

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

    @cached_property
    def assignment(self) -> Mapping[str, str]:
        """The name of each placed task's node, by task name."""
        tasks, nodes = self.instance.tasks, self.instance.nodes
        return {tasks[task]: nodes[node] for task, node, _ in self.pairs()}

    def pairs(self) -> Iterator[tuple[int, int, Number]]:
        """The position of each placed task, that of its node, and the pair's weight."""
        if self.placement is None:
            return
        tasks = np.flatnonzero(self.placement != NO_NODE)
        nodes = self.placement[tasks]
        units = self.instance.exact(self.instance.weights.at(nodes, tasks))
        for task, node, weight in zip(tasks.tolist(), nodes.tolist(), units.tolist(), strict=True):
            yield task, node, to_number(weight, self.instance.decimals)
