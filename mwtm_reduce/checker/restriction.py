"""The instance whose solutions are those with some pairs and without some others.

Every other pair of a pinned task is forbidden. Where an optional task must be placed, each task j
gets a root n + j to itself, of weight 0, which stands for leaving it out. No task is optional then.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.checker.arrays import Bools, Ints
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.tree import NO_NODE
from mwtm_reduce.checker.weights import FORBIDDEN, Matrix, PairList, negated

Pair = tuple[int, int]
"""A task and a node, or -1 for none."""
Cell = tuple[list[Pair], list[Pair]]
"""Pins, and forbidden pairs."""


def restricted(instance: PlainInstance, cell: Cell) -> PlainInstance:
    if not any(cell):
        return instance
    n, m = instance.weights.shape
    speaks_of_none = any(node == NO_NODE for _, node in cell[0] + cell[1])
    require(instance.optional_tasks or not speaks_of_none, "no task is optional")
    spares = m if instance.optional_tasks and (cell[0] or speaks_of_none) else 0
    pins, forbidden = ([(j, n + j if v == NO_NODE else v) for j, v in pairs] for pairs in cell)
    nodes, tasks = _pairs_to_list(instance.weights, pins, forbidden, spares)
    values = instance.weights.at(np.minimum(nodes, n - 1), tasks)
    values[nodes >= n] = 0
    values[((nodes >= n) & (nodes != n + tasks)) | _are_out(nodes, tasks, m, pins, forbidden)] = (
        FORBIDDEN
    )
    weights: Matrix | PairList = (
        Matrix(values.reshape(-1, m))
        if isinstance(instance.weights, Matrix)
        else (PairList((n + spares, m), nodes, tasks, values, instance.weights.default))
    )
    return PlainInstance(
        np.append(instance.tree.parents, np.full(spares, NO_NODE)),
        weights.mapped(negated) if instance.minimize else weights,
        [*instance.node_names, *["(left out)"] * spares] if spares else instance.node_names,
        instance.task_names,
        shift=instance.shift,
        minimize=instance.minimize,
        optional_tasks=instance.optional_tasks and not spares,
    )


def _pairs_to_list(
    weights: Matrix | PairList, pins: list[Pair], forbidden: list[Pair], spares: int
) -> tuple[Ints, Ints]:
    """All whose weight is listed, or may differ from the default."""
    n, m = weights.shape
    if isinstance(weights, Matrix):
        return np.divmod(np.arange((n + spares) * m), m)
    keys = [weights.nodes * m + weights.tasks, np.arange(n, n + spares) * m + np.arange(spares)]
    if weights.default[0] != FORBIDDEN:
        limits.require_within(spares * m + len(pins) * n, limits.DENSE_WEIGHTS, "pairs to list")
        keys += [np.arange(n * m, (n + spares) * m), *(np.arange(n) * m + j for j, _ in pins)]
        keys += [np.array([v * m + j]) for j, v in forbidden]
    return np.divmod(np.unique(np.concatenate(keys)), m)


def _are_out(nodes: Ints, tasks: Ints, m: int, pins: list[Pair], forbidden: list[Pair]) -> Bools:
    are_out = np.isin(nodes * m + tasks, [v * m + j for j, v in forbidden])
    for j, v in pins:
        are_out |= (tasks == j) & (nodes != v)
    return are_out


def holds(cell: Cell, placement: Sequence[int]) -> bool:
    pins, forbidden = cell
    return all(placement[j] == v for j, v in pins) and all(placement[j] != v for j, v in forbidden)


def cells_of_the_rest(whole: Cell, placements: list[list[int]]) -> list[Cell]:
    """Cells that hold every solution of ``whole`` but these. One that differs has a first task
    that does, so each placement's cell is replaced by a cell for each task."""
    cells = [whole]
    for placement in placements:
        homes = [at for at, cell in enumerate(cells) if holds(cell, placement)]
        require(homes, "a solution is listed twice")
        cells += _others(cells.pop(homes[0]), placement)
    return cells


def _others(cell: Cell, placement: list[int]) -> Iterator[Cell]:
    pins, forbidden = cell
    free = [pair for pair in enumerate(placement) if pair not in pins]
    return ((pins + free[:at], [*forbidden, pair]) for at, pair in enumerate(free))
