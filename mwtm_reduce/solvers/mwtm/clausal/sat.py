"""CaDiCaL on the tree's clauses, where every task must have one of its best nodes."""

from __future__ import annotations

import math

from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Report
from mwtm_reduce.runtime.memory import give_back
from mwtm_reduce.solvers.mwtm.clausal import folding
from mwtm_reduce.solvers.mwtm.clausal.clauses import truth_of
from mwtm_reduce.solvers.mwtm.clausal.recovery import Recovered, recover
from mwtm_reduce.solvers.mwtm.clausal.windows import Window, windows
from mwtm_reduce.solvers.mwtm.progress import Progress
from mwtm_reduce.solvers.sat import sat


def solve(
    instance: Instance, goal: Goal, report: Report | None = None, wants_proof: bool = False
) -> Outcome:
    progress = Progress(instance, goal, report)
    for window in windows(progress, list_pairs(instance)):
        if not window.pairs.is_covering(progress.best):
            break
        if recovered := recover(instance.tree, window.pairs):
            _as_recovered(window, recovered, wants_proof)
        elif not _as_folded(window):
            break
    return progress.outcome


def solve_with_proof(instance: Instance, goal: Goal, report: Report | None = None) -> Outcome:
    """For a reduction from E3-SAT, it keeps a refutation of the instance's target clauses."""
    return solve(instance, goal, report, wants_proof=True)


def _as_recovered(window: Window, recovered: Recovered, wants_proof: bool) -> None:
    progress, clauses = window.progress, recovered.clauses()
    give_back()
    progress.enter("searching")
    standing = sat.decide(
        clauses, wants_proof=wants_proof, skipped=recovered.numbers_before_clauses
    )
    if standing.values is not None:
        window.offer(recovered.usable_pairs(standing.values))
    elif standing.proof:
        progress.tighten(progress.ceiling - 1, refutation=recovered.derivation() + standing.proof)
    else:
        window.on_bound(math.inf)


def _as_folded(window: Window) -> bool:
    """Returns False if some task may be missed, which is no question for a SAT solver."""
    if not (cover := window.covering()) or cover.losses.any():
        return False
    literals, folded = cover.literals, folding.fold(cover.clauses)
    del cover
    give_back()
    window.progress.enter("searching")
    if folded and (values := sat.decide(folded.clauses.as_dimacs()).values) is not None:
        window.offer(truth_of(literals, folded.unfold(values)))
    else:
        window.on_bound(math.inf)
    return True
