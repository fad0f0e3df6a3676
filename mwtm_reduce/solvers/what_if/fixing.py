"""Reduced-cost fixing of a cell, by prices that were found for a larger one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mwtm_reduce.model.arrays import Floats, Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.units import Number
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest, Ranges

_MOST_PAIRS = 2_000_000  # the checker goes through them too, in exact arithmetic
_RELATIVE_DOUBT = 1e-9  # far above the error of doubles, so that no pair is dropped wrongly
_ABSOLUTE_DOUBT = 1e-300  # near 0, doubles have fewer digits
_LARGEST = 10**270  # in units and summed, larger numbers could overflow


def pairs_within_reach(
    instance: Instance, prices: Sequence[Number], cutoff: int
) -> tuple[Ints, Ints] | None:
    """The nodes and tasks of all pairs that a solution of ``cutoff`` units or more can have.

    None if that rules out no pair, or if too many pairs are left to list.
    """
    weights, (n, m) = instance.weights, instance.weights.shape
    per_stored = 10**instance.decimals if instance.doubles else 1
    sizes = abs(cutoff) // per_stored, float(weights.best().max()), max(prices), min(prices)
    if not all(-_LARGEST < size < _LARGEST for size in sizes):
        return None
    charged = np.array(prices, dtype=np.float64) * float(10**instance.decimals // per_stored)
    if not (gaining := _priced(instance, charged, 0.0)):
        return None
    antichain = gaining.antichain
    slack = charged.sum() + antichain - cutoff / per_stored
    slack += _RELATIVE_DOUBT * (np.abs(charged).sum() + antichain + abs(slack)) + _ABSOLUTE_DOUBT
    if not (near := _priced(instance, charged, max(slack, 0.0))):
        return None
    stays = near.reduced_costs <= slack
    if stays.sum() == n * m - weights.forbidden_count():
        return None
    return near.nodes[stays], near.tasks[stays]


class _Priced(NamedTuple):
    nodes: Ints
    tasks: Ints
    reduced_costs: Floats
    """For each pair, what the bound of the prices loses if it must be used."""
    antichain: float


def _priced(instance: Instance, prices: Floats, slack: float) -> _Priced | None:
    """The pairs that weigh more than their price less ``slack``. Any other costs that or more."""
    if instance.weights.count_above(prices - slack) > _MOST_PAIRS:
        return None
    nodes, tasks, stored = instance.weights.above(prices - slack)
    forest, gains = Forest(Ranges.of(instance.tree), np.unique(nodes)), stored - prices[tasks]
    rows, margins = forest.rows_of(nodes), np.zeros(len(forest))
    np.maximum.at(margins, rows, gains)
    of_nodes, antichain = forest.reduced_costs(margins)
    return _Priced(nodes, tasks, of_nodes[rows] + margins[rows] - gains, antichain)
