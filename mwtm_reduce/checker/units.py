"""Exact numbers as whole numbers of a *unit*, which is a power of ten.

A float stands for the decimal that it prints as, so 0.1 is one tenth. The unit matters, since a
bound may be rounded down to a whole unit: no solution weighs anything in between.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce.checker.arrays import Units, Values
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.weights import FORBIDDEN

_EXACT_DOUBLES = 2**53  # whole doubles below this print as what they are
_SHORT_NUMERALS = 1e15  # no two numerals of up to 15 digits have the same nearest double
_EXACT_POWERS = 22  # 10**22 is the last power of ten that is a double
_PRINTED_DIGITS = 17  # no double prints with more


def exact(number: Any) -> Fraction:
    return Fraction(Decimal(repr(number)) if isinstance(number, float) else number)


def places_of(number: Fraction) -> int:
    """The fewest decimal places that write a number."""
    for places in range(number.denominator.bit_length()):
        if 10**places % number.denominator == 0:
            return places
    raise FaultError("a weight is not a decimal number")


def decimal_places(blocks: Iterable[Values]) -> int:
    """Enough decimal places to write each weight in some arrays."""
    of_fractions, of_floats, smallest, largest = 0, 0, math.inf, 0.0
    for values in blocks:
        if values.dtype == object:
            of_fractions = max(of_fractions, most_places(values[values != FORBIDDEN]))
        elif len(sizes := np.abs(values[np.rint(values) != values]).astype(np.float64)):
            smallest, largest = min(smallest, float(sizes.min())), max(largest, sizes.max())
            while of_floats <= _EXACT_POWERS and not _are_nearest(sizes, of_floats):
                of_floats += 1
    # The nearest double to a short numeral prints as that. Any other may print with all its digits.
    if of_floats > _EXACT_POWERS or largest * 10.0**of_floats > _SHORT_NUMERALS:
        of_floats = _PRINTED_DIGITS - 1 - Decimal(repr(smallest)).adjusted()
    return max(of_fractions, of_floats)


def _are_nearest(doubles: Values, places: int) -> bool:
    """Whether each is the nearest double to a numeral with so many places."""
    return bool((np.rint(doubles * 10.0**places) / 10.0**places == doubles).all())


def most_places(numbers: Iterable[Any]) -> int:
    return max((places_of(exact(number)) for number in set(numbers)), default=0)


def in_units(values: Values, places: int) -> Units:
    """Allowed weights, times ``10**places``."""
    if values.dtype != object and places == 0 and (np.abs(values) < _EXACT_DOUBLES).all():
        return values.astype(np.int64)
    numbers, per_one = values.tolist(), 10**places
    units = {number: _whole(number, per_one) for number in set(numbers)}
    return np.array([units[number] for number in numbers], dtype=object)


def _whole(number: Any, per_one: int) -> int:
    printed = Decimal(repr(number)) if isinstance(number, float) else number
    numerator, denominator = printed.as_integer_ratio()
    units, rest = divmod(numerator * per_one, denominator)
    if rest:
        raise FaultError("a weight is not a whole number of units")
    return units
