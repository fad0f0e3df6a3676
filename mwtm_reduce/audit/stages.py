"""The cases of an audit: every tiny one, then small, large and very large ones.

Each stage has an allowance of work. That is counted in the steps of ``Effort.spent``, of which a
core takes about four million a second, so one seed gives the same cases on every machine.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import ceil, inf
from random import Random

from mwtm_reduce.audit.findings import Coverage
from mwtm_reduce.audit.property import Property
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import Effort, TooHardError

THOROUGH = 8
"""The effort of ``--thorough``. From there on, the tiny cases are a size larger."""


@dataclass(frozen=True)
class Stage:
    sizes: tuple[int, ...]
    rounds: int
    """Each round draws once at each size."""
    work: int
    solutions: int
    """The most that are decoded, of one case."""


SMALL = Stage((1, 2, 3, 4, 5, 6, 7, 8), rounds=35, work=5_000_000, solutions=12)
LARGE = Stage((10, 11, 12, 13, 16, 21, 25, 30), rounds=12, work=7_000_000, solutions=4)
ENLARGED = Stage((45, 80, 140, 280, 520), rounds=6, work=4_000_000, solutions=1)
_TINY_WORK, _TINY_SOLUTIONS = 7_000_000, 150
_NEVER_SKIPPED = 20  # of the tiny cases: all the graphs on up to four vertices, say
_MORE = Stage((2, 3, 4, 5, 6, 7, 8), rounds=150, work=45_000_000, solutions=1)
_ENOUGH, _ENOUGH_AT_LOW_EFFORT = 100, 15  # of each answer; with fewer, more are drawn
_STEPS_PER_DRAWN_ITEM = 400  # to build and admit a case, which no solver counts


@dataclass(frozen=True)
class Case:
    arguments: Arguments
    n: int
    """What it was drawn for, and 0 if it is tiny."""
    solutions: int


def limits_for(effort: float) -> Effort:
    """What one solution may cost: at the usual effort, about a third of a second."""
    scale = min(effort, 3)
    return Effort(ceil(200_000 * scale), ceil(10_000 * scale), ceil(1_200_000 * scale))


class Stages:
    """The runner must try each case, and add it to ``coverage``, before it takes the next."""

    def __init__(self, tested: Property, coverage: Coverage, seed: int, effort: float) -> None:
        self._tested, self._cases, self._coverage = tested, tested.cases, coverage
        self._seed, self._effort = seed, effort
        self._work = effort / tested.slowness
        self._small: list[Arguments] = []

    @property
    def _spent(self) -> int:
        return self._cases.effort.spent

    def tiny(self) -> Iterator[Case]:
        """The first half of the work goes to the smallest. The rest is spread over the others."""
        every = list(self._cases.tiny_open(self._effort >= THOROUGH))
        start, work = self._spent, inf if self._tested.is_exhaustive else _TINY_WORK * self._work
        for at, case in enumerate(every):
            used = (self._spent - start) / work
            is_among_smallest = at < _NEVER_SKIPPED * min(self._effort, 1)
            if used > (1 + at / len(every)) / 2 and not is_among_smallest:
                self._coverage.tiny_skipped += 1
                continue
            # Decoding gives way before cases do.
            solutions = ceil(_TINY_SOLUTIONS * self._effort) if used < 0.25 else 2
            for own in [case] if self._tested.is_open else self._cases.with_tiny_bounds(case):
                yield Case(own, 0, solutions)

    def small(self) -> Iterator[Case]:
        for case in self._drawn("small", SMALL, self._on_the_edge):
            self._small.append(case.arguments)
            yield case

    def large(self) -> Iterator[Case]:
        return self._drawn("large", LARGE, self._on_the_edge)

    def enlarged(self) -> Iterator[Case]:
        """Small cases among many easy parts, for faults that begin at a hundred items or more."""

        def draw(rng: Random, n: int) -> list[Arguments]:
            large = self._cases.enlarged(rng, n, rng.choice(self._small))
            return self._closed(rng, large)[:2]

        return self._drawn("enlarged", ENLARGED, draw) if self._small else iter(())

    def more(self) -> Iterator[Case]:
        """Cases with the answer that is still rare."""
        coverage, cases = self._coverage, self._cases
        enough = max(_ENOUGH_AT_LOW_EFFORT, _ENOUGH * min(self._effort, 1))

        def is_wanted(case: Arguments) -> bool:
            if min(coverage.yes, coverage.no) >= enough or self._tested.is_open:
                return True
            is_yes = answers.is_yes(cases.problem, case, cases.effort)
            return (coverage.yes if is_yes else coverage.no) < enough

        def draw(rng: Random, n: int) -> list[Arguments]:
            return list(filter(is_wanted, self._on_the_edge(rng, n)))

        drawn = self._drawn("more", _MORE, draw)
        while min(coverage.yes, coverage.no) < enough and (case := next(drawn, None)):
            yield case

    def _on_the_edge(self, rng: Random, n: int) -> list[Arguments]:
        if self._tested.is_open:
            return self._closed(rng, self._cases.sample(rng, n))
        return self._cases.near_misses(rng, n)

    def _closed(self, rng: Random, case: Arguments | None) -> list[Arguments]:
        if case is None:
            return []
        return [(*case[:-1], None)] if self._tested.is_open else self._cases.closed(rng, case)

    def _drawn(
        self, name: str, stage: Stage, draw: Callable[[Random, int], list[Arguments]]
    ) -> Iterator[Case]:
        """The size that has cost least so far comes next, so that all get an equal share.

        Once most cases of a size are too hard, neither that size nor a larger one is drawn again.
        """
        # Each stage has its own numbers, so its cases do not depend on how far the last one got.
        rng, coverage = Random(f"{self._seed} {name}"), self._coverage
        end, rounds = self._spent + stage.work * self._work, ceil(stage.rounds * self._effort)
        cost = dict.fromkeys(stage.sizes, 0)
        draws, judged, too_hard = Counter[int](), Counter[int](), Counter[int]()
        while cost and self._spent < end:
            n, start = min(cost, key=cost.__getitem__), self._spent
            self._cases.effort.spent += _STEPS_PER_DRAWN_ITEM * n
            for case in self._some(draw, rng, n, too_hard):
                before = coverage.too_hard
                yield Case(case, n, stage.solutions)
                if coverage.too_hard > before:
                    too_hard[n] += 1
                    break  # its neighbours are no easier
                judged[n] += 1
            cost[n] += self._spent - start
            draws[n] += 1
            if too_hard[n] > judged[n] + 1:
                cost = {size: own for size, own in cost.items() if size < n}
            elif draws[n] == rounds:
                del cost[n]

    def _some(
        self,
        draw: Callable[[Random, int], list[Arguments]],
        rng: Random,
        n: int,
        too_hard: Counter[int],
    ) -> list[Arguments]:
        # A user's own ``draw`` may need three items or more, as one of a clause or a cycle does.
        excused = [Exception] if n < 3 and not self._cases.has_tiny else []
        try:
            with suppress(*excused):
                return draw(rng, n)
        except TooHardError:
            too_hard[n] += 1
        return []
