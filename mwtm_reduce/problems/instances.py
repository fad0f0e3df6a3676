"""An instance as it is passed, measured and printed, and what makes something no instance."""

from __future__ import annotations

from collections.abc import Iterator
from inspect import signature
from typing import Any

from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.kinds.names import shown
from mwtm_reduce.problems.problem import Problem


def as_case(problem: Problem, instance: Any, target: Any) -> Arguments:
    """The arguments that a ``Reduction`` stands for. ``fault`` says whether they fit."""
    kind = problem.instance_kind
    has_several = kind is not None and len(problem.arguments) - problem.has_number > 1
    rest = tuple(instance) if has_several and isinstance(instance, tuple | list) else (instance,)
    # To give 3-colouring the number 3 only repeats what the problem says.
    is_implied = not problem.has_number and isinstance(target, int) and target == problem.labels
    return rest if target is None or is_implied else (*rest, target)


def as_reduced(problem: Problem, case: Arguments) -> tuple[Any, Any]:
    """The ``instance`` and ``target`` of a ``Reduction``."""
    rest, target = (case[:-1], case[-1]) if problem.has_number else (case, None)
    return (rest[0] if len(rest) == 1 else rest), target


def fault(problem: Problem, case: Arguments) -> str | None:
    """Why it is no instance of the problem, or None. An objective's bound may be None."""
    return next(_faults(problem, case), None)


def _faults(problem: Problem, case: Arguments) -> Iterator[str]:
    kind = problem.instance_kind
    if not _has_right_count(problem, case):
        yield f"its arguments are {', '.join(problem.arguments)}, but {len(case)} came"
    if kind:
        yield from kind.faults(*problem.data(case))
        if problem.objective and case[-1] is not None:
            yield from kind.bound_faults(problem.number, case[-1])
    if problem.faults:
        yield from problem.faults(*case)


def _has_right_count(problem: Problem, case: Arguments) -> bool:
    if problem.instance_kind or not problem.size:
        return len(case) == len(problem.arguments)
    try:
        signature(problem.size).bind(*case)
    except TypeError:
        return False
    return True


def size(problem: Problem, case: Arguments) -> int:
    """Its length, to within a constant factor."""
    if problem.size:
        return int(problem.size(*case))
    assert problem.instance_kind
    return problem.instance_kind.size(*problem.data(case))


def show(problem: Problem, case: Arguments) -> str:
    if problem.show:
        return problem.show(*case)
    if not problem.instance_kind:
        return "\n".join(map(shown, case))
    text = problem.instance_kind.show(*problem.data(case))
    if problem.objective and case[-1] is not None:
        text += f"\n{problem.number} = {case[-1]}"
    return text
