"""Why a pair is not in the best solution: what the best one with it loses, and which tasks move."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mwtm_reduce.model.arrays import Ints, frozen
from mwtm_reduce.model.plain import checked_weight
from mwtm_reduce.model.restriction import Pair
from mwtm_reduce.model.result import Result, WhyNot
from mwtm_reduce.solvers.run import Request


def with_pair(request: Request, best: Result, pair: Pair) -> WhyNot:
    other = request.answer(best.restriction.pinning(pair))
    if best.placement is not None and other.placement is not None:
        weight = checked_weight(best.instance, other.placement, True)
        for follows_room in (False, True):
            calmer = _with_fewer_moves(best, other.placement, pair[0], follows_room)
            pays_the_same = best.penalties(calmer) == best.penalties(other.placement)
            if pays_the_same and checked_weight(best.instance, calmer, True) == weight:
                return WhyNot(best, pair, replace(other, placement=frozen(calmer)))
    return WhyNot(best, pair, other)


def _with_fewer_moves(best: Result, new: Ints, task: int, follows_room: bool) -> Ints:
    """Of several solutions that tie, a solver may give one that moves tasks for no reason.

    A task must move if one that moves takes a node on a path with its old one. With
    ``follows_room``, so does a task that takes the room that a mover leaves, which may be a gain.
    """
    old = best.placement
    assert old is not None
    start, end = (np.append(side, 0) for side in best.instance.tree.preorder)  # -1 meets nothing
    moves, waiting = np.arange(len(old)) == task, [task]
    while waiting:
        mover = waiting.pop()
        meets = (start[old] < end[new[mover]]) & (start[new[mover]] < end[old])
        if follows_room:
            meets |= (start[new] < end[old[mover]]) & (start[old[mover]] < end[new])
        waiting += np.flatnonzero(meets & ~moves).tolist()
        moves |= meets
    return np.where(moves, new, old)
