"""All that the checker forgives: the noise of another program's floating point, and no more.

A stated number that passes here is replaced by the exact one, so what is certified is exact.
"""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from mwtm_reduce.checker.arrays import Values
from mwtm_reduce.checker.claims import Stated
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.weights import FORBIDDEN, negated

_A_THOUSANDTH = Fraction(1, 1000)
_SHORT_UNITS = 10**15  # a number of up to 15 digits comes through a double unchanged
_LARGEST_DOUBLE = 10**308
_SMALLEST_DOUBLE = Fraction(math.ulp(0.0))
_EXACT_DOUBLES = 2**53  # that release held whole numbers in doubles
_MOST_ROUNDED_PLACES = 22  # 10**22 is the last power of ten that is a double


def is_same_weight(stated: Stated, units: int, units_per_one: int) -> bool:
    """Whether a stated weight or bound is that of ``units``."""
    if stated * units_per_one == units:
        return True
    stated = Fraction(stated)
    error = abs(stated * units_per_one - units)
    if error <= min(_A_THOUSANDTH, Fraction(abs(units), 10**12)):
        return True
    if abs(units) < _SHORT_UNITS or stated.denominator == 1 or abs(stated) > _LARGEST_DOUBLE:
        return False
    # A longer number may be given as a double: the nearest, or one that a sum of doubles comes to.
    near = float(stated)
    is_nearest = error <= Fraction(math.ulp(near)) / 2 * units_per_one
    is_close = error <= min(Fraction(abs(units), 10**14), _A_THOUSANDTH * units_per_one)
    return stated == Fraction(repr(near)) and (is_nearest or is_close)


def lp_slack(units: Stated) -> Fraction:
    """How much higher an LP engine's value may really be."""
    return _A_THOUSANDTH + abs(Fraction(units)) / 10**9


def gap_rounding(gap: Stated) -> Fraction:
    """One in the last place of a stated gap, which is taken to have from 4 to 12 places."""
    places = next((places for places in range(4, 12) if 10**places % gap.denominator == 0), 12)
    return Fraction(1, 10**places)


def gap_slack(gap: Stated) -> Fraction:
    """How much a proven gap may exceed a stated one: its rounding, if that is a small share."""
    share = max(gap * _A_THOUSANDTH, _SMALLEST_DOUBLE) if gap else Fraction(0)
    return min(share, gap_rounding(gap))


def as_once_rounded(instance: PlainInstance, places: int | None) -> PlainInstance | None:
    """The first release rounded floats, and said so in its solutions. This is what it solved.

    None if nothing would change, or if that release could not have held the result.
    """
    if places is None or places >= min(instance.shift + instance.places, _MOST_ROUNDED_PLACES + 1):
        return None

    def rounded(values: Values) -> Values:
        given = negated(values) if instance.minimize else values
        with np.errstate(over="ignore"):
            return np.rint(given.astype(np.float64) * 10.0 ** (places - instance.shift))

    weights = instance.weights.mapped(rounded)
    for given, whole in zip(instance.weights.all_values(), weights.all_values(), strict=True):
        if (np.abs(whole[given != FORBIDDEN]) >= _EXACT_DOUBLES).any():
            return None
    return PlainInstance(
        instance.tree.parents,
        weights,
        instance.node_names,
        instance.task_names,
        shift=places,
        minimize=instance.minimize,
        optional_tasks=instance.optional_tasks,
    )
