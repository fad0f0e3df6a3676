"""The bound that task prices prove. coq/ has it as a theorem.

A solution's weight is the sum of all prices, plus each used node's weight less its task's price.
No node gains more than its best such *margin*, and the used nodes form an antichain.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from mwtm_reduce.checker.antichains import best_antichain
from mwtm_reduce.checker.arrays import Units, Values
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.weights import FORBIDDEN, Matrix, PairList, Pairs

# A weight, a price and their difference are each rounded by at most 2**-53 of their size.
_RELATIVE_DOUBT = 2.0**-49
_ABSOLUTE_DOUBT = 1e-300  # near 0, doubles have fewer digits
_LARGEST_DOUBLE = 10**300


def bound_of_prices(instance: PlainInstance, prices: Sequence[int | Fraction] | None) -> int:
    """The lesser bound of some prices, in units, and of the tasks' best weights."""
    best = instance.best_weights().tolist()
    if prices is None or list(prices) == best:  # as prices, the best weights prove just their sum
        return int(sum(best))
    scale = math.lcm(*{price.denominator for price in prices})
    whole = [price.numerator * (scale // price.denominator) for price in prices]
    return min(int(sum(best)), price_bound(instance, whole, scale))


def price_bound(instance: PlainInstance, prices: Sequence[int], scale: int) -> int:
    """The bound of the prices ``prices / scale``, rounded down to whole units."""
    require(len(prices) == instance.task_count, "each task needs one price")
    # A task that is left out earns nothing, so its price counts only if it is positive.
    paid = sum(max(price, 0) for price in prices) if instance.optional_tasks else sum(prices)
    return (paid + best_antichain(instance.tree, _margins(instance, prices, scale))) // scale


def gains_of(weights: Units, scale: int, prices: Units) -> Units:
    """``weights * scale - prices``, in 64 bits only where that cannot overflow."""
    largest = (int(np.abs(weights).max(initial=0)) + 1) * scale + int(np.abs(prices).max(initial=0))
    kind = np.int64 if largest < 2**62 else object
    return np.asarray(weights.astype(kind) * scale - prices.astype(kind))


def as_units(numbers: Sequence[int]) -> Units:
    is_small = max(map(abs, numbers), default=0) < 2**53
    return np.array(numbers, dtype=np.int64 if is_small else object)


def _margins(instance: PlainInstance, prices: Sequence[int], scale: int) -> Units:
    """Each node's best ``weight * scale - price``, or 0 if that is more."""
    weights, charged = instance.weights, as_units(prices)
    blocks: Iterable[Pairs]
    if isinstance(weights, Matrix):
        if (margins := _margins_in_doubles(instance, weights, prices, scale)) is not None:
            return margins
        # The nodes are a column and the tasks a row, which NumPy spreads over the block.
        blocks = (
            (first + np.arange(len(rows))[:, None], np.arange(len(prices)), rows)
            for first, rows in weights.row_blocks()
        )
    else:
        blocks = [(weights.nodes, weights.tasks, weights.values)]
        if weights.default[0] != FORBIDDEN:
            blocks = [*blocks, _cheapest_unlisted(weights, prices)]
    near_prices = _as_doubles(prices, scale * 10**instance.places)
    best: Units = np.zeros(len(instance.tree), dtype=np.int64)
    for block in blocks:
        nodes, tasks, values = _near_best(block, near_prices)
        gains = gains_of(instance.units(values), scale, charged[tasks])
        best = best.astype(np.result_type(best, gains), copy=False)
        np.maximum.at(best, nodes, gains)
    return best


def _cheapest_unlisted(weights: PairList, prices: Sequence[int]) -> Pairs:
    """Of each node's pairs that earn the default, the one with the cheapest task."""
    listed_with: list[list[int]] = [[] for _ in prices]
    for node, task in zip(weights.nodes.tolist(), weights.tasks.tolist(), strict=True):
        listed_with[task].append(node)
    cheapest: dict[int, int] = {}
    waiting = set(range(weights.shape[0]))
    for task in sorted(range(len(prices)), key=prices.__getitem__):
        cheapest |= dict.fromkeys(waiting.difference(listed_with[task]), task)
        waiting.intersection_update(listed_with[task])
    nodes, tasks = np.fromiter(cheapest, np.int64), np.fromiter(cheapest.values(), np.int64)
    return nodes, tasks, np.repeat(weights.default, len(nodes))


def _margins_in_doubles(
    instance: PlainInstance, weights: Matrix, prices: Sequence[int], scale: int
) -> Units | None:
    """The quick way for a large matrix. None unless all its numbers are whole and below 2**53.

    A weight so far below 0 that its product is rounded still gains less than 0.
    """
    highest = max(instance.greatest.tolist(), default=0)
    room = Fraction(2**53 - max(map(abs, prices), default=0), scale)
    if instance.places or weights.values.dtype == object or max(highest, 1) >= room:
        return None
    charged, margins = np.array(prices, dtype=np.float64), []
    for _, block in weights.row_blocks():
        with np.errstate(over="ignore"):
            gains = np.multiply(block, scale, dtype=np.float64) - charged
        margins.append(gains.max(axis=1, initial=0).astype(np.int64))
    return np.concatenate(margins)


def _as_doubles(prices: Sequence[int], divisor: int) -> Values:
    """A price beyond the range of doubles becomes NaN, which rules nothing out."""
    largest = _LARGEST_DOUBLE * divisor
    return np.array([price / divisor if abs(price) < largest else math.nan for price in prices])


def _near_best(pairs: Pairs, prices: Values) -> Pairs:
    """The allowed pairs that may give their node a positive margin.

    To save time, doubles rule out those that lose by more than any rounding error.
    """
    nodes, tasks, values = np.broadcast_arrays(*pairs)
    with np.errstate(all="ignore"):
        near, charged = pairs[2].astype(np.float64), prices[pairs[1]]
        gains = near - charged
        doubt = _RELATIVE_DOUBT * (np.abs(near) + np.abs(charged)) + _ABSOLUTE_DOUBT
        if near.ndim == 2:
            assured = np.fmax.reduce(gains - doubt, axis=1, initial=0, keepdims=True)
        else:
            of_node = np.zeros(nodes.max(initial=0) + 1)
            np.maximum.at(of_node, nodes, np.fmax(gains - doubt, 0))
            assured = of_node[nodes]
        may_be_best = ~(gains + doubt < assured) & (near != FORBIDDEN)
    return nodes[may_be_best], tasks[may_be_best], values[may_be_best]
