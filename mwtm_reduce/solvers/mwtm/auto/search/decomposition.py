"""Decomposition: tasks that no longer compete for nodes are solved apart, and their bounds add up.

A *component* is a smallest set of tasks that competes with no other. A *part* is a subproblem made
of one or more components.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mwtm_reduce.model.arrays import Bools, Floats, Ints
from mwtm_reduce.solvers.mwtm.auto import params
from mwtm_reduce.solvers.mwtm.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.mwtm.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.mwtm.auto.search.refine_scale import refined

_CLOSED = 0
"""The number of the part that gathers the components whose gap the prices have closed."""
_NEGLIGIBLE_GAP = 0.25  # in working units, for all closed components together


def groups_of(subproblem: Subproblem, after_lp: bool) -> list[Ints]:
    """The tasks of each part. There are none if splitting would not pay."""
    if not subproblem.has_components:
        return []
    component_of_task = subproblem.labels()[0]
    gaps = _gaps(subproblem)
    is_open = gaps >= _NEGLIGIBLE_GAP / len(gaps)
    # Before the LP, small components share a part. For branching, each is best left alone.
    most_tasks = 1 if after_lp else params.CHEAP_LP_TASKS
    part_of_task = _packed(np.bincount(component_of_task), is_open, most_tasks)[component_of_task]

    sizes = np.bincount(part_of_task)
    open_parts = len(sizes) - 1
    if sizes.max() > params.GIANT_SHARE * len(part_of_task):
        # With one giant part, split only if that is closed, or if branching gets several open ones.
        sheds_the_giant = sizes.argmax() == _CLOSED and open_parts > 0
        parts_the_branching = after_lp and open_parts > 1
        if not (sheds_the_giant or parts_the_branching):
            return []
    groups = np.split(np.argsort(part_of_task, kind="stable"), np.cumsum(sizes)[:-1])
    return [group for group in groups if len(group)]


def _packed(sizes: Ints, is_open: Bools, most_tasks: int) -> Ints:
    """Each component's part. The open ones, smallest first, fill the parts 1, 2, ... in turn."""
    part_of = np.full(len(sizes), _CLOSED)
    part, room = _CLOSED, 0
    for component in sorted(np.flatnonzero(is_open).tolist(), key=sizes.tolist().__getitem__):
        if sizes[component] > room:
            part, room = part + 1, most_tasks
        part_of[component], room = part, room - sizes[component]
    return part_of


def _gaps(subproblem: Subproblem) -> Floats:
    """For each component: its prices, plus its best antichain, less what its tasks now earn."""
    table, (of_task, of_row) = subproblem.table, subproblem.labels()
    margins = table.margins(subproblem.prices)
    best_in_tree = np.maximum(margins, table.forest.up(margins)[0]) * (table.forest.parent < 0)
    placement = subproblem.still_allowed(subproblem.incumbent.placement)
    earned = np.where(placement < 0, -np.inf, table.earnings(placement))
    antichains = np.bincount(of_row, best_in_tree, of_task.max() + 1)
    return np.asarray(antichains + np.bincount(of_task, subproblem.prices - earned), dtype=float)


def split(whole: Subproblem, groups: list[Ints]) -> list[Subproblem]:
    """A subproblem for each group of tasks, which starts from the whole's prices and incumbent."""
    assert isinstance(whole.table, SparseTable)
    incumbents = whole.incumbent.parts(groups, whole.still_allowed(whole.incumbent.placement))
    proof_nodes = whole.proof_node.split(
        [own.tasks.tolist() for own in incumbents], [own.least for own in incumbents]
    )
    parts = []
    for at, table in enumerate(whole.table.by_tasks(groups)):
        part = replace(
            whole,
            table=table,
            scale=whole.scale.of(groups[at]),
            incumbent=incumbents[at],
            proof_node=proof_nodes[at],
            prices=whole.prices[groups[at]],
            bound=np.inf,
            is_whole=False,
            refined_at=np.inf,
        )
        part.offer_prices(part.prices)
        if part.scale.excess:  # a constant in the whole's weight, which cannot be shared out
            part = replace(refined(part), refined_at=np.inf)
        part.log_bound()
        parts.append(part)
    return parts
