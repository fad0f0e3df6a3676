"""``verify INSTANCE SOLUTION``: re-check what a solution file claims, with no solver."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from mwtm_reduce.certificates.claims import judge_claims
from mwtm_reduce.certificates.findings import Verification
from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.checker.search import Bound
from mwtm_reduce.checker.solutions import placement_of, solution_weight
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.claims import Claims, read_claims
from mwtm_reduce.formats.text import PathLike, display_name
from mwtm_reduce.problem.arrays import Floats, Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.weights import SparseWeights, total_range

_FEWEST_ROUNDED_PLACES = 3


def verify_solution(
    instance: Instance, solution: PathLike, *, minimize: bool = False, optional_tasks: bool = False
) -> Verification:
    """Re-check a JSON or CSV solution file. The file or a keyword can choose a variant."""
    claims = read_claims(solution, instance)
    optional_tasks = optional_tasks or claims.optional_tasks
    claims = replace(claims, minimize=minimize or claims.minimize, optional_tasks=optional_tasks)
    found = verify_claims(instance, claims)
    if found.faults and instance.doubles and claims.places >= _FEWEST_ROUNDED_PLACES:
        # A table cannot say that its floats were rounded, as release 0.1 did with them.
        rounded = verify_claims(instance, replace(claims, rounded_to=claims.places))
        return found if rounded.faults else rounded
    return found


def verify_claims(
    instance: Instance, claims: Claims, proven: Bound = float("inf"), placement: Ints | None = None
) -> Verification:
    """``proven`` is a bound from a proof file: in units, and with the sign of a maximum.

    ``placement`` is that of the claims, if it is at hand.
    """
    variants, found = [], Verification()
    if claims.minimize:
        variants.append("minimising")
    if claims.optional_tasks:
        variants.append("with optional tasks")
    if rounded := _as_once_rounded(instance, claims.rounded_to):
        variants.append(f"for weights rounded to {rounded.decimals} decimal places")
        found.weigh(False, "the result for the weights as given", "all this holds without rounding")
        instance, proven = rounded, float("inf")
    found.variant = ", ".join(variants) or None
    try:
        if placement is None and claims.has_solution:
            placement = claimed_placement(instance, claims)
        judge_claims(instance.to_maximise(claims.minimize), claims, placement, proven, found)
    except FaultError as fault:
        found.faults.append(str(fault))
    return found


def _as_once_rounded(instance: Instance, places: int | None) -> Instance | None:
    """Release 0.1 rounded floats, and said so in its solutions. Those are judged as they were."""
    if places is None or places >= instance.decimals:
        return None
    factor = 10.0**places if instance.doubles else 10.0 ** (places - instance.decimals)

    def rounded(stored: Floats | float) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(np.rint(np.multiply(stored, factor, dtype=np.float64)))

    weights = replace(instance.weights, units=rounded(instance.weights.units))
    if isinstance(weights, SparseWeights):
        weights = replace(weights, default=float(rounded(weights.default)))
    if total_range(weights) >= 2**53:
        return None
    return replace(instance, weights=weights, decimals=places, doubles=None)


def read_placement(instance: Instance, path: PathLike, optional_tasks: bool) -> Ints:
    """Each task's node from a solution file, which must keep the rules."""
    claims = read_claims(path, instance)
    if not claims.has_solution:
        message = f"there is no assignment: the status is {claims.status}"
        raise InputError(message, display_name(path))
    try:
        placement = claimed_placement(instance, claims)
        solution_weight(instance, placement, optional_tasks)
    except FaultError as fault:
        raise InputError(f"not a solution of this instance: {fault}", display_name(path)) from None
    return placement


def claimed_placement(instance: Instance, claims: Claims) -> Ints:
    for task, count in Counter(task for task, _, _ in claims.pairs).most_common(1):
        require(count == 1, f"the task {quoted(task)} is assigned {count} times")
    return placement_of(instance, {task: node for task, node, _ in claims.pairs})
