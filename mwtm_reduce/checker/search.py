"""Replaying a search proof, which is a tree of steps in depth-first order.

Each step turns a subproblem into some others, and their bounds into a bound of its own. The proof
claims nothing: whatever its steps are, the bound that comes out is true.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.faults import FaultError, require, whole_number, whole_numbers
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.subproblem import Subproblem
from mwtm_reduce.checker.tree import NO_NODE
from mwtm_reduce.checker.weights import FORBIDDEN

Step = Mapping[str, Any]
Bound = Any
"""A whole number; or inf where nothing is proven; or -inf where there is no solution."""

_MOST_DECIMALS = 800  # twice what any weight has, so that no power of ten grows without end
_PAIRS_PER_STEP = 100  # the memory that a step holds beside its pairs


@dataclass
class _Pending:
    """A step whose subproblems are not all done."""

    subproblems: Iterator[Subproblem]
    combine: Callable[[list[Bound]], Bound]
    bounds: list[Bound] = field(default_factory=list)
    held: int = 0
    """About how many pairs this step and those before it keep in memory."""


def search_bound(instance: PlainInstance, steps: Iterator[Step], decimals: object) -> Bound:
    """The bound that the steps prove. Their numbers count in the decimal place ``decimals``."""
    bound = replayed_bound(instance, steps, decimals)
    require(next(steps, None) is None, "the proof goes on after its last step")
    return bound


def step_unit(decimals: object) -> Fraction:
    """The weight that a 1 in a step stands for."""
    places = whole_number(decimals, "decimals")
    require(abs(places) <= _MOST_DECIMALS, "decimals is out of range")
    return 1 / Fraction(10) ** places


def replayed_bound(instance: PlainInstance, steps: Iterator[Step], decimals: object) -> Bound:
    """The bound of the proof that comes next. Any steps after it are left unread."""
    in_units = instance.units_per_one * step_unit(decimals)
    whole = _start(instance, next_step(steps))
    stack = [_Pending(iter([whole]), max)]
    most_held = limits.PROOF_PAIRS + 4 * len(whole.nodes)
    while True:
        pending = stack[-1]
        if subproblem := next(pending.subproblems, None):
            taken = _take(subproblem, next_step(steps), in_units)
            size = len(subproblem.nodes) + len(subproblem.members) + _PAIRS_PER_STEP
            taken.held = pending.held + size
            require(taken.held <= most_held, "the proof is too deep for its size")
            stack.append(taken)
            continue
        bound = stack.pop().combine(pending.bounds)
        if not stack:
            return bound
        stack[-1].bounds.append(bound)


def next_step(steps: Iterator[Step]) -> Step:
    step = next(steps, None)
    if step is None:
        raise FaultError("the proof is cut off")
    return step


def _start(instance: PlainInstance, step: Step) -> Subproblem:
    """A task's floor is its weight on the node that the step names, if any."""
    require(step.get("step") == "start", "the first step must be start")
    n, m = instance.weights.shape
    named = whole_numbers(step.get("floors", [NO_NODE] * m), "floors")
    in_range = all(NO_NODE <= node < n for node in named)
    require(len(named) == m and in_range, "floors needs a node per task")
    nodes = np.array(named, dtype=np.int64)
    tasks = np.flatnonzero(nodes != NO_NODE)
    floors = np.full_like(instance.greatest, FORBIDDEN)
    floors[tasks] = instance.weights.at(nodes[tasks], tasks)
    return Subproblem.whole(instance, floors, step.get("loose") is True)


def _take(subproblem: Subproblem, step: Step, in_units: Fraction) -> _Pending:
    kind = step.get("step")
    if kind == "end":
        return _Pending(iter([]), lambda _: math.inf)
    if kind == "stuck":
        require(subproblem.is_hopeless(), "stuck, but every task still has a choice")
        return _Pending(iter([]), lambda _: -math.inf)
    if kind == "dominate":
        return _Pending(iter([subproblem.undominated()]), max)
    if kind == "force":
        is_hopeless = subproblem.is_hopeless()
        return _Pending(iter([subproblem.forced()]), (lambda _: -math.inf) if is_hopeless else max)
    if kind == "branch":
        node = whole_number(step.get("node"), "node")
        require(0 <= node < len(subproblem.place), "there is no such node to branch on")
        return _Pending(subproblem.branched(node), max)
    if kind == "split":
        return _Pending(subproblem.split(_groups(subproblem, step)), _total)
    require(kind == "prices", "there is no such kind of step")
    return _prices(subproblem, step, in_units)


def read_prices(step: Step, count: int, in_units: Fraction) -> tuple[list[int], int, int | None]:
    """A step's prices, their scale and its cutoff. One of its numbers is worth ``in_units``."""
    given = whole_numbers(step.get("prices"), "prices")
    require(len(given) == count > 0, "each task needs one price")
    prices = [price * in_units.numerator for price in given]
    scale = whole_number(step.get("scale"), "scale") * in_units.denominator
    require(scale > 0, "the scale must be positive")
    if "cutoff" not in step:
        return prices, scale, None
    return prices, scale, math.ceil(whole_number(step["cutoff"], "cutoff") * in_units)


def _prices(subproblem: Subproblem, step: Step, in_units: Fraction) -> _Pending:
    prices, scale, cutoff = read_prices(step, len(subproblem.members), in_units)
    priced, rest = subproblem.priced(prices, scale, cutoff, count=step.get("count") is True)
    own = -math.inf if priced is None else priced
    with_dropped_pair = -math.inf if cutoff is None else cutoff - 1

    def combine(bounds: list[Bound]) -> Bound:
        bound = min(own, max(with_dropped_pair, *bounds))
        return bound if bound >= subproblem.least_weight() else -math.inf

    return _Pending(iter([rest]), combine)


def _groups(subproblem: Subproblem, step: Step) -> list[list[int]]:
    given = step.get("groups")
    if not isinstance(given, list) or not given or not all(given):
        raise FaultError("groups must be lists of tasks, none of them empty")
    groups = [sorted(whole_numbers(group, "a group")) for group in given]
    tasks = sorted(task for group in groups for task in group)
    require(tasks == subproblem.members.tolist(), "each task must be in exactly one group")
    return groups


def _total(bounds: list[Bound]) -> Bound:
    for extreme in (-math.inf, math.inf):
        if extreme in bounds:
            return extreme
    return sum(bounds)
