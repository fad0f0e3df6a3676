"""Exact weights: whole numbers of units, where one unit is the last decimal place in use.

Units are kept in floating-point arrays. Those hold every whole number up to the limit exactly,
are what the solvers compute with, and have -inf to mark a forbidden pair.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.problem.arrays import Floats, row_blocks

Number = int | Decimal
FORBIDDEN = -math.inf

_MOST_DECIMALS = 22  # 10**22 is the last power of ten that a double holds exactly
_FLOAT_DIGITS = 12  # what is kept of floating-point weights that do not fit exactly
_LONGEST_NUMERAL = 400


@dataclass(frozen=True)
class Scaled:
    """Weights as ``units / 10**decimals``."""

    units: Floats
    decimals: int
    warnings: tuple[str, ...] = ()


def to_number(units: int, decimals: int) -> Number:
    """The exact value of ``units``: an int where it is whole.

    >>> to_number(78654, 2), to_number(500, 2)
    (Decimal('786.54'), 5)
    """
    while decimals and units % 10 == 0:
        units, decimals = units // 10, decimals - 1
    return Decimal(f"{units}e-{decimals}") if decimals else units


def to_decimal(value: object, what: str) -> Decimal:
    """The exact value of a number or numeral. A float counts as the decimal that it prints as."""
    try:
        exact = Decimal(str(value))
        if exact.is_finite() and max(abs(exact.adjusted()), len(str(value))) < _LONGEST_NUMERAL:
            return exact
    except ArithmeticError:
        pass
    raise InputError(f"{what} must be a number, not {quoted(value)}")


def to_fraction(value: object, what: str) -> Fraction:
    return Fraction(to_decimal(value, what))


def scale(values: Any, tasks: int) -> Scaled:
    """Turn an array of weights into units. None, NaN and -inf become ``FORBIDDEN``."""
    array = np.asarray(values)
    warnings: tuple[str, ...] = ()
    if array.dtype.kind == "O":
        array, warnings = _objects_to_floats(array)
    elif array.dtype.kind not in "iubf":
        raise InputError("the weights must be numbers")
    table = array if array.ndim == 2 else array.reshape(-1, 1)
    largest, at = _largest(table)
    # A sparse instance has its total checked task by task, once it is built.
    room = _room(tasks) if array.ndim == 2 else limits.TOTAL_WEIGHT
    if largest > limits.TOTAL_WEIGHT:
        raise ItemError(f"the weight {largest:g} is too large for exact arithmetic", [at])
    decimals = _decimals_in_use(table)
    if decimals is None or (decimals and largest * 10.0**decimals > room):
        rounded = _decimals_for_floats(table, largest, tasks)
        if rounded is not None:
            decimals = rounded
            warnings = (
                f"the weights are floating-point numbers, so they were rounded to {decimals} "
                "decimal places; the answer is exact for the rounded weights",
            )
    if decimals is None or largest * 10.0**decimals > limits.TOTAL_WEIGHT:
        raise ItemError(
            f"the weights need too many digits for exact arithmetic: they reach {largest:g} and "
            f"have {decimals or f'over {_MOST_DECIMALS}'} decimal places; round or rescale them",
            [at],
        )
    return Scaled(_to_units(table, decimals, largest).reshape(array.shape), decimals, warnings)


def _room(tasks: int) -> float:
    """The largest magnitude, in units, that every task's weights can have with either sign."""
    return limits.TOTAL_WEIGHT / max(1, 2 * tasks)


def _objects_to_floats(array: Any) -> tuple[Floats, tuple[str, ...]]:
    flat = array.ravel().tolist()
    warnings: tuple[str, ...] = ()
    for at, value in enumerate(flat):
        if value is None or type(value) is float:
            continue
        if type(value) is int:
            if abs(value) > limits.TOTAL_WEIGHT:
                raise ItemError("a weight is too large for exact arithmetic", [at])
        elif isinstance(value, Decimal):
            flat[at] = near = float(value)
            if value.is_finite() and Decimal(repr(near)) != value:
                if value not in (Decimal(f"{near:.17g}"), Decimal(f"{near:.18e}")):
                    message = f"the weight {quoted(value)} has too many digits; round it"
                    raise ItemError(message, [at])
                warnings = (f"floating-point weights such as {value} were rounded, to {near}",)
        elif isinstance(value, bool) or not isinstance(value, Real):
            raise ItemError(f"the weight {quoted(value)} is not a number", [at])
    return np.array(flat, dtype=np.float64).reshape(array.shape), warnings


def _largest(table: Any) -> tuple[float, int]:
    """The largest magnitude in the table, and its flat position."""
    largest, at = 0.0, 0
    for rows in row_blocks(*table.shape) if table.size else ():
        block = table[rows]
        if max(float(block.max()), -float(block.min())) <= largest:
            continue
        size = np.abs(np.nan_to_num(block.astype(np.float64), posinf=np.inf, neginf=0))
        if size.max() > largest:
            largest, at = float(size.max()), rows.start * table.shape[1] + int(size.argmax())
    return largest, at


def _fits(block: Floats, decimals: int) -> Any:
    """Which values are the nearest float to a numeral with this many decimal places."""
    if decimals == 0:
        return (np.rint(block) == block) | np.isnan(block)
    power = 10.0**decimals
    nearest = (np.rint(block.astype(np.float64) * power) / power).astype(block.dtype)
    return (nearest == block) | np.isnan(block)


def _decimals_in_use(table: Any) -> int | None:
    decimals = 0
    for rows in row_blocks(*table.shape) if table.dtype.kind == "f" else ():
        while not _fits(table[rows], decimals).all():
            decimals += 1
            if decimals > _MOST_DECIMALS:
                return None
    return decimals


def _decimals_for_floats(table: Floats, largest: float, tasks: int) -> int | None:
    """Where to round, if every weight that rounding changes is the result of float arithmetic.

    A short numeral such as 0.001 beside 1e15 was meant as written, and is never rounded.
    """
    room = min(10.0**_FLOAT_DIGITS, _room(tasks))
    decimals = min(_MOST_DECIMALS, math.floor(math.log10(room) - math.log10(largest)))
    if decimals < 0:
        return None
    short = min(_FLOAT_DIGITS, np.finfo(table.dtype).precision) - 2
    changed = meant = 0
    for rows in row_blocks(*table.shape):
        sample = table[rows][~_fits(table[rows], decimals)][:64]
        changed += len(sample)
        meant += sum(table.dtype.type(f"{value:.{short}g}") == value for value in sample)
    # A few floats look short by chance, and a third of all single-precision ones do.
    return decimals if 2 * meant < changed else None


def _to_units(table: Any, decimals: int, largest: float) -> Floats:
    single = largest * 10.0**decimals < 2**24
    units = np.empty(table.shape, dtype=np.float32 if single else np.float64)
    for rows in row_blocks(*table.shape):
        block = table[rows]
        units[rows] = np.rint(block.astype(np.float64) * 10.0**decimals) if decimals else block
        if table.dtype.kind == "f":
            np.fmax(units[rows], FORBIDDEN, out=units[rows])
    return units
