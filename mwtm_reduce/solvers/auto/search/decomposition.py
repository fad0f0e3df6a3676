"""Independent parts, each of which is then solved on its own."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mwtm_reduce.problem.arrays import Floats, Ints
from mwtm_reduce.solvers.auto.model.sparse import SparseTable
from mwtm_reduce.solvers.auto.model.subproblem import Subproblem
from mwtm_reduce.solvers.auto.search.refine_scale import refined

_LARGEST_SHARE = 0.8


def groups_of(subproblem: Subproblem, size: int, despite_a_giant: bool) -> list[Ints]:
    """The components that the prices settle as one group, and the others in groups of ``size``.

    There are none if one group would have nearly all tasks, unless several are still open.
    """
    labels = subproblem.labels()[0]
    if not labels.any():
        return []
    sizes, gaps = np.bincount(labels), _gaps(subproblem)
    is_open = gaps >= 0.25 / len(gaps)
    by_size = np.flatnonzero(is_open)[np.argsort(sizes[is_open], kind="stable")]
    group_of, number, filled = np.zeros(len(sizes), dtype=np.int64), 0, size
    for label, tasks in zip(by_size.tolist(), sizes[by_size].tolist(), strict=True):
        if filled + tasks > size:
            number, filled = number + 1, 0
        group_of[label], filled = number, filled + tasks
    order = np.argsort(owners := group_of[labels], kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(owners[order])) + 1)
    has_giant = max(map(len, groups)) > _LARGEST_SHARE * len(labels)
    is_settled_giant = has_giant and number > 0 and (owners == 0).mean() > _LARGEST_SHARE
    return groups if not has_giant or is_settled_giant or (despite_a_giant and number > 1) else []


def _gaps(subproblem: Subproblem) -> Floats:
    """For each component, its bound less its solution's weight."""
    table, (labels, row_labels) = subproblem.table, subproblem.labels()
    margins, count = table.margins(subproblem.prices), labels.max() + 1
    best = np.maximum(margins, table.forest.up(margins)[0]) * (table.forest.parent < 0)
    start = subproblem.held(subproblem.incumbent.placement)
    tasks, (_, columns, weights) = table.placed_pairs(start)
    earned = np.full(table.tasks, -np.inf)
    earned[tasks] = weights + np.where(columns < 0, table.default_weights[tasks], 0)
    earned[start < 0] = -np.inf
    gaps = np.bincount(row_labels, best, count) + np.bincount(labels, subproblem.prices - earned)
    return gaps.astype(float)


def split(subproblem: Subproblem, groups: list[Ints]) -> list[Subproblem]:
    assert isinstance(subproblem.table, SparseTable)
    incumbents = subproblem.incumbent.parts(groups, subproblem.held(subproblem.incumbent.placement))
    proof_nodes = subproblem.proof_node.split(
        [r.tasks.tolist() for r in incumbents], [r.least for r in incumbents]
    )
    parts = []
    for group, table, incumbent, proof_node in zip(
        groups, subproblem.table.by_tasks(groups), incumbents, proof_nodes, strict=True
    ):
        scale, prices = subproblem.scale.of(group), subproblem.prices[group]
        piece = replace(
            subproblem,
            table=table,
            scale=scale,
            incumbent=incumbent,
            proof_node=proof_node,
            prices=prices,
        )
        piece.bound, piece.is_whole, piece.refined_at = np.inf, False, np.inf
        piece.consider(prices)
        if scale.excess:  # its own share of that has to be worked out
            piece = refined(piece)
            piece.refined_at = np.inf
        piece.write_bound()
        parts.append(piece)
    return parts
