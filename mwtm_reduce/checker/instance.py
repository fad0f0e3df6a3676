"""An MWTM instance as plain data, and the first things that follow from it."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import cast

import numpy as np

from mwtm_reduce.checker.arrays import Ints, Units, Values
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.tree import PlainTree
from mwtm_reduce.checker.units import decimal_places, exact, in_units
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
        places: int | None = None,
    ) -> None:
        is_whole = weights.shape == (len(parents), len(task_names))
        require(is_whole and len(node_names) == len(parents), "the weights do not fit the tree")
        self.tree = PlainTree(parents)
        if isinstance(weights, Matrix):
            weights = weights.listed_if_sparse()
        self.weights = weights.mapped(negated) if minimize else weights
        self.node_names, self.task_names = node_names, task_names
        self.shift, self.minimize, self.optional_tasks = shift, minimize, optional_tasks
        self.task_count = len(task_names)
        self.greatest = self.weights.greatest()
        """Each task's greatest weight, as given."""
        self.places = decimal_places(weights.all_values()) if places is None else places
        """Those of the weights as given."""
        self.units_per_one: int = 10 ** (shift + self.places)
        """Every weight is a whole number of units."""

    def like_this(
        self,
        parents: Ints,
        weights: Matrix | PairList,
        places: int | None = None,
        names_of: PlainInstance | None = None,
    ) -> PlainInstance:
        """An instance of the same variant, from weights that have the sign of a maximum.

        ``places`` must be enough for those weights. Without ``names_of``, names are numbers.
        """
        nodes, tasks = (range(count) for count in weights.shape)
        other = PlainInstance(
            parents,
            weights,
            names_of.node_names if names_of else cast(Sequence[str], nodes),
            names_of.task_names if names_of else cast(Sequence[str], tasks),
            shift=self.shift,
            optional_tasks=self.optional_tasks,
            places=places,
        )
        other.minimize = self.minimize
        return other

    def values_of(self, numbers: Sequence[Fraction]) -> Values:
        """Weights in the form in which this instance is given, which must hold them exactly."""
        given = [number * 10**self.shift for number in numbers]
        if self.greatest.dtype == object:
            return np.array(given, dtype=object)
        fits = all(abs(x) <= sys.float_info.max and exact(float(x)) == x for x in set(given))
        require(fits, "a new weight must be a number that a double prints as")
        return np.array(given, dtype=np.float64)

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
