"""L-BFGS with a diagonal preconditioner, which SciPy's lacks, and a backtracking line search.

Reference: Nocedal, "Updating Quasi-Newton Matrices with Limited Storage" (1980).
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from mwtm_reduce.model.arrays import Floats

_MEMORY = 12  # steps from which the curvature is estimated
_BACKTRACKS = 12
_ARMIJO = 1e-4  # the share of the predicted decrease that a step must achieve
_FARTHEST = 1000  # where there is no solution, the function falls without end
_FLAT, _STEADY = 0.1, 0.3  # a slope above the first, which a step changes by less than the second


@dataclass(frozen=True)
class Point:
    at: Floats
    value: float
    gradient: Floats
    scale: Floats
    """A guess at the diagonal of the inverse Hessian."""


def minimise(evaluate: Callable[[Floats], Point], start: Floats, first: float) -> Iterator[Point]:
    """Ever lower points of a convex function.

    At first no step moves a coordinate more than ``first``. That doubles while whole steps succeed.
    """
    point, reach = evaluate(start), first
    stretch: Floats = np.ones(len(start))
    history: deque[tuple[Floats, Floats, float]] = deque(maxlen=_MEMORY)
    while True:
        yield point
        step = -_newton_step(point.gradient, point.scale * stretch, history)
        is_cut = (size := float(np.abs(step).max())) > reach
        step *= reach / max(reach, size)
        reach = min(2 * reach, _FARTHEST * first) if is_cut else reach
        for _ in range(_BACKTRACKS):
            trial = evaluate(point.at + step)
            if trial.value < point.value + _ARMIJO * float(point.gradient @ step):
                break
            step /= 3
            reach = max(first, float(np.abs(step).max()))
        else:
            return
        change = trial.gradient - point.gradient
        if (curvature := float(step @ change)) > 1e-12:
            history.append((step, change, curvature))
        point, stretch = trial, _stretched(stretch, point.gradient, trial.gradient)


def _stretched(stretch: Floats, before: Floats, after: Floats) -> Floats:
    """A coordinate whose slope hardly changes is far from its place, so its steps grow.

    In real data a few tasks often need prices thousands of times those of the rest.
    """
    is_far = (np.abs(before) > _FLAT) & (np.abs(after - before) < _STEADY * np.abs(before))
    has_overshot = before * after < 0
    return np.asarray(stretch * np.select([is_far, has_overshot], [1.5, 0.25], 1)).clip(1, 1e6)


def _newton_step(
    gradient: Floats, scale: Floats, history: deque[tuple[Floats, Floats, float]]
) -> Floats:
    """The two-loop recursion: the estimated inverse Hessian, times the gradient."""
    direction, shares = gradient.copy(), []
    for step, change, curvature in reversed(history):
        shares.append(float(step @ direction) / curvature)
        direction -= shares[-1] * change
    direction *= scale
    if history:
        _, change, curvature = history[-1]
        direction *= curvature / float(change @ (scale * change))
    for (step, change, curvature), share in zip(history, reversed(shares), strict=True):
        direction += (share - float(change @ direction) / curvature) * step
    return direction
