"""A small set of tasks that cannot all be placed."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from mwtm_reduce.model.formulations.ilp import compact_program
from mwtm_reduce.model.formulations.pairs import Pairs, list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import Tree
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.runtime.shrinking import smaller_lists
from mwtm_reduce.solvers.mwtm.cpsat.search import linear_model

_SECONDS_PER_TRY = 2.0


def shrink_conflict(instance: Instance, report: Callable[[list[int]], None]) -> None:
    """Report ever smaller sets of an infeasible instance's tasks that cannot all be placed."""
    pairs = list_pairs(instance)
    choices = np.bincount(pairs.tasks, minlength=len(instance.tasks))
    choices[pairs.fallback != FORBIDDEN] = len(instance.tree)
    freest_first = np.argsort(-choices, kind="stable").tolist()

    def cannot_fit(tasks: list[int]) -> bool:
        return bool(tasks) and _is_refuted(instance.tree, pairs.of_tasks(np.array(tasks)))

    for tasks in smaller_lists(freest_first, cannot_fit):
        report(sorted(tasks))


def _is_refuted(tree: Tree, pairs: Pairs) -> bool:
    bounds: list[float] = []

    def note(bound: float) -> bool:
        bounds.append(bound)
        return False

    linear_model(compact_program(tree, pairs), None).solve(
        lambda _: True,
        note,
        num_workers=1,
        linearization_level=2,
        max_time_in_seconds=_SECONDS_PER_TRY,
    )
    return math.inf in bounds
