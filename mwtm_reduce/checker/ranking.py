"""Replaying a ranking proof, which bounds every solution but some that are listed.

A *cell* is the set of solutions that have some pinned pairs and lack some forbidden ones. Each step
bounds a cell or splits it. Like a search proof, this one claims nothing: whatever its steps are,
the bound that comes out is true. Bounds here are weights, not units, with the sign of a maximum.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Bools, Ints, Values, total
from mwtm_reduce.checker.faults import FaultError, require, whole_numbers
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.prices import price_bound
from mwtm_reduce.checker.search import (
    Bound,
    Step,
    next_step,
    read_prices,
    replayed_bound,
    step_unit,
)
from mwtm_reduce.checker.solutions import plain_obstacle, weight_of_pairs
from mwtm_reduce.checker.subproblem import Subproblem
from mwtm_reduce.checker.tree import NO_NODE
from mwtm_reduce.checker.units import most_places
from mwtm_reduce.checker.weights import FORBIDDEN, PairList

_LARGEST_DOUBLE = Fraction(10**308)


@dataclass(frozen=True, eq=False)
class _Cell:
    rest: PlainInstance | None
    """The tasks that are not pinned, and the nodes left for them. None if there are no nodes."""
    nodes: Ints
    """For each node of ``rest``, its number in the whole instance."""
    tasks: Ints
    placement: Ints
    """For each task of the whole instance, its pin or -1."""
    earned: Fraction
    """The weight of the pins."""


def unlisted_bound(
    instance: PlainInstance,
    listed: Sequence[Sequence[int]],
    steps: Iterator[Step],
    decimals: object,
) -> Bound:
    """No solution weighs more, unless its placement is ``listed``."""
    require(not instance.optional_tasks, "a ranking needs a spare node for each optional task")
    n, m = instance.weights.shape
    whole = _Cell(instance, np.arange(n), np.arange(m), np.full(m, NO_NODE), Fraction(0))
    nothing = np.zeros(0, dtype=np.int64)
    cells, known = [_pinned(whole, nothing, nothing)], set(map(tuple, listed))
    bound: Bound = -math.inf
    while cells:
        require(len(cells) * m <= limits.PROOF_PAIRS, "the proof is too deep for its size")
        cell = cells.pop()
        if cell.rest is None:
            if not len(cell.tasks) and tuple(cell.placement.tolist()) not in known:
                bound = max(bound, cell.earned)
            continue
        step = next_step(steps)
        kind = step.get("step")
        if kind == "start":
            bound = max(bound, _searched(cell.rest, cell.earned, chain([step], steps), decimals))
            continue
        nodes, tasks = _pairs(cell.rest, step)
        if kind == "keep":
            narrowed, dropped = _keeping(cell.rest, nodes, tasks, step, step_unit(decimals))
            bound = max(bound, cell.earned + dropped)
            cells.append(replace(cell, rest=narrowed))
            continue
        require(len(set(tasks.tolist())) == len(tasks) > 0, "each task needs one node")
        cells.append(_pinned(cell, nodes, tasks))
        if kind == "hold":
            lowered, allowance = _lowered(cell.rest, nodes, tasks, step, step_unit(decimals))
            bound = max(bound, _searched(lowered, cell.earned + allowance, steps, decimals))
        elif kind == "move":
            require(len(tasks) == 1, "a move is of one task")
            without = _with_values(cell.rest, nodes, tasks, np.array([FORBIDDEN]), cell.rest.places)
            cells.append(replace(cell, rest=without))
        else:
            require(kind == "pin", "there is no such kind of step")
            is_named = np.isin(np.arange(len(cell.tasks)), tasks)
            choices = cell.rest.weights.allowed_per_node(is_named).sum()
            require(choices == len(tasks), "a task is pinned, though it has another pair")
    require(next(steps, None) is None, "the proof goes on after its last step")
    return bound


def _pairs(instance: PlainInstance, step: Step) -> tuple[Ints, Ints]:
    n, m = instance.weights.shape
    nodes, tasks = (whole_numbers(step.get(key), key) for key in ("nodes", "tasks"))
    require(len(nodes) == len(tasks), "each task needs one node")
    in_range = all(0 <= node < n for node in nodes) and all(0 <= task < m for task in tasks)
    require(in_range, "there is no such pair")
    return np.array(nodes, dtype=np.int64), np.array(tasks, dtype=np.int64)


def _keeping(
    instance: PlainInstance, nodes: Ints, tasks: Ints, step: Step, unit: Fraction
) -> tuple[PlainInstance, Fraction]:
    """The instance with only these pairs, and the most that a solution with another can weigh."""
    m = instance.task_count
    prices, scale, cutoff = read_prices(step, m, unit * instance.units_per_one)
    if cutoff is None:
        raise FaultError("keep needs a cutoff")
    # A pair that weighs this much less than its price has no margin, and cannot reach the cutoff.
    slack = max(0, price_bound(instance, prices, scale) + 1 - cutoff)
    per_value = 10**instance.places
    thresholds = [_double_below((Fraction(price, scale) - slack) / per_value) for price in prices]
    near = _only(instance, *instance.weights.pairs(np.greater, np.array(thresholds))[:2])
    whole = Subproblem.whole(near, np.full_like(near.greatest, FORBIDDEN), loose=False)
    _, needed = whole.priced(prices, scale, cutoff, count=False)
    are_kept = np.isin(needed.nodes * m + needed.tasks, whole.place[nodes] * m + tasks)
    require(are_kept.all(), "a pair that can reach the cutoff is not kept")
    return _only(instance, nodes, tasks), instance.number(cutoff - 1)


def _double_below(number: Fraction) -> float:
    """One so far below that it prints as less too."""
    if number < -_LARGEST_DOUBLE:
        return -math.inf
    near = float(min(number, _LARGEST_DOUBLE))
    return near - 2 * math.ulp(near)


def _only(instance: PlainInstance, nodes: Ints, tasks: Ints) -> PlainInstance:
    """The instance in which every other pair is forbidden."""
    forbidden = np.full(1, FORBIDDEN, dtype=instance.greatest.dtype)
    empty = PairList(instance.weights.shape, nodes[:0], tasks[:0], forbidden[:0], forbidden)
    kept = empty.changed(nodes, tasks, instance.weights.at(nodes, tasks))
    return instance.like_this(instance.tree.parents, kept, instance.places)


def _searched(
    instance: PlainInstance, offset: Fraction, steps: Iterator[Step], decimals: object
) -> Bound:
    """``offset``, plus the bound of the search proof that comes next, or of counting."""
    searched = replayed_bound(instance, steps, decimals)
    if searched == -math.inf or plain_obstacle(instance):
        return -math.inf
    return offset + instance.number(min(searched, total(instance.best_weights())))


def _pinned(cell: _Cell, nodes: Ints, tasks: Ints) -> _Cell:
    """The cell with more pins. A node stays if it meets none of them, and some task may take it."""
    instance = cell.rest
    assert instance
    earned = cell.earned + instance.number(weight_of_pairs(instance, nodes, tasks))
    placement = cell.placement.copy()
    placement[cell.tasks[tasks]] = cell.nodes[nodes]
    is_free: Bools = placement[cell.tasks] == NO_NODE
    is_open = (instance.weights.allowed_per_node(is_free) > 0) & ~instance.tree.meeting(nodes)
    rest = None
    if is_open.any():
        parents = instance.tree.among(np.flatnonzero(is_open)).parents
        rest = instance.like_this(parents, instance.weights.part(is_open, is_free), instance.places)
    return _Cell(rest, cell.nodes[is_open], cell.tasks[is_free], placement, earned)


def _lowered(
    instance: PlainInstance, nodes: Ints, tasks: Ints, step: Step, unit: Fraction
) -> tuple[PlainInstance, Fraction]:
    """The instance in which these pairs have the step's ``weights``, and an allowance.

    A solution that lacks one of the pairs has lost at most the cuts of all the others. So it weighs
    no more than its lowered weight, plus the allowance: the sum of all cuts but the least.
    """
    lower = [weight * unit for weight in whole_numbers(step.get("weights"), "weights")]
    require(len(lower) == len(tasks), "each pair needs one weight")
    given = instance.units(instance.weights.at(nodes, tasks)).tolist()
    cuts = [instance.number(units) - weight for units, weight in zip(given, lower, strict=True)]
    require(min(cuts) >= 0, "a weight is raised")
    places = max(instance.places, most_places(lower) - instance.shift)
    lowered = _with_values(instance, nodes, tasks, instance.values_of(lower), places)
    return lowered, sum(cuts) - min(cuts)


def _with_values(
    instance: PlainInstance, nodes: Ints, tasks: Ints, values: Values, places: int
) -> PlainInstance:
    weights = instance.weights.changed(nodes, tasks, values)
    return instance.like_this(instance.tree.parents, weights, places)
