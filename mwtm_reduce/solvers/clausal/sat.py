"""CaDiCaL on the tree's clauses, where every task must have one of its best nodes."""

from __future__ import annotations

import math

import numpy as np

from mwtm_reduce.engines import sat
from mwtm_reduce.engines.clauses import WeightedClauses
from mwtm_reduce.formulations.pairs import list_pairs
from mwtm_reduce.problem.arrays import Ints
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.outcome import Goal, Outcome, Report
from mwtm_reduce.problem.tree import NO_NODE
from mwtm_reduce.solvers.clausal import folding
from mwtm_reduce.solvers.clausal.clauses import truth_of
from mwtm_reduce.solvers.clausal.windows import Window, windows
from mwtm_reduce.solvers.progress import Progress
from mwtm_reduce.workers.memory import give_back


def solve(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    progress = Progress(instance, goal, report)
    for window in windows(progress, list_pairs(instance)):
        if not (cover := window.covering()) or cover.losses.any():
            break
        literals, folded = cover.literals, folding.fold(cover.clauses)
        del cover
        give_back()
        progress.enter("searching")
        if folded and (values := sat.decide(folded.clauses.as_dimacs()).values) is not None:
            window.offer(truth_of(literals, folded.unfold(values)))
        else:
            window.on_bound(math.inf)
    return progress.outcome


def solve_with_proof(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    """For a reduction from E3-SAT. It solves the clauses that a certificate must refute."""
    progress = Progress(instance, goal, report)
    window = Window(progress, list_pairs(instance), progress.ceiling)
    literals = _target_literals(window)
    tasks = window.pairs.tasks
    clauses = WeightedClauses.all_hard(
        int(np.abs(literals).max(initial=0)),
        literals[np.argsort(tasks, kind="stable")],
        np.bincount(tasks),
    )
    progress.enter("searching")
    standing = sat.decide(clauses, wants_proof=True)
    if standing.values is None:
        progress.tighten(progress.ceiling - 1, refutation=standing.proof)
    else:
        window.offer(standing.values[np.abs(literals) - 1] == (literals > 0))
    return progress.outcome


def _target_literals(window: Window) -> Ints:
    """Each pair's literal, as docs/reference/proofs.md has it for pairs on two levels."""
    pairs, tree = window.pairs, window.progress.instance.tree
    above = tree.nearest_above(pairs.nodes)[pairs.nodes]
    tops = np.flatnonzero(above == NO_NODE)
    first, second = tops.reshape(-1, 2).T  # an enforcement task's two nodes are neighbours
    literal_on = np.zeros(len(tree), dtype=np.int64)
    literal_on[pairs.nodes[first]] = 1 + np.arange(len(first))
    literal_on[pairs.nodes[second]] = -literal_on[pairs.nodes[first]]
    return np.where(above == NO_NODE, literal_on[pairs.nodes], -literal_on[above])
