"""``audit_reduction``."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from mwtm_reduce.audit.reduction import stages
from mwtm_reduce.audit.reduction.trial import (
    COMPLETE,
    SOUND,
    Trial,
    allowing_false_clauses,
)
from mwtm_reduce.audit.report import AuditReport
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.problems.sat import MAX_E3SAT
from mwtm_reduce.runtime.workers.deadline import Deadline


def audit_reduction(
    reduction: Callable[..., Any],
    source: str | Problem = "e3sat",
    target: str | Problem = "mwtm",
    *,
    maximize: bool = False,
    thorough: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
) -> AuditReport:
    """Test a reduction on many cases. It runs in this process, so that it fits in a test.

    Args:
        reduction: Takes an instance of ``source``, and returns a ``Reduction``.
        source: A ``Problem``, or the name of a built-in one.
        target: Likewise.
        maximize: It is from MAX-E3-SAT to MWTM: the optimum is the target less the fewest false
            clauses.
        thorough: Try larger tiny cases, and eight times as many others.
        time_limit: Seconds, after which the verdict is undecided. None is no limit.
        seed: For the drawn cases.

    Returns:
        A report. Its ``passed`` is True, False, or None if undecided, and only if it is True is the
        report true. Its ``str`` has the counterexample, and ``record()`` is the JSON object.

    Raises:
        InputError: There is no such problem.

    Example:
        >>> from mwtm_reduce import Reduction
        >>> def forgets_to_complement(graph, k):
        ...     return Reduction(graph, k, set)
        >>> audit_reduction(forgets_to_complement, "independent-set", "clique").passed
        False
    """
    deadline = Deadline(time_limit)
    source, target = (p if isinstance(p, Problem) else built_in(p) for p in (source, target))
    file = getattr(getattr(reduction, "__code__", None), "co_filename", None)
    if maximize:
        if (source.name, target.name) != ("e3sat", "mwtm"):
            raise InputError("--max is for reductions from e3sat to mwtm")
        reduction, source = allowing_false_clauses(reduction), MAX_E3SAT
    report = stages.run(Trial(reduction, source, target, seed, file, deadline), seed, thorough)
    if maximize:
        _as_one_check(report)
    return report


def _as_one_check(report: AuditReport) -> None:
    """For MaxSAT, the two directions together say what the optimum is."""
    both = [check for check in report.checks if check.name in (COMPLETE, SOUND)]
    spare, kept = sorted(both, key=lambda check: check.problem is not None)
    report.checks.remove(spare)
    is_open = kept.name in report.unfinished
    kept.name, kept.statement = "max-optimum", "the optimum is the target less the fewest false"
    report.unfinished = [name for name in report.unfinished if name not in (COMPLETE, SOUND)]
    report.unfinished += [kept.name] * is_open
