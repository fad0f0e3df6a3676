"""A SAT solver on the tree's folded clauses, where every task must have one of its best nodes."""

from __future__ import annotations

import math

from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.outcome import Goal, Outcome, Report, Stage
from mwtm_reduce.runtime.memory import give_back
from mwtm_reduce.solvers.mwtm.clausal import folding
from mwtm_reduce.solvers.mwtm.clausal.clauses import truth_of
from mwtm_reduce.solvers.mwtm.clausal.windows import windows
from mwtm_reduce.solvers.mwtm.progress import Progress
from mwtm_reduce.solvers.sat import sat


def solve(
    instance: Instance, goal: Goal, solver_name: str, report: Report | None = None
) -> Outcome:
    progress = Progress(instance, goal, report)
    for window in windows(progress, list_pairs(instance)):
        # If some task may be missed at a loss, it is no question for a SAT solver.
        if not (cover := window.covering()) or cover.losses.any():
            break
        literals, folded = cover.literals, folding.fold(cover.clauses)
        del cover
        give_back()
        progress.enter(Stage.SEARCHING)
        values = sat.decide(folded.clauses.as_dimacs(), solver_name).values if folded else None
        if folded and values is not None:
            window.offer(truth_of(literals, folded.unfold(values)))
        else:
            window.on_bound(math.inf)
    return progress.outcome
