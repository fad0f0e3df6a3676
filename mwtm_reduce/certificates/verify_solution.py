"""``verify INSTANCE SOLUTION``: re-check what a solution file claims, with no solver."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from mwtm_reduce import checker
from mwtm_reduce.certificates.findings import Verification
from mwtm_reduce.checker import InvalidSolutionError
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.solutions import Claims, read_claims
from mwtm_reduce.formats.text import PathLike, display_name
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import relative_gap
from mwtm_reduce.problem.result import Status


def verify_solution(
    instance: Instance, solution: PathLike, *, minimize: bool = False, optional_tasks: bool = False
) -> Verification:
    """Re-check a JSON or CSV solution file. The file or a keyword can choose a variant."""
    claims = read_claims(solution, instance)
    optional_tasks = optional_tasks or claims.optional_tasks
    claims = replace(claims, minimize=minimize or claims.minimize, optional_tasks=optional_tasks)
    return verify_claims(instance, claims)


def verify_claims(instance: Instance, claims: Claims) -> Verification:
    variants = ["minimising"] * claims.minimize + ["with optional tasks"] * claims.optional_tasks
    found = Verification(variant=", ".join(variants) or None)
    try:
        if claims.status == Status.INFEASIBLE:
            _check_infeasible(instance, claims, found)
        else:
            weight = _check_assignment(instance, claims, found) if claims.has_solution else None
            _check_bound(instance, claims, weight, found)
    except InvalidSolutionError as fault:
        found.faults.append(str(fault))
    return found


def read_placement(instance: Instance, path: PathLike, optional_tasks: bool) -> Ints:
    """Each task's node from a solution file, which must keep the rules."""
    claims = read_claims(path, instance)
    if not claims.has_solution:
        raise InputError(
            f"there is no assignment: the status is {claims.status}", display_name(path)
        )
    try:
        placement = claimed_placement(instance, claims)
        checker.solution_weight(instance, placement, optional_tasks)
    except InvalidSolutionError as fault:
        raise InputError(f"not a solution of this instance: {fault}", display_name(path)) from None
    return placement


def claimed_placement(instance: Instance, claims: Claims) -> Ints:
    for task, count in Counter(task for task, _, _ in claims.pairs).most_common(1):
        _require(count == 1, f"the task {quoted(task)} is assigned {count} times")
    return checker.placement_of(instance, {task: node for task, node, _ in claims.pairs})


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise InvalidSolutionError(fault)


def _shown(value: Fraction) -> str:
    return format(Decimal(value.numerator) / value.denominator, "f")


def _exact(instance: Instance, stated: Fraction) -> Fraction:
    """A stated weight, without the noise of another program's floating-point sum."""
    units = stated * 10**instance.decimals
    is_noise = abs(units - round(units)) <= min(Fraction(1, 1000), abs(units) / 10**12)
    return Fraction(round(units), 10**instance.decimals) if is_noise else stated


def _check_assignment(instance: Instance, claims: Claims, found: Verification) -> Fraction:
    unit = Fraction(1, 10**instance.decimals)
    placement = claimed_placement(instance, claims)
    weight = checker.solution_weight(instance, placement, claims.optional_tasks) * unit
    tasks = np.array([instance.tasks.find(task) for task, _, _ in claims.pairs], dtype=np.int64)
    earned = instance.weights.at(placement[tasks], tasks).tolist()
    for (task, node, stated), units in zip(claims.pairs, earned, strict=True):
        if stated is not None and _exact(instance, stated) != int(units) * unit:
            raise InvalidSolutionError(
                f"{quoted(task)} on {quoted(node)} is said to weigh {_shown(stated)}, "
                f"but weighs {instance.number(units)}"
            )
    if claims.weight is not None:
        fault = f"the weight is said to be {_shown(claims.weight)}, but is {_shown(weight)}"
        _require(_exact(instance, claims.weight) == weight, fault)
    placed = f"{len(tasks)} of {len(instance.tasks)} tasks"
    found.certified.append(f"the assignment places {placed} within the rules")
    found.certified.append(f"its weight is {_shown(weight)}")
    return weight


