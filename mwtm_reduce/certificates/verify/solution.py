"""``verify INSTANCE SOLUTION``: re-check what a solution file claims, with no solver."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.findings import Verification
from mwtm_reduce.checker.judge import claimed_placement
from mwtm_reduce.checker.what_if import judge_file
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.claims import claims_of, read_claims
from mwtm_reduce.formats.text import PathLike, display_name
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.plain import checked_weight, plain_instance
from mwtm_reduce.model.result import Result

_FEWEST_ROUNDED_PLACES = 3  # the first release never rounded to fewer


def verify_solution(
    instance: Instance,
    solution: PathLike | Result | Mapping[Any, Any],
    *,
    minimize: bool = False,
    optional_tasks: bool = False,
) -> Verification:
    """Check what a solution claims, with no solver.

    Args:
        instance: What it is a solution of.
        solution: A ``Result``, ``{task: node}``, or a JSON or CSV file from this tool or another.
        minimize: Judge it as a minimum, as the file may also ask.
        optional_tasks: Let tasks be left out, as the file may also ask.

    Returns:
        What is certified, false or not proven.

    Raises:
        InputError: The file cannot be read, or is malformed.

    Example:
        >>> from mwtm_reduce import read_instance, solve, write_solution
        >>> instance = read_instance("instances/mwtm/org.csv")
        >>> write_solution(solve(instance), "plan.json")
        >>> verify_solution(instance, "plan.json").certified[-1]
        'so the assignment is optimal'
    """
    claims = (
        claims_of(solution)
        if isinstance(solution, Result | Mapping)
        else read_claims(solution, instance)
    )
    minimize, optional_tasks = minimize or claims.minimize, optional_tasks or claims.optional_tasks
    instance.require_an_optimum(minimize)
    plain = plain_instance(instance, minimize, optional_tasks)
    found = judge_file(plain, claims)
    if found.faults and instance.doubles and claims.places >= _FEWEST_ROUNDED_PLACES:
        # A table cannot say that its floats were rounded, as the first release did with them.
        rounded = judge_file(plain, replace(claims, rounded_to=claims.places))
        return found if rounded.faults else rounded
    return found


def read_placement(instance: Instance, path: PathLike, optional_tasks: bool) -> Ints:
    """Each task's node from a solution file, which must keep the rules."""
    claims = read_claims(path, instance)
    if not claims.has_solution:
        message = f"there is no assignment: the status is {claims.status}"
        raise InputError(message, display_name(path))
    try:
        placement = claimed_placement(instance.nodes, instance.tasks, claims)
        checked_weight(instance, placement, optional_tasks)
    except FaultError as fault:
        raise InputError(f"not a solution of this instance: {fault}", display_name(path)) from None
    return placement
