"""Array types and helpers that the whole library shares."""

from collections.abc import Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger[Any]]
Floats = NDArray[np.floating[Any]]
Exact = NDArray[Any]
"""Whole numbers: 64-bit where no sum can overflow, and otherwise Python's own."""
Bools = NDArray[np.bool_]

_Array = TypeVar("_Array", bound=NDArray[Any])
_BLOCK_CELLS = 1 << 16


def frozen(array: _Array) -> _Array:
    array.setflags(write=False)
    return array


def row_blocks(rows: int, columns: int) -> Iterator[slice]:
    """Cut a matrix's rows into blocks that fit the cache, so no pass copies the whole matrix."""
    step = max(1, _BLOCK_CELLS // max(1, columns))
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def first_repeat(keys: Ints) -> list[int]:
    """The positions of two equal keys, or an empty list when all keys differ."""
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    return [int(at) for at in order[repeats[0] : repeats[0] + 2]] if len(repeats) else []


def first_missing(groups: Ints, members: Ints, count: int) -> Ints:
    """For each of ``count`` groups, the least whole number that is not among its distinct members.

    >>> first_missing(np.array([0, 0, 0, 1]), np.array([3, 0, 1, 1]), 3).tolist()
    [2, 0, 0]
    """
    order = np.lexsort((members, groups))
    groups, members = groups[order], members[order]
    place = np.arange(len(groups)) - np.searchsorted(groups, groups)
    return np.bincount(groups[members == place], minlength=count)
