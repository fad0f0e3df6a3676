"""Why a pair is not in the best solution: what the best one with it loses, and which tasks move."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mwtm_reduce.problem.arrays import Ints, frozen
from mwtm_reduce.problem.plain import checked_weight
from mwtm_reduce.problem.restriction import Pair
from mwtm_reduce.problem.result import Result, WhyNot
from mwtm_reduce.problem.tree import NO_NODE
from mwtm_reduce.solving.run import Request


def with_pair(request: Request, best: Result, pair: Pair) -> WhyNot:
    other = request.answer(best.restriction.pinning(pair))
    if best.placement is not None and other.placement is not None:
        instance, placement = best.instance, _with_fewer_moves(best, other.placement, pair[0])
        weights = (checked_weight(instance, p, True) for p in (placement, other.placement))
        if len(set(weights)) == 1:  # as it is whenever both are optimal
            other = replace(other, placement=frozen(placement))
    return WhyNot(best, pair, other)


def _with_fewer_moves(best: Result, new: Ints, task: int) -> Ints:
    """Of several solutions that tie, a solver may give one that moves tasks for no reason.

    A task must move only if one that moves takes a node on a path with its old one.
    """
    old = best.placement
    assert old is not None
    start, end = (np.append(side, 0) for side in best.instance.tree.preorder)  # -1 meets nothing
    moves, waiting = np.arange(len(old)) == task, [task]
    while waiting:
        mover = waiting.pop()
        meets = np.zeros(len(old), dtype=bool)
        # The room that a mover leaves is followed too, since taking it may be what gains.
        for node, others in ((new[mover], old), (old[mover], new)):
            if node != NO_NODE:
                meets |= (start[others] < end[node]) & (start[node] < end[others])
        waiting += np.flatnonzero(meets & ~moves).tolist()
        moves |= meets
    return np.where(moves, new, old)
