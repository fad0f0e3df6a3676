"""Bottom-Up Assignment (BOA): the paper's Algorithm 1, whose line numbers the comments give.

It solves the LP, rounds the shares of the leaves from the largest down, moves up the tree while
enough leaves remain, and calls the LP again on what is left. Ties go by node, then by task.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from mwtm_reduce.model.arrays import Bools
from mwtm_reduce.model.formulations.pairs import Pairs, free_leaves, list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Prices, Report
from mwtm_reduce.model.tree import NO_NODE, Tree
from mwtm_reduce.solvers.mwtm.baselines.lp import Relaxation, Shares, relax
from mwtm_reduce.solvers.mwtm.standard import in_standard_form

Lp = Callable[[Tree, Pairs, Bools], Relaxation | None]


def solve(instance: Instance, goal: Goal, report: Report | None = None, lp: Lp = relax) -> Outcome:
    return in_standard_form(partial(_solve, lp=lp), instance, goal, report)


def _solve(instance: Instance, goal: Goal, report: Report | None, lp: Lp) -> Outcome:
    """With forbidden pairs a later LP can be infeasible. BOA then has no solution to give."""
    pairs = list_pairs(instance)
    state = _State(instance.tree, len(instance.tasks))  # lines 1-2
    outcome = Outcome()
    calls = 0
    while state.tasks_left:
        relaxation = state.call_lp(pairs, lp)  # line 3
        calls += 1
        outcome = replace(outcome, lp_calls=calls)
        if relaxation is None:
            return outcome
        if calls == 1:
            outcome = replace(
                outcome, lp_bound=relaxation.value, prices=(Prices(relaxation.prices),)
            )
            if report:
                report(outcome)
        waiting = len(state.tasks_left)
        state.round_upwards(relaxation.shares)
        if len(state.tasks_left) == waiting:
            return outcome
    weight = instance.weights.at(state.placement, np.arange(len(state.placement))).sum()
    return replace(outcome, placement=state.placement, weight=int(weight), lp_calls=calls)


class _State:
    def __init__(self, tree: Tree, tasks: int) -> None:
        self.tree = tree
        self.placement = np.full(tasks, NO_NODE)
        self.tasks_left = set(range(tasks))
        self.nodes_left = np.ones(len(tree), dtype=bool)

    def call_lp(self, pairs: Pairs, lp: Lp) -> Relaxation | None:
        """The LP with the assignments so far fixed at 1, which is that of the residual instance."""
        assigned = self.placement[self.placement != NO_NODE]
        self.nodes_left &= self.tree.nearest_above(assigned) == NO_NODE
        tasks = np.flatnonzero(self.placement == NO_NODE)
        residual = pairs.where(self.nodes_left[pairs.nodes]).of_tasks(tasks)
        relaxation = lp(self.tree, residual, free_leaves(self.tree, assigned))
        if relaxation is None:
            return None
        shares = {(node, int(tasks[task])): x for (node, task), x in relaxation.shares.items()}
        return replace(relaxation, shares=shares)

    def round_upwards(self, shares: Shares) -> None:
        """Lines 4-20. Nodes outside nodesLeft are never assigned, so T' need not hold them."""
        parent = self.tree.parent
        children = np.bincount(parent[self.nodes_left] + 1, minlength=len(parent) + 1)[1:]
        leaves = set(np.flatnonzero(self.nodes_left & (children == 0)).tolist())  # lines 4-5
        ranked = sorted(shares, key=lambda pair: (-round(shares[pair], 9), pair))
        while True:
            for node, task in ranked:  # line 6
                if node in leaves and self._is_open(node, task):
                    self._assign(node, task)
            ranked = [pair for pair in ranked if pair[0] not in leaves and self._is_open(*pair)]
            parents = [int(parent[leaf]) for leaf in leaves if parent[leaf] != NO_NODE]
            np.subtract.at(children, parents, 1)  # line 15
            leaves = {node for node in parents if not children[node] and self.nodes_left[node]}
            if not ranked or len(leaves) < len(self.tasks_left):  # line 17
                return

    def _is_open(self, node: int, task: int) -> bool:
        return bool(self.nodes_left[node]) and task in self.tasks_left

    def _assign(self, node: int, task: int) -> None:
        """Lines 7-12: record the pair, and rule out the node and those above it."""
        self.placement[task] = node
        self.tasks_left.remove(task)
        while node != NO_NODE and self.nodes_left[node]:
            self.nodes_left[node] = False
            node = int(self.tree.parent[node])
