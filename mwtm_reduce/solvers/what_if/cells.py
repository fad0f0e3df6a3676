"""A *cell*: the solutions that have some pinned pairs, and lack some forbidden ones."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.derived import part_of, without_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.restriction import Pair
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import SparseWeights


@dataclass(frozen=True, eq=False)
class Cell:
    """Pins take their tasks out of the instance, with the nodes that they block.

    So a cell with many pins is a small instance. A *plan* gives each task of the whole instance its
    node there, while a *placement* is in the cell's own numbers.
    """

    instance: Instance
    """It is to be maximised, and has no optional task."""
    nodes: Ints
    """Each node's number in the whole instance."""
    tasks: Ints
    pins: Ints
    """For each task of the whole instance, its pin or -1."""
    earned: int = 0
    """The units that the pins weigh."""
    forbidden: tuple[Pair, ...] = ()

    @classmethod
    def whole(cls, instance: Instance) -> Cell | None:
        n, m = instance.weights.shape
        nothing = np.zeros(0, dtype=np.int64)
        return cls(instance, np.arange(n), np.arange(m), np.full(m, NO_NODE)).pinning(
            nothing, nothing
        )

    def pinning(self, nodes: Ints, tasks: Ints) -> Cell | None:
        """None if no task is left. Nodes that no task can take any more are dropped too."""
        instance, pins = self.instance, self.pins.copy()
        pins[self.tasks[tasks]] = self.nodes[nodes]
        is_free = pins[self.tasks] == NO_NODE
        is_open = instance.weights.takers(is_free)
        if len(nodes):
            is_open &= instance.tree.sums_on_paths(np.bincount(nodes, minlength=len(is_open))) == 0
        if not is_open.any():
            return None
        return Cell(
            instance if is_open.all() else part_of(instance, is_open, is_free),
            self.nodes[is_open],
            self.tasks[is_free],
            pins,
            self.earned + sum(self.earnings(nodes, tasks)),
            self.forbidden,
        )

    def forbidding(self, nodes: Ints, tasks: Ints) -> Cell:
        pairs = zip(self.tasks[tasks].tolist(), self.nodes[nodes].tolist(), strict=True)
        narrowed = without_pairs(self.instance, nodes, tasks)
        return replace(self, instance=narrowed, forbidden=(*self.forbidden, *pairs))

    def keeping(self, nodes: Ints, tasks: Ints) -> Cell:
        """The cell in which every pair but these is forbidden."""
        weights = self.instance.weights
        kept = SparseWeights.from_pairs(
            weights.shape, nodes, tasks, weights.at(nodes, tasks), FORBIDDEN
        )
        return replace(self, instance=replace(self.instance, weights=kept))

    def tasks_with_one_pair(self) -> Ints:
        """Those of a list with no default. In any other form, they are left to a solver."""
        weights = self.instance.weights
        if not isinstance(weights, SparseWeights) or weights.default != FORBIDDEN:
            return self.tasks[:0]
        return np.flatnonzero(np.bincount(weights.tasks[weights.units != FORBIDDEN]) == 1)

    def earnings(self, nodes: Ints, tasks: Ints) -> list[int]:
        return list(self.instance.exact(self.instance.weights.at(nodes, tasks)).tolist())

    def holds(self, plan: Ints) -> bool:
        has_pins = ((self.pins == NO_NODE) | (self.pins == plan)).all()
        return bool(has_pins) and all(plan[task] != node for task, node in self.forbidden)

    def placement_of(self, plan: Ints) -> Ints:
        return np.searchsorted(self.nodes, plan[self.tasks])

    def plan_of(self, placement: Ints) -> Ints:
        plan = self.pins.copy()
        plan[self.tasks] = self.nodes[placement]
        return plan
