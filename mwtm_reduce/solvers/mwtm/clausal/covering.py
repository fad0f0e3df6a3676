"""The covering model: plain clauses, for instances in which no node has a choice of tasks.

It applies when each node has at most one listed pair and all of a task's pairs weigh the same.
A task then needs *at least* one of its nodes, since surplus nodes can be dropped afterwards. A
task with a fallback may be missed instead, at a loss. Whether the missed tasks find free leaves
is left out, so the model's bounds always hold but a solution may not fit.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from mwtm_reduce.model.arrays import Bools, Exact, Ints
from mwtm_reduce.model.formulations.pairs import Pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.tree import NO_NODE
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.solvers.mwtm.clausal.clauses import ClauseArrays

TRUE = 0


@dataclass(frozen=True, eq=False)
class Covering:
    clauses: ClauseArrays
    literals: Ints
    """For each pair, the literal that says that its node is used."""
    missed: Ints
    """The variables that say that a task is missed."""
    losses: Exact
    tasks: Ints
    """The task of each of the first clauses. The others say that no used node is above another."""


def losses(instance: Instance, pairs: Pairs) -> Exact:
    """What missing each task loses against its best pair, in units; 0 if it cannot be missed."""
    best = pairs.fallback.copy()
    np.maximum.at(best, pairs.tasks, pairs.units)
    can_miss = pairs.fallback != FORBIDDEN
    exact = [instance.exact(np.where(can_miss, stored, 0)) for stored in (best, pairs.fallback)]
    return exact[0] - exact[1]


def committed(instance: Instance, pairs: Pairs) -> Pairs:
    """The pairs without the fallback of each task that an optimum of the model need not miss.

    Such a task has only topmost nodes, and loses no less than all tasks under one of them do.
    """
    if (must_place := pairs.fallback == FORBIDDEN).all():
        return pairs
    tree, tasks, loss = instance.tree, len(pairs.fallback), losses(instance, pairs)
    is_top = tree.nearest_above(pairs.nodes)[pairs.nodes] == NO_NODE
    top_above = tree.nearest_above(pairs.nodes[is_top])[pairs.nodes[~is_top]]
    nodes, below = np.divmod(np.unique(top_above * tasks + pairs.tasks[~is_top]), tasks)
    at_stake = np.zeros(len(tree), dtype=loss.dtype)
    np.add.at(at_stake, nodes, loss[below])
    is_free = ~np.isin(pairs.nodes, nodes[must_place[below]])
    can_commit = np.zeros(tasks, dtype=bool)
    can_commit[pairs.tasks[is_free & (loss[pairs.tasks] >= at_stake[pairs.nodes])]] = True
    can_commit[pairs.tasks[~is_top]] = False
    return replace(pairs, fallback=np.where(can_commit, FORBIDDEN, pairs.fallback))


def build(instance: Instance, pairs: Pairs) -> Covering:
    tree, tasks = instance.tree, len(pairs.fallback)
    pair_at = np.full(len(tree) + 1, NO_NODE)
    pair_at[pairs.nodes] = np.arange(len(pairs))
    above = pair_at[tree.nearest_above(pairs.nodes)[pairs.nodes]]
    is_inner = np.zeros(len(pairs), dtype=bool)
    is_inner[above[above != NO_NODE]] = True

    # A lowest listed node harms no other, so it is used whenever nothing above it is.
    used = np.full(len(pairs), TRUE)
    variables = 1 + int(is_inner.sum())
    used[is_inner] = np.arange(1, variables)
    twins = _twins(pairs, is_inner)
    used[twins[:, 1]] = ~used[twins[:, 0]]
    nested = np.flatnonzero(is_inner & (above != NO_NODE))
    taken = used.copy()  # "this node, or one above it, is used"
    taken[nested] = variables + np.arange(len(nested))
    variables += len(nested)
    lowest = ~is_inner & (above != NO_NODE)
    used[lowest] = ~taken[above[lowest]]

    is_open = np.zeros(tasks, dtype=bool)
    is_open[pairs.tasks] = True
    is_open[pairs.tasks[used == TRUE]] = is_open[pairs.tasks[twins]] = False
    missable = np.flatnonzero(is_open & (pairs.fallback != FORBIDDEN))
    missed = variables + np.arange(len(missable))
    blocked, own, onward = taken[above[nested]], used[nested], taken[nested]
    rules = np.column_stack([~blocked, ~own, ~blocked, onward, ~own, onward]).ravel()
    needed = is_open[pairs.tasks]
    # The clauses go in the order of the nodes, so the order of the tasks makes no difference.
    first_node = np.full(tasks, len(tree))
    np.minimum.at(first_node, pairs.tasks[needed], pairs.nodes[needed])
    in_order = np.argsort(first_node, kind="stable")[: is_open.sum()]
    clause_of = np.zeros(tasks, dtype=np.int64)
    clause_of[in_order] = np.arange(len(in_order))
    rule_numbers = len(in_order) + (1 + np.arange(len(rules) + 1)) // 2
    owners = [clause_of[pairs.tasks[needed]], clause_of[missable], rule_numbers]
    literals = [used[needed], missed, np.append(TRUE, rules)]
    clauses = ClauseArrays.gathered(
        variables + len(missable), np.concatenate(owners), np.concatenate(literals)
    )
    lost = losses(instance, pairs)[missable]
    return Covering(clauses, used.astype(np.int32), missed, lost, in_order)


def _twins(pairs: Pairs, is_inner: Bools) -> Ints:
    """The two pairs of each task that must take one of just two nodes. They share a variable."""
    tasks = len(pairs.fallback)
    two = np.bincount(pairs.tasks, minlength=tasks) == 2
    both_inner = np.bincount(pairs.tasks[is_inner], minlength=tasks) == 2
    twins = np.flatnonzero((two & both_inner & (pairs.fallback == FORBIDDEN))[pairs.tasks])
    return twins[np.argsort(pairs.tasks[twins], kind="stable")].reshape(-1, 2)
