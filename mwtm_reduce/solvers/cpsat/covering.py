"""The covering model: plain clauses, for instances in which no node has a choice of tasks.

It applies when each node has at most one listed pair and all of a task's pairs weigh the same.
A task then needs *at least* one of its nodes, since surplus nodes can be dropped afterwards. A
task with a fallback may be missed instead, at a loss. Whether the missed tasks find free leaves
is left out, so the model's bounds always hold but a solution may not fit.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mwtm_reduce.models.pairs import Pairs
from mwtm_reduce.problem.arrays import Bools, Floats, Ints
from mwtm_reduce.problem.tree import NO_NODE, Tree
from mwtm_reduce.problem.units import FORBIDDEN
from mwtm_reduce.solvers.cpsat.engine import Model

_TRUE = 0


@dataclass(frozen=True, eq=False)
class Covering:
    model: Model
    literals: Ints
    """For each pair, the literal that says that its node is used."""

    def chosen(self, values: Bools) -> Bools:
        negated = self.literals < 0
        return np.not_equal(values[np.where(negated, ~self.literals, self.literals)], negated)


def build(tree: Tree, pairs: Pairs, best: Floats) -> Covering:
    pair_at = np.full(len(tree) + 1, NO_NODE)
    pair_at[pairs.nodes] = np.arange(len(pairs))
    above = pair_at[tree.nearest_above(pairs.nodes)[pairs.nodes]]
    is_inner = np.zeros(len(pairs), dtype=bool)
    is_inner[above[above != NO_NODE]] = True

    # A lowest listed node harms no other, so it is used whenever nothing above it is.
    used = np.full(len(pairs), _TRUE)
    variables = 1 + int(is_inner.sum())
    used[is_inner] = np.arange(1, variables)
    _share_complements(pairs, is_inner, used)
    nested = np.flatnonzero(is_inner & (above != NO_NODE))
    taken = used.copy()  # "this node, or one above it, is used"
    taken[nested] = variables + np.arange(len(nested))
    variables += len(nested)
    lowest = ~is_inner & (above != NO_NODE)
    used[lowest] = ~taken[above[lowest]]

    open_tasks = np.setdiff1d(pairs.tasks, pairs.tasks[used == _TRUE])
    missable = open_tasks[pairs.fallback[open_tasks] != FORBIDDEN]
    missed = variables + np.arange(len(missable))
    model = Model(variables + len(missable))
    model.add_clauses([[_TRUE]])
    blocked = taken[above[nested]]
    for first, second in (
        (~blocked, ~used[nested]),
        (~blocked, taken[nested]),
        (~used[nested], taken[nested]),
    ):
        model.add_clauses(np.column_stack([first, second]).tolist())
    needed = np.isin(pairs.tasks, open_tasks)
    owners = np.concatenate([pairs.tasks[needed], missable])
    model.add_clauses(_grouped(owners, np.concatenate([used[needed], missed])))
    model.minimise(missed, (best - pairs.fallback)[missable].astype(np.int64))
    return Covering(model, used)


def _share_complements(pairs: Pairs, is_inner: Bools, used: Ints) -> None:
    """A task that must take one of just two nodes needs only one variable."""
    tasks = len(pairs.fallback)
    two = np.bincount(pairs.tasks, minlength=tasks) == 2
    both_inner = np.bincount(pairs.tasks[is_inner], minlength=tasks) == 2
    twins = np.flatnonzero((two & both_inner & (pairs.fallback == FORBIDDEN))[pairs.tasks])
    twins = twins[np.argsort(pairs.tasks[twins], kind="stable")]
    used[twins[1::2]] = ~used[twins[::2]]


def _grouped(owners: Ints, literals: Ints) -> list[list[int]]:
    order = np.argsort(owners, kind="stable")
    flat = literals[order].tolist()
    starts = np.flatnonzero(np.diff(owners[order], prepend=-1)).tolist()
    return [flat[start:stop] for start, stop in pairwise([*starts, len(flat)])]
