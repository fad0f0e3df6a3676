"""The cases of a reduction's audit, in order: every tiny one, growth, small ones, large ones."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import cycle, islice
from random import Random

from mwtm_reduce.audit.reduction import growth
from mwtm_reduce.audit.reduction.shrinking import shrunk
from mwtm_reduce.audit.reduction.trial import (
    COMPLETE,
    DECODER,
    RUNS,
    SIZE,
    SOUND,
    Trial,
    ViolationError,
)
from mwtm_reduce.audit.report import AuditReport, Coverage, Finding, Growth
from mwtm_reduce.output.graphs import picture_of
from mwtm_reduce.problems.model import TooHardError
from mwtm_reduce.problems.problem import Arguments
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

_STATEMENTS = {
    RUNS: "it returns an instance of the target problem",
    COMPLETE: "a yes-instance becomes a yes-instance",
    SOUND: "a no-instance becomes a no-instance",
    DECODER: "each solution decodes to a solution",
    SIZE: "the output grows, with polynomial size and time",
}
# The sizes to draw in turn, the number of draws, their seconds, and the solutions to decode.
_SMALL = (3, 4, 2, 5, 6, 7, 8), 280, 5.0, 16
_LARGE = (10, 30, 12, 21, 11, 16, 13, 25), 96, 8.0, 6
_TINY_SOLUTIONS, _ALL_TINY_SOLUTIONS = 150, 10_000  # for each case, and for all together
_THOROUGH = 8  # times as many of each


def run(trial: Trial, seed: int, thorough: bool) -> AuditReport:
    audit = _Audit(trial, seed, _THOROUGH if thorough else 1)
    try:
        with suppress(OutOfTime):
            audit.run(thorough)
    except ViolationError as violation:
        audit.record(violation)
        audit.look_for_explosion(violation)
    else:
        if audit.undecoded:
            audit.record(audit.undecoded)
    return audit.finished()


class _Audit:
    def __init__(self, trial: Trial, seed: int, effort: int) -> None:
        self._trial, self._seed, self._effort = trial, seed, effort
        self._coverage, self._growth = Coverage(), Growth()
        scope = f"{trial.source.name} to {trial.target.name}"
        self._checks = {name: Finding(name, text, scope) for name, text in _STATEMENTS.items()}
        self._settled: set[str] = set()
        """The checks that have failed, or met all their cases. The others are open."""
        self.undecoded: ViolationError | None = None
        """A decoder's failure. It stands only if the construction is not found to be at fault."""

    def run(self, thorough: bool) -> None:
        for case in self._trial.source.tiny(thorough):
            has_room = self._coverage.decoded < _ALL_TINY_SOLUTIONS * self._effort
            most = _TINY_SOLUTIONS * self._effort if has_room else _SMALL[-1]
            self._try(case, most)
        # Growth comes before large cases, on which an exponential construction would only hang.
        self._draw(self._rng("small"), *_SMALL)
        self._measure()
        self._draw(self._rng("large"), *_LARGE)
        self._settled |= {RUNS, COMPLETE, SOUND}
        if not self.undecoded:  # after a decoder's failure, nothing more was decoded
            self._settled.add(DECODER)

    def _measure(self) -> None:
        growth.measure(self._trial, self._rng("growth"), self._growth)
        self._settled.add(SIZE)

    def _rng(self, stage: str) -> Random:
        """Each stage has its own, so its cases do not depend on how far the one before it got."""
        return Random(f"{self._seed} {stage}")

    def look_for_explosion(self, found: ViolationError) -> None:
        """An exponential construction is the greater fault, whatever else is wrong."""
        if found.check == SIZE or self._growth.rows or (found.check == RUNS and not found.is_stuck):
            return
        with suppress(OutOfTime):
            try:
                self._measure()
            except ViolationError as violation:
                if violation.check == SIZE and growth.NO_GROWTH not in violation.problem:
                    self.record(violation)

    def _draw(
        self, rng: Random, sizes: Iterable[int], draws: int, seconds: float, solutions: int
    ) -> None:
        budget = Deadline(seconds * self._effort)
        for n in islice(cycle(sizes), draws * self._effort):
            for case in self._on_the_edge(rng, n):
                self._try(case, solutions, drawn_at=n)
            if not budget.remaining():
                return

    def _on_the_edge(self, rng: Random, n: int) -> Iterator[Arguments]:
        """The last yes-instance of a draw, the first no-instance, and now and then any other."""
        drawn = list(self._trial.source.draw(rng, n))
        try:
            edge = bisect_left(drawn, True, key=lambda case: not self._trial.source_solution(case))
        except TooHardError:
            self._coverage.too_hard += 1
            return
        yield from drawn[max(0, edge - 1) : edge + 1]
        if len(drawn) > 2 and rng.random() < 0.4:
            yield rng.choice(drawn)

    def _try(self, case: Arguments, solutions: int, drawn_at: int = 0) -> None:
        """``drawn_at`` is the n that the case was drawn for, and 0 for a tiny one."""
        coverage, trial = self._coverage, self._trial
        if not trial.deadline.remaining():
            raise OutOfTime
        try:
            tried = trial.examine(case, 0 if self.undecoded else solutions)
        except TooHardError:
            coverage.too_hard += 1
        except ViolationError as violation:
            violation.case = case
            if violation.check != RUNS:
                coverage.count(is_yes=violation.check != SOUND, drawn_at=drawn_at)
            if violation.check != DECODER:
                raise
            self.undecoded = violation
        else:
            coverage.count(tried.is_yes, drawn_at)
            coverage.decoded += tried.decoded
            coverage.fully_decoded += tried.is_yes and tried.has_decoded_all
            coverage.largest_n = max(coverage.largest_n, drawn_at)
            coverage.largest_size = max(coverage.largest_size, trial.source.size(*case))

    def record(self, violation: ViolationError) -> None:
        if violation.case is not None:
            violation = shrunk(self._trial, violation)
        trial, finding = self._trial, self._checks[violation.check]
        self._settled.add(violation.check)
        finding.problem = violation.problem
        finding.solution = None if violation.solution is None else repr(violation.solution)
        finding.decoded = violation.decoded
        if violation.case is not None:
            finding.counterexample = trial.source.show(*violation.case)
            marked = violation.solution if violation.check == COMPLETE else None
            finding.pictures["counterexample"] = picture_of(violation.case[0], marked)
        if violation.reduced is not None:
            finding.reduced = trial.target.show(*violation.reduced)
            marked = None if violation.check == COMPLETE else violation.solution
            finding.pictures["reduced"] = picture_of(violation.reduced[0], marked)

    def finished(self) -> AuditReport:
        coverage, checks = self._coverage, self._checks
        if not (self._trial.has_decoder or checks[DECODER].problem):
            del checks[DECODER]
        for check in checks.values():
            check.yes, check.no, check.drawn = coverage.yes, coverage.no, coverage.drawn
        unfinished = [name for name in checks if name not in self._settled]
        return AuditReport(list(checks.values()), [], [], unfinished, coverage, self._growth)
