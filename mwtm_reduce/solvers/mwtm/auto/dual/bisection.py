"""Bisection, with a bracket that grows outwards from 0."""

from __future__ import annotations

import math
from collections.abc import Callable

_MOST_STEPS = 60
_NARROWEST, _FARTHEST = 1e-3, 1e12  # callers scale their values so that steps of 1 matter


def shift_for(size: Callable[[float], float], least: float, most: float) -> float:
    """A point near 0 where a rising function is in a range, or just past its jump over it."""
    low, high, shift = -math.inf, math.inf, 0.0
    for _ in range(_MOST_STEPS):
        if least <= (found := size(shift)) <= most:
            return shift
        low, high = (shift, high) if found < least else (low, shift)
        if high - low < _NARROWEST or abs(shift) > _FARTHEST:
            break
        longest_step = 0.5 + 3 * abs(shift)  # while one end is infinite, so is the middle
        shift = min(max((low + high) / 2, shift - longest_step), shift + longest_step)
    return high if high < math.inf else shift
