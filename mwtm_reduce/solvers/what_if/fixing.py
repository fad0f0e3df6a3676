"""Reduced-cost fixing of a cell, by prices that were found for a larger one."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.units import FORBIDDEN, Number
from mwtm_reduce.solvers.mwtm.auto.model.forest import Forest, Ranges

_MOST_PAIRS = 2_000_000  # the checker goes through all allowed pairs, in exact arithmetic
_RELATIVE_DOUBT = 1e-9  # far above the error of doubles, so that no pair is dropped wrongly
_ABSOLUTE_DOUBT = 1e-300  # near 0, doubles have fewer digits
_LARGEST = 10**290  # sums of larger numbers could overflow


def pairs_within_reach(
    instance: Instance, prices: Sequence[Number], cutoff: int
) -> tuple[Ints, Ints] | None:
    """The nodes and tasks of all pairs that a solution of ``cutoff`` units or more can have.

    None if that rules out no pair, or if the instance is too large to try.
    """
    weights, (n, m) = instance.weights, instance.weights.shape
    per_one = 10**instance.decimals
    if n * m - weights.forbidden_count() > _MOST_PAIRS or abs(cutoff) > _LARGEST * per_one:
        return None
    nodes, tasks, stored = weights.above(np.full(m, FORBIDDEN))
    charged = np.array(
        [float(price) if -_LARGEST < price < _LARGEST else math.inf for price in prices]
    )
    if max(np.abs(stored).max(initial=0), np.abs(charged).max()) > _LARGEST:
        return None
    gains = (stored if instance.doubles else stored / per_one) - charged[tasks]
    forest = Forest(Ranges.of(instance.tree), np.arange(n))
    rows, margins = forest.rows_of(nodes), np.zeros(n)
    np.maximum.at(margins, rows, gains)
    reduced_costs, antichain = forest.reduced_costs(margins)
    lead = charged.sum() + antichain - cutoff / per_one
    doubt = _RELATIVE_DOUBT * (np.abs(charged).sum() + antichain + abs(lead)) + _ABSOLUTE_DOUBT
    stays = reduced_costs[rows] + margins[rows] - gains <= lead + doubt
    return None if stays.all() else (nodes[stays], tasks[stays])
