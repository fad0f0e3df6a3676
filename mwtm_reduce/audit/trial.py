"""Calling a reduction and its decoder. Whatever they do wrong becomes a violation."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from mwtm_reduce.audit.property import Severity, ViolationError
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.conditions import Condition
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import Effort, TooHardError
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import Applied, Step, copied
from mwtm_reduce.reductions.custom import as_reduction, blaming, files_of, place_of
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.memory import collector_paused
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

RUNS, ENSURE, DECODER = "runs", "ensure", "decoder"

CALL_SECONDS = 4.0
_TIMES_THE_SLOWEST = 20  # more than twice the input can explain, up to the fourth power
_SMALL_INPUT = 250  # a formula of 60 clauses; a construction of the fourth degree takes a second
_SMALL_DECODING = 3000  # of both instances together; a quadratic decoder takes a second
# A call that had less than this share of a core is made again, with so many times as long.
_BUSY_SHARE, _PATIENCE = 0.4, 4
_MOST_LINES = 2_000_000  # of Python, in a call on a large case: about a second
_LARGEST_LINK = 20_000  # of an instance within a chain; the next may be its square
# The work that no solver counts: for a call, and for each unit of size that goes in or comes out.
_STEPS_PER_CALL, _STEPS_PER_UNIT, _STEPS_PER_DECODED_UNIT = 1200, 20, 5


@dataclass(frozen=True)
class Made:
    """What a reduction, or a chain of them, made of a case."""

    case: Arguments
    applied: list[Applied]
    reduced: Arguments
    sizes: tuple[int, int]
    """Of the case, and of what it was reduced to."""
    seconds: float

    @property
    def has_decoder(self) -> bool:
        return all(link.reduction.can_extract for link in self.applied)

    def with_bound(self, bound: Any) -> Made:
        return replace(self, reduced=(*self.reduced[:-1], bound))


@dataclass
class Trial:
    steps: Sequence[Step]
    ensured: Sequence[Condition] = ()
    effort: Effort = field(default_factory=Effort)
    deadline: Deadline = field(default_factory=lambda: Deadline(None))
    counts_lines: bool = False
    """Whether a call's lines of Python count as work. One that has too many is too hard."""
    is_timed: bool = False
    """Whether its growth is being measured. Then a slow call is a measurement, and no failure."""
    has_decoder: bool = False
    slowest: float = 0.0
    largest: int = 0
    """The seconds of the slowest call that has returned, and the size of the largest input."""

    def __post_init__(self) -> None:
        self.source, self.target = self.steps[0].source, self.steps[-1].target
        self._files = [step.code.file for step in self.steps if step.code]
        self._files += files_of(*(step.function for step in self.steps))

    def reduce(self, case: Arguments, is_open: bool, bound_in: Callable[[Any], Any]) -> Made:
        """An open case is passed without its number.

        ``bound_in`` takes a reduction's ``target``, and gives the number of the new instance.
        """
        applied, reduced, seconds = [], case, 0.0
        size = first_size = instances.size(self.source, case)
        for step in self.steps:
            given = reduced
            reduction, own_seconds = self._reduction(step, given[:-1] if is_open else given, size)
            number = reduction.target if step is not self.steps[-1] else bound_in(reduction.target)
            reduced = instances.as_case(
                step.target, reduction.instance, None if is_open else number
            )
            if is_open:
                reduced += (None,)
            size, seconds = _checked_size(step.target, reduced, is_open), seconds + own_seconds
            self.effort.spent += _STEPS_PER_CALL + _STEPS_PER_UNIT * size
            applied.append(Applied(step, given, reduced, reduction))
            if size > _LARGEST_LINK and step is not self.steps[-1]:
                raise TooHardError
        made = Made(case, applied, reduced, (first_size, size), seconds)
        self.effort.spent += _STEPS_PER_UNIT * first_size
        self.has_decoder |= made.has_decoder
        for condition in self.ensured:
            if breach := condition.breach(self.target, reduced):
                problem = f"its output breaks the condition {condition.name}: {breach}"
                raise ViolationError(ENSURE, problem, reduced)
        return made

    def _reduction(self, step: Step, arguments: Arguments, size: int) -> tuple[Reduction, float]:
        function = partial(self._counted, step.function) if self.counts_lines else step.function
        try:
            result, seconds = self.call(RUNS, "the reduction", function, *arguments)
        except ViolationError as violation:
            raise self._excused(violation, size) if violation.is_stuck else violation from None
        if result is _TooManyLines:
            raise TooHardError
        self.largest = max(self.largest, size)
        if (reduction := as_reduction(result)) is None:
            kind = type(result).__name__
            raise ViolationError(
                RUNS, f"it returns {kind}, not Reduction(instance, number, decode)"
            )
        return reduction, seconds

    def _excused(self, stuck: ViolationError, size: int) -> Exception:
        """A call that does not return is a fault only where no polynomial would take that long."""
        if self.counts_lines or size > 2 * self.largest > 0:
            return TooHardError()
        if size <= _SMALL_INPUT:
            return stuck
        stuck.severity = Severity.SUSPICION
        return stuck if self.is_timed else TooHardError()

    def _counted(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Lines of Python are the same on every machine, as seconds are not."""
        lines = 0

        def count(frame: object, event: str, argument: object) -> Any:
            nonlocal lines
            lines += 1
            # Other events come also while a generator is discarded, where nothing can be raised.
            if lines > _MOST_LINES and event == "line":
                raise _TooManyLines
            return count

        previous = sys.gettrace()
        sys.settrace(count)
        try:
            return function(*arguments)
        except _TooManyLines:
            return _TooManyLines
        finally:
            sys.settrace(previous)
            self.effort.spent += lines

    def decoded(self, made: Made, solution: Any) -> Any:
        """What the decoder returns, whether or not that is a solution."""

        def decode() -> Any:
            decoded = copy(solution)
            for step, given, _, reduction in reversed(made.applied):
                decoded = reduction.decoded(decoded)
                if isinstance(decoded, Iterator):  # it would be used up by its test
                    decoded = list(decoded)
                if step is not self.steps[0]:
                    decoded = answers.tidied(step.source, given, decoded)
            return decoded

        self.effort.spent += _STEPS_PER_CALL // 2 + _STEPS_PER_DECODED_UNIT * sum(made.sizes)
        return self.call(DECODER, "the decoder", decode)[0]

    def solution_from(self, made: Made, solution: Any) -> Any:
        """The decoded solution, once it has passed the source's plain test.

        A construction that admits false solutions leaves its decoder nothing right to return. So a
        failure here is only a symptom.
        """
        try:
            decoded = self.decoded(made, solution)
            if flaw := answers.flaw(self.source, made.case, decoded):
                problem = f"the decoder returns {decoded!r}, which is no solution: {flaw}"
                raise ViolationError(DECODER, problem)
        except ViolationError as violation:
            violation.reduced, violation.solution = made.reduced, solution
            may_be_polynomial = violation.is_stuck and sum(made.sizes) > _SMALL_DECODING
            violation.severity = Severity.SUSPICION if may_be_polynomial else Severity.SYMPTOM
            raise
        return decoded

    def call(
        self,
        check: str,
        what: str,
        function: Callable[..., Any],
        *arguments: Any,
        patience: int = 1,
    ) -> tuple[Any, float]:
        """The result of the user's code, and its seconds of processor time."""
        limit, start = CALL_SECONDS, time.process_time()
        if not self.is_timed:
            limit = max(limit, _TIMES_THE_SLOWEST * self.slowest)
        allowed = min(patience * limit, self.deadline.remaining())
        if not allowed:
            raise OutOfTime
        # A collection of the audit's own garbage would look like a leap in the call's time.
        quiet = collector_paused() if self.is_timed else nullcontext()
        try:
            with quiet, Deadline(allowed).interrupting(), blaming(self._files):
                result = function(*map(copied, arguments))
        except OutOfTime as stop:
            if allowed < patience * limit:
                raise
            if patience == 1 and time.process_time() - start < _BUSY_SHARE * limit:
                return self.call(check, what, function, *arguments, patience=_PATIENCE)
            place = _at(*place_of(stop, self._files))
            problem = f"{what} does not return within {allowed:.0f} s{place}"
            raise ViolationError(check, problem, is_stuck=True) from None
        except InputError as error:
            problem = f"{what} crashes{_at(error.file, error.line)}: {error.message}"
            raise ViolationError(check, problem) from None
        seconds = time.process_time() - start
        if not self.is_timed:
            self.slowest = max(self.slowest, seconds)
        return result, seconds


def _checked_size(problem: Problem, case: Arguments, is_open: bool) -> int:
    try:
        fault = instances.fault(problem, case)
        if fault and not problem.has_number and len(case) == len(problem.arguments) + 1:
            fault = f"that has no number, but the target is {case[-1]!r}"
        if not fault and problem.objective and case[-1] is None and not is_open:
            fault = f"it lacks the number {problem.number}"
        if not fault:
            return instances.size(problem, case)
    except (TypeError, ValueError, LookupError, AttributeError) as error:
        # A problem with no kind has only its own functions to tell.
        fault = f"{type(error).__name__}: {error}"
    raise ViolationError(RUNS, f"it makes no instance of {problem.name}: {fault}")


def _at(file: str | None, line: int | None) -> str:
    return f", at {file}:{line}" if line else ""


class _TooManyLines(BaseException):
    """It passes the user's error handlers."""
