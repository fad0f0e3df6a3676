"""``audit_reduction``."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from mwtm_reduce.audit.reduction import audit_plan, plan_for
from mwtm_reduce.audit.report import AuditReport
from mwtm_reduce.audit.settings import Settings, effort_for, listed, named_conditions
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.runtime.workers.deadline import Deadline

_Named = str | Callable[..., Any]


def audit_reduction(
    reduction: _Named | Sequence[_Named] = (),
    source: str | Problem | None = None,
    target: str | Problem | None = None,
    *,
    via: Sequence[str | Problem] = (),
    claims: Sequence[str] = (),
    assume: _Named | Sequence[_Named] = (),
    ensure: _Named | Sequence[_Named] = (),
    maximize: bool = False,
    thorough: bool = False,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
) -> AuditReport:
    """Test a reduction on many cases. It runs in this process, so that it fits in a test.

    Args:
        reduction: A function that takes an instance of ``source``, and returns a ``Reduction``.
            Or the name of one in the library, or a list of these for a chain. With none, it is the
            library's shortest chain.
        source: A ``Problem``, or the name of a built-in one. By default, "e3sat".
        target: Likewise. By default, "mwtm".
        via: The problems between the links of a chain.
        claims: What it preserves: "answer", which is the default, "count", "parameter", "optimum",
            "gap", "L", or "L:ALPHA,BETA".
        assume: Conditions on its input, such as "planar", or functions that test an instance.
        ensure: Conditions that each output must meet.
        maximize: The claim "optimum", from MAX-E3-SAT to MWTM: the optimum is the target less the
            fewest false clauses.
        thorough: Try larger tiny cases, and eight times as many others.
        effort: Scales the work. At 1 an audit takes some seconds, and at 0.1 about one.
        time_limit: Seconds, after which the verdict is undecided. None is no limit.
        seed: For the drawn cases.

    Returns:
        A report. Its ``passed`` is True, False, or None if undecided, and only if it is True is the
        report true. Its ``str`` has the counterexample, and ``record()`` is the JSON object.

    Raises:
        InputError: There is no such problem, claim or condition, the claim makes no sense for the
            problems, or a problem's model disagrees with its own test.

    Example:
        >>> from mwtm_reduce import Reduction
        >>> def forgets_to_complement(graph, k):
        ...     return Reduction(graph, k, set)
        >>> audit_reduction(forgets_to_complement, "independent-set", "clique").passed
        False
    """
    deadline = Deadline(time_limit)
    conditions = named_conditions(assume, "assume"), named_conditions(ensure, "ensure")
    effort = effort_for(effort, thorough)
    settings = Settings(tuple(listed(claims)), *conditions, maximize, effort, seed)
    plan = plan_for(source, target, listed(reduction), listed(via), maximize)
    return audit_plan(plan, settings, deadline)
