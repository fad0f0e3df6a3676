"""How a reduction's output and time grow with hard inputs. This measures, and proves nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from random import Random
from statistics import linear_regression, mean

from mwtm_reduce.audit.reduction.trial import SIZE, Trial, ViolationError
from mwtm_reduce.audit.report import Growth, SizeRow
from mwtm_reduce.problems.problem import Arguments, hard_instance

NO_GROWTH = "its output does not grow, so it solves the problem itself"
_SIZES = (4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 24, 28, 34, 42, 52, 64, 80, 100, 128)
_EXTREME_SIZES = _SIZES[:-3]  # their size is the square of n
_LONGEST_CALL = 0.7  # seconds; a larger input is not tried after one that takes longer
_LARGE_OUTPUT = 1_000_000  # if it is exploding too, the next one may not fit in memory
_LEAST_DEGREE = 0.25
_HIGH_DEGREE = 5.0  # a lower one that rises is only a higher term that is taking over
_FEWEST_ROWS = 4  # to tell an early degree from a late one
_TIMED_SECONDS = 0.02  # shorter times are noise
_HIGH_TIME_DEGREE = 8.0


def measure(trial: Trial, rng: Random, growth: Growth) -> None:
    """Fill in the table. Raises ``ViolationError`` if the growth is not that of a reduction."""
    _follow(trial, lambda n: hard_instance(trial.source, rng, n), growth)
    if growth.degree < _LEAST_DEGREE:
        raise ViolationError(SIZE, NO_GROWTH)
    if extreme := trial.source.extreme:
        other = Growth()
        try:
            _follow(trial, lambda n: extreme(rng, n), other, _EXTREME_SIZES)
        except ViolationError as violation:
            growth.rows, growth.degree = other.rows, other.degree
            violation.problem += ", on dense or wide inputs" * (violation.check == SIZE)
            raise


def _follow(
    trial: Trial, of_size: Callable[[int], Arguments], growth: Growth, sizes: Sequence[int] = _SIZES
) -> None:
    """Judge by the largest inputs that can be afforded. On small ones, any step looks steep."""
    rows = growth.rows
    for n in sizes:
        case = of_size(n)
        try:
            reduced = trial.reduce(case)[1]
        except ViolationError as violation:
            if violation.is_stuck and _output_explodes(rows):
                break
            if not violation.is_stuck or not rows or rows[-1].seconds < _TIMED_SECONDS:
                violation.case = case
                raise
            raise ViolationError(SIZE, f"its time explodes: at n = {n}, {violation}") from None
        lengths = trial.source.size(*case), trial.target.size(*reduced)
        rows.append(SizeRow(n, *lengths, round(trial.last_seconds, 4)))
        growth.degree = _degree(rows[len(rows) // 2 :], "input", "output")
        if trial.last_seconds > _LONGEST_CALL and len(rows) >= _FEWEST_ROWS:
            break
        if rows[-1].output > _LARGE_OUTPUT and _output_explodes(rows):
            break
    if _output_explodes(rows):
        raise ViolationError(SIZE, "its output grows faster than a polynomial")
    if _time_explodes(rows):
        raise ViolationError(SIZE, "its time grows faster than a polynomial")


def _output_explodes(rows: Sequence[SizeRow]) -> bool:
    """The last rows have a high degree, and a higher one than the rows at half their n.

    A polynomial's degree settles, and an exponential's rises in proportion to n. The line between
    them is a rise by the square root of that proportion.
    """
    if len(rows) < _FEWEST_ROWS:
        return False
    late = rows[-3:]
    early = rows[: max(2, sum(2 * row.n <= late[-1].n for row in rows))][-3:]
    rise = math.sqrt(mean(row.n for row in late) / mean(row.n for row in early))
    return _degree(late, "n", "output") > max(_HIGH_DEGREE, rise * _degree(early, "n", "output"))


def _time_explodes(rows: Sequence[SizeRow]) -> bool:
    """Two steep steps in a row, since one may be the machine's doing."""
    late = rows[-3:]
    return (
        len(late) == 3
        and late[0].seconds > _TIMED_SECONDS
        and all(_degree(step, "n", "seconds") > _HIGH_TIME_DEGREE for step in (late[:2], late[1:]))
    )


def _degree(rows: Sequence[SizeRow], of: str, by: str) -> float:
    """The slope on a log-log plot."""
    x, y = ([math.log(max(getattr(row, key), 1e-4)) for row in rows] for key in (of, by))
    return round(linear_regression(x, y).slope, 2) if len(set(x)) > 1 else 0.0
