"""The instance whose solutions are those with some pairs and without some others.

Every other pair of a pinned task is forbidden. Where it matters which tasks are left out, each task
j gets a *spare* root n + j to itself, which stands for leaving it out. No task is optional then.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from mwtm_reduce.checker.arrays import Ints
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.tree import NO_NODE
from mwtm_reduce.checker.weights import FORBIDDEN, Matrix, PairList

Pair = tuple[int, int]
"""A task and a node, or -1 for none."""
Cell = tuple[list[Pair], list[Pair]]
"""Pins, and forbidden pairs."""


def restricted(
    instance: PlainInstance, cell: Cell, spare_weight: Fraction | None = None
) -> PlainInstance:
    """With a ``spare_weight`` there are always spare nodes. Otherwise they weigh 0, if needed."""
    pins, forbidden = cell
    if instance.optional_tasks:
        needs_spares = bool(pins) or any(node == NO_NODE for _, node in forbidden)
    else:
        needs_spares = any(node == NO_NODE for _, node in pins)
    n = len(instance.tree)
    if needs_spares or spare_weight is not None:
        instance = _with_spares(instance, pins, spare_weight or Fraction(0))
    else:
        forbidden = [(task, node) for task, node in forbidden if node != NO_NODE]
    if not (pins or forbidden):
        return instance
    weights = instance.weights
    ruled_out = [_arrays(forbidden, n), _rivals(weights, *_arrays(pins, n))]
    nodes, tasks = (np.concatenate(column) for column in zip(*ruled_out, strict=True))
    narrowed = weights.changed(nodes, tasks, np.full(len(nodes), FORBIDDEN))
    return instance.like_this(instance.tree.parents, narrowed, names_of=instance)


def _arrays(pairs: list[Pair], first_spare: int) -> tuple[Ints, Ints]:
    tasks, nodes = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    return np.where(nodes == NO_NODE, first_spare + tasks, nodes), tasks


def _rivals(weights: Matrix | PairList, nodes: Ints, tasks: Ints) -> tuple[Ints, Ints]:
    """The other allowed pairs of the pinned tasks. A task that has two pins keeps neither."""
    pin_of = np.full(weights.shape[1], NO_NODE)
    pin_of[tasks] = nodes
    pin_of[tasks[pin_of[tasks] != nodes]] = NO_NODE
    thresholds = np.full(weights.shape[1], np.inf)
    thresholds[tasks] = FORBIDDEN
    allowed_nodes, their_tasks, _ = weights.pairs(np.greater, thresholds)
    is_rival = allowed_nodes != pin_of[their_tasks]
    return allowed_nodes[is_rival], their_tasks[is_rival]


def _with_spares(instance: PlainInstance, pins: list[Pair], weight: Fraction) -> PlainInstance:
    """A task may take its spare if tasks are optional, or if it is pinned to be left out."""
    weights, (n, m) = instance.weights, instance.weights.shape
    tasks = np.arange(m)
    if not instance.optional_tasks:
        tasks = np.array([task for task, node in pins if node == NO_NODE])
    values = np.repeat(instance.values_of([weight]), len(tasks))
    parents = np.append(instance.tree.parents, np.full(m, NO_NODE))
    spared = instance.like_this(parents, weights.extended(m).changed(n + tasks, tasks, values))
    spared.node_names = [*instance.node_names, *["(left out)"] * m]
    spared.task_names, spared.optional_tasks = instance.task_names, False
    return spared


def on_spares(placement: Sequence[int], first_spare: int) -> list[int]:
    """A placement in which each task that is left out has its spare node."""
    return [first_spare + task if node == NO_NODE else node for task, node in enumerate(placement)]


def holds(cell: Cell, placement: Sequence[int]) -> bool:
    pins, forbidden = cell
    return all(placement[j] == v for j, v in pins) and all(placement[j] != v for j, v in forbidden)


def cells_of_the_rest(whole: Cell, placements: list[list[int]]) -> list[Cell]:
    """Cells that hold every solution of ``whole`` but these, which are distinct.

    One that differs has a first task that does, so each placement's cell is replaced by a cell for
    each task.
    """
    cells = [whole]
    for placement in placements:
        home = next(at for at, cell in enumerate(cells) if holds(cell, placement))
        cells += _others(cells.pop(home), placement)
    return cells


def _others(cell: Cell, placement: list[int]) -> Iterator[Cell]:
    pins, forbidden = cell
    free = sorted(set(enumerate(placement)) - set(pins))
    return ((pins + free[:at], [*forbidden, pair]) for at, pair in enumerate(free))
