"""An MWTM instance as plain data, and the first things that follow from it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from mwtm_reduce.checker.arrays import Ints, Units, Values
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.tree import PlainTree
from mwtm_reduce.checker.units import decimal_places, in_units
from mwtm_reduce.checker.weights import Matrix, PairList, negated


class PlainInstance:
    """Each given weight counts ``10**-shift`` times, so that 2.5 may be given as 25.

    To minimise, the weights are negated here, and all else in the checker maximises.
    """

    def __init__(
        self,
        parents: Ints,
        weights: Matrix | PairList,
        node_names: Sequence[str],
        task_names: Sequence[str],
        *,
        shift: int = 0,
        minimize: bool = False,
        optional_tasks: bool = False,
    ) -> None:
        is_whole = weights.shape == (len(parents), len(task_names))
        require(is_whole and len(node_names) == len(parents), "the weights do not fit the tree")
        self.tree = PlainTree(parents)
        self.weights = weights.mapped(negated) if minimize else weights
        self.node_names, self.task_names = node_names, task_names
        self.shift, self.minimize, self.optional_tasks = shift, minimize, optional_tasks
        self.task_count = len(task_names)
        self.greatest = self.weights.greatest()
        """Each task's greatest weight, as given."""
        self.places = decimal_places(weights.all_values())
        """Those of the weights as given."""
        self.units_per_one: int = 10 ** (shift + self.places)
        """Every weight is a whole number of units."""

    def units(self, values: Values) -> Units:
        """Of weights as given, none of which is forbidden."""
        return in_units(values, self.places)

    def number(self, units: int) -> Fraction:
        """The weight that some units stand for, with the sign of a maximum."""
        return Fraction(units, self.units_per_one)

    def best_weights(self) -> Units:
        """The most that each task can earn. Each must have a node, unless tasks are optional."""
        return self.units(np.maximum(self.greatest, 0) if self.optional_tasks else self.greatest)

    def least_weights(self) -> Units:
        """For each task, a weight that it never goes below. One that is left out earns 0."""
        return self.units(np.minimum(self.weights.least_allowed(), 0))

    def forbidden_pairs(self) -> int:
        allowed = self.weights.allowed_per_node(np.ones(self.task_count, dtype=bool))
        return len(self.tree) * self.task_count - int(allowed.sum())