def _price_list(instance: Instance, claims: Claims) -> list[Fraction] | None:
    prices = claims.prices
    if isinstance(prices, dict):
        _require(set(prices) == set(instance.tasks), "the prices are not those of these tasks")
        return [prices[task] for task in instance.tasks]
    _require(prices is None or len(prices) == len(instance.tasks), "each task needs one price")
    return prices


def _proven_bound(instance: Instance, claims: Claims, sign: int) -> Fraction:
    """The bound on ``sign`` times the weight, from the prices or from each task's best node."""
    weights = instance.weights.negated() if claims.minimize else instance.weights
    best = np.maximum(weights.best(), 0) if claims.optional_tasks else weights.best()
    _require(bool(np.isfinite(best).all()), "a bound is stated, but some task has no node to take")
    units = int(best.sum())
    if prices := _price_list(instance, claims):
        scaled = [sign * price * 10**instance.decimals for price in prices]
        units = min(
            units, checker.price_bound(instance.tree, weights, scaled, claims.optional_tasks)
        )
    return Fraction(units, 10**instance.decimals)


def _check_bound(
    instance: Instance, claims: Claims, weight: Fraction | None, found: Verification
) -> None:
    sign, beyond = (-1, "less") if claims.minimize else (1, "more")
    bound = None if claims.bound is None else _exact(instance, claims.bound)
    _require(weight is not None or claims.weight is None, "a weight is stated, but no assignment")
    _check_consistency(claims, weight, bound, sign)
    if bound is None and claims.status == Status.OPTIMAL:
        bound = weight
    if bound is None and not claims.prices:
        return
    proven = _proven_bound(instance, claims, sign)
    said_to_be_priced = [claims.price_bound, bound if claims.bound_from == "prices" else None]
    for stated in said_to_be_priced:
        if stated is not None:
            fault = f"the prices prove a bound of {_shown(sign * proven)}, not {_shown(stated)}"
            _require(sign * stated >= proven, fault)
    source = "the task prices" if claims.prices else "each task's best weight"
    found.certified.append(f"no solution weighs {beyond} than {_shown(sign * proven)}, by {source}")
    if weight is not None and sign * weight == proven:
        found.certified.append("so the assignment is optimal")
    elif bound is not None and sign * bound < proven:
        optimal = ", which makes the assignment optimal" if bound == weight else ""
        found.trusted.append(f"no solution weighs {beyond} than {_shown(bound)}{optimal}")
        if weight is None:
            found.unchecked.append("that bound, which is all that the file claims")


def _check_consistency(
    claims: Claims, weight: Fraction | None, bound: Fraction | None, sign: int
) -> None:
    if weight is not None and bound is not None:
        both = f"the bound {_shown(bound)} and the weight {_shown(weight)}"
        _require(sign * bound >= sign * weight, f"{both} contradict each other")
        _require(claims.status != Status.OPTIMAL or bound == weight, f"optimal, but {both} differ")
        if claims.gap is not None:
            places = next((p for p in range(4, 12) if 10**p % claims.gap.denominator == 0), 12)
            error = abs(claims.gap - Fraction(relative_gap(weight, bound)))
            _require(error * 10**places <= 1, f"the gap is not that between {both}")
    if claims.target is not None and claims.reached is not None:
        evidence = weight if claims.reached else bound
        holds = evidence is not None and (sign * evidence >= sign * claims.target) == claims.reached
        _require(holds, f"'reached' does not follow for the target {_shown(claims.target)}")


def _check_infeasible(instance: Instance, claims: Claims, found: Verification) -> None:
    _require(not claims.pairs, "the status is infeasible, but there is an assignment")
    _require(not claims.optional_tasks, "with optional tasks, every instance is feasible")
    if obstacle := checker.plain_obstacle(instance):
        found.certified.append(f"the instance is infeasible: {obstacle}")
        return
    feasible = "the instance is feasible: it has enough leaves, and no forbidden pair"
    _require(instance.weights.forbidden_count() > 0, feasible)
    tasks = {task for task in map(instance.tasks.find, claims.conflict) if task is not None}
    _require(len(tasks) == len(claims.conflict), "the conflict has an unknown or repeated task")
    if tasks and (room := checker.room_for(instance, sorted(tasks))) < len(tasks):
        found.certified.append(
            f"the instance is infeasible: {len(tasks)} of its tasks have room for only {room}"
        )
    else:
        found.trusted.append("the instance is infeasible")
