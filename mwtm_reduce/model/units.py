"""Exact weights: whole numbers of units, where one unit is the last decimal place in use.

They are stored in floating-point arrays, which are what the solvers compute with, and have -inf
to mark a forbidden pair.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from mwtm_reduce.errors import InputError, quoted

Number = int | Decimal
FORBIDDEN = -math.inf

_LONGEST_NUMERAL = 1000


@dataclass(frozen=True)
class Doubles:
    """How to read weights that are stored as doubles, not as units. Order and equality are kept."""

    written: Mapping[float, Decimal] = field(default_factory=dict)
    """The doubles that stand for another number than they print as."""
    error: float = 2.0**-52
    """No double is further from its weight than this share of it, denormal ones aside."""

    def units(self, stored: float, decimals: int) -> int:
        exact = self.written.get(stored) or Decimal(repr(stored))
        numerator, denominator = exact.as_integer_ratio()
        return int(numerator * 10**decimals // denominator)

    def negated(self) -> Doubles:
        written = {-stored: exact.copy_negate() for stored, exact in self.written.items()}
        return Doubles(written, self.error)


def to_number(units: int, decimals: int) -> Number:
    """The exact value of ``units``: an int where it is whole.

    >>> to_number(78654, 2), to_number(500, 2)
    (Decimal('786.54'), 5)
    """
    if not decimals or units % 10**decimals == 0:
        return int(units // 10**decimals)
    digits = str(units)
    kept = digits.rstrip("0")
    return Decimal(f"{kept}e-{decimals - len(digits) + len(kept)}")


def difference(first: Number, second: Number) -> Number:
    """``first - second``, exactly. A Decimal's own arithmetic rounds to the caller's precision.

    >>> difference(10**40, Decimal("0.5"))
    Decimal('9999999999999999999999999999999999999999.5')
    """
    exponents = (int(Decimal(number).as_tuple().exponent) for number in (first, second))
    decimals = -min(0, *exponents)
    return to_number(to_units(first, decimals) - to_units(second, decimals), decimals)


def to_units(number: Number, decimals: int) -> int:
    """The inverse of ``to_number``. A number between two units is rounded up."""
    return math.ceil(Fraction(number) * int(10**decimals))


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
