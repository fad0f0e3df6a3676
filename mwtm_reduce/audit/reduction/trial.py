"""One reduction on one case: what it makes, whether the answers agree, and what it decodes."""

from __future__ import annotations

import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout, suppress
from copy import copy, deepcopy
from dataclasses import dataclass
from itertools import islice
from random import Random
from typing import Any

from mwtm_reduce.problems.model import TooHardError
from mwtm_reduce.problems.problem import Arguments, Problem, first_fault, solutions
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

RUNS, COMPLETE, SOUND, DECODER, SIZE = "runs", "complete", "sound", "decoder", "size"

CALL_SECONDS = 4.0
_TIMES_THE_SLOWEST = 20  # sizes grow by small steps, so a call that takes longer is stuck


@dataclass(eq=False)
class ViolationError(Exception):
    """A case on which a check fails."""

    check: str
    problem: str
    reduced: Arguments | None = None
    solution: Any = None
    """Of the source for ``COMPLETE``, and else of the target."""
    is_stuck: bool = False
    case: Arguments | None = None
    decoded: str | None = None

    def __str__(self) -> str:
        return self.problem


@dataclass
class Tried:
    is_yes: bool
    decoded: int = 0
    has_decoded_all: bool = False


class Trial:
    def __init__(
        self,
        function: Callable[..., Any],
        source: Problem,
        target: Problem,
        seed: int = 0,
        file: str | None = None,
        deadline: Deadline | None = None,
    ) -> None:
        self._function, self.source, self.target, self._seed = function, source, target, seed
        self._file = file or getattr(getattr(function, "__code__", None), "co_filename", None)
        self.deadline = deadline or Deadline(None)
        self.call_seconds, self.last_seconds = CALL_SECONDS, 0.0
        self.has_decoder = False

    def source_solution(self, case: Arguments) -> list[Any]:
        """One, or none."""
        return list(islice(solutions(self.source, case, Random(self._seed)), 1))

    def examine(self, case: Arguments, most_solutions: int) -> Tried:
        """Raises ``ViolationError``, or ``TooHardError`` if either side cannot be solved."""
        made, reduced = self.reduce(case)
        self.has_decoder |= made.can_extract
        known, found = self.source_solution(case), self._target_solutions(reduced)
        tried = Tried(bool(known))
        first = list(islice(found, 1))
        if known and not first:
            problem = "the construction turns a yes-instance into a no-instance"
            raise ViolationError(COMPLETE, problem, reduced, known[0])
        if first and not known:
            problem = "the construction turns a no-instance into a yes-instance"
            violation = ViolationError(SOUND, problem, reduced, first[0])
            if made.can_extract:
                with suppress(ViolationError):  # a decoder need not cope with a false solution
                    violation.decoded = repr(self._decoded(made, first[0]))
            raise violation
        with suppress(TooHardError):
            while first and made.can_extract and tried.decoded < most_solutions:
                self._check_decoder(case, made, reduced, first[0])
                tried.decoded += 1
                first = list(islice(found, 1))
                tried.has_decoded_all = not first
        return tried

    def _target_solutions(self, reduced: Arguments) -> Iterator[Any]:
        return solutions(self.target, reduced, Random(self._seed))

    def reduce(self, case: Arguments) -> tuple[Reduction, Arguments]:
        made = self._call(RUNS, "the reduction", self._function, *deepcopy(case))
        made = Reduction(*made) if isinstance(made, tuple) and len(made) in (2, 3) else made
        if not isinstance(made, Reduction):
            kind = type(made).__name__
            raise ViolationError(
                RUNS, f"it returns {kind}, not Reduction(instance, number, decode)"
            )
        reduced = (made.instance,) if made.target is None else (made.instance, made.target)
        if fault := first_fault(self.target, reduced):
            raise ViolationError(RUNS, f"it makes no instance of {self.target.name}: {fault}")
        return made, reduced

    def _decoded(self, made: Reduction, solution: Any) -> Any:
        def decode() -> Any:
            decoded = made.decoded(copy(solution))
            return list(decoded) if isinstance(decoded, Iterator) else decoded

        return self._call(DECODER, "the decoder", decode)

    def _check_decoder(
        self, case: Arguments, made: Reduction, reduced: Arguments, solution: Any
    ) -> None:
        try:
            decoded = self._decoded(made, solution)
        except ViolationError as violation:
            violation.reduced, violation.solution = reduced, solution
            raise
        why = ""
        with suppress(
            TypeError, ValueError, LookupError, AttributeError
        ):  # the wrong kind of thing
            if self.source.is_solution(*case, decoded):
                return
            why = next((f": {flaw}" for flaw in self.source.flaws(*case, decoded)), "")
        problem = f"the decoder returns {decoded!r}, which is no solution{why}"
        raise ViolationError(DECODER, problem, reduced, solution)

    def _call(self, check: str, what: str, function: Callable[..., Any], *arguments: Any) -> Any:
        """Run the user's code. Its prints go to stderr, and a failure names its line."""
        start, seconds = time.process_time(), min(self.call_seconds, self.deadline.remaining())
        try:
            with Deadline(seconds).interrupting(), redirect_stdout(sys.stderr):
                result = function(*arguments)
        except OutOfTime as stop:
            if seconds < self.call_seconds:
                raise
            problem = f"{what} does not return within {seconds:.0f} s{self._place(stop)}"
            raise ViolationError(check, problem, is_stuck=True) from None
        except (Exception, SystemExit) as error:
            problem = f"{what} crashes{self._place(error)}: {type(error).__name__}: {error}"
            raise ViolationError(check, problem) from None
        self.last_seconds = time.process_time() - start
        self.call_seconds = max(self.call_seconds, _TIMES_THE_SLOWEST * self.last_seconds)
        return result

    def _place(self, error: BaseException) -> str:
        """An alarm can come between two lines, and then the frame's first line must do."""
        frames = [(frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)]
        lines = [line or c.co_firstlineno for c, line in frames if c.co_filename == self._file]
        return f", at {self._file}:{lines[-1]}" if lines else ""


def allowing_false_clauses(function: Callable[..., Any]) -> Callable[..., Any]:
    """A MaxSAT reduction as one between decision problems: each false clause lowers the target."""

    def reduce(formula: Any, most_false: int) -> Any:
        made = function(formula)
        made = Reduction(*made) if isinstance(made, tuple) else made
        decode = made.decoded if made.can_extract else None
        return Reduction(made.instance, made.target - most_false, decode)

    return reduce
