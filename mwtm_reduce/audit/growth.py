"""How a reduction's output and time grow with hard inputs. This measures, and proves nothing.

Growth is read from a plot of the worst so far against n, with both scales logarithmic. There a
polynomial has a slope that settles, which is its degree, and an exponential has one that rises.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from random import Random
from statistics import linear_regression, mean

from mwtm_reduce.audit.families import families_for, is_built_in
from mwtm_reduce.audit.findings import Growth, SizeRow
from mwtm_reduce.audit.property import Severity, ViolationError
from mwtm_reduce.audit.trial import Made
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.hard_families import Family
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError

SIZE = "size"
Point = tuple[int, float]

_WORK = 1_600_000  # for a family. It is exceeded while the growth is steep
_FIRST_N = 4
_LEAP = 3  # brute force is too slow from n = 20 or so, and no limit for it lies past 60
_LINES_OF_A_SLOW_CALL = 1_500_000  # Python runs so many in a tenth of a second
_FEWEST_ROWS = 6  # to tell an early slope from a late one
_LATE_ROWS = 5
_STEP, _CAREFUL_STEP = 1.2, 1.07  # from one n to the next
_STEPS_PAST_A_PLATEAU = 7  # a solver's luck has lasted for three to five sizes in a row
_CHEAP_DRAW = 20_000  # steps; if a size costs less, it gets a second input
_LONGEST_CALL = 1.0  # seconds; after a longer call, only a steep rise is followed further
_STUCK_SECONDS = 1.6  # a call that is stopped has had at least so much of a core
_TIMED_SECONDS = 0.02  # shorter times are noise
_LARGE_OUTPUT = 1_000_000  # if it is steep too, the next one may not fit in memory
_AFFORDABLE_OUTPUT = 200_000
_STEEP = 4.5  # a slope that is worth following
_STEEP_IN_THE_INPUT = 4.0  # a solver's time is a little steeper on pigeonhole formulas
_CLEAR_RISE = 5  # in time; a busy machine can make up much of a smaller one
_HIGH_DEGREE = 6.0  # a lower one that rises is only a higher term that is taking over
_LEAST_DEGREE = 0.25
_BEYOND_BRUTE_FORCE = 36  # the n up to which a right reduction might settle every case itself


@dataclass
class Measurement:
    cases: Cases
    reduce: Callable[[Arguments], Made]
    lines_in: Callable[[Arguments], int]
    """About how many lines of Python the reduction runs on a case, up to some millions."""
    growth: Growth
    """It is filled in with the first family, or with the one at fault."""
    _largest_input: float = math.inf
    """The first family tells how large an input the others can afford."""
    _slowest: Made | None = None
    """Of the calls that returned, in the family that is being followed."""

    def judge(self, rng: Random, effort: float) -> None:
        """Raises ``ViolationError`` if the growth is not that of a reduction, or may not be."""
        suspicion, followed = None, []
        for family in families_for(self.cases):
            try:
                rows = self._rows(family, rng, _WORK * effort * family.shares)
            except ViolationError as stuck:
                if stuck.severity is not Severity.SUSPICION:
                    raise
                problem = f"on large {family.name}, {stuck.problem}"
                suspicion = ViolationError(SIZE, problem, severity=Severity.SUSPICION)
                continue
            followed.append((family, rows))
            if rows and len(followed) == 1:
                room = max(1.0, _AFFORDABLE_OUTPUT / max(rows[-1].output, 1))
                self._largest_input = rows[-1].input * room ** (1 / max(1.0, _degree(rows)))
            if violation := _explosion(family, rows):
                self._show(family, rows)
                if violation.severity is Severity.DECISIVE:
                    raise violation
                suspicion = violation
        if suspicion:
            raise suspicion
        growing = [own for own in followed if _degree(own[1]) >= _LEAST_DEGREE]
        self._show(*(growing or followed)[0])
        if not growing:
            raise self._no_growth(max((row.n for _, rows in followed for row in rows), default=0))

    def _show(self, family: Family, rows: list[SizeRow]) -> None:
        self.growth.family, self.growth.rows, self.growth.degree = family.name, rows, _degree(rows)

    def _no_growth(self, largest: int) -> ViolationError:
        """A restricted problem, or a user's own, may be easy. Then it is fair to solve it."""
        if (
            is_built_in(self.cases.problem)
            and not self.cases.conditions
            and largest > _BEYOND_BRUTE_FORCE
        ):
            problem = "its output does not grow, so it solves the problem itself"
            return ViolationError(SIZE, problem, severity=Severity.SYMPTOM)
        problem = (
            f"its output does not grow up to n = {largest}, so it may solve the problem itself"
        )
        return ViolationError(SIZE, problem, severity=Severity.SUSPICION)

    def _rows(self, family: Family, rng: Random, work: float) -> list[SizeRow]:
        """A reduction may settle all inputs up to a fixed size by brute force. So where its time
        explodes, far larger inputs are tried. If those are quick again, their rows count."""
        self._slowest = None
        rows = self._follow(family, rng, work, _FIRST_N)
        if not _time_explosion(family, rows) or explodes(_sizes(rows)):
            return rows
        assert self._slowest
        # A solver's compiled code cannot be interrupted, and on a larger input might never return.
        if self.lines_in(self._slowest.case) < _LINES_OF_A_SLOW_CALL:
            return rows
        n = min(_LEAP * rows[-1].n, family.largest)
        later = self._follow(family, rng, work, n) if n > rows[-1].n else []
        return later if later and later[0].seconds < rows[-1].seconds / 2 else rows

    def _follow(self, family: Family, rng: Random, work: float, n: int) -> list[SizeRow]:
        """A row for each size from n on, up to the largest that can be afforded."""
        effort = self.cases.effort
        end, rows = effort.spent + work, list[SizeRow]()
        while n <= family.largest:
            try:
                rows += self._worst_at(family, rng, n)
            except TooHardError:
                break
            except ViolationError as violation:
                # A call that hangs is the end of a steep rise, or else a loop.
                is_sudden = rows and _times(rows)[-1][1] < _TIMED_SECONDS
                if not violation.is_stuck or (is_sudden and not _is_steep(_sizes(rows))):
                    raise
                if rows and not _is_steep(_sizes(rows)):
                    rows.append(replace(rows[-1], n=n, seconds=_STUCK_SECONDS))
                break
            is_slowing = _is_slowing(rows)
            if rows and rows[-1].output > _LARGE_OUTPUT:
                break
            is_unclear = is_slowing and _outruns_input(rows) and not _explosion(family, rows)
            if rows and rows[-1].seconds > _LONGEST_CALL and not is_unclear:
                break
            is_spent = effort.spent > end and len(rows) >= _FEWEST_ROWS
            if is_spent and not (is_slowing or _is_steep(_sizes(rows))):
                break
            n = max(n + 1, round(n * (_CAREFUL_STEP if is_slowing else _STEP)))
        return rows

    def _worst_at(self, family: Family, rng: Random, n: int) -> list[SizeRow]:
        """One row, or none if the family has no such input."""
        effort, tried = self.cases.effort, list[Made]()
        start = effort.spent
        for _ in range(2):
            if case := family.make(rng, n):
                if instances.size(self.cases.problem, case) > self._largest_input:
                    raise TooHardError
                try:
                    tried.append(self.reduce(case))
                except ViolationError as violation:
                    violation.case = case
                    raise
            if effort.spent - start > _CHEAP_DRAW or any(m.seconds > _TIMED_SECONDS for m in tried):
                break
        if not tried:
            return []
        self._slowest = max([*tried, self._slowest or tried[0]], key=lambda made: made.seconds)
        largest = max(tried, key=lambda made: made.sizes[1])
        return [SizeRow(n, *largest.sizes, round(max(made.seconds for made in tried), 4))]


