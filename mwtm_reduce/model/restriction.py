"""Pins and forbidden pairs. Either kind makes a new instance in which more pairs are forbidden.

If tasks are optional and one must be placed, each gets a *spare* root of weight 0, which stands for
being left out. All tasks must then have a node, and a pin forbids its task's spare too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import nearest_names
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import DenseWeights, SparseWeights, Weights

Pair = tuple[int, int]
"""A task and a node. The node -1 stands for being left out."""


@dataclass(frozen=True)
class Restriction:
    pins: tuple[Pair, ...] = ()
    forbidden: tuple[Pair, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.pins or self.forbidden)

    def pinning(self, pair: Pair) -> Restriction:
        return self if pair in self.pins else Restriction((*self.pins, pair), self.forbidden)

    def without(self, placement: list[int]) -> Iterator[Restriction]:
        """Restrictions that share out all its solutions but this one."""
        kept = self
        for pair in enumerate(placement):
            if pair not in self.pins:
                yield Restriction(kept.pins, (*self.forbidden, pair))
                kept = kept.pinning(pair)

    def applied(self, instance: Instance, optional_tasks: bool) -> tuple[Instance, bool]:
        """The restricted instance, and whether its tasks are optional."""
        if not self:
            return instance, optional_tasks
        nodes, must_place = len(instance.tree), any(node == NO_NODE for _, node in self.forbidden)
        if optional_tasks and (self.pins or must_place):
            instance, optional_tasks = _with_spares(instance), False
        pins, forbidden = (
            [(task, nodes + task if node == NO_NODE else node) for task, node in pairs]
            for pairs in (self.pins, self.forbidden)
        )
        return replace(
            instance, weights=_narrowed(instance.weights, pins, forbidden)
        ), optional_tasks

    def clash(self, instance: Instance) -> tuple[str, tuple[str, ...]] | None:
        """Why the pins alone leave no solution, and the tasks at fault."""
        pins = [pin for pin in self.pins if pin[1] != NO_NODE]

        def fault(why: str, *at_fault: Pair) -> tuple[str, tuple[str, ...]]:
            names = (quoted(f"{instance.tasks[t]}={instance.nodes[n]}", 120) for t, n in at_fault)
            tasks = dict.fromkeys(instance.tasks[task] for task, _ in at_fault)
            return why.format(*names), tuple(tasks)

        tasks, nodes = np.array(pins, dtype=np.int64).reshape(-1, 2).T
        for pin, stored in zip(pins, instance.weights.at(nodes, tasks).tolist(), strict=True):
            if pin in self.forbidden:
                return fault("{} is both pinned and forbidden", pin)
            if stored == FORBIDDEN:
                return fault("the pin {} has no weight, so the instance forbids it", pin)
        of_task, on_node = {pin[0]: pin for pin in pins[::-1]}, {pin[1]: pin for pin in pins[::-1]}
        above = instance.tree.nearest_above(nodes) if pins else nodes
        for pin in pins:
            if of_task[pin[0]] != pin:
                return fault("the pins {} and {} clash: a task has one node", of_task[pin[0]], pin)
            if on_node[pin[1]] != pin:
                return fault("the pins {} and {} clash: a node has one task", on_node[pin[1]], pin)
            if upper := on_node.get(int(above[pin[1]])):
                return fault("the pins {} and {} clash: the first is above the second", upper, pin)
        return None


def _with_spares(instance: Instance) -> Instance:
    weights, (nodes, tasks) = instance.weights, instance.weights.shape
    tree = Tree(np.append(instance.tree.parent, np.full(tasks, NO_NODE)))
    spared: Weights
    if isinstance(weights, DenseWeights):
        spares = np.where(np.eye(tasks, dtype=bool), 0.0, FORBIDDEN)
        spared = DenseWeights(np.vstack([weights.units, spares]))
    else:
        owners = takers = np.arange(tasks)
        if weights.default != FORBIDDEN:
            limits.require_within(tasks * tasks, limits.DENSE_WEIGHTS, "pairs to list")
            owners, takers = np.divmod(np.arange(tasks * tasks), tasks)
        spared = SparseWeights(
            (nodes + tasks, tasks),
            np.append(weights.nodes, nodes + owners),
            np.append(weights.tasks, takers),
            np.append(weights.units, np.where(owners == takers, 0.0, FORBIDDEN)),
            weights.default,
        )
    return replace(instance, tree=tree, weights=spared, labels=None)


def _narrowed(weights: Weights, pins: list[Pair], forbidden: list[Pair]) -> Weights:
    nodes, tasks = weights.shape
    if isinstance(weights, DenseWeights):
        units = weights.units.copy()
        for task, node in pins:
            units[:node, task] = units[node + 1 :, task] = FORBIDDEN
        for task, node in forbidden:
            units[node, task] = FORBIDDEN
        return DenseWeights(units)
    keys = weights.nodes * tasks + weights.tasks
    banned: list[Ints] = [
        np.array([node * tasks + task for task, node in forbidden], dtype=np.int64)
    ]
    for task, node in pins:
        is_listed_only = weights.default == FORBIDDEN
        others = weights.nodes[weights.tasks == task] if is_listed_only else np.arange(nodes)
        banned.append(others[others != node] * tasks + task)
    gone = np.unique(np.concatenate(banned))
    stays = ~np.isin(keys, gone)
    gone = gone[:0] if weights.default == FORBIDDEN else gone
    units = np.append(weights.units[stays], np.full(len(gone), FORBIDDEN))
    node_of, task_of = np.divmod(np.append(keys[stays], gone), tasks)
    return SparseWeights.from_pairs(weights.shape, node_of, task_of, units, weights.default)


def named_pairs(instance: Instance, given: Any, flag: str) -> tuple[Pair, ...]:
    """From ``{task: node}``, from one ``(task, node)`` or ``"TASK=NODE"``, or from several."""
    if isinstance(given, Mapping):
        given = [
            (task, node)
            for task, nodes in given.items()
            for node in (nodes if isinstance(nodes, list | set) else [nodes])
        ]
    elif isinstance(given, str) or _is_one_pair(instance, given):
        given = [given]
    return tuple(dict.fromkeys(_pair(instance, item, flag) for item in given or ()))


def _is_one_pair(instance: Instance, given: Any) -> bool:
    if not isinstance(given, tuple | list) or len(given) != 2 or isinstance(given[0], tuple | list):
        return False
    return "=" not in str(given[0]) or str(given[0]) in instance.tasks


def _pair(instance: Instance, item: Any, flag: str) -> Pair:
    if isinstance(item, str):
        # A name may hold "=" itself, so every place to split is tried.
        splits = [(item[:at], item[at + 1 :]) for at, sign in enumerate(item) if sign == "="]
        splits += [(task.strip(), node.strip()) for task, node in splits]
    else:
        splits = [(str(item[0]), str(item[1]))] if len(item) == 2 else []
    if not splits:
        raise InputError(f"{flag} takes TASK=NODE, not {quoted(item)}")
    task, node = max(splits, key=lambda s: (s[0] in instance.tasks, s[1] in instance.nodes))
    found = []
    for kind, name, names in (("task", task, instance.tasks), ("node", node, instance.nodes)):
        if (position := names.find(name)) is None:
            raise InputError(
                f"{flag}: there is no {kind} {quoted(name)}{nearest_names(name, names)}"
            )
        found.append(position)
    return found[0], found[1]
