"""The bound that task prices prove. docs/proofs/ has it as a theorem.

A solution's weight is the sum of all prices, plus each used node's weight less its task's price.
No node gains more than its best such *margin*, and the used nodes form an antichain.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce.checker.antichains import best_antichain
from mwtm_reduce.problem.arrays import Exact, Floats, first_missing, row_blocks
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.units import FORBIDDEN
from mwtm_reduce.problem.weights import DenseWeights, Listed, SparseWeights, total_range

_DOUBLE_RANGE = 10**300


def best_weights(instance: Instance, optional_tasks: bool) -> Exact:
    """Each task's greatest weight. As prices, these prove their own sum."""
    best = instance.weights.best()
    return instance.exact(np.maximum(best, 0) if optional_tasks else best)


def price_bound(instance: Instance, prices: Sequence[int], scale: int, optional_tasks: bool) -> int:
    """The bound of ``prices / scale``, rounded down, since every weight is whole."""
    if not prices:
        return 0
    # A task that is left out earns nothing, so its price counts only if it is positive.
    total = sum(max(price, 0) for price in prices) if optional_tasks else sum(prices)
    margins = _margins(instance, prices, scale)
    return (total + best_antichain(instance.tree, margins.tolist())) // scale


def _margins(instance: Instance, prices: Sequence[int], scale: int) -> Exact:
    """Each node's best ``weight * scale - price``, or 0 if that is more."""
    weights, kind = instance.weights, _quickest_type(instance, prices, scale)
    if kind is np.float64 and isinstance(weights, DenseWeights):
        charged, best = np.array(prices, dtype=kind), np.zeros(weights.shape[0])
        for rows in row_blocks(*weights.shape):
            best[rows] = (np.multiply(weights.rows(rows), scale, dtype=kind) - charged).max(axis=1)
        return np.maximum(best, 0).astype(np.int64)
    whole: Any = object if kind is object else np.int64
    price, margins = np.array(prices, dtype=whole), np.zeros(weights.shape[0], dtype=whole)
    for nodes, tasks, stored in _contenders(instance, price, scale):
        allowed = stored != FORBIDDEN
        units = instance.exact(stored[allowed]).astype(whole)
        np.maximum.at(margins, nodes[allowed], units * scale - price[tasks[allowed]])
    return margins


def _quickest_type(instance: Instance, prices: Sequence[int], scale: int) -> Any:
    """The quickest type in which every margin is exact."""
    if instance.doubles:
        return object
    largest = (int(total_range(instance.weights)) + 1) * scale + max(map(abs, prices))
    if largest < 2**53:
        return np.float64
    return np.int64 if largest < 2**62 else object


def _contenders(instance: Instance, prices: Exact, scale: int) -> Iterator[Listed]:
    """Pairs that include each node's best one."""
    weights = instance.weights
    if isinstance(weights, DenseWeights):
        yield from _near_best(instance, prices, scale)
        return
    yield weights.nodes, weights.tasks, weights.units
    if weights.default != FORBIDDEN:
        yield _cheapest_unlisted(weights, prices)


def _cheapest_unlisted(weights: SparseWeights, prices: Exact) -> Listed:
    by_price = np.argsort(prices, kind="stable")
    rank = first_missing(weights.nodes, np.argsort(by_price)[weights.tasks], weights.shape[0])
    nodes = np.flatnonzero(rank < len(prices))
    return nodes, by_price[rank[nodes]], np.full(len(nodes), weights.default)


def _near_best(instance: Instance, prices: Exact, scale: int) -> Iterator[Listed]:
    """To save time, doubles rule out the pairs that lose by more than any rounding error."""
    weights, error, divisor = instance.weights, 2.0**-49, scale
    if instance.doubles:
        error, divisor = 8 * instance.doubles.error, scale * 10**instance.decimals
    # A price beyond the range of doubles becomes NaN, which rules nothing out.
    near: Floats = np.array(
        [
            float(Fraction(p, divisor)) if abs(p) < _DOUBLE_RANGE * divisor else np.nan
            for p in prices.tolist()
        ]
    )
    for rows in row_blocks(*weights.shape):
        block = weights.rows(rows)
        with np.errstate(all="ignore"):
            margin = block - near
            doubt = error * (np.abs(block) + np.abs(near)) + 1e-300
            surely = np.fmax.reduce(margin - doubt, axis=1, initial=0, keepdims=True)
            nodes, tasks = np.nonzero(~(margin + doubt < surely) & (block != FORBIDDEN))
        yield nodes + rows.start, tasks, block[nodes, tasks].astype(np.float64)