def _explosion(family: Family, rows: Sequence[SizeRow]) -> ViolationError | None:
    if explodes(_sizes(rows)):
        return ViolationError(SIZE, f"its output grows faster than a polynomial, on {family.name}")
    return _time_explosion(family, rows)


def _time_explosion(family: Family, rows: Sequence[SizeRow]) -> ViolationError | None:
    times = _times(rows)
    # Only a rise that ends in a long call is clear of the clock's noise.
    if not times or times[-1][1] <= _LONGEST_CALL or not _outruns_input(rows):
        return None
    where = f"on {family.name} it takes {times[-1][1]:.1f} s at n = {times[-1][0]}"
    # A timed step is noisy, so the late slope is taken over at least a hundredfold rise.
    late = max(_LATE_ROWS, 1 + sum(seconds > times[-1][1] / 100 for _, seconds in times))
    if explodes(times, late):
        return ViolationError(SIZE, f"its time explodes: {where}")
    is_high = _slope(times[-late:]) > _HIGH_DEGREE and not _is_steep(_sizes(rows))
    if is_high or _leaps_at_the_end(rows):
        return ViolationError(SIZE, f"its time may explode: {where}", severity=Severity.SUSPICION)
    return None


def _outruns_input(rows: Sequence[SizeRow]) -> bool:
    """A dense graph has n² edges, so a time that is steep in n may still be cubic in the input."""
    seconds = [own for _, own in _times(rows)]
    by_input = list(zip(accumulate((max(row.input, 1) for row in rows), max), seconds, strict=True))
    earlier = seconds[-2::-1][:_STEPS_PAST_A_PLATEAU]
    return any(
        seconds[-1] > _CLEAR_RISE * before and _is_steep(by_input, steps, _STEEP_IN_THE_INPUT)
        for steps, before in enumerate(earlier, 1)
    )


