"""From the numbers that a user gives to the arrays that hold them, with nothing rounded.

Where they fit, weights are stored as whole numbers of units of their last decimal place. Others,
such as computed floats or a cost of 1e18 beside one of 0.5, are stored as doubles, each of which
stands for the decimal that it prints as.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.model.arrays import Floats, row_blocks
from mwtm_reduce.model.units import FORBIDDEN, Doubles

_MOST_DECIMALS = 22  # 10**22 is the last power of ten that a double holds exactly
_SHORT = 1e15  # no two numerals of up to 15 digits share a double
_MOST_PLACES = 345
_MOST_DRIFT = 1e-11
_LEAST_NORMAL = sys.float_info.min  # below this, doubles are evenly spaced


@dataclass(frozen=True)
class Scaled:
    stored: Floats
    decimals: int
    doubles: Doubles | None = None
    """None if ``stored`` holds whole units."""
    warnings: tuple[str, ...] = ()
    infinity: int | None = None
    """The position of a weight of plus infinity, which is stored as forbidden."""


@dataclass
class _Numbers:
    array: Any
    long: dict[int, Decimal] = field(default_factory=dict)
    """By position, the numbers that no double prints as."""
    warnings: tuple[str, ...] = ()


def scale(values: Any, whole: bool = True) -> Scaled:
    """None, NaN and infinities become ``FORBIDDEN``. Without ``whole``, doubles are stored."""
    numbers = _plain(np.asarray(values))
    array = numbers.array
    table = array if array.ndim == 2 else array.reshape(-1, 1)
    largest, infinity = _largest(table)
    decimals = _decimals_in_use(table)
    fits = decimals is not None and largest * 10.0**decimals <= limits.TOTAL_WEIGHT
    if whole and decimals is not None and fits and not numbers.long:
        units = _stored(table, decimals, single=largest * 10.0**decimals < 2**24)
        return Scaled(units.reshape(array.shape), decimals, None, numbers.warnings, infinity)
    if decimals is None:
        decimals = max(0, 17 - math.floor(math.log10(_smallest(table))))
    stored = _stored(table, 0, single=False).reshape(array.shape)
    if decimals and array.dtype.itemsize < 8 and _decimals_in_use(table) is not None:
        stored = np.where(np.rint(stored) == stored, stored, np.round(stored, decimals))
    doubles = _doubles(stored.reshape(-1), numbers.long)
    places = [-int(value.as_tuple().exponent) for value in numbers.long.values()]
    return Scaled(stored, max([decimals, *places]), doubles, numbers.warnings, infinity)


def with_default(values: Any, default: float) -> Any:
    """A list of weights with one more at its end, in a type that keeps every digit of both."""
    if values.dtype.kind == "f" and (
        math.isnan(default) or values.dtype.type(default).item() == default
    ):
        return np.append(values, values.dtype.type(default))
    return np.fromiter([*values.tolist(), default], dtype=object)


def _plain(array: Any) -> _Numbers:
    if array.dtype.kind in "iu" and array.size and array.dtype.itemsize == 8:
        if max(int(array.max()), -int(array.min())) > 2**53:
            return _from_objects(array.astype(object))
    elif array.dtype.kind == "O":
        return _from_objects(array)
    elif array.dtype.kind not in "iubf":
        raise InputError("the weights must be numbers")
    return _Numbers(array)


def _from_objects(array: Any) -> _Numbers:
    flat, numbers = array.ravel().tolist(), _Numbers(None)
    for at, value in enumerate(flat):
        if value is None or type(value) is float or (type(value) is int and abs(value) <= 2**53):
            continue
        if isinstance(value, str) and value.lower().lstrip("+-") in ("inf", "infinity"):
            flat[at] = float(value)  # strict JSON has no other way to write it
            continue
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            raise ItemError(f"the weight {quoted(value)} is not a number", [at])
        if not isinstance(value, Integral | Decimal):
            continue
        exact = value if isinstance(value, Decimal) else Decimal(int(value))
        flat[at] = near = float(exact)
        if not exact.is_finite() or Decimal(repr(near)) == exact:
            continue
        if math.isinf(near):
            raise ItemError("a weight is too large: the limit is about 1.8e308, or else inf", [at])
        if near == 0 or -int(exact.as_tuple().exponent) > _MOST_PLACES:
            raise ItemError(f"the weight {quoted(value)} has too many digits; round it", [at])
        if abs(near) < _SHORT and exact in (Decimal(f"{near:.17g}"), Decimal(f"{near:.18e}")):
            numbers.warnings = (f"floating-point weights such as {value} were read as {near}",)
        else:
            numbers.long[at] = exact
    numbers.array = np.array(flat, dtype=np.float64).reshape(array.shape)
    return numbers


def _doubles(stored: Floats, long: Mapping[int, Decimal]) -> Doubles:
    """Give each long number a double of its own, so that doubles compare as the weights do."""
    if not long:
        return Doubles()
    short = np.setdiff1d(np.flatnonzero(stored != FORBIDDEN), list(long))
    exact = {at: Decimal(repr(float(stored[at]))) for at in short.tolist()} | dict(long)
    codes, drift = {Decimal(0): 0.0}, 0.0
    for side in (1, -1):  # outwards from 0, so that no number loses its sign
        last = 0.0
        for size in sorted({v.copy_abs() for v in exact.values() if (v > 0) - (v < 0) == side}):
            last = max(float(size), math.nextafter(last, math.inf))
            codes[size.copy_sign(side)] = side * last
            drift = max(drift, (last - float(size)) / max(last, _LEAST_NORMAL))
            if not drift <= _MOST_DRIFT:
                message = f"too many weights differ from {quoted(size)} only past their 15th digit"
                raise ItemError(f"{message}; subtract what they share", [min(long)])
    stored[list(exact)] = [codes[value] for value in exact.values()]
    written = {code: value for value, code in codes.items() if Decimal(repr(code)) != value}
    return Doubles(written, Doubles().error + drift)


def _largest(table: Any) -> tuple[float, int | None]:
    """The largest finite magnitude in the table, and the flat position of a plus infinity."""
    largest, infinity = 0.0, None
    for rows in row_blocks(*table.shape) if table.size else ():
        block = table[rows]
        high, low = float(np.fmax.reduce(block, axis=None)), float(np.fmin.reduce(block, axis=None))
        if high == math.inf and infinity is None:
            infinity = rows.start * table.shape[1] + int((block == math.inf).argmax())
        if not math.isfinite(high) or not math.isfinite(low):
            high, low = float(np.abs(block[np.isfinite(block)]).max(initial=0)), 0
        largest = max(largest, high, -low)
    return largest, infinity


def _smallest(table: Any) -> float:
    """The least magnitude other than 0."""
    blocks = (np.abs(table[rows]) for rows in row_blocks(*table.shape))
    return min(float(block[block > 0].min(initial=math.inf)) for block in blocks)


def _decimals_in_use(table: Any) -> int | None:
    """None if some value is not the nearest float to a short numeral."""
    decimals, largest = 0, 0.0
    for rows in row_blocks(*table.shape) if table.dtype.kind == "f" else ():
        block = table[rows]
        fractions = block[np.abs(np.rint(block) - np.where(np.isinf(block), np.nan, block)) > 0]
        largest = max(largest, float(np.abs(fractions).max(initial=0)))
        while True:
            power = 10.0**decimals
            if decimals > _MOST_DECIMALS or largest * power > _SHORT:
                return None
            nearest = np.rint(fractions.astype(np.float64) * power) / power
            if (nearest.astype(block.dtype) == fractions).all():
                break
            decimals += 1
    return decimals


def _stored(table: Any, decimals: int, single: bool) -> Floats:
    stored = np.empty(table.shape, dtype=np.float32 if single else np.float64)
    for rows in row_blocks(*table.shape):
        block = table[rows]
        stored[rows] = np.rint(block.astype(np.float64) * 10.0**decimals) if decimals else block
        if table.dtype.kind == "f":
            stored[rows][~np.isfinite(block)] = FORBIDDEN
    return stored
