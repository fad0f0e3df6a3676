"""The search for the instances that make a quantity worst, and whether it is bounded.

The climb goes from size to size. At each, it grows and changes the worst instance so far.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from itertools import islice, pairwise
from random import Random
from typing import Any

from mwtm_reduce.audit.claims.variations import changed, grown, n_of
from mwtm_reduce.audit.findings import Trend
from mwtm_reduce.audit.property import Severity, ViolationError
from mwtm_reduce.audit.stages import limits_for
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.problems.problem import Problem

_LOCAL_STEPS = 60  # at each size, if its share of the work allows
_FEWEST_MEASURED = 3  # of the bold steps, for a size to count where others are too hard
_SHRINKING_STEPS = 150
_RISE = Fraction(23, 20)  # from n to 2n. A logarithm rises by more, up to n = 128
_LEAST_TOP = 16  # below it, there are too few doublings to judge by
_SHOWN_N = 8  # of the counterexample to a bound


@dataclass
class Worst:
    """For each n, the highest value that was seen, and its case."""

    name: str
    label: str
    by_size: dict[int, tuple[Fraction, Arguments]] = field(default_factory=dict)

    def offer(self, case: Arguments, value: Fraction) -> None:
        """An equal value takes the place too, so that the climb can cross a plateau."""
        n = n_of(case)
        if n not in self.by_size or value >= self.by_size[n][0]:
            self.by_size[n] = value, case

    def up_to(self, n: float) -> tuple[Fraction, Arguments] | None:
        """Of equally bad cases, the smallest."""
        known = [own for size, own in sorted(self.by_size.items()) if size <= n]
        return max(known, key=lambda own: own[0], default=None)

    def trend(self, problem: Problem) -> Trend:
        rows = [(n, own[0]) for n in sorted(self.by_size) if (own := self.up_to(n))]
        worst, case = self.up_to(rows[-1][0]) or self.by_size[rows[-1][0]]
        return Trend(self.name, self.label, worst, instances.show(problem, case), rows)

    def unbounded(self, check: str, top: int) -> ViolationError | None:
        """It is, if it rises with each of the last three doublings of n, and by no less each time.

        A quantity that approaches a bound rises too, but by ever less.
        """
        if top < _LEAST_TOP:
            problem = f"{self.label} could be followed only up to n = {top}"
            return ViolationError(check, problem, severity=Severity.SUSPICION)
        known = {n: own[0] for n in (top // 8, top // 4, top // 2, top) if (own := self.up_to(n))}
        values = list(known.values())
        rises = [high > low and high >= _RISE * low for low, high in pairwise(values)]
        if rises[-2:] != [True, True]:
            return None
        course = ", ".join(f"{value} at n = {n}" for n, value in known.items())
        is_slowing = values[-1] - values[-2] < (values[-2] - values[-3]) * Fraction(9, 10)
        if rises != [True, True, True] or is_slowing:
            problem = f"{self.label} may keep growing with the size: {course}"
            return ViolationError(check, problem, severity=Severity.SUSPICION)
        shown = self.up_to(max(_SHOWN_N, min(known)))
        problem = f"{self.label} keeps growing with the size: {course}"
        return ViolationError(
            check, problem, case=shown and shown[1], is_trend=True, severity=Severity.SYMPTOM
        )


@dataclass
class Climb:
    cases: Cases
    number: Any
    """The last argument of every case."""
    measure: Callable[[Arguments], object]
    """It offers the case to each ``Worst``."""
    seeks_trend: bool = True

    def run(self, rng: Random, worst: Worst, sizes: Sequence[int], work: float) -> int:
        """Returns the last size that was searched. Each gets an equal share of the work.

        Growing the worst case comes first, whatever it costs, since it is what shows a rise.
        """
        effort, top = self.cases.effort, 0
        end = effort.spent + work
        # Even at a low effort the climb must get far enough to show a trend.
        for limit, usual in asdict(limits_for(1)).items():
            setattr(effort, limit, max(getattr(effort, limit), usual))
        for n in sizes:
            share_end = effort.spent + work / len(sizes) / 2
            measured = []
            for case in self._bold_steps(rng, worst, n):
                measured.append(self._try(case))
                if measured.count(False) == _FEWEST_MEASURED:
                    break
            if False in measured and measured.count(True) < _FEWEST_MEASURED:
                break
            for step in range(_LOCAL_STEPS):
                # The worst of one size may be a step from overtaking the worst of all.
                start = worst.by_size.get(rng.randint(n // 2, n)) if step % 2 else None
                if effort.spent < share_end and (start := start or worst.up_to(n)):
                    self._try(changed(rng, start[1]))
            top = n
            # Past its work, it goes on only to tell whether a rise lasts.
            if effort.spent > end and (top >= 2 * _LEAST_TOP or self._is_settled(worst, top)):
                break
        self._shrink(worst, top, effort.spent + work / 8)
        return top

    def _is_settled(self, worst: Worst, top: int) -> bool:
        return not self.seeks_trend or worst.unbounded("", top) is None

    def _bold_steps(self, rng: Random, worst: Worst, n: int) -> Iterator[Arguments]:
        problem, kind = self.cases.problem, self.cases.problem.instance_kind
        if start := worst.up_to(n):
            yield from grown(problem, rng, start[1], n)
        fresh = [self.cases.sample(rng, n), self.cases.sample(rng, n // 2)]
        if kind and problem.objective and (extreme := kind.extreme(rng, n)):
            fresh.append((*extreme, None))
        yield from (case for case in fresh if case and n_of(case) <= n)

    def _try(self, case: Arguments) -> bool | None:
        """Whether it could be measured. None if it is no case."""
        case = (*case[:-1], self.number)
        if not self.cases.admits(case):
            return None
        try:
            self.measure(case)
        except TooHardError:
            self.cases.effort.spent += self.cases.effort.propagations
            return False
        except ViolationError as violation:
            violation.case = case
            raise
        return True

    def _shrink(self, worst: Worst, top: int, end: float) -> None:
        """If a small instance is as bad as a large one, the rise was only the climb's luck."""
        least, steps = worst.up_to(top), 0
        while least and steps < _SHRINKING_STEPS:
            open_case = (*least[1][:-1], None) if self.cases.problem.objective else least[1]
            for case in islice(self.cases.smaller(open_case), _SHRINKING_STEPS - steps):
                steps += 1
                if self.cases.effort.spent > end:
                    return
                self._try(case)
                if (now := worst.up_to(top)) and n_of(now[1]) < n_of(least[1]):
                    least = now
                    break
            else:
                return
