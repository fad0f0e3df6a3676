"""Shrinking a counterexample: take the first smaller case that fails too, until there is none."""

from __future__ import annotations

from contextlib import suppress

from mwtm_reduce.audit.reduction.trial import (
    CALL_SECONDS,
    COMPLETE,
    DECODER,
    SOUND,
    Trial,
    ViolationError,
)
from mwtm_reduce.problems.model import TooHardError
from mwtm_reduce.problems.problem import Arguments
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

_SECONDS = 12.0  # so that a failing audit ends within a minute
_CALL_SECONDS = 1.0  # with the full limit, only three calls that hang could be tried
_SOLUTIONS = 30  # to decode on each smaller case


def shrunk(trial: Trial, found: ViolationError) -> ViolationError:
    least, budget, full_limit = found, Deadline(_SECONDS), trial.call_seconds
    waiting = iter(trial.source.smaller(*found.case or ()))
    with suppress(OutOfTime):
        while budget.remaining() and trial.deadline.remaining() and (case := next(waiting, ())):
            if other := _failing_like(least, trial, case, _CALL_SECONDS):
                least, waiting = other, iter(trial.source.smaller(*case))
    if least.is_stuck and least is not found:
        # It was given less time than a call is allowed, and may only have been slow.
        smallest, least = least, found
        with suppress(OutOfTime):
            least = _failing_like(found, trial, smallest.case or (), CALL_SECONDS) or found
    trial.call_seconds = full_limit
    return least


def _failing_like(
    known: ViolationError, trial: Trial, case: Arguments, seconds: float
) -> ViolationError | None:
    """How the case fails, if that shows the same fault.

    A construction that admits false solutions leaves its decoder nothing right to return. So a
    wrong answer close to a decoder's failure is taken for its cause.
    """
    trial.call_seconds = seconds
    try:
        trial.examine(case, _SOLUTIONS if known.check == DECODER else 0)
    except TooHardError:
        return None
    except ViolationError as other:
        other.case = case
        is_same = (other.check, other.is_stuck) == (known.check, known.is_stuck)
        if is_same or (known.check == DECODER and other.check in (COMPLETE, SOUND)):
            return other
    return None
