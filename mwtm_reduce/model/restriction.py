"""Pins and forbidden pairs. Either kind makes a new instance in which more pairs are forbidden.

Where it matters which tasks are left out, each task gets a *spare* root, which stands for that. All
tasks must then have a node, and a pin forbids its task's spare too. A spare weighs 0, unless the
most tasks are sought. Then it costs a *penalty*, which is more than any two solutions differ by.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.derived import listed_if_sparse, with_weights, without_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Names, nearest_names
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.model.units import FORBIDDEN

Pair = tuple[int, int]
"""A task and a node. The node -1 stands for being left out."""

_EVERY_TASK = "*"


@dataclass(frozen=True)
class Restriction:
    pins: tuple[Pair, ...] = ()
    forbidden: tuple[Pair, ...] = ()
    penalty: int = 0
    """For each task that is left out. It is 0 unless the most tasks are sought."""

    def __bool__(self) -> bool:
        return bool(self.pins or self.forbidden or self.penalty)

    def pinning(self, pair: Pair) -> Restriction:
        return self if pair in self.pins else replace(self, pins=(*self.pins, pair))

    def applied(
        self,
        instance: Instance,
        optional_tasks: bool,
        minimize: bool = False,
        with_spares: bool = False,
    ) -> tuple[Instance, bool]:
        """The restricted instance, and whether its tasks are optional.

        ``with_spares`` gives optional tasks their spare nodes even if nothing else calls for them.
        """
        if not (self or with_spares):
            return instance, optional_tasks
        instance, first_spare = listed_if_sparse(instance), len(instance.tree)
        if len(spared := self._spared(len(instance.tasks), optional_tasks, with_spares)):
            weight = self.penalty if minimize else -self.penalty
            instance, optional_tasks = _with_spares(instance, spared, weight), False
        nodes, tasks = _arrays(self.forbidden, first_spare)
        exists = nodes < len(instance.tree)
        rival_nodes, rival_tasks = _rivals(instance, *_arrays(self.pins, first_spare))
        nodes, tasks = np.append(nodes[exists], rival_nodes), np.append(tasks[exists], rival_tasks)
        return without_pairs(instance, nodes, tasks) if len(nodes) else instance, optional_tasks

    def _spared(self, task_count: int, optional_tasks: bool, with_spares: bool) -> Ints:
        """The tasks that may take a spare node. If there is none, no spares are made."""
        if not optional_tasks:
            return np.array([task for task, node in self.pins if node == NO_NODE], dtype=np.int64)
        must_place = any(node == NO_NODE for _, node in self.forbidden)
        needs_spares = with_spares or self.pins or self.penalty or must_place
        return np.arange(task_count if needs_spares else 0)

    def clash(self, instance: Instance) -> tuple[str, tuple[str, ...]] | None:
        """Why the pins alone leave no solution, and the tasks at fault."""
        pins = [pin for pin in self.pins if pin[1] != NO_NODE]

        def fault(why: str, *at_fault: Pair) -> tuple[str, tuple[str, ...]]:
            names = (quoted(f"{instance.tasks[t]}={instance.nodes[n]}", 120) for t, n in at_fault)
            tasks = dict.fromkeys(instance.tasks[task] for task, _ in at_fault)
            return why.format(*names), tuple(tasks)

        tasks, nodes = np.array(pins, dtype=np.int64).reshape(-1, 2).T
        forbidden = set(self.forbidden)
        for pin, stored in zip(pins, instance.weights.at(nodes, tasks).tolist(), strict=True):
            if pin in forbidden:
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


def _with_spares(instance: Instance, tasks: Ints, weight: int) -> Instance:
    n, m = instance.weights.shape
    tree = Tree(np.append(instance.tree.parent, np.full(m, NO_NODE)))
    longer = replace(instance, tree=tree, weights=instance.weights.extended(m), labels=None)
    return with_weights(longer, n + tasks, tasks, [weight * 10**instance.decimals] * len(tasks))


def _arrays(pairs: tuple[Pair, ...], first_spare: int) -> tuple[Ints, Ints]:
    tasks, nodes = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    return np.where(nodes == NO_NODE, first_spare + tasks, nodes), tasks


def _rivals(instance: Instance, pinned_nodes: Ints, pinned_tasks: Ints) -> tuple[Ints, Ints]:
    """The allowed pairs that some pin of their task rules out."""
    if not len(pinned_tasks):
        return pinned_nodes, pinned_tasks
    pin_count = np.bincount(pinned_tasks, minlength=len(instance.tasks))
    pin_of = np.full(len(pin_count), NO_NODE)
    pin_of[pinned_tasks] = pinned_nodes
    nodes, tasks, _ = instance.weights.above(np.where(pin_count > 0, FORBIDDEN, np.inf))
    is_rival = (pin_count[tasks] > 1) | (nodes != pin_of[tasks])
    return nodes[is_rival], tasks[is_rival]


def on_spares(placement: Ints, instance: Instance) -> Ints:
    """A placement in which each task that is left out has its spare node."""
    spares = len(instance.tree) + np.arange(len(placement))
    return np.where(placement == NO_NODE, spares, placement)


def off_spares(placement: Ints, instance: Instance) -> Ints:
    return np.where(placement < len(instance.tree), placement, NO_NODE)


def penalty_for(instance: Instance) -> int:
    """A power of ten above twice the span of the weights. So a total shows how often it is paid."""
    most, least = np.maximum(instance.weights.best(), 0), instance.weights.lowest()
    span = sum(instance.exact(most).tolist()) - sum(instance.exact(least).tolist())
    penalty: int = 10 ** len(str(2 * span // 10**instance.decimals))
    if penalty > sys.float_info.max:
        raise InputError("--most-tasks needs weights that add up to less than 1e307")
    return penalty


def named_pairs(instance: Instance, given: Any, flag: str) -> tuple[Pair, ...]:
    """From ``{task: node}``, from one ``(task, node)`` or ``"TASK=NODE"``, or from several.

    The node None, or none after the "=", leaves a task out. To forbid, "*" stands for every task.
    """
    if isinstance(given, Mapping):
        given = [
            (task, node)
            for task, nodes in given.items()
            for node in (nodes if isinstance(nodes, list | set) else [nodes])
        ]
    elif isinstance(given, str) or _is_one_pair(instance, given):
        given = [given]
    pairs = (pair for item in given or () for pair in _pairs(instance, item, flag))
    return tuple(dict.fromkeys(pairs))


def _is_one_pair(instance: Instance, given: Any) -> bool:
    if not isinstance(given, tuple | list) or len(given) != 2 or isinstance(given[0], tuple | list):
        return False
    return "=" not in str(given[0]) or given[0] in instance.tasks


def _pairs(instance: Instance, item: Any, flag: str) -> list[Pair]:
    splits: list[tuple[Any, Any]]
    if isinstance(item, str):
        # A name may hold "=" itself, so every place to split is tried.
        splits = [(item[:at], item[at + 1 :]) for at, sign in enumerate(item) if sign == "="]
        splits += [(task.strip(), node.strip()) for task, node in splits]
    else:
        splits = [(item[0], item[1])] if len(item) == 2 else []
    if not splits:
        raise InputError(f"{flag} takes TASK=NODE, not {quoted(item)}")

    def is_every_task(task: object) -> bool:
        return flag == "--forbid" and task == _EVERY_TASK and task not in instance.tasks

    def is_no_node(node: object) -> bool:
        return node is None or (node == "" and node not in instance.nodes)

    def fit(split: tuple[Any, Any]) -> tuple[bool, bool]:
        task, node = split
        return task in instance.tasks or is_every_task(task), node in instance.nodes or is_no_node(
            node
        )

    task, node = max(splits, key=fit)
    tasks: Any = range(len(instance.tasks))
    if not is_every_task(task):
        tasks = [_position(instance.tasks, task, f"{flag}: there is no task")]
    place = (
        NO_NODE
        if is_no_node(node)
        else _position(instance.nodes, node, f"{flag}: there is no node")
    )
    return [(each, place) for each in tasks]


def _position(names: Names, name: object, complaint: str) -> int:
    if (position := names.find(name)) is None:
        raise InputError(f"{complaint} {quoted(name)}{nearest_names(str(name), names)}")
    return position
