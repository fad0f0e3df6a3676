"""Shrinking a counterexample: take the first smaller case that fails too, until there is none."""

from __future__ import annotations

from contextlib import suppress

from mwtm_reduce.audit.property import Property, Severity, ViolationError
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime

_WORK = 40_000_000  # about ten seconds
_STEPS_PER_UNIT = 60  # of a smaller case's size, to make it
_STUCK_SECONDS = 6.0  # each step that succeeds with a call that hangs waits for that call's limit


def shrunk(tested: Property, found: ViolationError, deadline: Deadline) -> ViolationError:
    if found.case is None or found.is_trend:
        return found
    cases, least = tested.cases, found
    end = cases.effort.spent + _WORK
    patience = Deadline(_STUCK_SECONDS if found.is_stuck else None)
    waiting = cases.smaller(found.case)
    with suppress(OutOfTime):
        while cases.effort.spent < end and deadline.remaining() and patience.remaining():
            if (case := next(waiting, None)) is None:
                break
            cases.effort.spent += _STEPS_PER_UNIT * instances.size(cases.problem, case)
            if other := _failing_like(least, tested, case):
                least, waiting = other, cases.smaller(case)
    return least


def _failing_like(
    known: ViolationError, tested: Property, case: Arguments
) -> ViolationError | None:
    """How the case fails, if that shows the same fault or the cause of a symptom."""
    try:
        tested.retest(case, known.check)
    except TooHardError:
        return None
    except ViolationError as other:
        other.case = case
        is_same = (other.check, other.is_stuck) == (known.check, known.is_stuck)
        is_cause = known.severity is Severity.SYMPTOM and other.confirm is not None
        if is_same or is_cause:
            return other
    return None
