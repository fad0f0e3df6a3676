"""Instances that are made from another: with fewer nodes or tasks, or with some new weights."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import names_for
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.units import FORBIDDEN, Doubles
from mwtm_reduce.model.weights import DenseWeights, SparseWeights, total_range

_LEAST_LISTED_CELLS = 1 << 16  # a smaller matrix fits the cache, and is as quick as a list
_MOST_LISTED_SHARE = 0.1  # a listed pair takes three times the memory of a cell, and more time
_DIGITS = 15  # a number of so many digits is what its nearest double prints as


def listed_if_sparse(instance: Instance) -> Instance:
    """A large matrix that forbids most pairs, as a list of the others."""
    weights = instance.weights
    if not isinstance(weights, DenseWeights) or weights.units.size <= _LEAST_LISTED_CELLS:
        return instance
    is_allowed = weights.units != FORBIDDEN
    if np.count_nonzero(is_allowed) > _MOST_LISTED_SHARE * is_allowed.size:
        return instance
    nodes, tasks = np.divmod(np.flatnonzero(is_allowed), weights.shape[1])
    listed = SparseWeights(weights.shape, nodes, tasks, weights.at(nodes, tasks), FORBIDDEN)
    return replace(instance, weights=listed)


def part_of(instance: Instance, keeps_node: Bools, keeps_task: Bools) -> Instance:
    """Some nodes and tasks, numbered anew in their order. A node goes under its nearest above."""
    nodes = np.flatnonzero(keeps_node)
    number = np.append(np.cumsum(keeps_node) - 1, NO_NODE)
    tree = Tree(number[instance.tree.nearest_above(nodes)[nodes]])
    tasks = names_for(None, int(keeps_task.sum()), "task")
    weights = instance.weights.part(keeps_node, keeps_task)
    return Instance(tree, tasks, weights, instance.decimals, doubles=instance.doubles)


@dataclass(frozen=True, eq=False)
class Contraction:
    """An instance without the nodes that have no pair, which in a real tree can be 99 in 100."""

    instance: Instance
    nodes: Ints | None = None
    """Each node's number in the whole instance. None if all nodes are kept."""

    @classmethod
    def of(cls, whole: Instance) -> Contraction:
        """Only a list with no default is contracted. For it, a proof holds on both trees."""
        instance = listed_if_sparse(whole)
        weights, every_task = instance.weights, np.ones(len(whole.tasks), dtype=bool)
        if isinstance(weights, DenseWeights) or weights.default != FORBIDDEN:
            return cls(instance)
        has_pair = weights.takers(every_task)
        if has_pair.all() or not has_pair.any():
            return cls(instance)
        contracted = part_of(instance, has_pair, every_task)
        return cls(replace(contracted, infinities=whole.infinities), np.flatnonzero(has_pair))

    def inward(self, placement: Ints | None) -> Ints | None:
        if self.nodes is None or placement is None:
            return placement
        return np.where(placement == NO_NODE, NO_NODE, np.searchsorted(self.nodes, placement))

    def outward(self, placement: Ints) -> Ints:
        return placement.copy() if self.nodes is None else np.append(self.nodes, NO_NODE)[placement]


def storable(instance: Instance, units: Sequence[int]) -> list[int | None]:
    """Each weight, rounded down to one that ``with_weights`` can store. None if there is none."""
    doubles, per_one = instance.doubles or Doubles(), 10**instance.decimals
    long_ones = np.sort(np.fromiter(doubles.written, dtype=np.float64))
    largest = int(sys.float_info.max) * per_one

    def rounded(weight: int) -> int | None:
        weight -= weight % int(10 ** max(0, len(str(abs(weight))) - _DIGITS))
        if not instance.doubles:
            return weight
        if abs(weight) > largest or doubles.units(weight / per_one, instance.decimals) != weight:
            return None
        if len(long_ones):  # their doubles are a little off, so one nearby could be out of order
            near = weight / per_one
            doubt = 4 * doubles.error * max(abs(near), sys.float_info.min)
            below, above = np.searchsorted(long_ones, [near - doubt, near + doubt])
            if below != above:
                return None
        return weight

    return list(map(rounded, units))


def with_weights(instance: Instance, nodes: Ints, tasks: Ints, units: Sequence[int]) -> Instance:
    """The instance in which some pairs have these weights, each of which is ``storable``."""
    weights, per_stored = instance.weights, 10**instance.decimals
    if not instance.doubles:
        if sum(map(abs, units)) <= limits.TOTAL_WEIGHT - total_range(weights):
            per_stored = 1
        else:  # sums of whole units would no longer be exact
            weights = replace(weights, units=weights.units.astype(np.float64) / per_stored)
            if isinstance(weights, SparseWeights):
                weights = replace(weights, default=weights.default / per_stored)
            instance = replace(instance, doubles=Doubles())
    stored = np.array([weight / per_stored for weight in units])
    return replace(instance, weights=weights.changed(nodes, tasks, stored))


def without_pairs(instance: Instance, nodes: Ints, tasks: Ints) -> Instance:
    forbidden = np.full(len(nodes), FORBIDDEN)
    return replace(instance, weights=instance.weights.changed(nodes, tasks, forbidden))