def _leaps_at_the_end(rows: Sequence[SizeRow]) -> bool:
    """Whether its last tenfold rise, to a very long call, is too sudden for its output's growth."""
    times = _times(rows)
    steps = sum(seconds > times[-1][1] / 10 for _, seconds in times)
    if times[-1][1] < _STUCK_SECONDS or steps == len(times):
        return False
    return _is_steep(times, steps, _HIGH_DEGREE) and not _is_steep(_sizes(rows), steps)


def explodes(points: Sequence[Point], late_rows: int = _LATE_ROWS) -> bool:
    """The last points have a high slope, and a higher one than those at half their n.

    An exponential's slope rises in proportion to n. The line between that and a polynomial is a
    rise by the square root of that proportion.
    """
    if len(points) < _LATE_ROWS:
        return False
    late = points[-late_rows:]
    early = points[: max(3, sum(2 * n <= late[-1][0] for n, _ in points))][-_LATE_ROWS:]
    rise = math.sqrt(mean(n for n, _ in late) / mean(n for n, _ in early))
    return _slope(late) > max(_HIGH_DEGREE, max(rise, 1.05) * _slope(early))


def _slope(points: Sequence[Point]) -> float:
    """The steepest step counts as the next steepest, since one step alone is no sustained growth.

    It may be where a shortcut ends, or where a power of two is passed.
    """
    steps = sorted(
        (math.log(b / a) / math.log(m / n), math.log(m / n)) for (n, a), (m, b) in pairwise(points)
    )
    if len(steps) < 2:
        return 0.0
    total = sum(min(slope, steps[-2][0]) * length for slope, length in steps)
    return total / sum(length for _, length in steps)


def _is_steep(points: Sequence[Point], steps: int = 3, slope: float = _STEEP) -> bool:
    """Over the last few steps."""
    if len(points) < 2:
        return False
    (n, low), (m, high) = points[-1 - steps :][0], points[-1]
    return high > _TIMED_SECONDS and math.log(high / low) > slope * math.log(m / n)


def _is_slowing(rows: Sequence[SizeRow]) -> bool:
    """A solver is lucky on some inputs, so its time rises by leaps with plateaus between."""
    times = _times(rows)
    return _is_steep(times) or _is_steep(times, _STEPS_PAST_A_PLATEAU)


def _sizes(rows: Sequence[SizeRow]) -> list[Point]:
    return _worst_so_far(rows, [max(row.output, 1) for row in rows])


def _times(rows: Sequence[SizeRow]) -> list[Point]:
    return _worst_so_far(rows, [max(row.seconds, 1e-4) for row in rows])


def _worst_so_far(rows: Sequence[SizeRow], values: Sequence[float]) -> list[Point]:
    return list(zip((row.n for row in rows), accumulate(values, max), strict=True))


def _degree(rows: Sequence[SizeRow]) -> float:
    """Of the output in the input's size, over the larger half of the rows."""
    half = len(rows) // 2
    x = [math.log(max(row.input, 1)) for row in rows[half:]]
    y = [math.log(output) for _, output in _sizes(rows)[half:]]
    return round(linear_regression(x, y).slope, 2) if len(set(x)) > 1 else 0.0
