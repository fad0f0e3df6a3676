"""Lets a solver that knows only the standard form, with whole weights, take any instance."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from mwtm_reduce.model.formulations.rounding import Rounding, Scale
from mwtm_reduce.model.formulations.standard_form import standard_form
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Report
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.model.weights import DenseWeights, SparseWeights, Weights
from mwtm_reduce.solvers.mwtm.progress import Progress

Solver = Callable[[Instance, Goal, Report | None], Outcome]

_BITS = 40
_WORTH_REFINING = 1000


def in_standard_form(
    solver: Solver, instance: Instance, goal: Goal, report: Report | None
) -> Outcome:
    """Doubles are rounded up, so the bounds hold as given but may stay a little above the optimum.

    While a solution shows that the largest losses do not matter, it rounds again without them.
    """
    if not (goal.optional_tasks or instance.doubles):
        return solver(instance, goal, report)
    progress = Progress(instance, goal, report)
    standard, reach = standard_form(instance, False, goal.optional_tasks), None
    while not progress.done:
        scale, whole, used = Scale(np.zeros(len(instance.tasks), dtype=np.int64)), standard, 0
        if instance.doubles:
            scale, whole, used = _rounded(standard, reach)
        target = (
            None if goal.target is None else math.ceil(max(scale.working(goal.target), -(2.0**62)))
        )
        gap = 0.0 if instance.doubles else goal.gap
        inner = replace(goal, optional_tasks=False, target=target, gap=gap, cutoff=None)
        pass_on = partial(_pass_on, progress, scale)
        pass_on(solver(whole, inner, pass_on))
        if progress.outcome.weight is None:
            break
        reach = scale.offset - progress.outcome.weight
        if scale.unit == 1 or reach * _WORTH_REFINING >= used:
            break
    return progress.outcome


def _rounded(instance: Instance, reach: int | None) -> tuple[Scale, Instance, int]:
    weights, tops = instance.weights, instance.weights.best()
    bits = min(_BITS, 52 - len(tops).bit_length())
    rounded: Weights
    if isinstance(weights, SparseWeights):
        if math.isfinite(weights.default):  # one default must stay one
            tops = np.full(len(tops), max(tops.max(), weights.default))
        rounding = Rounding(instance, tops, reach, bits)
        default = rounding.working(np.array([weights.default]), slice(1))[0]
        units = rounding.working(weights.units, weights.tasks)
        rounded = replace(weights, units=units, default=float(default))
    else:
        rounding = Rounding(instance, tops, reach, bits)
        rounded = DenseWeights(rounding.matrix(weights.units))
    return rounding.scale, Instance(instance.tree, instance.tasks, rounded), rounding.reach


def _pass_on(progress: Progress, scale: Scale, outcome: Outcome) -> None:
    if outcome.placement is not None:
        is_spare = outcome.placement >= len(progress.instance.tree)
        progress.offer(np.where(is_spare, NO_NODE, outcome.placement))
    if outcome.infeasible:
        progress.refute()
    if outcome.bound is not None:
        progress.tighten(scale.exact(outcome.bound))
    lp_bound = None
    if outcome.lp_bound is not None:
        exact = scale.offset + scale.unit * Fraction(outcome.lp_bound)
        lp_bound = float(exact) if abs(exact) < 2**1000 else None
    prices = tuple(scale.prices(prices.working) for prices in outcome.prices)
    progress.note(prices=prices, lp_bound=lp_bound, lp_calls=outcome.lp_calls, stage=outcome.stage)
